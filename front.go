package pareto

import (
	"context"
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/front"
	"github.com/pareto-minlp/pareto/internal/mobb"
	"github.com/pareto-minlp/pareto/internal/refine"
	"github.com/pareto-minlp/pareto/internal/scalarize"
	"github.com/pareto-minlp/pareto/internal/singleobj"
)

// mostPasses limits how often a search is repeated because its scale proved too wide.
const mostPasses = 5

// front solves a model with several objectives.
func (r *run) front(ctx context.Context) outcome {
	payoff := scalarize.Payoff(ctx, r.form, r.options.Threads)
	if payoff.Unbounded {
		return unboundedIfFeasible(ctx, singleobj.NewSolver(r.form))
	}
	if len(payoff.Points) == 0 {
		return withoutPoints(slices.Max(payoff.Ideal), payoff.Nodes)
	}
	widest := r.form.Rounding().Ranges(payoff.Points)
	o := outcome{points: payoff.Points, scale: r.scale(payoff.Points, widest), gap: math.Inf(1), nodes: payoff.Nodes}
	if slices.Contains(payoff.Ideal, math.Inf(-1)) {
		return o
	}
	for range mostPasses {
		before := o.scale
		o = r.search(ctx, o, payoff.Ideal, widest)
		if o.gap <= r.options.Tolerance || ctx.Err() != nil || r.options.Tolerance == 0 || slices.Equal(o.scale, before) {
			break
		}
	}
	return o
}

// search improves an outcome by one run of the branch-and-bound at its scale.
func (r *run) search(ctx context.Context, o outcome, ideal, widest []float64) outcome {
	s := mobb.New(mobb.Problem{
		Form: r.form, Tolerance: headroom * r.options.Tolerance, Scale: o.scale,
		Ideal: ideal, Points: o.points, Workers: r.options.Threads,
	})
	r.monitor.watch(func() Progress {
		return Progress{Points: s.Len(), Nodes: o.nodes + s.Nodes(), Gap: s.Gap(o.scale)}
	})
	s.Run(ctx)
	points := r.refine(ctx, s.Points(), o.scale)
	scale := r.scale(points, widest)
	return outcome{points: points, scale: scale, gap: s.Gap(scale), nodes: o.nodes + s.Nodes()}
}

// scale returns the range of each objective on the points, but no more than a
// positive range of the lexicographic optima.
func (r *run) scale(points []*front.Point, widest []float64) []float64 {
	scale := r.form.Rounding().Ranges(points)
	for k := range scale {
		if scale[k] == 0 {
			scale[k] = front.ScaleOfValue(points[0].Objectives[k])
		} else if widest[k] > 0 {
			scale[k] = min(scale[k], widest[k])
		}
	}
	return scale
}

func (r *run) refine(ctx context.Context, points []*front.Point, scale []float64) []*front.Point {
	if r.options.Refine == RefineOff {
		return points
	}
	return refine.Local(ctx, r.form, points, scale, r.options.Threads)
}
