package heuristics

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/pareto-minlp/pareto/model"
)

// fewOfMany returns a model in which three of many suppliers, each with a fee, must meet
// a demand, and its optimum: the two cheapest deliver all they can, and the third the rest.
func fewOfMany(r *rand.Rand) (m *model.Model, optimum float64) {
	const many, fee, capacity, demand = 20, 10, 4, 9
	m = model.New()
	var amounts, chosen []model.Expr
	var prices []float64
	for i := range many {
		x, z := m.Continuous(fmt.Sprint("x", i), 0, capacity), m.Binary(fmt.Sprint("z", i))
		m.Require("link", x.AtMost(z.Times(capacity)))
		amounts, chosen, prices = append(amounts, x), append(chosen, z), append(prices, 1+r.Float64())
	}
	m.Require("demand", model.Sum(amounts...).Equals(model.Const(demand)))
	m.Require("few", model.Sum(chosen...).AtMost(model.Const(3)))
	m.Minimize("cost", model.Dot(prices, amounts).Plus(model.Sum(chosen...).Times(fee)))
	cheapest := slices.Sorted(slices.Values(prices))
	return m, 3*fee + capacity*(cheapest[0]+cheapest[1]) + (demand-2*capacity)*cheapest[2]
}

// The relaxation takes a quarter of the third supplier, so rounding to the nearest rules out one after another.
func TestDiveTurnsUpwardToChooseFewOfMany(t *testing.T) {
	for seed := range uint64(5) {
		m, optimum := fewOfMany(rand.New(rand.NewPCG(seed, 0)))
		n, d := solvedRoot(t, m), &dive{}
		if n.Cutoff = optimum + 0.1; d.start(t.Context(), n, false) != nil {
			t.Fatalf("seed %d: the model does not need the upward dive", seed)
		}
		n.Solve(t.Context(), n.Cutoff, n.Precision)
		point := d.Find(t.Context(), n)
		if cost := n.Goal.Value(point); math.Abs(cost-optimum) > 1e-6 {
			t.Fatalf("seed %d: the cost is %g, want %g", seed, cost, optimum)
		}
		if err := m.Check(n.Form.Original(point.Variables)); err != nil {
			t.Errorf("seed %d: %v", seed, err)
		}
		if !d.upward {
			t.Errorf("seed %d: the next dive does not start upward", seed)
		}
	}
}
