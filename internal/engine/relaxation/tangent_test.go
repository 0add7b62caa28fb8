package relaxation

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/model"
	"github.com/pareto-minlp/pareto/reform"
)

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
		public, err := reform.Extend(t.Context(), switched(off, low, high, inverted, functions[trial%3]), reform.Options{})
		if err != nil {
			t.Fatal(err)
		}
		form := extended.Of(public)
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
