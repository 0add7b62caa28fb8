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

// mostPasses limits how often a search is repeated at a corrected scale.
const mostPasses = 20

// front solves a model with several objectives.
func (r *run) front(ctx context.Context) outcome {
	payoff := scalarize.Payoff(ctx, r.form, r.options.Threads)
	if payoff.Unbounded {
		return unboundedIfFeasible(ctx, singleobj.NewSolver(r.form))
	}
	if len(payoff.Points) == 0 {
		return withoutPoints(slices.Max(payoff.Ideal), payoff.Nodes)
	}
	o := outcome{points: payoff.Points, scale: r.form.Rounding().Scale(payoff.Points), gap: math.Inf(1), nodes: payoff.Nodes}
	if slices.Contains(payoff.Ideal, math.Inf(-1)) {
		return o
	}
	// The scale is the range of the front, which is known only afterwards. If the
	// guess was too wide the gap falls short, and if much too narrow the search
	// ends early. Either way it is repeated from the points that it found.
	for range mostPasses {
		guess := o.scale
		o = r.search(ctx, o, payoff.Ideal)
		if o.gap <= r.options.Tolerance || ctx.Err() != nil || slices.Equal(o.scale, guess) {
			break
		}
	}
	return o
}

// search improves an outcome by one run of the branch-and-bound at its scale.
func (r *run) search(ctx context.Context, before outcome, ideal []float64) outcome {
	s := mobb.New(mobb.Problem{
		Form: r.form, Tolerance: headroom * r.options.Tolerance, Scale: before.scale,
		Ideal: ideal, Points: before.points, Workers: r.options.Threads,
	})
	r.monitor.watch(func() Progress {
		return Progress{Points: s.Len(), Nodes: before.nodes + s.Nodes(), Gap: min(before.gap, s.Gap(before.scale))}
	})
	s.Run(ctx)
	points := r.refine(ctx, s.Points(), before.scale)
	scale := r.form.Rounding().Scale(points)
	gap := min(s.Gap(scale), front.Rescale(before.gap, before.scale, scale))
	return outcome{points: points, scale: scale, gap: gap, nodes: before.nodes + s.Nodes()}
}

func (r *run) refine(ctx context.Context, points []*front.Point, scale []float64) []*front.Point {
	if r.options.Refine == RefineOff {
		return points
	}
	return refine.Local(ctx, r.form, points, scale, r.options.Threads)
}
