package heuristics

import (
	"fmt"
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/model"
)

// units returns a model whose variables are x and on for each unit. One that is on costs its fee + (x - 3)^2, and one that is off 9.
func units(fees ...float64) *model.Model {
	m, cost, running := model.New(), model.Const(0), model.Const(0)
	for i, fee := range fees {
		x, on := m.Continuous(fmt.Sprint("x", i), 0, 4), m.Binary(fmt.Sprint("on", i))
		m.Require(fmt.Sprint("link", i), x.AtMost(on.Times(4)))
		cost, running = cost.Plus(x.Minus(model.Const(3)).Pow(2)).Plus(on.Times(fee)), running.Plus(x)
	}
	m.Minimize("cost", cost)
	m.Minimize("output", running)
	return m
}

func TestCrossoverKeepsWhatIsAgreedAndSolvesForTheRest(t *testing.T) {
	n := solvedRoot(t, units(1, 1, 1, 1))
	n.Incumbents = []*front.Point{pointAt(t, n, 0, 0, 1, 1, 2, 1, 0, 0), pointAt(t, n, 0, 0, 1, 1, 0, 0, 2, 1)}
	point, want := find(t, n, Crossover, 0), []float64{0, 0, 1, 1, 3, 1, 3, 1}
	if point == nil || !floats.EqualApprox(n.Form.Original(point.Variables), want, 1e-4) {
		t.Errorf("got %v, want %v", point, want)
	}
}

// The relaxation has on = (3 - fee/8)/4, so a fee of 8.5 rounds down and yet pays, and one of 20 does not.
func TestRelaxAndRoundTriesSeveralThresholdsWithoutAnLP(t *testing.T) {
	n := newRoot(t, units(1, 8.5, 20), nil)
	find(t, n, RelaxAndRound, 1_000_000)
	best := math.Inf(1)
	for _, point := range n.Tree.(*plainTree).points {
		best = min(best, n.Goal.Value(point))
	}
	if want := 1 + 8.5 + 9; math.Abs(best-want) > 1e-6 || n.LP.Iterations() > 0 {
		t.Errorf("got %g after %d pivots, want %g after none", best, n.LP.Iterations(), want)
	}
	if find(t, n, RelaxAndRound, 1) != nil {
		t.Error("a solve is made without the budget for it")
	}
}
