package mobb

import (
	"context"
	"math"
	"sync/atomic"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/engine/archive"
	"github.com/pareto-minlp/pareto/internal/engine/core"
	"github.com/pareto-minlp/pareto/singleobj"
)

// optimum solves a model with one objective, whose front is one point.
func (r *run) optimum(ctx context.Context) state {
	problem := singleobj.Problem{Weights: []float64{1}, Gap: core.Headroom * r.Tolerance}
	if saved := r.saver.saved(); saved.Points != nil {
		floor := saved.Points[0].Objectives[0] - saved.Gap*saved.Scale[0]
		problem.Start, problem.Floor = saved.Points[0], &floor
	}
	for _, p := range r.Start {
		if problem.Start == nil || p.Objectives[0] < problem.Start.Objectives[0] {
			problem.Start = p
		}
	}
	var latest atomic.Pointer[singleobj.Result]
	latest.Store(&singleobj.Result{Bound: math.Inf(-1)})
	problem.Observe = func(now singleobj.Result) { latest.Store(&now) }
	r.saver.watch(func() state { return r.stateOf(*latest.Load()) })
	r.core.Watch(func() (int, float64) {
		now := r.stateOf(*latest.Load())
		return len(now.Points), now.Gap
	})
	result := r.solver.Optimize(ctx, problem)
	if found := r.stateOf(result); found.Points != nil && found.Gap > 0 && (!r.core.Form.Linear() || r.Refine == RefineFinal) {
		result.Point = r.refine(ctx, archive.Start{Scale: found.Scale, Tolerance: problem.Gap}, found.Points)[0]
	}
	return r.stateOf(result)
}

func (r *run) stateOf(result singleobj.Result) state {
	switch {
	case result.Unbounded:
		return state{Result: front.Result{Gap: math.Inf(1), Unbounded: []bool{true}}}
	case result.Point == nil:
		return state{Result: core.WithoutPoints(result.Bound)}
	}
	value := result.Point.Objectives[0]
	scale := r.core.Rounding.ScaleAt(0, value)
	return state{Result: front.Result{Points: []*front.Point{result.Point}, Scale: []float64{scale}, Gap: max(value-result.Bound, 0) / scale}}
}
