package singleobj

import (
	"math"
	"testing"

	"github.com/pareto-minlp/pareto/model"
)

// With a + b + c >= 1, the products of y with the three add up to at least y, so the
// optimum is zero. McCormick's inequalities alone let them all vanish at y = 2/3.
func TestProductsOfRowsCloseTheRootGap(t *testing.T) {
	m := model.New()
	a, b, c, y := m.Continuous("a", 0, 1), m.Continuous("b", 0, 1), m.Continuous("c", 0, 1), m.Continuous("y", 0, 1)
	m.Require("shares", model.Sum(a, b, c).AtLeast(model.Const(1)))
	m.Minimize("f", model.Sum(a.Mul(y), b.Mul(y), c.Mul(y)).Minus(y))
	for multiples, want := range map[bool]float64{false: -2.0 / 3, true: 0} {
		form := extend(t, m, true)
		if !multiples {
			form.RLT = nil
		}
		if bound := solvedRoot(t, form).Bound(); math.Abs(bound-want) > 1e-6 {
			t.Errorf("products of rows %t: root bound %g, want %g", multiples, bound, want)
		}
	}
}
