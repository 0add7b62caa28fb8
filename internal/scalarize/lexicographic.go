package scalarize

import (
	"context"
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/singleobj"
)

// Limits say when a single-objective search is good enough. See singleobj.Problem.
type Limits struct {
	Gap       float64
	NodeLimit int64
}

// Lexicographic minimizes the objectives in the given order, which must list
// them all, each without giving up anything in those before it. The bound of
// the result is that of the first objective.
func Lexicographic(ctx context.Context, solver *singleobj.Solver, order []int, limits Limits) singleobj.Result {
	problem := singleobj.Problem{
		Objective: order[0],
		Caps:      slices.Repeat([]float64{math.Inf(1)}, len(order)),
		Gap:       limits.Gap,
		NodeLimit: limits.NodeLimit,
	}
	result := solver.Minimize(ctx, problem)
	for _, next := range order[1:] {
		if result.Point == nil {
			break
		}
		problem.Caps[problem.Objective] = result.Point.Objectives[problem.Objective]
		problem.Objective, problem.Start = next, result.Point
		stage := solver.Minimize(ctx, problem)
		result.Point, result.Nodes = stage.Point, result.Nodes+stage.Nodes
	}
	return result
}
