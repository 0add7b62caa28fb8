package scalarize

import (
	"context"
	"slices"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/engine/archive"
	"github.com/pareto-minlp/pareto/singleobj"
)

// allowanceShare is the share of the tolerance to which a subproblem is solved
// when its point is the answer and no gap covers it.
const allowanceShare = 0.1

// Improve returns the point with the least weighted sum among those that are as
// good as p in every objective. That is p itself if ctx has ended.
func Improve(ctx context.Context, solver *singleobj.Solver, guess archive.Start, p *front.Point, weights []float64) *front.Point {
	if ctx.Err() != nil {
		return p
	}
	rounding, leeway := solver.Form.Rounding(), make([]float64, len(weights))
	for k, y := range p.Objectives {
		leeway[k] = rounding.Slack(k, y) / float64(len(weights))
	}
	return solver.Minimize(ctx, singleobj.Problem{
		Weights: guess.Normalize(weights), Caps: p.Objectives, Leeway: leeway,
		Start: p, Allowance: allowanceShare * guess.Tolerance,
	}).Point
}

// augment removes what an optimum for the given weights leaves to gain in the
// objectives without weight. A second solve does what a small weight for those
// would, but needs no constant and stays exact.
func augment(ctx context.Context, solver *singleobj.Solver, guess archive.Start, p *front.Point, weights []float64) *front.Point {
	if p == nil || !slices.Contains(weights, 0) {
		return p
	}
	neglected := make([]float64, len(weights))
	for k, w := range weights {
		if w == 0 {
			neglected[k] = 1
		}
	}
	return Improve(ctx, solver, guess, p, neglected)
}

// WeightedSum returns a point that minimizes the weighted sum and is not weakly
// dominated, or nil if it finds none. start may be nil.
func WeightedSum(ctx context.Context, solver *singleobj.Solver, guess archive.Start, weights []float64, start *front.Point) *front.Point {
	problem := singleobj.Problem{Weights: guess.Normalize(weights), Start: start, Allowance: allowanceShare * guess.Tolerance}
	point := solver.Polish(ctx, solver.Minimize(ctx, problem).Point)
	return augment(ctx, solver, guess, point, weights)
}

// cappedProblem is to minimize the first objective with the others capped, to
// the given share of the tolerance.
func cappedProblem(guess archive.Start, caps []float64, share float64) singleobj.Problem {
	leeway := make([]float64, len(caps))
	for k, scale := range guess.Scale {
		leeway[k] = allowanceShare * allowanceShare * guess.Tolerance * scale
	}
	return singleobj.Problem{
		Weights: singleobj.Only(0, len(caps)), Caps: caps, Leeway: leeway,
		Allowance: share * guess.Tolerance * guess.Scale[0],
	}
}
