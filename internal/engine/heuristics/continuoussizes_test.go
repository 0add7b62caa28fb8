package heuristics

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/model"
)

const pipes, sizes = 4, 6

// parallelPipes returns a model in which pipes side by side must carry a demand within a loss of head, each losing r*q^2 at
// the flow q. The function gives the cost of a size for each pipe, or +Inf if they carry too little at the largest loss.
func parallelPipes(r *rand.Rand) (m *model.Model, costOf func(chosen []float64) float64) {
	const mostLoss = 4
	m = model.New()
	demand, loss := 15+15*r.Float64(), m.Continuous("loss", 0, mostLoss)
	var resistances, prices [pipes][]float64
	var flows, costs []model.Expr
	for i := range pipes {
		length := 1 + r.Float64()
		var chosen []model.Expr
		for k := range sizes {
			diameter := 1 + 0.25*float64(k)
			chosen = append(chosen, m.Binary(fmt.Sprint("size", i, "_", k)))
			resistances[i], prices[i] = append(resistances[i], length/math.Pow(diameter, 5)), append(prices[i], length*diameter*diameter*diameter)
		}
		flow := m.Continuous(fmt.Sprint("flow", i), 0, demand)
		m.Require(fmt.Sprint("one", i), model.Sum(chosen...).Equals(model.Const(1)))
		m.Require(fmt.Sprint("law", i), loss.Equals(model.Dot(resistances[i], chosen).Mul(flow.Pow(2))))
		flows, costs = append(flows, flow), append(costs, model.Dot(prices[i], chosen))
	}
	m.Require("demand", model.Sum(flows...).Equals(model.Const(demand)))
	m.Minimize("cost", model.Sum(costs...))
	return m, func(chosen []float64) (cost float64) {
		carried := 0.0
		for i, k := range chosen {
			carried, cost = carried+math.Sqrt(mostLoss/resistances[i][int(k)]), cost+prices[i][int(k)]
		}
		if carried < demand {
			return math.Inf(1)
		}
		return cost
	}
}

func leastCost(costOf func(chosen []float64) float64) float64 {
	least := math.Inf(1)
	enumerate(pipes, sizes, func(chosen []float64) { least = min(least, costOf(chosen)) })
	return least
}

func TestContinuousSizesComeNearTheEnumeratedOptimum(t *testing.T) {
	for seed := range uint64(6) {
		m, costOf := parallelPipes(rand.New(rand.NewPCG(seed, 0)))
		n, optimum := newRoot(t, m, nil), leastCost(costOf)
		if got := n.Goal.Value(find(t, n, ContinuousSizes, 200_000)); got < optimum-1e-9 || got > 1.1*optimum {
			t.Errorf("seed %d: the cost is %g, want about %g", seed, got, optimum)
		}
	}
}

// From the widest pipes, the search must end where no step of one or two sizes is cheaper.
func TestIntegerSearchEndsInALocalOptimum(t *testing.T) {
	for seed := range uint64(4) {
		m, costOf := parallelPipes(rand.New(rand.NewPCG(seed, 0)))
		n := newRoot(t, m, nil)
		choices, x := n.Form.Choices(), make([]float64, len(n.Form.Lower))
		for _, choice := range choices {
			choice.Choose(x, 0)
		}
		n.Form.Recount(x)
		widest := n.Local.Solve(t.Context(), &n.Goal, x)
		if len(choices) != pipes || !n.Tree.Offer(t.Context(), widest) {
			t.Fatalf("seed %d: %d choices, and the start %v", seed, len(choices), widest)
		}
		n.Incumbents = []*front.Point{widest}
		point := n.Goal.Better(widest, find(t, n, IntegerSearch, 400_000))
		var reached []float64
		for i := range pipes {
			first := 1 + i*(sizes+1)
			reached = append(reached, float64(slices.Index(point.Variables[first:first+sizes], 1)))
		}
		enumerate(pipes, sizes, func(chosen []float64) {
			steps := 0.0
			for i := range chosen {
				steps += math.Abs(chosen[i] - reached[i])
			}
			if steps <= 2 && costOf(chosen) < n.Goal.Value(point)-1e-9 {
				t.Fatalf("seed %d: the search ends at %v, but %v is cheaper", seed, reached, chosen)
			}
		})
	}
}
