package pareto

import (
	"context"
	"math"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/engine/archive"
	"github.com/pareto-minlp/pareto/singleobj"
)

// headroom is the share of the tolerance that a search works to, so that the
// gap is still within the tolerance when later points shift the scale a little.
const headroom = 0.98

// optimum solves a model with one objective.
func (r *run) optimum(ctx context.Context) outcome {
	problem := singleobj.Problem{Weights: []float64{1}, Gap: headroom * r.options.Tolerance}
	if saved := r.keeper.saved(); saved.points != nil {
		floor := saved.points[0].Objectives[0] - saved.gap*saved.scale[0]
		problem.Start, problem.Floor = saved.points[0], &floor
	}
	if r.options.Progress != nil || r.keeper.store != nil {
		problem.Observe = func(state singleobj.Result) {
			o := optimumOutcome(state)
			r.monitor.watch(func() (int, float64) { return len(o.points), o.gap })
			r.keeper.watch(func() outcome { return o })
		}
	}
	result := r.core.Solver(0).Optimize(ctx, problem)
	if result.Unbounded {
		return r.unboundedIfFeasible(ctx, []bool{true})
	}
	if o := optimumOutcome(result); result.Point != nil && o.gap > 0 && (!r.core.Form.Linear() || r.options.Refine == RefineFinal) {
		result.Point = r.refine(ctx, archive.Start{Scale: o.scale, Tolerance: problem.Gap}, o.points)[0]
	}
	return optimumOutcome(result)
}

func optimumOutcome(result singleobj.Result) outcome {
	if result.Point == nil {
		return withoutPoints(result.Bound)
	}
	value := result.Point.Objectives[0]
	scale := front.ScaleOfValue(value)
	return outcome{points: []*front.Point{result.Point}, scale: []float64{scale}, gap: max(value-result.Bound, 0) / scale}
}

// unboundedIfFeasible settles a model whose relaxation is unbounded, which says
// nothing until there is a solution with whole integers.
func (r *run) unboundedIfFeasible(ctx context.Context, unbounded []bool) outcome {
	result := r.core.Solver(0).Minimize(ctx, singleobj.Problem{Weights: make([]float64, len(r.core.Form.Objectives))})
	if result.Point == nil {
		return withoutPoints(result.Bound)
	}
	return outcome{status: Unbounded, gap: math.Inf(1), unbounded: unbounded}
}
