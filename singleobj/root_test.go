package singleobj

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/pareto-minlp/pareto/internal/engine/core"
	"github.com/pareto-minlp/pareto/model"
	"github.com/pareto-minlp/pareto/reform"
)

// cover returns a model in which one of any two neighbours on an odd ring must be chosen, with two
// costs. The function gives the least weighted sum, by a recursion around the ring.
func cover(r *rand.Rand) (m *model.Model, least func(weights []float64) float64) {
	const size = 61
	m = model.New()
	var x []model.Expr
	var costs [2][]float64
	for j := range size {
		x = append(x, m.Binary(fmt.Sprint("x", j)))
		costs[0], costs[1] = append(costs[0], 5+r.Float64()), append(costs[1], 5+r.Float64())
	}
	for j := range size {
		m.Require(fmt.Sprint("pair", j), x[j].Plus(x[(j+1)%size]).AtLeast(model.Const(1)))
	}
	m.Minimize("a", model.Dot(costs[0], x))
	m.Minimize("b", model.Dot(costs[1], x))
	return m, func(weights []float64) float64 {
		best := math.Inf(1)
		for _, first := range []int{0, 1} { // one of the two is chosen, which opens the ring
			cost := func(k int) float64 { j := (first + k) % size; return weights[0]*costs[0][j] + weights[1]*costs[1][j] }
			with, without := cost(0), math.Inf(1)
			for k := 1; k < size; k++ {
				with, without = cost(k)+min(with, without), with
			}
			best = min(best, with, without)
		}
		return best
	}
}

func TestRelaxGoesOnInTurnsAndASharedRootSavesThem(t *testing.T) {
	for seed := range uint64(5) {
		m, least := cover(rand.New(rand.NewPCG(seed, 0)))
		solver, weights := newSolver(t, m, reform.Options{KeepIntegers: true}, Settings{}), []float64{1, 2}
		want := solver.Fork().Relax(t.Context(), weights, 1e-6, 0, 0).Bound
		sketch, turns := Root{Unfinished: true}, 0
		for ; sketch.Unfinished && turns < 1000; turns++ {
			if sketch = solver.Relax(t.Context(), weights, 1e-6, 0, 1000); sketch.Bound > want+1e-6 || sketch.Unfinished != (sketch.Relaxed == nil) {
				t.Fatalf("seed %d, turn %d: %+v, but the relaxation gives %g", seed, turns, sketch, want)
			}
		}
		if turns < 2 || math.Abs(sketch.Bound-want) > 1e-6 || want > least(weights)+1e-6 {
			t.Fatalf("seed %d: %g after %d turns, want %g, which is at most %g", seed, sketch.Bound, turns, want, least(weights))
		}
		solver.Share(solver.Basis())
		other := solver.Fork()
		if got := other.Relax(t.Context(), weights, 1e-6, 0, 0).Bound; math.Abs(got-want) > 1e-6 || other.node.LP.Iterations() > 0 {
			t.Errorf("seed %d: from the shared root, %g after %d pivots, want %g after none", seed, got, other.node.LP.Iterations(), want)
		}
	}
}

func TestScoutFindsPointsWithoutAnLP(t *testing.T) {
	m, least := cover(rand.New(rand.NewPCG(1, 0)))
	solver, weights := newSolver(t, m, reform.Options{KeepIntegers: true}, Settings{}), []float64{1, 1}
	var sums []float64
	for _, p := range solver.Scout(t.Context(), weights, nil, 500_000) {
		if err := m.Check(core.Of(solver).Form.Original(p.Variables)); err != nil {
			t.Error(err)
		}
		sums = append(sums, p.Objectives[0]+p.Objectives[1])
	}
	if sums == nil || slices.Min(sums) > 1.1*least(weights) || solver.node.LP.Iterations() > 0 {
		t.Errorf("the sums are %v after %d pivots, want about %g after none", sums, solver.node.LP.Iterations(), least(weights))
	}
}

func TestAnEffortLimitLeavesAValidBound(t *testing.T) {
	unfinished := 0
	for seed := range uint64(10) {
		m, least := cover(rand.New(rand.NewPCG(seed, 0)))
		weights := []float64{2, 1}
		result := newSolver(t, m, reform.Options{KeepIntegers: true}, Settings{}).Minimize(t.Context(), Problem{Weights: weights, EffortLimit: 1})
		if result.Point == nil || math.IsInf(result.Bound, 0) || result.Bound > least(weights)+1e-6 {
			t.Errorf("seed %d: %+v, but the optimum is %g", seed, result, least(weights))
		}
		if result.Unfinished {
			unfinished++
		}
	}
	if unfinished == 0 {
		t.Error("the limit has stopped no search")
	}
}
