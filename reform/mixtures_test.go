package reform_test

import (
	"math"
	"testing"

	"github.com/pareto-minlp/pareto/model"
	"github.com/pareto-minlp/pareto/reform"
	"github.com/pareto-minlp/pareto/singleobj"
)

// A pool blends three crudes for one buyer, which is a linear program in disguise: each unit is half the
// first and half the second, and earns 12 - 8. RLT sees that only if cost and sulfur share their products.
func TestAPoolsQualitiesShareTheirProducts(t *testing.T) {
	for _, base := range []float64{0, 3} { // the flow is at least that
		m := model.New()
		shares := []model.Expr{m.Continuous("a", 0, 1), m.Continuous("b", 0, 1), m.Continuous("c", 0, 1)}
		flow := m.Continuous("more", 0, 10).Plus(model.Const(base))
		removed := m.Continuous("removed", 0, 50) // too dear to use
		m.Require("whole", model.Sum(shares...).Equals(model.Const(1)))
		m.Require("sulfur", model.Dot([]float64{4, 0, 3}, shares).Mul(flow).AtMost(flow.Times(2).Plus(removed)))
		m.Maximize("profit", flow.Times(12).Minus(removed.Times(10)).Minus(flow.Mul(model.Dot([]float64{2, 14, 9}, shares))))
		form, err := reform.Extend(t.Context(), m, reform.Options{})
		if err != nil {
			t.Fatal(err)
		}
		solver, err := singleobj.New(t.Context(), form, singleobj.Settings{})
		if err != nil {
			t.Fatal(err)
		}
		if bound, want := -solver.Relax(t.Context(), []float64{1}, 1e-6, 0, 0).Bound, 4*(10+base); math.Abs(bound-want) > 1e-4 {
			t.Errorf("with a base of %g the root's bound is %g, want %g", base, bound, want)
		}
	}
}
