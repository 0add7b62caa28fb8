package scalarize_test

import (
	"math"
	"slices"
	"testing"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/model"
	"github.com/pareto-minlp/pareto/reform"
	"github.com/pareto-minlp/pareto/scalarize"
	"github.com/pareto-minlp/pareto/singleobj"
)

func newSolver(t *testing.T, m *model.Model) *singleobj.Solver {
	t.Helper()
	form, err := reform.Extend(t.Context(), m, reform.Options{})
	if err != nil {
		t.Fatal(err)
	}
	solver, err := singleobj.New(t.Context(), form, singleobj.Settings{})
	if err != nil {
		t.Fatal(err)
	}
	return solver
}

// parabola has the front y = (1 - x)^2 for x in [0, 1].
func parabola() *model.Model {
	m := model.New()
	x := m.Continuous("x", 0, 1)
	m.Minimize("x", x)
	m.Minimize("y", model.Const(1).Minus(x).Pow(2))
	return m
}

func TestEpsilonConstraintCoversAKnownCurve(t *testing.T) {
	solver := newSolver(t, parabola())
	result, err := scalarize.EpsilonConstraint(t.Context(), solver, scalarize.Settings{Tolerance: 0.01})
	if err != nil || result.Gap > 0.01 {
		t.Fatalf("the gap is %g: %v", result.Gap, err)
	}
	for x := 0.0; x <= 1; x += 1e-3 {
		allowed := []float64{x + result.Gap*result.Scale[0], (1-x)*(1-x) + result.Gap*result.Scale[1]}
		if !slices.ContainsFunc(result.Points, func(p *front.Point) bool { return front.Below(p.Objectives, allowed) }) {
			t.Fatalf("no point is within the gap %g of x = %g", result.Gap, x)
		}
	}
}

// The sum w*x + (1 - w)*y is least at x = 1 - w/(2 - 2w).
func TestWeightGridMeetsTheClosedForm(t *testing.T) {
	solver := newSolver(t, parabola())
	result, err := scalarize.WeightedSum(t.Context(), solver, scalarize.Settings{Step: 0.25})
	want := []float64{0, 0.5, 5.0 / 6, 1}
	if err != nil || !result.Heuristic || !slices.EqualFunc(result.Points, want, func(p *front.Point, x float64) bool { return math.Abs(p.Objectives[0]-x) < 5e-3 }) {
		t.Errorf("got %d points, want x = %v: %v", len(result.Points), want, err)
	}
}

func TestModelsWithoutEnds(t *testing.T) {
	for _, most := range []float64{-1, math.Inf(1)} {
		m := model.New()
		x := m.Continuous("x", 0, math.Inf(1))
		m.Require("range", x.Between(math.Inf(-1), most))
		m.Minimize("low", x)
		m.Maximize("high", x)
		solver := newSolver(t, m)
		result, err := scalarize.Lexicographic(t.Context(), solver, scalarize.Settings{})
		if err != nil || result.Infeasible != (most < 0) || slices.Equal(result.Unbounded, []bool{false, true}) != (most > 0) {
			t.Errorf("with x <= %g: got %+v: %v", most, result, err)
		}
	}
}

func TestOneObjectiveAndHugeGridsAreRefused(t *testing.T) {
	m := model.New()
	m.Minimize("x", m.Continuous("x", 0, 1))
	single := newSolver(t, m)
	if _, err := scalarize.WeightedSum(t.Context(), single, scalarize.Settings{}); err == nil {
		t.Error("one objective is accepted")
	}
	solver := newSolver(t, parabola())
	if _, err := scalarize.EpsilonConstraint(t.Context(), solver, scalarize.Settings{Step: 1e-9}); err == nil {
		t.Error("a billion subproblems are accepted")
	}
}
