package singleobj

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/pareto-minlp/pareto/internal/engine/core"
	"github.com/pareto-minlp/pareto/internal/engine/domain"
	"github.com/pareto-minlp/pareto/model"
	"github.com/pareto-minlp/pareto/reform"
)

func newSolver(t *testing.T, m *model.Model, options reform.Options, settings Settings) *Solver {
	t.Helper()
	form, err := reform.Extend(t.Context(), m, options)
	if err != nil {
		t.Fatal(err)
	}
	solver, err := New(t.Context(), form, settings)
	if err != nil {
		t.Fatal(err)
	}
	return solver
}

// One of n units must deliver 1 at the cost x^2. Plain tangents let all share it
// for 1/n, while the perspective relaxation is exact.
func TestPerspectiveClosesTheRootGap(t *testing.T) {
	const n = 5
	m := model.New()
	var flows, switches, costs []model.Expr
	for _, name := range "abcde" {
		x, on := m.Continuous("x"+string(name), 0, 2*n), m.Binary("on"+string(name))
		m.Require("link", x.AtMost(on.Times(2*n)))
		flows, switches, costs = append(flows, x), append(switches, on), append(costs, x.Pow(2))
	}
	m.Require("demand", model.Sum(flows...).Equals(model.Const(1)))
	m.Require("one", model.Sum(switches...).AtMost(model.Const(1)))
	m.Minimize("cost", model.Sum(costs...))
	for perspective, want := range map[bool]float64{false: 1.0 / n, true: 1} {
		solver := newSolver(t, m, reform.Options{NoPerspective: !perspective}, Settings{Projection: ProjectionOff})
		if bound := solver.Relax(t.Context(), []float64{1}, 0, 1e-3, 0).Bound; math.Abs(bound-want) > 2e-3 {
			t.Errorf("perspective %t: root bound %g, want %g", perspective, bound, want)
		}
		if result := solver.Minimize(t.Context(), Problem{Weights: []float64{1}, Gap: 1e-6}); math.Abs(result.Point.Objectives[0]-1) > 1e-6 || result.Bound < 1-1e-5 {
			t.Errorf("perspective %t: value %v with bound %g, want 1", perspective, result.Point.Objectives, result.Bound)
		}
	}
}

// Several workers, and a search that is depth-first, must find what one finds best-first.
func TestEveryOrderOfSearchFindsTheOptimum(t *testing.T) {
	for seed := range uint64(12) {
		r := rand.New(rand.NewPCG(seed, 1))
		m := model.New()
		var items []model.Expr
		var weights, profits []float64
		best := make([]float64, 601) // by capacity
		for j := range 30 {
			weight := 30 + r.IntN(40)
			items, weights, profits = append(items, m.Binary(fmt.Sprint("x", j))), append(weights, float64(weight)), append(profits, float64(weight+r.IntN(9)))
			for room := len(best) - 1; room >= weight; room-- {
				best[room] = max(best[room], best[room-weight]+profits[j])
			}
		}
		m.Require("room", model.Dot(weights, items).AtMost(model.Const(600)))
		m.Maximize("profit", model.Dot(profits, items))
		solver := newSolver(t, m, reform.Options{}, Settings{})
		core.Of(solver).DepthFirst.Store(seed%2 == 0)
		s := solver.newSearch(Problem{Weights: []float64{1}}, math.Inf(1))
		s.helpers = int(seed % 3)
		s.run(t.Context())
		if result := s.finish(t.Context()); result.Point.Objectives[0] != -best[600] || result.Bound != -best[600] {
			t.Errorf("seed %d: %v with the bound %g, want %g", seed, result.Point.Objectives, result.Bound, -best[600])
		}
	}
}

// A proof is a row that every solution satisfies, wherever in the tree it was found.
func TestDualProofsHoldForAllSolutions(t *testing.T) {
	const items = 12
	kinds := map[bool]int{}
	for seed := range uint64(30) {
		r, m := rand.New(rand.NewPCG(seed, 2)), model.New()
		var x []model.Expr
		for j := range items {
			x = append(x, m.Binary(fmt.Sprint("x", j)))
		}
		draw := func() (weights []float64) {
			for range items {
				weights = append(weights, 1+99*r.Float64())
			}
			return weights
		}
		for range 3 {
			m.Require("band", model.Dot(draw(), x).Between(285, 310))
		}
		m.Minimize("cost", model.Dot(draw(), x))
		solver := newSolver(t, m, reform.Options{}, Settings{})
		solver.Minimize(t.Context(), Problem{Weights: []float64{1}})
		form, proofs := core.Of(solver).Form, solver.node.Proofs()
		for code := range 1 << items {
			solution := make([]float64, items)
			for j := range solution {
				solution[j] = float64(code >> j & 1)
			}
			if m.Check(solution) != nil {
				continue
			}
			p := form.PointOf(solution)
			for _, proof := range proofs {
				box, limit := form.Domain(), p.Objectives[0]
				if kinds[proof.Infeasibility]++; proof.Infeasibility {
					limit = 0
				}
				within := true // presolve may have removed the solution
				for j, value := range p.Variables {
					within = within && box.Narrow(domain.Change{Variable: j, Lower: value, Upper: value})
				}
				if sum := domain.NewSum(proof.Slopes); within && !box.Impose(&sum, limit-proof.Constant, 1) {
					t.Fatalf("seed %d: a proof removes %v", seed, solution)
				}
			}
		}
		if solver.node.Weigh([]float64{2}, nil, nil); solver.node.Proofs() != nil {
			t.Fatalf("seed %d: proofs outlive their goal", seed)
		}
	}
	if kinds[true] < 20 || kinds[false] < 100 {
		t.Errorf("too few checks, by infeasibility: %v", kinds)
	}
}
