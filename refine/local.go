package refine

import (
	"context"
	"slices"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/running/parallel"
	"github.com/pareto-minlp/pareto/singleobj"
)

// Local re-optimizes the continuous variables of each point with its integers
// fixed, improving all objectives in proportion to scale. It returns the
// nondominated results, which cover the given points, so a gap proven for those
// still holds. Points that are not reached before ctx ends stay as they are.
func Local(ctx context.Context, core *singleobj.Core, points []*front.Point, scale []float64) []*front.Point {
	form := core.Form
	if form.Discrete {
		return points
	}
	rounding, refined := form.Rounding(), slices.Clone(points)
	polishers := make([]*singleobj.Polisher, core.Workers)
	parallel.For(len(points), core.Workers, func(worker, i int) {
		old := points[i]
		if old.Polished || ctx.Err() != nil {
			return
		}
		if polishers[worker] == nil {
			polishers[worker] = singleobj.NewPolisher(form, scale)
		}
		better := polishers[worker].Improve(ctx, old)
		if better != nil && rounding.Dominates(better.Objectives, old.Objectives) {
			refined[i] = better
		}
	})
	return rounding.Nondominated(refined)
}
