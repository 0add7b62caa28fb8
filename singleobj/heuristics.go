package singleobj

import (
	"context"
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/engine/domain"
)

// agreement is how near a relaxed value must be to a whole one to agree with it.
const agreement = 0.2

// Borrow returns the best point for the goal that shares its integers with one
// of the given points, or the first whose goal is good enough, or nil.
func (r *Relaxation) Borrow(ctx context.Context, points []*front.Point, goodEnough float64) (best *front.Point) {
	if r.form.Discrete {
		return nil
	}
	for i, p := range points {
		if r.form.Convex() && slices.ContainsFunc(points[:i], func(q *front.Point) bool { return r.sameIntegers(p.Variables, q.Variables) }) {
			continue
		}
		if point := r.polisher.solve(ctx, &r.goal, p.Variables); r.Value(point) < r.Value(best) {
			best = point
		}
		if r.Value(best) <= goodEnough {
			break
		}
	}
	return best
}

// trivialPoint returns the solution nearest to zero within the bounds, if it is feasible.
func (r *Relaxation) trivialPoint() *front.Point {
	clear(r.x)
	return r.polisher.finisher.finish(r.x)
}

// FixAgreed fixes the integer variables on which the relaxation's solution and
// all the points agree, and propagates. It returns false if nothing is left.
func (r *Relaxation) FixAgreed(points []*front.Point) bool {
	for _, j := range r.lp.Unfixed() {
		if !r.integer[j] {
			continue
		}
		value := r.value(j)
		disagrees := func(p *front.Point) bool { return math.Abs(p.Variables[j]-value) > agreement }
		if math.Abs(value-math.Round(value)) <= agreement && !slices.ContainsFunc(points, disagrees) {
			r.box.Narrow(domain.Change{Variable: j, Lower: math.Round(value), Upper: math.Round(value)})
		}
	}
	return r.propagate()
}
