package mobb_test

import (
	"slices"
	"testing"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/mobb"
	"github.com/pareto-minlp/pareto/model"
	"github.com/pareto-minlp/pareto/reform"
)

// At the ends the third objective is at most 0.1. Between them, 0.5 more of it buys 0.015 of the first.
func TestASurfaceGoesBeyondItsEndsOnlyIfTheToleranceNeedsThat(t *testing.T) {
	for tolerance, beyond := range map[float64]bool{0.05: false, 0.004: true} {
		m := model.New()
		x, extra := m.Continuous("x", 0, 1), m.Continuous("extra", 0, 1)
		m.Require("rising", extra.AtMost(x))
		m.Require("falling", extra.Plus(x).AtMost(model.Const(1)))
		m.Minimize("first", x.Minus(extra.Times(0.03)))
		m.Minimize("second", x.Times(-1))
		m.Minimize("third", extra.Plus(x.Times(0.1)))
		_, solver := newSolver(t, m, reform.Options{})
		result, err := mobb.Solve(t.Context(), solver, mobb.Settings{Tolerance: tolerance})
		if err != nil || result.Gap > tolerance {
			t.Fatalf("the gap is %g: %v", result.Gap, err)
		}
		if _, worst := front.Extent(result.Points, 2); worst > 0.15 != beyond {
			t.Errorf("at the tolerance %g the third objective reaches %g", tolerance, worst)
		}
		farthest := []float64{0.485, -0.5, 0.55}
		for k := range farthest {
			farthest[k] += result.Gap * result.Scale[k]
		}
		if !slices.ContainsFunc(result.Points, func(p *front.Point) bool { return front.Below(p.Objectives, farthest) }) {
			t.Errorf("at the tolerance %g no point is at or below %v", tolerance, farthest)
		}
	}
}
