package core

import (
	"context"
	"math"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
)

// Tolerance returns the gap that was asked for, or if that is zero the default for the form.
// With vertices, only the extreme supported points are wanted.
func Tolerance(form *extended.Form, asked float64, vertices bool) float64 {
	switch {
	case asked != 0 || form.Discrete:
		return asked
	case len(form.Objectives) == 1:
		return tolerance.OptimumGap
	case vertices && form.Linear():
		return tolerance.VertexGap
	}
	return tolerance.FrontGap
}

// WithoutPoints is the result of a method that has proven a bound at most.
func WithoutPoints(bound float64) front.Result {
	return front.Result{Gap: math.Inf(1), Infeasible: math.IsInf(bound, 1)}
}

// Unproven is the result that has nondominated points, and no gap.
func (c *Core) Unproven(points []*front.Point) front.Result {
	return front.Result{Points: points, Scale: c.Rounding.Scale(points), Gap: math.Inf(1)}
}

// HeuristicResult is the result of a method that proves no gap.
func (c *Core) HeuristicResult(ctx context.Context, points []*front.Point) front.Result {
	r := c.Unproven(points)
	r.Heuristic = ctx.Err() == nil
	return r
}

// DropFalseProofs takes back every claim of a result that rests on local solves alone. It also
// calls a result heuristic that has ended short of the gap for want of a bound.
func (c *Core) DropFalseProofs(ctx context.Context, r front.Result, gap float64) front.Result {
	if c.AssumeConvex && !c.Form.Infeasible || c.Missing != nil && len(r.Points) > 0 && r.Gap > gap && ctx.Err() == nil {
		r.Gap, r.Infeasible, r.Unbounded, r.Heuristic = math.Inf(1), false, nil, ctx.Err() == nil && len(r.Points) > 0
	}
	return r
}
