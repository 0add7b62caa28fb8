package scalarize

import (
	"context"
	"math"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/engine/archive"
	"github.com/pareto-minlp/pareto/internal/engine/core"
	"github.com/pareto-minlp/pareto/internal/engine/grid"
	"github.com/pareto-minlp/pareto/singleobj"
)

// Settings steer the methods. The zero value asks for the defaults.
type Settings struct {
	// Tolerance is the gap to prove, relative to the range of each objective. A method that
	// proves none solves its subproblems to a tenth of it. Zero means the default for the model.
	Tolerance float64
	// Step, if positive, asks for a uniform grid with at most this spacing, as a share of the weights or of the range.
	Step float64
	// Ends, if set, is the Payoff table, which is then not computed again.
	Ends *Table
}

// Lexicographic finds one lexicographic optimum for each objective. It proves no gap.
func Lexicographic(ctx context.Context, solver *singleobj.Solver, settings Settings) (front.Result, error) {
	settings.Tolerance = core.Tolerance(core.Of(solver).Form, settings.Tolerance, false)
	return settings.run(ctx, solver, func(s *sweep) front.Result { return s.core.HeuristicResult(ctx, s.start.Points) })
}

// WeightedSum finds the extreme supported points, or with a Step the optima for a grid of weights. It proves no gap.
func WeightedSum(ctx context.Context, solver *singleobj.Solver, settings Settings) (front.Result, error) {
	form := core.Of(solver).Form
	if err := grid.Check(len(form.Objectives), settings.Step, grid.WeightsSize); err != nil {
		return front.Result{}, err
	}
	settings.Tolerance = core.Tolerance(form, settings.Tolerance, settings.Step == 0)
	return settings.run(ctx, solver, func(s *sweep) front.Result {
		if s.strengthen(ctx); settings.Step > 0 {
			return s.core.HeuristicResult(ctx, s.weightGrid(ctx, settings.Step))
		}
		points, _ := s.dichotomy(ctx)
		return s.core.HeuristicResult(ctx, points)
	})
}

// EpsilonConstraint minimizes the first objective with the others capped. It chooses
// the caps so as to prove its gap, or with a Step takes them from a grid and proves none.
func EpsilonConstraint(ctx context.Context, solver *singleobj.Solver, settings Settings) (front.Result, error) {
	form := core.Of(solver).Form
	if err := grid.Check(len(form.Objectives), settings.Step, grid.CapsSize); err != nil {
		return front.Result{}, err
	}
	settings.Tolerance = core.Tolerance(form, settings.Tolerance, false)
	return settings.run(ctx, solver, func(s *sweep) front.Result {
		if s.strengthen(ctx); settings.Step > 0 {
			return s.core.HeuristicResult(ctx, s.capGrid(ctx, settings.Step))
		}
		return s.adaptive(ctx, settings.Tolerance)
	})
}

// run applies a method if the ends of the front leave it anything to do.
func (settings Settings) run(ctx context.Context, solver *singleobj.Solver, method func(*sweep) front.Result) (front.Result, error) {
	c, ends := core.Of(solver), settings.Ends
	if err := c.CheckFront(settings.Tolerance); err != nil {
		return front.Result{}, err
	}
	if ends == nil || len(ends.Ideal) != len(c.Form.Objectives) {
		ends = Payoff(ctx, solver, settings.Tolerance)
	}
	if part := solver.Around(ends.Points); part != nil && len(ends.Points) > 0 && !ends.Bounded() && ctx.Err() == nil {
		settings.Ends = nil
		found, err := settings.run(ctx, part, method)
		return c.HeuristicResult(ctx, c.Rounding.Nondominated(append(found.Points, ends.Points...))), err
	}
	if !ends.Bounded() {
		return c.DropFalseProofs(ctx, ends.Result, settings.Tolerance), nil
	}
	start := archive.Start{Points: ends.Points, Ideal: ends.Ideal, Scale: ends.Scale, Tolerance: core.Headroom * settings.Tolerance}
	s := &sweep{solver: solver, core: c, start: start, rootBounds: ends.RootBounds}
	s.found.Store(int64(len(start.Points)))
	c.Watch(func() (int, float64) { return int(s.found.Load()), math.Inf(1) })
	return c.DropFalseProofs(ctx, method(s), settings.Tolerance), nil
}
