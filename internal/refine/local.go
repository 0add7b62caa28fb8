// Package refine replaces the points of a front by ones that dominate them.
package refine

import (
	"context"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/pareto-minlp/pareto/internal/front"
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
	var taken atomic.Int64
	var group sync.WaitGroup
	for range min(workers, len(points)) {
		group.Go(func() {
			polisher := singleobj.NewPolisher(form, scale)
			for i := int(taken.Add(1)) - 1; i < len(points) && ctx.Err() == nil; i = int(taken.Add(1)) - 1 {
				old := points[i]
				better := polisher.Improve(ctx, old)
				if better != nil && rounding.Covers(better.Objectives, old.Objectives) && !rounding.Covers(old.Objectives, better.Objectives) {
					refined[i] = better
				}
			}
		})
	}
	group.Wait()
	return rounding.Nondominated(refined)
}
