package mobb_test

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/engine/core"
	"github.com/pareto-minlp/pareto/internal/running/parallel"
	"github.com/pareto-minlp/pareto/mobb"
	"github.com/pareto-minlp/pareto/model"
	"github.com/pareto-minlp/pareto/reform"
	"github.com/pareto-minlp/pareto/singleobj"
)

func newSolver(t *testing.T, m *model.Model, options reform.Options) (*reform.Form, *singleobj.Solver) {
	t.Helper()
	form, err := reform.Extend(t.Context(), m, options)
	if err != nil {
		t.Fatal(err)
	}
	solver, err := singleobj.New(t.Context(), form, singleobj.Settings{})
	if err != nil {
		t.Fatal(err)
	}
	return form, solver
}

// parabola has the front y = (1 - x)^2 for x in [0, 1].
func parabola() *model.Model {
	m := model.New()
	x := m.Continuous("x", 0, 1)
	m.Minimize("x", x)
	m.Minimize("y", model.Const(1).Minus(x).Pow(2))
	return m
}

func TestSolveCoversAKnownCurve(t *testing.T) {
	_, solver := newSolver(t, parabola(), reform.Options{})
	result, err := mobb.Solve(t.Context(), solver, mobb.Settings{Tolerance: 0.01})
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

func TestClassicFindsAPointThatNoWeightedSumHas(t *testing.T) {
	form, solver := newSolver(t, pumps(), reform.Options{KeepIntegers: true})
	result, err := mobb.Classic(t.Context(), solver, mobb.Settings{})
	if got := fmt.Sprint(form.Front(result.Points).Values); err != nil || result.Gap != 0 || got != "[[1 2] [6 4] [9 8]]" || result.Tree.Leaves == 0 {
		t.Errorf("got %s in %+v: %v", got, result, err)
	}
}

func TestAssumedConvexityGivesNoGap(t *testing.T) {
	m := model.New()
	x := m.Continuous("x", 0, 1)
	m.Minimize("x", x)
	m.Maximize("y", x.Pow(2))
	form, _ := newSolver(t, m, reform.Options{})
	solver, err := singleobj.New(t.Context(), form, singleobj.Settings{AssumeConvex: true})
	if err != nil {
		t.Fatal(err)
	}
	if result, err := mobb.Solve(t.Context(), solver, mobb.Settings{Tolerance: 0.1}); err != nil || !result.Heuristic || !math.IsInf(result.Gap, 1) {
		t.Errorf("got %+v: %v", result, err)
	}
}

func TestBadSettingsAreRefused(t *testing.T) {
	_, solver := newSolver(t, pumps(), reform.Options{})
	for want, settings := range map[string]mobb.Settings{"tolerance": {Tolerance: math.NaN()}, "refinement": {Refine: "all"}, "missing": {Checkpoint: "missing/run"}} {
		if _, err := mobb.Solve(t.Context(), solver, settings); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%+v: got %v, want a word on %q", settings, err, want)
		}
	}
}

// An eighth of a sphere takes hundreds of thousands of points at the default tolerance.
func TestASurfaceIsProvenFromCoarseToFine(t *testing.T) {
	m, squares := model.New(), model.Const(0)
	for _, name := range []string{"x", "y", "z"} {
		v := m.Continuous(name, 0, 1)
		m.Maximize(name, v)
		squares = squares.Plus(v.Pow(2))
	}
	m.Require("ball", squares.AtMost(model.Const(1)))
	_, solver := newSolver(t, m, reform.Options{})
	ctx, stop := context.WithCancel(t.Context())
	defer parallel.Repeat(func() time.Duration { return time.Millisecond }, func() {
		if points, _ := core.Of(solver).Progress(); points > 1500 {
			stop()
		}
	})()
	result, err := mobb.Solve(ctx, solver, mobb.Settings{})
	if expected := core.Of(solver).Expected.Load(); err != nil || result.Gap > 0.04 || expected < 50_000 || expected > 5_000_000 {
		t.Errorf("%d points with the gap %g, and %d expected: %v", len(result.Points), result.Gap, expected, err)
	}
}
