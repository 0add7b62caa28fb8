package refine

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/engine/core"
	"github.com/pareto-minlp/pareto/internal/engine/goal"
	"github.com/pareto-minlp/pareto/singleobj"
)

// Global applies Point to each of the points that it reaches before ctx ends, and
// returns the nondominated results.
func Global(ctx context.Context, solver *singleobj.Solver, points []*front.Point, settings Settings) []*front.Point {
	c, refined := core.Of(solver), slices.Clone(points)
	settings = settings.fill(c, points...)
	solver.Each(ctx, len(points), func(ctx context.Context, solver *singleobj.Solver, i int) {
		refined[i] = Point(ctx, solver, points[i], settings)
	})
	return c.Rounding.Nondominated(refined)
}

// Point re-optimizes p in each objective in turn, over the whole model and with
// the others capped (Cacchiani and D'Ambrosio 2014). It returns p itself unless
// it finds a point that dominates it.
func Point(ctx context.Context, solver *singleobj.Solver, p *front.Point, settings Settings) *front.Point {
	best := p
	for k := range p.Objectives {
		better := Along(ctx, solver, best, goal.Only(k, len(p.Objectives)), settings)
		if core.Of(solver).Rounding.Dominates(better.Objectives, p.Objectives) {
			best = better
		}
	}
	return best
}

// Along returns the point with the least weighted sum, in units of the scale, among those
// that are as good as p in every objective. That is p itself if ctx has ended.
func Along(ctx context.Context, solver *singleobj.Solver, p *front.Point, weights []float64, settings Settings) *front.Point {
	if ctx.Err() != nil {
		return p
	}
	c, leeway := core.Of(solver), make([]float64, len(weights))
	settings = settings.fill(c, p)
	for k, y := range p.Objectives {
		leeway[k] = c.Rounding.Slack(k, y) / float64(len(weights))
	}
	return solver.Minimize(ctx, singleobj.Problem{
		Weights: floats.DivTo(make([]float64, len(weights)), weights, settings.Scale), Caps: p.Objectives, Leeway: leeway,
		Start: p, Allowance: allowanceShare * settings.Tolerance, EffortLimit: settings.EffortLimit,
	}).Point
}
