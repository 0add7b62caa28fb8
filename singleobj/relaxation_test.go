package singleobj

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/model"
	"github.com/pareto-minlp/pareto/reform"
)

func extend(t *testing.T, m *model.Model, perspective bool) *extended.Form {
	t.Helper()
	form, err := reform.Extend(t.Context(), m, reform.Options{NoPerspective: !perspective})
	if err != nil {
		t.Fatal(err)
	}
	return extended.Of(form)
}

// switched returns a model in which a binary holds x at off or lets it range over [low, high].
func switched(off, low, high float64, inverted bool, f func(x model.Expr) model.Expr) *model.Model {
	m := model.New()
	x, on := m.Continuous("x", min(off, low), max(off, high)), m.Binary("on")
	if inverted {
		on = model.Const(1).Minus(on)
	}
	m.Require("low", x.AtLeast(model.Const(off).Plus(on.Times(low-off))))
	m.Require("high", x.AtMost(model.Const(off).Plus(on.Times(high-off))))
	m.Minimize("f", f(x))
	return m
}

func TestCutsAreValidAndTouchTheEnvelope(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 0))
	functions := []func(x model.Expr) model.Expr{
		func(x model.Expr) model.Expr { return x.Pow(2) },
		model.Exp,
		func(x model.Expr) model.Expr { return model.Sqrt(x).Times(-1) },
	}
	for trial := range 300 {
		off, low := float64(r.IntN(7)), float64(r.IntN(3))
		high, inverted := low+1+float64(r.IntN(3)), r.IntN(2) == 0
		form := extend(t, switched(off, low, high, inverted, functions[trial%3]), true)
		term := &form.Terms[0]
		if term.Switch == nil {
			t.Fatalf("no switch for off %g and on [%g, %g]", off, low, high)
		}
		e, _ := newTangents(form, term)

		// A mixture of the off state and one on state lies on the convex envelope.
		share, at := r.Float64(), low+(0.01+0.99*r.Float64())*(high-low)
		mixture := termPoint{arg: off + share*(at-off), aux: (1-share)*term.Value(off) + share*term.Value(at), share: share}
		row := e.row(e.best(mixture))
		slack := func(p termPoint) float64 {
			return row.Entries.Dot([]float64{p.arg, term.Switch.Share(p.share), p.aux}) - row.Lower
		}
		if s := slack(mixture); math.Abs(s) > 1e-9 {
			t.Fatalf("trial %d: the cut is %g from the envelope", trial, s)
		}
		other := low + r.Float64()*(high-low)
		if s := min(slack(termPoint{off, term.Value(off), 0}), slack(termPoint{other, term.Value(other), 1})); s < -1e-9 {
			t.Fatalf("trial %d: the cut removes a feasible point by %g", trial, -s)
		}
	}
}

// One of n units must deliver 1 at the cost x^2. Plain tangents let all share it
// for 1/n, while the perspective relaxation is exact.
func TestPerspectiveClosesTheRootGap(t *testing.T) {
	const n = 5
	m := model.New()
	var flows, switches, costs []model.Expr
	for _, name := range "abcde" {
		x, on := m.Continuous("x"+string(name), 0, 2*n), m.Binary("on"+string(name))
		m.Require("link", x.AtMost(on.Times(2*n)))
		flows, switches, costs = append(flows, x), append(switches, on), append(costs, x.Pow(2))
	}
	m.Require("demand", model.Sum(flows...).Equals(model.Const(1)))
	m.Require("one", model.Sum(switches...).AtMost(model.Const(1)))
	m.Minimize("cost", model.Sum(costs...))
	for perspective, want := range map[bool]float64{false: 1.0 / n, true: 1} {
		solver := NewCore(extend(t, m, perspective), 1).Solver(0)
		if bound := solver.RootBound(t.Context(), []float64{1}, 1e-3); math.Abs(bound-want) > 2e-3 {
			t.Errorf("perspective %t: root bound %g, want %g", perspective, bound, want)
		}
		if result := solver.Minimize(t.Context(), Problem{Weights: []float64{1}, Gap: 1e-6}); math.Abs(result.Point.Objectives[0]-1) > 1e-6 || result.Bound < 1-1e-5 {
			t.Errorf("perspective %t: value %v with bound %g, want 1", perspective, result.Point.Objectives, result.Bound)
		}
	}
}
