package refine

import (
	"context"
	"slices"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/engine/archive"
	"github.com/pareto-minlp/pareto/scalarize"
	"github.com/pareto-minlp/pareto/singleobj"
)

// Point re-optimizes p in each objective in turn, over the whole model and with
// the others capped (Cacchiani and D'Ambrosio 2014). It returns p itself unless
// it finds a point that dominates it.
func Point(ctx context.Context, solver *singleobj.Solver, guess archive.Start, p *front.Point) *front.Point {
	rounding, best := solver.Form.Rounding(), p
	for k := range p.Objectives {
		better := scalarize.Improve(ctx, solver, guess, best, singleobj.Only(k, len(p.Objectives)))
		if rounding.Dominates(better.Objectives, p.Objectives) {
			best = better
		}
	}
	return best
}

// All applies Point to each of the points that it reaches before ctx ends, and
// returns the nondominated results.
func All(ctx context.Context, core *singleobj.Core, guess archive.Start, points []*front.Point) []*front.Point {
	refined := slices.Clone(points)
	core.For(len(points), func(solver *singleobj.Solver, i int) {
		refined[i] = Point(ctx, solver, guess, points[i])
	})
	return core.Form.Rounding().Nondominated(refined)
}
