package scalarize

import (
	"context"
	"slices"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/engine/archive"
	"github.com/pareto-minlp/pareto/internal/engine/core"
	"github.com/pareto-minlp/pareto/internal/engine/goal"
	"github.com/pareto-minlp/pareto/refine"
	"github.com/pareto-minlp/pareto/singleobj"
)

// allowanceShare is the share of the tolerance to which a subproblem is solved
// when its point is the answer and no gap covers it.
const allowanceShare = 0.1

// augment removes what an optimum for the given weights leaves to gain in the
// objectives without weight. A second solve does what a small weight for those
// would, but needs no constant and stays exact.
func augment(ctx context.Context, solver *singleobj.Solver, start archive.Start, p *front.Point, weights []float64) *front.Point {
	if p == nil || !slices.Contains(weights, 0) {
		return p
	}
	neglected := make([]float64, len(weights))
	for k, w := range weights {
		if w == 0 {
			neglected[k] = 1
		}
	}
	return refine.Along(ctx, solver, p, neglected, refine.Settings{Scale: start.Scale, Tolerance: start.Tolerance})
}

// weightedSum returns a bound on the weighted sum, and a point that minimizes it
// and is not weakly dominated, or nil if it finds none. known may be nil.
func weightedSum(ctx context.Context, solver *singleobj.Solver, start archive.Start, weights []float64, known *front.Point) singleobj.Result {
	problem := singleobj.Problem{Weights: start.Normalize(weights), Start: known, Allowance: allowanceShare * start.Tolerance}
	result := solver.Minimize(ctx, problem)
	if form := core.Of(solver).Form; !form.Linear() || slices.Contains(form.Integer, true) { // the simplex method leaves nothing to polish
		result.Point = solver.Polish(ctx, result.Point, problem.Weights)
	}
	result.Point = augment(ctx, solver, start, result.Point, weights)
	return result
}

// cappedProblem is to minimize the first objective with the others capped, to
// the given share of the tolerance.
func cappedProblem(start archive.Start, caps []float64, share float64) singleobj.Problem {
	leeway := make([]float64, len(caps))
	for k, scale := range start.Scale {
		leeway[k] = allowanceShare * allowanceShare * start.Tolerance * scale
	}
	return singleobj.Problem{
		Weights: goal.Only(0, len(caps)), Caps: caps, Leeway: leeway,
		Allowance: share * start.Tolerance * start.Scale[0],
	}
}
