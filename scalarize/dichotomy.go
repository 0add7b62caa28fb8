package scalarize

import (
	"context"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/singleobj"
)

// dichotomy finds the extreme supported points: the vertices of the convex hull
// of the front. Where that is curved, no weighted sum can be improved by more
// than the tolerance.
//
// The least weighted sum is a concave function of the weights. The points so far
// bound it from above by their envelope, and it is solved at the envelope's
// vertices until all are confirmed (Ehrgott, Löhne and Shao 2012). With two
// objectives that is the bisection of Aneja and Nair (1979).
func (s *sweep) dichotomy(ctx context.Context) []*front.Point {
	e := newEnvelope(s.start, s.core.Rounding)
	for ctx.Err() == nil {
		batch := e.takeUnconfirmed(s.core.Workers)
		if len(batch) == 0 {
			break
		}
		found := make([]*front.Point, len(batch))
		s.solver.Each(len(batch), func(solver *singleobj.Solver, i int) {
			found[i] = weightedSum(ctx, solver, s.start, batch[i].weights, e.pointAt(batch[i]))
		})
		for i, point := range found {
			if batch[i].slack(e.coordinates(point)) < -(1-allowanceShare)*s.start.Tolerance {
				e.add(point)
			}
		}
		s.found.Store(int64(len(e.points)))
	}
	return s.core.Rounding.Nondominated(e.extremePoints())
}
