package singleobj

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/pareto-minlp/pareto/internal/engine/core"
	"github.com/pareto-minlp/pareto/model"
	"github.com/pareto-minlp/pareto/reform"
)

// Two units share a demand, each with a fixed cost and a wavy one. A scan of the first one's flow is the oracle.
func TestSCMINLPMeetsAScan(t *testing.T) {
	for seed := range uint64(60) {
		r := rand.New(rand.NewPCG(seed, 3))
		demand, whole, convex := float64(2+r.IntN(4)), seed%4 == 3, float64(seed%2)
		m := model.New()
		var flows, costs []model.Expr
		var cost [2]func(x float64) float64
		for u := range cost {
			x, on := m.Continuous(fmt.Sprint("x", u), 0, 4), m.Binary(fmt.Sprint("on", u))
			if whole {
				m.Require(fmt.Sprint("whole", u), x.Equals(m.Integer(fmt.Sprint("n", u), 0, 4)))
			}
			m.Require(fmt.Sprint("link", u), x.AtMost(on.Times(4)))
			fixed, wave, root := r.Float64(), 1+2*r.Float64(), float64(seed%3)
			curve := model.Sum(model.Sin(x.Times(wave)), x.Pow(0.5).Times(root))
			if seed%5 == 0 { // an equality is relaxed from both sides
				y := m.Continuous(fmt.Sprint("y", u), -9, 9)
				m.Require(fmt.Sprint("curve", u), y.Plus(model.Sin(y).Times(0.5)).Equals(curve.Plus(model.Sin(curve).Times(0.5))))
				curve = y
			}
			flows, costs = append(flows, x), append(costs, on.Times(fixed), curve)
			cost[u] = func(x float64) float64 { return fixed*math.Ceil(x/4) + math.Sin(wave*x) + root*math.Sqrt(x) }
		}
		m.Require("demand", model.Sum(flows...).Equals(model.Const(demand)))
		m.Minimize("cost", model.Sum(append(costs, flows[0].Minus(flows[1]).Pow(2).Times(convex/10))...))
		want, step := math.Inf(1), 1.0/4096
		if whole {
			step = 1
		}
		for x := max(0, demand-4); x <= min(4, demand); x += step {
			want = min(want, cost[0](x)+cost[1](demand-x)+convex/10*(2*x-demand)*(2*x-demand))
		}
		solver := newSolver(t, m, reform.Options{}, Settings{Algorithm: SCMINLP})
		result := solver.Minimize(t.Context(), Problem{Weights: []float64{1}, Allowance: 1e-4})
		if result.Point == nil || result.Unfinished || result.Bound > want+1e-6 || math.Abs(result.Point.Objectives[0]-want) > 3e-3 {
			t.Errorf("seed %d: %+v with the bound %g, want %g", seed, result.Point, result.Bound, want)
		}
		if core.Of(solver).HandOvers.Load() > 0 {
			t.Errorf("seed %d: the tree had to finish", seed)
		}
	}
}

func TestSCMINLPSaysWhatItDoesNotTake(t *testing.T) {
	for reason, objective := range map[string]func(x, free model.Expr) model.Expr{
		"the product":    func(x, free model.Expr) model.Expr { return x.Mul(model.Sin(free)) },
		"no upper bound": func(_, free model.Expr) model.Expr { return model.Sin(free) },
	} {
		m := model.New()
		m.Minimize("cost", objective(m.Continuous("x", -1, 1), m.Continuous("free", 0, math.Inf(1))))
		form, err := reform.Extend(t.Context(), m, reform.Options{})
		if err == nil {
			_, err = New(t.Context(), form, Settings{Algorithm: SCMINLP})
		}
		if err == nil || !strings.Contains(err.Error(), reason) {
			t.Errorf("got %v, want a refusal with %q", err, reason)
		}
	}
}
