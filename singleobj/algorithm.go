package singleobj

import (
	"context"
	"math"
)

// Algorithm is a method for convex mixed-integer nonlinear programs.
// They differ in where they take tangents, and in how many trees they grow.
type Algorithm int

// The algorithms.
const (
	// LPNLP grows one tree of linear relaxations, with a nonlinear program at each
	// integral solution (Quesada and Grossmann 1992).
	LPNLP Algorithm = iota
	// NLPBB solves a nonlinear program at each node (Gupta and Ravindran 1985).
	NLPBB
	// OuterApproximation is in oa.go.
	OuterApproximation
	// Benders is in gbd.go.
	Benders
	// CuttingPlanes is in ecp.go.
	CuttingPlanes
	// Hybrid is a few rounds of OuterApproximation, and then LPNLP with a
	// nonlinear program at some fractional nodes too (Bonami et al. 2008).
	Hybrid
)

const (
	// Hybrid solves hybridRounds masters, and a nonlinear program at every hybridPeriod-th node.
	hybridRounds, hybridPeriod = 3, 10
)

// run solves the search's problem. The tree finishes what a decomposition
// leaves open, as when a master is unbounded or its cuts stop making progress.
func (t *search) run(ctx context.Context) {
	if t.form.Infeasible {
		return
	}
	bound := math.Inf(-1)
	switch t.core.Algorithm {
	case OuterApproximation:
		bound = t.outerApproximation(ctx, mostMasters)
	case Hybrid:
		bound = t.outerApproximation(ctx, hybridRounds)
	case Benders:
		bound = t.benders(ctx)
	case CuttingPlanes:
		bound = t.cuttingPlanes(ctx)
	}
	t.branchAndCut(ctx, nil, bound)
}

// steers reports whether the current node gets a nonlinear program although it may be fractional.
func (t *search) steers() bool {
	return t.core.Algorithm == NLPBB || t.core.Algorithm == Hybrid && t.nodes%hybridPeriod == 1
}
