package singleobj

import (
	"context"
	"slices"
)

// cuttingPlanes is the extended cutting plane method of Westerlund and
// Pettersson (1995). It solves no nonlinear program: the master's solution gets
// the tangents that it violates, until it is feasible. It returns the bound.
func (t *search) cuttingPlanes(ctx context.Context) float64 {
	master := t.tangentMaster()
	return t.decompose(ctx, master, t.Problem, mostMasters, func(x vector) bool {
		before := t.value
		t.offer(t.polisher.finisher.finish(slices.Clone(x)))
		progress := t.value < before
		for k := range t.cuts.terms {
			term := &t.cuts.terms[k]
			if violation, size := term.measure(x); violation > smallestViolation*size && t.lp.Resolves(term.aux, violation) {
				master.Rows, progress = append(master.Rows, term.cut()), true
			}
		}
		return progress
	})
}
