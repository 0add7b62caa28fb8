package singleobj

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/pareto-minlp/pareto/internal/engine/sparse"
	"github.com/pareto-minlp/pareto/internal/program"
	"github.com/pareto-minlp/pareto/model"
)

// fixedCharge returns a model of four switched flows and four binaries, with a
// convex cost, and all its solutions with whole flows.
func fixedCharge(r *rand.Rand) (m *model.Model, solutions [][]float64) {
	m = model.New()
	var flows, binaries, costs []model.Expr
	for i := range 4 {
		flows = append(flows, m.Continuous(fmt.Sprint("x", i), 0, 3))
		costs = append(costs, flows[i].Pow(2).Times(float64(r.IntN(3))))
	}
	for i := range 8 {
		binaries = append(binaries, m.Binary(fmt.Sprint("z", i)))
	}
	random := func(terms []model.Expr, low int) model.Expr {
		coefs := make([]float64, len(terms))
		for j := range coefs {
			coefs[j] = float64(low + r.IntN(9))
		}
		return model.Dot(coefs, terms)
	}
	for i, x := range flows {
		m.Require("link", x.AtMost(binaries[i].Times(float64(2+r.IntN(9)))))
	}
	m.Require("demand", random(flows, 1).AtLeast(model.Const(17.5)))
	m.Require("weight", random(binaries, 1).AtMost(model.Const(22)))
	m.Require("mixed", model.Sum(random(flows, -4), random(binaries, -4), costs[0]).AtMost(model.Const(6)))
	m.Minimize("f", model.Sum(model.Sum(costs...), random(binaries[:4], 3), random(binaries[4:], -9)))
	m.Minimize("g", random(binaries, -4))
	for code := range 1 << 16 {
		x := make([]float64, 12)
		for j := range x {
			if x[j] = float64(code >> (4 + j) & 1); j < 4 {
				x[j] = float64(code >> (2 * j) & 3)
			}
		}
		if !slices.ContainsFunc([]int{0, 1, 2, 3}, func(j int) bool { return x[j] > 0 && x[4+j] == 0 }) && m.Check(x) == nil {
			solutions = append(solutions, x)
		}
	}
	return m, solutions
}

func TestNoCutOrReformulationRemovesASolution(t *testing.T) {
	cuts := 0
	for seed := range uint64(40) {
		m, solutions := fixedCharge(rand.New(rand.NewPCG(seed, 0)))
		form := extend(t, m, true)
		r := NewCore(form, 1).NewRelaxation(nil)
		rows := slices.Concat(form.Rows, form.Implications, r.cuts.rows())
		r.cuts.journal = func(row sparse.Row) { rows = append(rows, row) }
		r.strengthen(t.Context(), []float64{1, 0.3}, math.Inf(1))
		cuts += len(r.cuts.shelf)
		for _, solution := range solutions {
			x := form.Embed(solution)
			if !slices.Equal(form.Original(x), solution) {
				t.Fatalf("seed %d: %v comes back as %v", seed, solution, form.Original(x))
			}
			// Dominance may fix a variable away from a solution, if another one is as good.
			if !withinBounds(x, form.Lower, form.Upper) {
				wantCovered(t, (*program.Program)(m), solution, solutions, func(y []float64) bool { return withinBounds(form.Embed(y), form.Lower, form.Upper) })
				continue
			}
			for _, row := range rows {
				if value := row.Entries.Dot(x); value < row.Lower-1e-8 || value > row.Upper+1e-8 {
					t.Fatalf("seed %d: %v removes %v", seed, row, solution)
				}
			}
		}
	}
	if cuts < 100 {
		t.Errorf("only %d cuts were tested", cuts)
	}
}

func withinBounds(x, lower, upper []float64) bool {
	for j, value := range x {
		if value < lower[j]-1e-9 || value > upper[j]+1e-9 {
			return false
		}
	}
	return true
}

func wantCovered(t *testing.T, p *program.Program, lost []float64, solutions [][]float64, kept func([]float64) bool) {
	t.Helper()
	y := p.Minimized(lost)
	if !slices.ContainsFunc(solutions, func(other []float64) bool {
		z := p.Minimized(other)
		return z[0] <= y[0] && z[1] <= y[1] && kept(other)
	}) {
		t.Fatalf("presolve has removed %v and all that are as good", lost)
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
		core := NewCore(extend(t, m, true), 3)
		core.Frugal.Store(seed%2 == 0)
		s := core.Solver(0).newSearch(Problem{Weights: []float64{1}}, math.Inf(1))
		s.helpers = int(seed % 3)
		s.run(t.Context())
		if result := s.finish(t.Context()); result.Point.Objectives[0] != -best[600] || result.Bound != -best[600] {
			t.Errorf("seed %d: %v with the bound %g, want %g", seed, result.Point.Objectives, result.Bound, -best[600])
		}
	}
}
