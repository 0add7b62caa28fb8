package refine

import (
	"context"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/engine/core"
	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/engine/goal"
	"github.com/pareto-minlp/pareto/internal/engine/local"
	"github.com/pareto-minlp/pareto/internal/running/parallel"
	"github.com/pareto-minlp/pareto/singleobj"
)

// Local re-optimizes the continuous variables of each point with its integers
// fixed, improving all objectives in proportion to the scale. It returns the
// nondominated results. Points that are not reached before ctx ends stay as they are.
func Local(ctx context.Context, solver *singleobj.Solver, points []*front.Point, settings Settings) []*front.Point {
	c := core.Of(solver)
	if c.Form.Discrete {
		return c.Rounding.Nondominated(points)
	}
	refined := solveLocally(ctx, c.Form, c.Workers, points, settings.fill(c, points...).Scale)
	for i, better := range refined {
		switch {
		case better == nil:
			refined[i] = points[i]
		case !c.Rounding.Dominates(better.Objectives, points[i].Objectives):
			polished := *points[i]
			polished.Polished, refined[i] = true, &polished
		}
	}
	return c.Rounding.Nondominated(refined)
}

// solveLocally returns, for each start that is not yet polished, the point with its
// integers that lies farthest from it against the direction. A failure leaves nil.
func solveLocally(ctx context.Context, form *extended.Form, workers int, starts []*front.Point, direction []float64) []*front.Point {
	var rough []int
	for i, p := range starts {
		if !p.Polished {
			rough = append(rough, i)
		}
	}
	found, workers := make([]*front.Point, len(starts)), min(workers, len(rough))
	parallel.For(workers, workers, func(_, worker int) {
		solver := local.New(form, direction)
		for r := worker; r < len(rough) && ctx.Err() == nil; r += workers { // a fixed share, since a solve may depend on those before it
			start := starts[rough[r]]
			found[rough[r]] = solver.Continue(ctx, &goal.Goal{Form: form, Direction: direction, Caps: start.Objectives}, start.Variables)
		}
	})
	return found
}
