package promise

import (
	"context"
	"math"
	"strings"
	"testing"

	"github.com/pareto-minlp/pareto"
	"github.com/pareto-minlp/pareto/model"
)

var approximations = []pareto.Approximation{pareto.ApproximateOneDimensional, pareto.ApproximateTriangle, pareto.ApproximateRectangle}

// approximated returns a finished run whose points are feasible and nondominated, without a claim about the rest.
func approximated(t *testing.T, m *model.Model, options pareto.Options) *pareto.Result {
	t.Helper()
	result, err := pareto.Solve(t.Context(), m, options)
	if err != nil {
		t.Fatal(err)
	}
	if result.Status != pareto.Heuristic || !math.IsInf(result.Gap, 1) || result.Conflict != nil || result.Objectives[0].Unbounded {
		t.Fatalf("%s claims too much: %+v", options.Approximate, result)
	}
	for i, p := range result.Points {
		if err := m.Check(p.Variables); err != nil {
			t.Fatal(err)
		}
		// In all these models one objective is worse where the other is better, and both rise together.
		if before := result.Points[max(i-1, 0)]; i > 0 && (p.Objectives[0] <= before.Objectives[0] || p.Objectives[1] <= before.Objectives[1]) {
			t.Fatalf("%v follows %v", p.Objectives, before.Objectives)
		}
	}
	return result
}

func TestApproximateReportsTrueValues(t *testing.T) {
	m := model.New()
	x, y := m.Continuous("x", 0, 6), m.Continuous("y", 1, 2)
	m.Minimize("cost", x.Plus(y))
	m.Maximize("gain", y.Mul(model.Polynomial(x, 0, 9, -3.5, 0.4)))
	for _, method := range approximations {
		result := approximated(t, m, pareto.Options{Approximate: method, Tolerance: 0.01})
		if len(result.Points) < 5 {
			t.Fatalf("%s: %d points", method, len(result.Points))
		}
		for _, p := range result.Points {
			if x, y := p.Variables[0], p.Variables[1]; math.Abs(p.Objectives[1]-y*x*(9-3.5*x+0.4*x*x)) > 1e-12 {
				t.Errorf("%s: the gain at %v is given as %g", method, p.Variables, p.Objectives[1])
			}
		}
		if got, want := result.Objectives[0].Scale, result.Points[len(result.Points)-1].Objectives[0]-result.Points[0].Objectives[0]; got != want {
			t.Errorf("%s: the scale is %g, and the range %g", method, got, want)
		}
	}
}

// The repair puts every point on the curve that the constraint draws.
func TestApproximateRepairs(t *testing.T) {
	for name, c := range map[string]struct {
		row   func(x, y model.Expr) model.Constraint
		curve func(x float64) float64
	}{
		"convex": {func(x, y model.Expr) model.Constraint { return y.AtMost(model.Sqrt(x)) }, math.Sqrt},
		"convex, overstepped": {
			func(x, y model.Expr) model.Constraint { return y.Pow(2).Div(x).AtMost(model.Const(1)) }, math.Sqrt,
		},
		"nonconvex": {
			func(x, y model.Expr) model.Constraint { return y.AtMost(x.Pow(2).Times(0.125).Plus(model.Const(0.5))) },
			func(x float64) float64 { return x*x/8 + 0.5 },
		},
		"nonconvex equation": {
			func(x, y model.Expr) model.Constraint { return y.Pow(2).Mul(x.Plus(y)).Equals(x.Mul(x.Plus(y))) }, math.Sqrt,
		},
	} {
		m := model.New()
		x, y := m.Continuous("x", 1, 4), m.Continuous("y", 0.5, 3)
		m.Require("curve", c.row(x, y))
		m.Minimize("x", x)
		m.Maximize("y", y)
		for _, method := range approximations {
			result := approximated(t, m, pareto.Options{Approximate: method, Breakpoints: [2]int{9, 21}, Tolerance: 0.02})
			if len(result.Points) < 4 {
				t.Errorf("%s, %s: %d points", name, method, len(result.Points))
			}
			for _, p := range result.Points {
				if x, y := p.Objectives[0], p.Objectives[1]; math.Abs(y-c.curve(x)) > 1e-4 {
					t.Errorf("%s, %s: (%g, %g) is off the curve", name, method, x, y)
				}
			}
		}
	}
}

// With two breakpoints, x^2 is 1 on all of [-1, 1].
func TestApproximationProvesNothing(t *testing.T) {
	for name, row := range map[string]func(x, y model.Expr) model.Constraint{
		"infeasible": func(x, y model.Expr) model.Constraint { return x.Pow(2).Plus(y).AtMost(model.Const(0.5)) },
		"unbounded": func(x, _ model.Expr) model.Constraint {
			return x.Pow(2).Minus(x.Pow(4)).Plus(x).AtLeast(model.Const(1))
		},
	} {
		m := model.New()
		x, y := m.Continuous("x", -1, 1), m.Continuous("y", 0, math.Inf(1))
		m.Require("row", row(x, y))
		m.Maximize("y", y)
		if result := approximated(t, m, pareto.Options{Approximate: pareto.ApproximateTriangle, Breakpoints: [2]int{2}}); len(result.Points) > 0 {
			t.Errorf("%s: %v", name, result.Points)
		}
	}
}

// The approximation admits n = 1 and n = 2, and no local solve can change an integer.
func TestApproximateDropsRejectedPoints(t *testing.T) {
	m := model.New()
	n := m.Integer("n", 0, 3)
	m.Require("row", n.Mul(model.Const(3).Minus(n)).AtMost(model.Const(1)))
	m.Minimize("cost", n)
	m.Maximize("gain", n)
	result := approximated(t, m, pareto.Options{Approximate: pareto.ApproximateTriangle, Breakpoints: [2]int{2}})
	if len(result.Points) != 2 || result.Points[1].Objectives[0] != 3 {
		t.Errorf("got %v, want n = 0 and n = 3", result.Points)
	}
}

func TestApproximateOptions(t *testing.T) {
	m := model.New()
	x := m.Continuous("x", 0, 2)
	m.Minimize("cost", x)
	m.Maximize("gain", model.Sqrt(x))
	const triangle = pareto.ApproximateTriangle
	for want, options := range map[string]pareto.Options{
		"no approximation":         {Approximate: "cubic"},
		"from 2 to":                {Approximate: triangle, Breakpoints: [2]int{3, 1}},
		"only to an approximation": {Breakpoints: [2]int{3}},
		"checkpoint":               {Approximate: triangle, Checkpoint: "unused"},
		"perspective":              {Approximate: triangle, Perspective: pareto.PerspectiveAP2R},
		"assuming convexity":       {Approximate: triangle, AssumeConvex: true},
		"how good":                 {Approximate: triangle, Where: []pareto.Limit{{Objective: "gain", Value: 1}}},
	} {
		if _, err := pareto.Solve(t.Context(), m, options); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	limited := approximated(t, m, pareto.Options{Approximate: triangle, Where: []pareto.Limit{{Objective: "gain", AtLeast: true, Value: 1.1}}})
	if least := limited.Points[0].Objectives[1]; least < 1.1-1e-6 || least > 1.11 {
		t.Errorf("the least gain is %g, with a limit of 1.1", least)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if result, err := pareto.Solve(ctx, m, pareto.Options{Approximate: triangle}); err != nil || result.Status != pareto.Interrupted || !math.IsInf(result.Gap, 1) {
		t.Errorf("a cancelled run gives %+v, %v", result, err)
	}
}
