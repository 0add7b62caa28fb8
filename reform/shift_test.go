package reform_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/model"
	"github.com/pareto-minlp/pareto/reform"
	"github.com/pareto-minlp/pareto/singleobj"
)

// The form (a.x)^2 - dent*(x_0 - x_1)^2, multiplied out, is least where the dent is
// largest. A solver that took it for convex would stop at zero.
func TestNearlyConvexQuadraticsGetAShiftAndStayProven(t *testing.T) {
	for seed := range uint64(8) {
		r := rand.New(rand.NewPCG(seed, 4))
		n, dent, sign := []int{5, 14}[seed%2], 1e-4, []float64{1, -1}[seed/2%2]
		m := model.New()
		var x, products []model.Expr
		a := []float64{1, 1}
		for j := range n {
			x, a = append(x, m.Continuous(fmt.Sprint("x", j), -10, 10)), append(a, 1+r.Float64())
		}
		for i := range n {
			for j := range n {
				products = append(products, x[i].Mul(x[j]).Times(a[i]*a[j]))
			}
			if i > 1 {
				products = append(products, x[i].Pow(2))
			}
		}
		f := model.Sum(append(products, x[0].Minus(x[1]).Pow(2).Times(-dent))...)
		if sign > 0 {
			m.Minimize("f", f)
		} else {
			m.Maximize("f", f.Times(-1))
		}
		form, err := reform.Extend(t.Context(), m, reform.Options{})
		if err != nil {
			t.Fatal(err)
		}
		if parts := len(extended.Of(form).Parts); parts != n {
			t.Fatalf("seed %d: %d nonconvex parts for %d variables", seed, parts, n)
		}
		solver, err := singleobj.New(t.Context(), form, singleobj.Settings{})
		if err != nil {
			t.Fatal(err)
		}
		want := -dent * 20 * 20
		result := solver.Minimize(t.Context(), singleobj.Problem{Weights: []float64{1}, Allowance: 1e-3, NodeLimit: 30})
		if result.Bound > want+1e-9 || result.Bound < -1 || math.Abs(result.Point.Objectives[0]-want) > 1e-3 {
			t.Errorf("seed %d: %v with the bound %g, want %g", seed, result.Point.Objectives, result.Bound, want)
		}
	}
}
