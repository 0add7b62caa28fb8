package refine

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/engine/core"
	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
	"github.com/pareto-minlp/pareto/internal/expr"
	"github.com/pareto-minlp/pareto/internal/program"
	"github.com/pareto-minlp/pareto/singleobj"
)

// Start makes points of solutions from elsewhere, such as yesterday's plans, in the variables of the solver's model.
// One that is no longer feasible is moved into its bounds and solved locally with its integers fixed, for objectives
// as near to its own as can be. If that fails, or ctx has ended, it is dropped. The result is nondominated.
func Start(ctx context.Context, solver *singleobj.Solver, solutions [][]float64) []*front.Point {
	c := core.Of(solver)
	source := c.Form.Source
	var points, broken []*front.Point
	for _, solution := range solutions {
		if len(solution) != len(source.Variables()) || c.Form.Infeasible {
			continue
		}
		x := withinBounds(source, solution)
		if p := c.Form.PointOf(x); source.Check(x, tolerance.MixedFeasibility) == nil {
			points = append(points, p)
		} else if c.Form.Mixed && expr.Finite(floats.Sum(p.Objectives)) {
			broken = append(broken, p)
		}
	}
	if len(broken) > 0 {
		points = append(points, solveLocally(ctx, c.Form, c.Workers, broken, c.Rounding.Scale(broken))...)
	}
	return c.Rounding.Nondominated(slices.DeleteFunc(points, func(p *front.Point) bool { return p == nil }))
}

// withinBounds returns the nearest values that the bounds and the integers allow. NaN stands for zero.
func withinBounds(p *program.Program, solution []float64) []float64 {
	x := make([]float64, len(solution))
	for j, v := range p.Variables() {
		on := expr.Interval{Lower: v.Lower, Upper: v.Upper}
		if expr.Finite(solution[j]) {
			x[j] = solution[j]
		}
		if v.Integer {
			x[j], on = math.Round(x[j]), on.Whole(0)
		}
		x[j] = on.Clamp(x[j])
	}
	return x
}
