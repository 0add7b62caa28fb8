package scalarize

import (
	"context"
	"slices"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/engine/core"
	"github.com/pareto-minlp/pareto/singleobj"
)

// Vertices finds the vertices of the front of a linear model without integers, and refuses any other model.
// The gap that it proves refers to their convex hull. It takes no Step.
func Vertices(ctx context.Context, solver *singleobj.Solver, settings Settings) (front.Result, error) {
	c := core.Of(solver)
	if err := c.CheckPolyhedral(); err != nil {
		return front.Result{}, err
	}
	settings.Tolerance = core.Tolerance(c.Form, settings.Tolerance, true)
	return settings.run(ctx, solver, func(s *sweep) front.Result { return s.vertices(ctx, settings.Tolerance) })
}

// vertices is the dichotomy with its proof. It is repeated from its points if their ranges prove narrower than the scale.
func (s *sweep) vertices(ctx context.Context, gap float64) (result front.Result) {
	for range core.MostPasses {
		points, e := s.dichotomy(ctx)
		scale := s.core.Rounding.Scale(points)
		result = front.Result{Points: points, Scale: scale, Gap: e.gap(scale)}
		if result.Gap <= gap || ctx.Err() != nil || slices.Equal(scale, s.start.Scale) {
			break
		}
		s.start.Points, s.start.Scale = points, scale
	}
	return result
}
