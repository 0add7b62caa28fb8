package mobb_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/engine/core"
	"github.com/pareto-minlp/pareto/internal/engine/schedule"
	"github.com/pareto-minlp/pareto/mobb"
	"github.com/pareto-minlp/pareto/model"
	"github.com/pareto-minlp/pareto/reform"
	"github.com/pareto-minlp/pareto/singleobj"
)

// knapsackWithAShare returns a model with two knapsack rows whose objectives one continuous share
// trades against each other, and the objectives of all packings at a few shares.
func knapsackWithAShare(r *rand.Rand) (m *model.Model, feasible [][]float64) {
	const items, shares = 11, 4
	m = model.New()
	var x []model.Expr
	for j := range items {
		x = append(x, m.Binary(fmt.Sprint("x", j)))
	}
	share := m.Continuous("share", 0, 1)
	sum := func() model.Expr {
		var terms []model.Expr
		for _, item := range x {
			terms = append(terms, item.Times(1+9*r.Float64()))
		}
		return model.Sum(terms...)
	}
	m.Require("weight", sum().AtMost(model.Const(2.5*items)))
	m.Require("volume", sum().Plus(share).AtMost(model.Const(2.5*items)))
	a, b := sum().Times(-1).Minus(share.Times(3)), sum().Times(-1).Plus(share.Pow(float64(1+r.IntN(2))).Times(3))
	m.Minimize("a", a)
	m.Minimize("b", b)
	for code := range (shares + 1) << items {
		solution := make([]float64, items+1)
		for j := range items {
			solution[j] = float64(code >> j & 1)
		}
		if solution[items] = float64(code>>items) / shares; m.Check(solution) == nil {
			feasible = append(feasible, []float64{a.Value(solution), b.Value(solution)})
		}
	}
	return m, feasible
}

// withEagerWindows returns a solver whose windows get a turn at any node and the given share, and its statistics.
func withEagerWindows(t *testing.T, m *model.Model, threads int, share float64) (*singleobj.Solver, *schedule.Statistics) {
	t.Helper()
	form, _ := newSolver(t, m, reform.Options{})
	solver, err := singleobj.New(t.Context(), form, singleobj.Settings{Threads: threads})
	if err != nil {
		t.Fatal(err)
	}
	c := core.Of(solver)
	c.Statistics = &schedule.Statistics{}
	for i := range c.Plugins.Heuristics {
		if h := &c.Plugins.Heuristics[i]; h.Name == "fix and optimize" {
			h.Share, h.Turn = share, 0
		}
	}
	return solver, c.Statistics
}

// Small models end before a window has earned a turn. Here it gets one at any node, so the tree leaves its box and comes back all the time.
func TestWindowsInTheTreeLeaveTheProofIntact(t *testing.T) {
	const tolerance = 0.002
	var windows int64
	for seed := range uint64(4) {
		m, feasible := knapsackWithAShare(rand.New(rand.NewPCG(seed, 0)))
		solver, statistics := withEagerWindows(t, m, 1+int(seed%2), 1e4)
		result, err := mobb.Solve(t.Context(), solver, mobb.Settings{Tolerance: tolerance})
		if err != nil || result.Gap > tolerance {
			t.Fatalf("seed %d: the gap is %g: %v", seed, result.Gap, err)
		}
		for _, y := range feasible {
			allowed := []float64{y[0] + result.Gap*result.Scale[0] + 1e-6, y[1] + result.Gap*result.Scale[1] + 1e-6}
			if !slices.ContainsFunc(result.Points, func(p *front.Point) bool { return front.Below(p.Objectives, allowed) }) {
				t.Fatalf("seed %d: no point is within the gap of %v", seed, y)
			}
		}
		for _, counter := range statistics.Called() {
			if counter.Name == "fix and optimize" {
				windows += counter.Calls.Load()
			}
		}
	}
	if windows < 50 {
		t.Errorf("only %d windows were searched", windows)
	}
}
