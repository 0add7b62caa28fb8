package singleobj

import (
	"context"
	"math"
)

// Steer is Tighten by the node's nonlinear relaxation, whose solution takes the
// place of the LP's. The LP only proves the bound, from the tangents at that
// solution, so an inaccurate one does no harm. Without one this is Tighten.
func (r *Relaxation) Steer(ctx context.Context, cutoff, precision float64) Outcome {
	if len(r.cuts.terms) == 0 {
		return r.Tighten(ctx, cutoff, precision)
	}
	x := r.polisher.relax(ctx, &r.goal, r.box.Lower, r.box.Upper, r.solution)
	if x == nil {
		return r.Tighten(ctx, cutoff, precision)
	}
	r.cuts.linearizeAt(r.lp, x)
	r.syncBounds()
	outcome := r.tightenLP(ctx, cutoff, math.MaxFloat64)
	if outcome == Solved {
		r.adopt(vector(x))
		r.steered = true
	}
	return outcome
}
