package singleobj

import (
	"context"
	"slices"

	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/engine/nonconvex"
)

// cuttingPlanes is the extended cutting plane method of Westerlund and
// Pettersson (1995). It solves no nonlinear program: the master's solution gets
// the tangents that it violates, until it is feasible. It returns the bound.
func (t *search) cuttingPlanes(ctx context.Context) float64 {
	master := t.tangentMaster()
	return t.decompose(ctx, master, t.Problem, mostMasters, func(x []float64) bool {
		before := t.value
		t.offer(t.node.Local.Finish(slices.Clone(x)))
		return t.addTangents(master, x) || t.value < before
	})
}

// addTangents adds to a master the tangents of convex terms that x violates, and reports whether there are any.
func (t *search) addTangents(master *extended.Form, x []float64) (added bool) {
	t.node.LP.MeasureTerms(nonconvex.Vector(x))
	for _, term := range t.node.LP.Terms {
		if term.Violation > 0 {
			master.Rows, added = append(master.Rows, term.Cut()), true
		}
	}
	return added
}
