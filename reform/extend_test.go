package reform_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/model"
	"github.com/pareto-minlp/pareto/reform"
)

func extend(t *testing.T, m *model.Model) *extended.Form {
	t.Helper()
	form, err := reform.Extend(t.Context(), m, reform.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return extended.Of(form)
}

func TestMultiplesShareATerm(t *testing.T) {
	m := model.New()
	x := m.Continuous("x", 0, 9)
	m.Require("limit", x.Pow(2).Times(3).Plus(x).AtMost(model.Const(50)))
	m.Maximize("f", model.Polynomial(x, 1, 4, -0.5))
	if got := extend(t, m).Census; got.NonlinearConstraints != 1 || got.Terms != 1 {
		t.Errorf("got %+v, want one constraint and one term", got)
	}
}

func TestRowsSupplyTheBoundsForCurvature(t *testing.T) {
	m := model.New()
	x, y := m.Continuous("x", math.Inf(-1), math.Inf(1)), m.Continuous("y", 1, 2)
	m.Require("positive", x.AtLeast(y))
	m.Minimize("f", x.Pow(3))
	if domain := extend(t, m).Terms[0].Domain; math.Abs(domain.Lower-1) > 1e-9 {
		t.Errorf("the domain is %v, want it to start at 1", domain)
	}
}

func TestSteps(t *testing.T) {
	for _, c := range []struct {
		coefficients []float64
		want         float64
	}{
		{[]float64{6, -9, 30}, 3},
		{[]float64{0.03, 0.05, 0.1 + 0.2}, 0.01},
		{[]float64{2e9, 5e9, 7e9}, 1e9},
		{[]float64{10000028, 10000019, 10000020}, 1},
		{[]float64{1, math.Sqrt2, 2}, 0},
		{[]float64{1, 1e-15, 2}, 0},
	} {
		m := model.New()
		f := model.Dot(c.coefficients, []model.Expr{m.Binary("a"), m.Binary("b"), m.Integer("c", -5, 5)})
		m.Minimize("f", f)
		m.Maximize("g", f) // or presolve would fix every variable
		if got := extend(t, m).Objectives[0].Step; got > c.want || got < 0.99*c.want {
			t.Errorf("%v has the step %g, want just under %g", c.coefficients, got, c.want)
		}
	}
}

func TestExpansionIsExactAtWholeValues(t *testing.T) {
	m := model.New()
	n := m.Integer("n", -1, 3)
	f := model.Exp(n).Plus(n.Times(2))
	m.Minimize("f", f)
	form := extend(t, m)
	if len(form.Terms) > 0 {
		t.Fatal("the term is still there")
	}
	x := slices.Clone(form.Lower)
	for step := form.Expansions[0].First; step < len(x); step++ {
		x[step] = 1
		o := form.Objectives[0]
		if got, want := o.Constant+o.Entries.Dot(x), f.Value(form.Original(x)); math.Abs(got-want) > 1e-12 {
			t.Errorf("at %v the objective is %g, want %g", form.Original(x), got, want)
		}
	}
}

func TestEqualLumpsInAStoreAreCounted(t *testing.T) {
	const periods = 6
	m := model.New()
	stock, cost := model.Const(0), model.Const(0)
	for i := range periods {
		buy, next := m.Binary(fmt.Sprint("buy", i)), m.Continuous(fmt.Sprint("stock", i), 0, 99)
		m.Require("balance", next.Equals(stock.Plus(buy.Times(7))))
		stock, cost = next, cost.Plus(buy.Times(float64(10+i)))
	}
	m.Maximize("stock", stock)
	m.Minimize("cost", cost)
	form := extend(t, m)
	if added := form.Upper[2*periods:]; !slices.Equal(added, []float64{periods}) || len(form.Rows[periods].Entries) != periods+1 {
		t.Errorf("the added variables have the upper bounds %v, want one count of %d", added, periods)
	}
}

func TestLaterAdditionsLeaveTheFormAlone(t *testing.T) {
	m := generator()
	form := extend(t, m)
	m.Minimize("later", m.Binary("later"))
	if got := form.PointOf([]float64{3, 1}); len(got.Objectives) != 2 || len(form.Original(got.Variables)) != 2 {
		t.Errorf("got %v", got)
	}
}
