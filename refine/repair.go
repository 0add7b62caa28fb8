package refine

import (
	"context"
	"slices"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/engine/core"
	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
	"github.com/pareto-minlp/pareto/internal/program"
	"github.com/pareto-minlp/pareto/model"
	"github.com/pareto-minlp/pareto/reform"
)

// Repair makes a front of m out of that of an approximation, whose first variables are those of m.
// It evaluates on m each point that has a solution. If m has nonlinear constraints, it also solves m locally from
// each, on that many threads, for objectives as near to the approximate ones as can be, or better.
// It returns the nondominated ones of the feasible results, and their scale.
func Repair(ctx context.Context, m *model.Model, approximate front.Front, threads int) (front.Front, []float64) {
	truth, starts := (*program.Program)(m), approximate.Points()
	starts = slices.DeleteFunc(starts, func(p *front.Point) bool { return len(p.Variables) < len(truth.Variables()) })
	var points []*front.Point
	accept := func(solution []float64) {
		if objectives, err := truth.Accept(solution, tolerance.MixedFeasibility); err == nil {
			points = append(points, &front.Point{Objectives: objectives, Variables: slices.Clone(solution)})
		}
	}
	for _, p := range starts {
		p.Variables = p.Variables[:len(truth.Variables())]
		accept(p.Variables)
	}
	rounding := front.RoundingOf(starts, len(approximate.Objectives))
	if len(starts) > 0 {
		direction := rounding.Scale(starts)
		for _, solution := range localSolutions(ctx, m, starts, direction, threads) {
			accept(solution)
		}
		for k, scale := range direction {
			rounding[k].Noise = tolerance.Cancellation * scale
		}
	}
	if points = rounding.Nondominated(points); len(points) == 0 {
		return front.New(approximate.Objectives, nil), nil
	}
	return front.New(approximate.Objectives, points), rounding.Scale(points)
}

// localSolutions solves m locally from points in its own variables, unless its constraints are linear.
func localSolutions(ctx context.Context, m *model.Model, starts []*front.Point, direction []float64, threads int) (solutions [][]float64) {
	if (*program.Program)(m).LinearConstraints() {
		return nil
	}
	public, err := reform.Extend(ctx, m, reform.Options{NoPerspective: true})
	if err != nil || extended.Of(public).Infeasible {
		return nil
	}
	form := extended.Of(public)
	for _, p := range starts {
		p.Variables = form.Embed(p.Variables)
	}
	for _, p := range solveLocally(ctx, form, core.Workers(threads), starts, direction) {
		if p != nil {
			solutions = append(solutions, form.Original(p.Variables))
		}
	}
	return solutions
}
