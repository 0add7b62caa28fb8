package singleobj

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/engine/node"
	"github.com/pareto-minlp/pareto/internal/engine/relaxation"
)

// Algorithm is a method for mixed-integer nonlinear programs. They differ in where they
// take tangents, and in how many trees they grow. All but LPNLP and SCMINLP need a convex model.
type Algorithm string

// The algorithms.
const (
	// LPNLP grows one tree of linear relaxations, with a nonlinear program at each
	// integral solution (Quesada and Grossmann 1992).
	LPNLP Algorithm = "lp-nlp"
	// NLPBB solves a nonlinear program at each node (Gupta and Ravindran 1985).
	NLPBB Algorithm = "nlp-bb"
	// OA is outer approximation, GBD generalized Benders decomposition, and ECP the extended cutting plane method.
	OA  Algorithm = "oa"
	GBD Algorithm = "gbd"
	ECP Algorithm = "ecp"
	// Hybrid is a few rounds of OA, and then LPNLP with a nonlinear program
	// at some fractional nodes too (Bonami et al. 2008).
	Hybrid Algorithm = "hybrid"
	// SCMINLP refines a piecewise convex relaxation of nonconvex functions of one variable.
	SCMINLP Algorithm = "sc-minlp"
)

// Hybrid solves hybridRounds masters, and a nonlinear program at every hybridPeriod-th node.
const hybridRounds, hybridPeriod = 3, 10

func (a Algorithm) check(form *extended.Form) error {
	switch known := []Algorithm{LPNLP, NLPBB, OA, ECP, GBD, Hybrid, SCMINLP}; {
	case a == "" || a == LPNLP:
	case !slices.Contains(known, a):
		return fmt.Errorf("there is no algorithm %q; use one of %q", a, known)
	case a == SCMINLP:
		return checkSeparable(form)
	case a == GBD && len(form.Sets) > 0:
		return fmt.Errorf("algorithm %s takes neither ordered sets nor semi-continuous variables without bounds", a)
	case !form.Convex():
		return fmt.Errorf("algorithm %s is for convex models, and this one is not known to be; leave the algorithm to the solver", a)
	}
	return nil
}

// run solves the search's problem. A decomposition hands over to the tree what it
// leaves open, as when a master is unbounded or its cuts stop making progress.
func (t *search) run(ctx context.Context) {
	if t.core.Form.Infeasible {
		return
	}
	bound, decomposed := math.Inf(-1), true
	switch t.solver.algorithm {
	case OA:
		bound = t.outerApproximation(ctx, mostMasters)
	case GBD:
		bound = t.benders(ctx)
	case ECP:
		bound = t.cuttingPlanes(ctx)
	case SCMINLP:
		bound = t.sequentialConvex(ctx)
	case Hybrid:
		bound, decomposed = t.outerApproximation(ctx, hybridRounds), false
	default:
		decomposed = false
	}
	if decomposed && bound < t.cutoff() && ctx.Err() == nil {
		t.core.HandOvers.Add(1)
	}
	t.branchAndCut(ctx, bound)
}

// backEnd returns the relaxation that bounds the current node.
func (t *search) backEnd() relaxation.Relaxation {
	if a := t.solver.algorithm; (a == NLPBB || a == Hybrid && t.nodes%hybridPeriod == 1) && t.solves < node.MostRefinements {
		return t.solver.nonlinear
	}
	return t.node.Relaxation
}
