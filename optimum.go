package pareto

import (
	"context"
	"math"

	"github.com/pareto-minlp/pareto/internal/front"
	"github.com/pareto-minlp/pareto/internal/singleobj"
)

// headroom is the share of the tolerance that a search works to, so that the
// gap is still within the tolerance when later points shift the scale a little.
const headroom = 0.98

// optimum solves a model with one objective.
func (r *run) optimum(ctx context.Context) outcome {
	solver := singleobj.NewSolver(r.form)
	problem := singleobj.Problem{Gap: headroom * r.options.Tolerance}
	if r.options.Progress != nil {
		problem.Observe = func(state singleobj.Result) {
			r.monitor.watch(func() Progress { return optimumOutcome(state).progress() })
		}
	}
	result := solver.Minimize(ctx, problem)
	if result.Unbounded {
		return unboundedIfFeasible(ctx, solver)
	}
	if result.Point != nil {
		result.Point = r.refine(ctx, []*front.Point{result.Point}, optimumOutcome(result).scale)[0]
	}
	return optimumOutcome(result)
}

func optimumOutcome(result singleobj.Result) outcome {
	if result.Point == nil {
		return withoutPoints(result.Bound, result.Nodes)
	}
	value := result.Point.Objectives[0]
	scale := front.ScaleOfValue(value)
	return outcome{points: []*front.Point{result.Point}, scale: []float64{scale}, gap: max(value-result.Bound, 0) / scale, nodes: result.Nodes}
}

// unboundedIfFeasible settles a model whose relaxation is unbounded, which says
// nothing until there is a solution with whole integers.
func unboundedIfFeasible(ctx context.Context, solver *singleobj.Solver) outcome {
	result := solver.Minimize(ctx, singleobj.Problem{Objective: singleobj.AnyPoint})
	if result.Point == nil {
		return withoutPoints(result.Bound, result.Nodes)
	}
	return outcome{status: Unbounded, gap: math.Inf(1), nodes: result.Nodes}
}
