package promise

import (
	"context"
	"math"
	"math/rand/v2"
	"runtime/debug"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/pareto-minlp/pareto"
	"github.com/pareto-minlp/pareto/model"
)

var (
	inf = math.Inf(1)
	num = model.Const
)

func build(define func(m *model.Model)) *model.Model {
	m := model.New()
	define(m)
	return m
}

// curves are models whose front is known in closed form, as y(s) for s in [0, 1].
// Each is a way in which solvers are known to go wrong.
var curves = map[string]struct {
	define func(m *model.Model)
	front  func(s float64) []float64
}{
	"weakly dominated ends": {func(m *model.Model) {
		x, y := m.Continuous("x", 0, 7), m.Continuous("y", 0, 7)
		m.Require("enough", x.Plus(y).AtLeast(num(2)))
		m.Minimize("f", x)
		m.Minimize("g", y)
	}, func(s float64) []float64 { return []float64{2 * s, 2 - 2*s} }},

	"objectives 18 decades apart": {func(m *model.Model) {
		x := m.Continuous("x", 0, 1)
		m.Minimize("f", x.Times(3e10))
		m.Minimize("g", num(1).Minus(x).Pow(2).Times(1e-8))
	}, func(s float64) []float64 { return []float64{3e10 * s, 1e-8 * (1 - s) * (1 - s)} }},

	"large offset": {func(m *model.Model) {
		x := m.Continuous("x", 0, 1)
		m.Minimize("f", x.Plus(num(1e5)))
		m.Minimize("g", num(1).Minus(x).Pow(2).Minus(num(1e4)))
	}, func(s float64) []float64 { return []float64{1e5 + s, (1-s)*(1-s) - 1e4} }},

	"no bounds": {func(m *model.Model) {
		x := m.Continuous("x", -inf, inf)
		m.Minimize("f", x.Pow(2).Minus(x.Times(2000)))
		m.Minimize("g", x.Minus(num(3000)).Pow(2))
	}, func(s float64) []float64 {
		x := 1000 + 2000*s
		return []float64{x*x - 2000*x, (x - 3000) * (x - 3000)}
	}},

	"loose bounds": {func(m *model.Model) {
		x := m.Continuous("x", -1e9, 1e9)
		m.Minimize("f", x.Pow(2))
		m.Minimize("g", x.Minus(num(1)).Pow(2))
	}, func(s float64) []float64 { return []float64{s * s, (1 - s) * (1 - s)} }},

	"infinite slope at a bound": {func(m *model.Model) {
		x := m.Continuous("x", 0, 9)
		m.Minimize("f", model.Sqrt(x).Times(-1))
		m.Minimize("g", x)
	}, func(s float64) []float64 { return []float64{-3 * s, 9 * s * s} }},

	"bounds beyond the domain": {func(m *model.Model) {
		x := m.Continuous("x", -5, 5)
		m.Require("domain", model.Log(x.Minus(num(1))).AtLeast(num(-2)))
		m.Minimize("f", x)
		m.Minimize("g", model.Log(x.Minus(num(1))).Times(-1))
	}, func(s float64) []float64 {
		d := math.Exp(-2) + s*(4-math.Exp(-2))
		return []float64{1 + d, -math.Log(d)}
	}},

	"exponential that overflows": {func(m *model.Model) {
		x := m.Continuous("x", 0, 5000)
		m.Require("limit", model.Exp(x).AtMost(num(math.Exp(3))))
		m.Minimize("f", x.Times(-1))
		m.Minimize("g", model.Exp(x))
	}, func(s float64) []float64 { return []float64{-3 * s, math.Exp(3 * s)} }},

	"disc without bounds": {func(m *model.Model) {
		x, y := m.Continuous("x", -inf, inf), m.Continuous("y", -inf, inf)
		m.Require("disc", x.Pow(2).Plus(y.Pow(2)).AtMost(num(1)))
		m.Minimize("f", x)
		m.Minimize("g", y)
	}, func(s float64) []float64 { return []float64{-math.Cos(s * math.Pi / 2), -math.Sin(s * math.Pi / 2)} }},

	"large variable": {func(m *model.Model) {
		v := m.Continuous("v", 1e7, 3e7)
		m.Minimize("f", v.Pow(2))
		m.Minimize("g", num(1).Div(v))
	}, func(s float64) []float64 {
		v := 1e7 + 2e7*s
		return []float64{v * v, 1 / v}
	}},

	"far from the first cuts": {func(m *model.Model) {
		x, y := m.Continuous("x", -1e4, 1e4), m.Continuous("y", -1e4, 1e4)
		m.Require("enough", x.Plus(y).AtLeast(num(1e4)))
		m.Minimize("f", x.Pow(4).Plus(y.Pow(4)))
		m.Minimize("g", x.Plus(y).Times(-1))
	}, func(s float64) []float64 { return []float64{2 * math.Pow(5e3*(1+s), 4), -1e4 * (1 + s)} }},

	"parts of a derivative that cancel": {func(m *model.Model) {
		x := m.Continuous("x", 0, 30)
		m.Minimize("f", model.Sqrt(x.Pow(2).Plus(num(1))))
		m.Minimize("g", x.Div(x.Plus(num(2))).Times(-1))
	}, func(s float64) []float64 { return []float64{math.Hypot(1, 30*s), -30 * s / (30*s + 2)} }},

	"in a tiny part of the range": {func(m *model.Model) {
		x := m.Continuous("x", 0, 75)
		m.Minimize("f", x.Pow(2))
		m.Minimize("g", model.Polynomial(x, 0, -3, 0, 1e7))
	}, func(s float64) []float64 {
		x := s * math.Sqrt(1e-7)
		return []float64{x * x, 1e7*x*x*x - 3*x}
	}},

	"small variable": {func(m *model.Model) {
		v := m.Continuous("v", 0, 1e-5)
		m.Minimize("f", v.Pow(2))
		m.Minimize("g", v.Times(-1))
	}, func(s float64) []float64 { return []float64{1e-10 * s * s, -1e-5 * s} }},

	"convex only when on": {func(m *model.Model) {
		x, on := m.Continuous("x", 0, 5), m.Binary("on")
		m.Require("most", x.AtMost(on.Times(5)))
		m.Require("least", x.AtLeast(on.Times(3)))
		m.Minimize("f", model.Polynomial(x, 0, 20, -6, 1))
		m.Minimize("g", x.Times(-1))
	}, func(s float64) []float64 {
		x := 0.0
		if s > 0 {
			x = 3 + 2*s
		}
		return []float64{20*x - 6*x*x + x*x*x, -x}
	}},

	"big M": {func(m *model.Model) {
		x, on := m.Continuous("x", 0, inf), m.Binary("on")
		m.Require("link", x.AtMost(on.Times(1e9)))
		m.Minimize("f", x.Plus(on))
		m.Minimize("g", x.Minus(num(2)).Pow(2))
	}, func(s float64) []float64 { return []float64{2*s + math.Ceil(s), 4 * (1 - s) * (1 - s)} }},
}

func TestClosedFormFronts(t *testing.T) {
	for name, c := range curves {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			result := solve(t, build(c.define), pareto.Options{Threads: 1, TimeLimit: endless})
			wantStatus(t, result, pareto.Complete)
			var curve, found [][]float64
			for i := range 2001 {
				curve = append(curve, c.front(float64(i)/2000))
			}
			for _, p := range result.Points {
				found = append(found, p.Objectives)
			}
			scale := []float64{result.Objectives[0].Scale, result.Objectives[1].Scale}
			if missed := distance(found, curve, scale); missed > result.Gap {
				t.Errorf("the front is %g away, but the gap is %g", missed, result.Gap)
			}
			if beaten := distance(curve, found, scale); beaten > 2e-3 {
				t.Errorf("a point is %g better than possible", beaten)
			}
			for k := range scale {
				if width := math.Abs(curve[0][k] - curve[len(curve)-1][k]); scale[k] > 1.01*width {
					t.Errorf("objective %d has the scale %g but the range %g", k, scale[k], width)
				}
			}
		})
	}
}

// distance is the least t for which each point of b is within t*scale of being dominated by a point of a.
func distance(a, b [][]float64, scale []float64) float64 {
	worst := -inf
	for _, z := range b {
		best := inf
		for _, y := range a {
			best = min(best, max((y[0]-z[0])/scale[0], (y[1]-z[1])/scale[1]))
		}
		worst = max(worst, best)
	}
	return worst
}

func TestKnownPoints(t *testing.T) {
	for name, c := range map[string]struct {
		define func(m *model.Model)
		want   [][]float64
	}{
		"objectives that agree": {func(m *model.Model) {
			x, n := m.Continuous("x", 2, 6), m.Integer("n", 1, 40)
			m.Minimize("f", x.Plus(n))
			m.Minimize("g", x.Times(3).Plus(n.Pow(2)))
		}, [][]float64{{3, 7}}},

		"objectives that agree inside the bounds": {func(m *model.Model) {
			x := m.Continuous("x", -4, 4)
			m.Minimize("f", x.Minus(num(1)).Pow(2))
			m.Minimize("g", x.Minus(num(1)).Pow(2).Times(3))
		}, [][]float64{{0, 0}}},

		"a constant objective": {func(m *model.Model) {
			n := m.Integer("n", 0, 2)
			m.Maximize("same", num(5))
			m.Minimize("f", n)
			m.Maximize("g", n)
		}, [][]float64{{5, 0, 0}, {5, 1, 1}, {5, 2, 2}}},

		"no variables": {func(m *model.Model) {
			m.Minimize("f", num(1))
			m.Maximize("g", num(2))
		}, [][]float64{{1, 2}}},

		"one unit in a hundred million": {func(m *model.Model) {
			x := []model.Expr{m.Binary("a"), m.Binary("b"), m.Binary("c"), m.Binary("d")}
			m.Require("two", model.Sum(x...).AtMost(num(2)))
			m.Maximize("f", model.Dot([]float64{5e7, 5e7 + 1, 5e7 + 2, 5e7 + 3}, x))
			m.Maximize("g", model.Dot([]float64{5e7 + 3, 5e7 + 2, 5e7 + 1, 5e7}, x))
		}, [][]float64{{1e8 + 1, 1e8 + 5}, {1e8 + 2, 1e8 + 4}, {1e8 + 3, 1e8 + 3}, {1e8 + 4, 1e8 + 2}, {1e8 + 5, 1e8 + 1}}},

		"a capacity missed by one unit in ten million": {func(m *model.Model) {
			a, b := m.Binary("a"), m.Binary("b")
			m.Require("capacity", a.Times(5e6).Plus(b.Times(5e6+1)).AtMost(num(1e7)))
			m.Maximize("f", a)
			m.Maximize("g", b)
		}, [][]float64{{0, 1}, {1, 0}}},

		"integers without bounds": {func(m *model.Model) {
			n := m.Integer("n", -inf, inf)
			m.Minimize("f", n.Minus(num(500)).Pow(2))
			m.Minimize("g", n.Minus(num(502)).Pow(2))
		}, [][]float64{{0, 4}, {1, 1}, {4, 0}}},

		"a logarithm that is infinite at a bound": {func(m *model.Model) {
			n := m.Integer("n", 0, 2)
			m.Minimize("f", n)
			m.Maximize("g", model.Log(n))
		}, [][]float64{{1, 0}, {2, math.Ln2}}},

		"integer objectives over continuous constraints": {func(m *model.Model) {
			a, b, x := m.Integer("a", 0, 9), m.Integer("b", 0, 9), m.Continuous("x", -inf, inf)
			m.Require("left", a.Plus(x.Pow(2)).AtMost(num(2.5)))
			m.Require("right", b.Plus(x.Minus(num(2)).Pow(2)).AtMost(num(2.5)))
			m.Maximize("f", a)
			m.Maximize("g", b)
		}, [][]float64{{0, 2}, {1, 1}, {2, 0}}},

		"a constant that dwarfs the range": {func(m *model.Model) {
			a, b, x := m.Binary("a"), m.Binary("b"), m.Continuous("x", 0, 1)
			m.Require("room", model.Dot([]float64{3, 4, 1}, []model.Expr{a, b, x}).AtMost(num(5)))
			m.Maximize("f", model.Dot([]float64{9, 1, 0.5}, []model.Expr{a, b, x}).Plus(num(1e7)))
			m.Maximize("g", model.Dot([]float64{7, 8, 0.5}, []model.Expr{a, b, x}).Plus(num(1e7)))
		}, [][]float64{{1e7 + 1.5, 1e7 + 8.5}, {1e7 + 9.5, 1e7 + 7.5}}},

		"a single value when on": {func(m *model.Model) {
			x, on := m.Continuous("x", 0, 2), m.Binary("on")
			m.Require("link", x.Equals(on.Times(2)))
			m.Minimize("f", x)
			m.Maximize("g", x.Pow(3))
		}, [][]float64{{0, 0}, {2, 8}}},

		"one objective": {func(m *model.Model) {
			x, n := m.Continuous("x", 0.1, 9), m.Integer("n", 0, 9)
			m.Require("link", x.AtMost(n))
			m.Maximize("f", model.Log(x).Times(5).Minus(x).Minus(n))
		}, [][]float64{{5*math.Log(3) - 6}}},
	} {
		t.Run(name, func(t *testing.T) {
			result := solve(t, build(c.define), pareto.Options{TimeLimit: endless})
			wantStatus(t, result, pareto.Complete)
			var found [][]float64
			for _, p := range result.Points {
				found = append(found, p.Objectives)
			}
			if diff := cmp.Diff(c.want, found, cmpopts.EquateApprox(0, 1e-6)); diff != "" {
				t.Error(diff)
			}
		})
	}
}

// Values that span many decades are beyond the LP. The front must be exact all the same.
func TestSteepTermsOfIntegers(t *testing.T) {
	for _, c := range []struct{ rate, most float64 }{{1, 40}, {1, 100}, {2, 16}, {3, 16}} {
		in := &instance{Model: model.New(), random: rand.New(rand.NewPCG(0, 0)), signs: []float64{1, 1}, dust: []float64{0, 0}}
		for range 2 {
			in.add(in.Integer(in.nextName(), 0, c.most), 0, 1, int(c.most))
		}
		a, b := in.variables[0], in.variables[1]
		in.Require("sum", a.Plus(b).AtMost(num(c.most)))
		in.objectives = []model.Expr{model.Exp(a.Times(c.rate)).Plus(model.Exp(b.Times(c.rate)).Times(2)), a.Plus(b.Times(3)).Times(-1)}
		in.Minimize("f", in.objectives[0])
		in.Minimize("g", in.objectives[1])
		result := in.solve(t, pareto.Options{TimeLimit: endless})
		wantStatus(t, result, pareto.Complete)
		checkPromise(t, in, result, in.enumerate())
	}
}

// With z = 0 the solutions are so far out that the tree is as good as endless.
func TestEndlessSearchKeepsItsStack(t *testing.T) {
	defer debug.SetMaxStack(debug.SetMaxStack(4 << 20))
	m := model.New()
	a, b, c, z := m.Integer("a", 0, inf), m.Integer("b", 0, inf), m.Integer("c", 0, inf), m.Binary("z")
	m.Require("thin", model.Dot([]float64{1, -math.Sqrt2, 1}, []model.Expr{a, b, z}).Between(1-1e-7, 1))
	m.Require("far", b.Plus(z).AtLeast(num(1)))
	m.Require("even", a.Plus(z).Equals(c.Times(2)))
	m.Minimize("f", z)
	m.Maximize("g", z)
	result, err := pareto.Solve(newFuse(t.Context(), 40_000), m, pareto.Options{Threads: 1})
	if err != nil {
		t.Fatal(err)
	}
	wantStatus(t, result, pareto.Interrupted)
}

func TestProofOfConvexityEnds(t *testing.T) {
	m := model.New()
	n := m.Integer("n", 3, 5003)
	m.Minimize("f", model.Sqrt(n.Pow(2).Plus(model.Log(n).Times(1e-9)).Plus(num(1))))
	if nonconvexity(t, m) == nil {
		t.Error("the model is called convex")
	}
	wantOptimum(t, m, "f", math.Sqrt(10))
}

func TestModelsWithoutAFront(t *testing.T) {
	for name, c := range map[string]struct {
		define func(m *model.Model, x, n model.Expr)
		want   pareto.Status
	}{
		"no whole number in the bounds": {func(m *model.Model, _, _ model.Expr) { m.Integer("k", 0.2, 0.8) }, pareto.Infeasible},
		"false constant":                {func(m *model.Model, _, _ model.Expr) { m.Require("c", num(1).AtMost(num(0))) }, pareto.Infeasible},
		"parity": {func(m *model.Model, _, n model.Expr) {
			m.Require("odd", n.Times(2).Plus(m.Integer("k", -inf, inf).Times(6)).Equals(num(3)))
		}, pareto.Infeasible},
		"curves that miss each other": {func(m *model.Model, x, n model.Expr) {
			m.Require("above", x.Minus(num(3)).Pow(2).Plus(n.Minus(num(0.5)).Pow(2)).AtMost(num(0.2)))
		}, pareto.Infeasible},
		"undefined everywhere": {func(m *model.Model, x, _ model.Expr) {
			m.Require("root", model.Sqrt(num(-1).Minus(x)).AtLeast(num(0)))
		}, pareto.Infeasible},
		"unbounded relaxation of an infeasible model": {func(m *model.Model, x, n model.Expr) {
			k := m.Integer("k", 0, 5)
			m.Require("sum", n.Plus(k).Equals(num(3)))
			m.Require("same", n.Equals(k))
			m.Maximize("up", x)
		}, pareto.Infeasible},
		"linear growth":      {func(m *model.Model, x, n model.Expr) { m.Maximize("up", x.Plus(n)) }, pareto.Unbounded},
		"logarithmic growth": {func(m *model.Model, x, _ model.Expr) { m.Maximize("up", model.Log(x.Plus(num(1))).Plus(x.Times(1e-3))) }, pareto.Unbounded},
	} {
		t.Run(name, func(t *testing.T) {
			m := model.New()
			x, n := m.Continuous("x", 0, inf), m.Integer("n", 0, 5)
			c.define(m, x, n)
			m.Minimize("f", x)
			m.Minimize("g", n)
			result := solve(t, m, pareto.Options{TimeLimit: endless})
			if wantStatus(t, result, c.want); len(result.Points) > 0 || !math.IsInf(result.Gap, 1) {
				t.Errorf("%d points with gap %g, want none", len(result.Points), result.Gap)
			}
		})
	}
}

// wantOptimum requires a proof of the optimum of one objective.
func wantOptimum(t *testing.T, m *model.Model, objective string, want float64) {
	t.Helper()
	result := solve(t, m, pareto.Options{Objectives: []string{objective}, Tolerance: 1e-5, TimeLimit: endless})
	if result.Status != pareto.Complete || math.Abs(result.Points[0].Objectives[0]-want) > 2e-5*math.Abs(want) {
		t.Errorf("%s: %s with %v, want %g", objective, result.Status, result.Points, want)
	}
}

func TestNonconvexTermsAreNamedAndSolved(t *testing.T) {
	m := model.New()
	x, y := m.Continuous("x", -2, 2), m.Continuous("y", 1, 2)
	for term, c := range map[string]struct {
		body model.Expr
		want float64 // the least of body + y
	}{
		"x*y":               {x.Mul(y), -2},
		"x^3":               {x.Pow(3), -7},
		"-3*x^2":            {x.Pow(2).Times(-3), -11},
		"log(y)":            {model.Log(y), 1},
		"x^-2":              {x.Pow(-2), 1.25},
		"-abs(x)":           {model.Abs(x).Times(-1), -1},
		"-sqrt(x^2)":        {model.Sqrt(x.Pow(2)).Times(-1), -1},
		"(-1 + x^2)^2":      {x.Pow(2).Minus(num(1)).Pow(2), 1},
		"abs(-1 + x^2)":     {model.Abs(x.Pow(2).Minus(num(1))), 1},
		"exp(-x^2 + y)":     {model.Exp(x.Pow(2).Times(-1).Plus(y)), 1 + math.Exp(-3)},
		"(-1 + x^2)^1.5":    {x.Pow(2).Minus(num(1)).Pow(1.5), 1},
		"-sqrt((x^2)^0.25)": {model.Sqrt(x.Pow(2).Pow(0.25)).Times(-1), 1 - math.Pow(2, 0.25)},
	} {
		t.Run(term, func(t *testing.T) {
			name := "with " + term
			m.Minimize(name, c.body.Plus(y))
			if got := nonconvexity(t, m, name); got == nil || got.Kind != "objective" || got.Name != name || got.Term != term || got.Needs != "convex" || got.Reason == "" {
				t.Errorf("got %+v", got)
			}
			wantOptimum(t, m, name, c.want)
		})
	}
	m.Maximize("right", x)
	m.Require("circle", x.Pow(2).Plus(y.Pow(2)).Equals(num(3)))
	if got := nonconvexity(t, m, "right"); got == nil || got.Name != "circle" || got.Term != "x^2 + y^2" || got.Needs != "linear" {
		t.Errorf("a nonlinear equality gives %+v", got)
	}
	wantOptimum(t, m, "right", math.Sqrt2)
}

func TestBadOptionsAreErrors(t *testing.T) {
	m := build(curves["loose bounds"].define)
	for want, options := range map[string]pareto.Options{
		"tolerance":        {Tolerance: math.NaN()},
		"time limit":       {TimeLimit: -1},
		"threads":          {Threads: -1},
		"refinement":       {Refine: "best"},
		"perspective":      {Perspective: "best"},
		`no objective "h"`: {Objectives: []string{"h"}},
		"twice":            {Objectives: []string{"f", "f"}},
	} {
		if _, err := pareto.Solve(t.Context(), m, options); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want a message about %s", err, want)
		}
	}
	for _, m := range []*model.Model{nil, model.New()} {
		if _, err := pareto.Solve(t.Context(), m, pareto.Options{}); err == nil {
			t.Errorf("no error for the model %v", m)
		}
	}
}

func TestPassedDeadlineIsATimeLimit(t *testing.T) {
	ctx, cancel := context.WithDeadline(t.Context(), time.Time{})
	defer cancel()
	result, err := pareto.Solve(ctx, build(curves["loose bounds"].define), pareto.Options{})
	if err != nil {
		t.Fatal(err)
	}
	wantStatus(t, result, pareto.TimeLimit)
}

func TestRefinedPointsLieOnTheCurve(t *testing.T) {
	result := solve(t, build(curves["loose bounds"].define), pareto.Options{Tolerance: 0.02})
	m := model.New()
	x, y := m.Continuous("x", -3, 3), m.Continuous("y", -3, 3)
	m.Minimize("f", x.Pow(2).Plus(y.Pow(2)))
	m.Minimize("g", x.Minus(num(1)).Pow(2).Plus(y.Minus(num(1)).Pow(2)))
	for _, p := range append(solve(t, m, pareto.Options{Tolerance: 0.02}).Points, result.Points...) {
		length := math.Sqrt(float64(len(p.Variables)))
		if off := math.Sqrt(p.Objectives[0]) + math.Sqrt(p.Objectives[1]) - length; off > 1e-4 {
			t.Errorf("%v is %g off the front", p.Objectives, off)
		}
	}
}

// Row g is too coarse to say where the variable above lies, and row e would take a guess for proof that is_above is 1.
func TestATinyRangeIsNotFixedByRounding(t *testing.T) {
	m := parse(t, `var x0 >= -1 <= 3; var x1 binary; var x2 >= 0 <= 3; var x3 binary; var x4 >= 0 <= 3; var x5 binary; var above >= 0 <=
		5.0182080713057076e-14; var is_above binary; var q_above >= 2 <= 2.00000000000005; var below >= 0 <= 3; var is_below binary; var
		q_below >= -1 <= 2; var q_x2 >= 1 <= 3; var q_x4 >= 1 <= 3; minimize f0: 2*(q_above - 1)^2 + 2.007283228522283e-13*is_above +
		2*(q_below - 1)^2 - 1.8989794855663562*is_below + (q_x2 - 1)^2 - x3 + q_x4^2 + x5 - 3*x0 - 3*x1 + x2 + x3 - x4 +
		2.8989794855661555; low: x0 - 3*x1 + 1 >= 0; high: x0 + x1 - 3 <= 0; a: x2 - x3 >= 0; b: x2 - 3*x3 <= 0; c: x4 - x5 >= 0; d: x4 -
		3*x5 <= 0; budget: x0 + x2 = 2; e: above - 5.0182080713057076e-14*is_above <= 0; g: q_above - above +
		5.0182080713057076e-14*is_above = 2.00000000000005; h: below - 3*is_below <= 0; i: q_below + below - 1.2247448713915892*is_below =
		0.7752551286084108; j: above - below - x0 + 2 = 0; k: is_above + is_below + x1 - 1 = 0; l: q_x2 - x2 + x3 = 1; m: q_x4 - x4 + x5 =
		1;`)
	result := solve(t, m, pareto.Options{Tolerance: 1e-5})
	if wantStatus(t, result, pareto.Complete); math.Abs(result.Points[0].Objectives[0]+3) > 1e-6 {
		t.Errorf("the optimum is %v, want -3", result.Points[0].Objectives)
	}
}
