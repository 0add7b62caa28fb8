package extended

import (
	"math"
	"testing"

	"github.com/pareto-minlp/pareto/internal/expr"
	"github.com/pareto-minlp/pareto/model"
)

func TestBriefShortensConstants(t *testing.T) {
	x := expr.Var(&expr.Variable{Name: "x"})
	n := expr.Sum(math.Pi, []float64{-1.0 / 3}, []*expr.Node{expr.Pow(x, 1/0.54)})
	if got, want := Brief(n), "3.14159 - 0.333333*x^1.85185"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestALevelBoundsTheArgumentOnBothSides(t *testing.T) {
	m := model.New()
	x := m.Continuous("x", -50, 50)
	m.Require("level", x.Pow(4).AtMost(model.Const(16)))
	m.Minimize("f", x)
	m.Maximize("g", x)
	form := extend(t, m)
	term := form.Terms[0]
	for _, direction := range []float64{-1, 1} {
		if end := endOfLevel(term.Curve, 16, expr.Everything(), direction); direction*end < 2 || direction*end > 2.001 {
			t.Errorf("x^4 <= 16 ends at %g in the direction %g", end, direction)
		}
	}
}
