package scalarize_test

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/engine/core"
	"github.com/pareto-minlp/pareto/model"
	"github.com/pareto-minlp/pareto/scalarize"
)

// gridModel returns a model in five variables from 0 to 3, with the objectives of all its feasible whole solutions.
// By its seed it is linear, convex or nonconvex, has two or three objectives, and may have continuous variables.
func gridModel(seed uint64) (m *model.Model, feasible [][]float64) {
	const count, values = 5, 4
	r, m := rand.New(rand.NewPCG(seed, 0)), model.New()
	var x, objectives []model.Expr
	for j := range count {
		declare := m.Integer
		if j < 2 && seed%2 == 1 {
			declare = m.Continuous
		}
		x = append(x, declare(fmt.Sprint("x", j), 0, values-1))
	}
	linear := func() (sum model.Expr) {
		sum = model.Const(0)
		for _, v := range x {
			sum = sum.Plus(v.Times(float64(r.IntN(19) - 9)))
		}
		return sum
	}
	m.Require("row", linear().AtMost(model.Const(4.5)))
	for k := range 2 + int(seed/6%2) {
		f := linear().Plus([]model.Expr{model.Const(0), x[k].Pow(2), x[k].Mul(x[k+1])}[seed%3].Times(3))
		objectives = append(objectives, f.Times(math.Pow(100, float64(k))).Plus(model.Const(1000)))
		m.Minimize(fmt.Sprint("f", k), objectives[k])
	}
	for code := range int(math.Pow(values, count)) {
		solution, y := make([]float64, count), make([]float64, len(objectives))
		for j := range solution {
			solution[j], code = float64(code%values), code/values
		}
		for k, f := range objectives {
			y[k] = f.Value(solution)
		}
		if m.Check(solution) == nil {
			feasible = append(feasible, y)
		}
	}
	return m, feasible
}

// A sketch is stopped at its first point for some seeds, which must leave its bounds valid too.
func TestTheBoundsOfASketchHoldForEveryEnumeratedPoint(t *testing.T) {
	for seed := range uint64(36) {
		m, feasible := gridModel(seed)
		ctx, stop := context.WithCancel(t.Context())
		var mutex sync.Mutex
		var found []*front.Point
		stopped := seed >= 24
		solver := newSolver(t, m)
		outline := scalarize.Sketch(ctx, solver, 0.01, nil, func(p *front.Point) {
			mutex.Lock()
			defer mutex.Unlock()
			if found = append(found, p); stopped {
				stop()
			}
		})
		if stop(); len(outline.Points) == 0 || !stopped && len(outline.Supports) < len(outline.Ideal) {
			t.Errorf("seed %d: %d points and %d supports", seed, len(outline.Points), len(outline.Supports))
		}
		for _, p := range outline.Points {
			if err := m.Check(core.Of(solver).Form.Original(p.Variables)); err != nil || !slices.Contains(found, p) {
				t.Errorf("seed %d: the point %v is infeasible or was not passed on: %v", seed, p.Objectives, err)
			}
		}
		supports := outline.Supports
		for k, bound := range outline.Ideal {
			supports = append(supports, front.Support{Weights: make([]float64, len(outline.Ideal)), Bound: bound})
			supports[len(supports)-1].Weights[k] = 1
		}
		for _, s := range supports {
			for _, y := range feasible {
				if sum := floats.Dot(s.Weights, y); sum < s.Bound-1e-9*(1+math.Abs(sum)) {
					t.Fatalf("seed %d: %+v does not hold for %v", seed, s, y)
				}
			}
		}
	}
}

// On the parabola, the least a*x + b*y is at 1 - x = a/(2b), or at x = 0.
func TestASketchOfACurveHasTightSupportsAndNoHole(t *testing.T) {
	const gap = 0.01
	outline := scalarize.Sketch(t.Context(), newSolver(t, parabola()), gap, nil, func(*front.Point) {})
	for _, s := range outline.Supports {
		a, b := s.Weights[0], s.Weights[1]
		rest := min(a/(2*b), 1)
		if least := a*(1-rest) + b*rest*rest; s.Bound > least+1e-9 || s.Bound < least-gap*(a+b) {
			t.Errorf("%+v, want the bound %g", s, least)
		}
	}
	for x := 0.0; x <= 1; x += 0.01 {
		allowed := []float64{x + 0.1, (1-x)*(1-x) + 0.1}
		if !slices.ContainsFunc(outline.Points, func(p *front.Point) bool { return front.Below(p.Objectives, allowed) }) {
			t.Fatalf("none of %d points is near x = %g", len(outline.Points), x)
		}
	}
}
