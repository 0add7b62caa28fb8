package singleobj

import (
	"context"
	"slices"

	"github.com/pareto-minlp/pareto/internal/engine/nonconvex"
)

// cuttingPlanes is the extended cutting plane method of Westerlund and
// Pettersson (1995). It solves no nonlinear program: the master's solution gets
// the tangents that it violates, until it is feasible. It returns the bound.
func (t *search) cuttingPlanes(ctx context.Context) float64 {
	master, lp := t.tangentMaster(), t.node.LP
	return t.decompose(ctx, master, t.Problem, mostMasters, func(x []float64) bool {
		before := t.value
		t.offer(t.node.Local.Finish(slices.Clone(x)))
		progress := t.value < before
		lp.MeasureTerms(nonconvex.Vector(x))
		for _, term := range lp.Terms {
			if term.Violation > 0 {
				master.Rows, progress = append(master.Rows, term.Cut()), true
			}
		}
		return progress
	})
}
