package singleobj

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/engine/nonconvex"
	"github.com/pareto-minlp/pareto/internal/engine/piecewise"
	"github.com/pareto-minlp/pareto/internal/engine/sparse"
)

// sequentialConvex is SC-MINLP (D'Ambrosio, Lee and Waechter 2009), for models whose nonconvex terms are
// functions of one variable. The master keeps their convex pieces, by outer approximation, and has secants for
// the concave ones. A local solve with its integers gives a point, and the master is refined at both solutions.
// It returns the bound.
func (t *search) sequentialConvex(ctx context.Context) float64 {
	n := t.node
	if !n.Restore(ctx, nil) {
		return math.Inf(1)
	}
	base, size := t.tangentMaster(), len(n.Form.Lower)
	base.Lower, base.Upper = slices.Clone(n.Box.Lower[:size]), slices.Clone(n.Box.Upper[:size])
	base.Rows = slices.Concat(n.Form.Rows, t.termCuts())
	relaxed := piecewise.New(base, n.Form.Parts)
	master := relaxed.Form()
	return t.decompose(ctx, master, t.Problem, mostMasters, func(x []float64) bool {
		before := t.value
		t.offer(n.Local.Finish(slices.Clone(x[:size])))
		local := n.Local.Solve(ctx, &n.Goal, x[:size])
		t.offer(local)
		refined := relaxed.Refine(x)
		refined = t.addTangents(base, x[:size]) || refined
		if t.value < before {
			relaxed.RefineAt(t.best.Variables)
		}
		if local != nil {
			t.touchTerms(base, local.Variables)
		}
		*master = *relaxed.Form()
		return refined || t.value < before
	})
}

// termCuts returns the LP's cuts of convex terms. Its envelopes hold only within the ranges of the last node.
func (t *search) termCuts() []sparse.Row {
	ofTerm := map[int]bool{}
	for _, term := range t.node.LP.Terms {
		ofTerm[term.Aux] = true
	}
	return slices.DeleteFunc(t.node.LP.CutRows(), func(row sparse.Row) bool {
		return !slices.ContainsFunc(row.Entries, func(e sparse.Entry) bool { return ofTerm[e.Index] })
	})
}

// touchTerms adds to a master the tangents of the convex terms at a point.
func (t *search) touchTerms(master *extended.Form, x []float64) {
	below := slices.Clone(x)
	for _, term := range t.node.LP.Terms {
		below[term.Aux] -= 1 + math.Abs(below[term.Aux])
	}
	t.addTangents(master, below)
}

// checkSeparable refuses a form that sequentialConvex cannot relax.
func checkSeparable(form *extended.Form) error {
	if k := slices.IndexFunc(form.Parts, func(p nonconvex.Part) bool { return p.Shape == nil }); k >= 0 {
		return fmt.Errorf("algorithm %s takes only nonconvex functions of one variable, and %s %q needs the product %s; leave the algorithm to the solver",
			SCMINLP, form.Origins[k].Kind, form.Origins[k].Name, extended.Brief(form.Meaning(form.Parts[k].Aux)))
	}
	if missing := form.Unbounded(); missing != nil {
		return fmt.Errorf("algorithm %s needs bounded nonconvex terms, and in %s %q, %s has no %s; add that, or leave the algorithm to the solver",
			SCMINLP, missing.Kind, missing.Name, missing.Variable, missing.Bound)
	}
	return nil
}
