package local

import (
	"context"
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/engine/goal"
	"github.com/pareto-minlp/pareto/internal/engine/simplex"
)

// Reoptimize is Solve, by the simplex method if the form is linear. That LP has no cuts, and starts from the basis
// of the last call, so similar integers and goals take a few pivots. The relaxation keeps its own basis.
func (s *Solver) Reoptimize(ctx context.Context, g *goal.Goal, start []float64) *front.Point {
	if !s.form.Linear() {
		return s.Solve(ctx, g, start)
	}
	s.pose(g, start, start, start)
	if s.lp == nil {
		lower, upper := g.Bounds()
		s.lp = simplex.New(lower, upper, s.problem.Rows)
	}
	if !slices.Equal(s.lpCosts, s.problem.Costs) {
		s.lpCosts = s.problem.Costs
		s.lp.SetCosts(s.lpCosts)
	}
	for j := range s.form.Lower {
		s.lp.SetBounds(j, s.problem.Lower[j], s.problem.Upper[j])
	}
	for k := range g.Caps {
		s.lp.SetRowBounds(k, math.Inf(-1), s.problem.Rows[k].Upper)
	}
	if s.lp.Solve(ctx, math.Inf(1)) != simplex.Optimal {
		return nil
	}
	for j, integer := range s.form.Integer {
		if !integer {
			s.x[j] = s.lp.Value(j)
		}
	}
	point := s.Finish(s.x[:len(start)])
	if point == nil { // a big-M can make the LP's tolerances too coarse
		return s.Solve(ctx, g, start)
	}
	point.Polished = g.Direction != nil
	for k, d := range g.Direction {
		point.Polished = point.Polished && -s.lp.Dual(k)*d > Augmentation
	}
	return point
}
