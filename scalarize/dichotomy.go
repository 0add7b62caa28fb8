package scalarize

import (
	"context"

	"gonum.org/v1/gonum/floats"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/singleobj"
)

// dichotomy finds the extreme supported points, which are the vertices of the convex hull
// of the front, and returns them with their envelope. Where the hull is curved, no weighted
// sum can be improved by more than the tolerance.
//
// The least weighted sum is a concave function of the weights. The points so far
// bound it from above by their envelope, and it is solved at the envelope's
// vertices until all are confirmed (Ehrgott, Löhne and Shao 2012). With two
// objectives that is the bisection of Aneja and Nair (1979).
func (s *sweep) dichotomy(ctx context.Context) ([]*front.Point, *envelope) {
	e := newEnvelope(s.start, s.core.Rounding)
	for ctx.Err() == nil {
		batch := e.takeUnconfirmed(s.core.Workers)
		if len(batch) == 0 {
			break
		}
		found := make([]*front.Point, len(batch))
		s.solver.Each(ctx, len(batch), func(ctx context.Context, solver *singleobj.Solver, i int) {
			v := batch[i]
			result := weightedSum(ctx, solver, s.start, v.weights, e.pointAt(v))
			origin := floats.Dot(s.start.Normalize(v.weights), e.points[0].Objectives)
			found[i], v.bound = result.Point, max(v.bound, result.Bound-origin)
		})
		for i, point := range found {
			if batch[i].slack(e.coordinates(point)) < -(1-allowanceShare)*s.start.Tolerance {
				e.addAt(batch[i], point)
			}
		}
		s.found.Store(int64(len(e.points)))
	}
	return s.core.Rounding.Nondominated(e.extremePoints()), e
}
