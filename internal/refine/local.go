// Package refine replaces the points of a front by ones that dominate them.
package refine

import (
	"context"
	"slices"

	"github.com/pareto-minlp/pareto/internal/front"
	"github.com/pareto-minlp/pareto/internal/parallel"
	"github.com/pareto-minlp/pareto/internal/reform"
	"github.com/pareto-minlp/pareto/internal/singleobj"
)

// Local re-optimizes the continuous variables of each point with its integers
// fixed, improving all objectives in proportion to scale. It returns the
// nondominated results, which cover the given points, so a gap proven for those
// still holds. Points that are not reached before ctx ends stay as they are.
func Local(ctx context.Context, form *reform.Extended, points []*front.Point, scale []float64, workers int) []*front.Point {
	if form.Discrete {
		return points
	}
	rounding, refined := form.Rounding(), slices.Clone(points)
	polishers := make([]*singleobj.Polisher, workers)
	parallel.For(len(points), workers, func(worker, i int) {
		old := points[i]
		if old.Polished || ctx.Err() != nil {
			return
		}
		if polishers[worker] == nil {
			polishers[worker] = singleobj.NewPolisher(form, scale)
		}
		better := polishers[worker].Improve(ctx, old)
		if better != nil && rounding.Covers(better.Objectives, old.Objectives) && !rounding.Covers(old.Objectives, better.Objectives) {
			refined[i] = better
		}
	})
	return rounding.Nondominated(refined)
}
