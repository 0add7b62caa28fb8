package core

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/engine/sparse"
	"github.com/pareto-minlp/pareto/internal/program"
	"github.com/pareto-minlp/pareto/model"
	"github.com/pareto-minlp/pareto/reform"
)

func extend(t *testing.T, m *model.Model) *extended.Form {
	t.Helper()
	form, err := reform.Extend(t.Context(), m, reform.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return extended.Of(form)
}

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
		form := extend(t, m)
		c := New(form, 1)
		n := c.NewNode(nil)
		rows := slices.Concat(form.Rows, form.Implications, n.LP.CutRows())
		n.LP.Journal = func(row sparse.Row) { rows = append(rows, row) }
		c.cutRoot(t.Context(), n, []float64{1, 0.3}, math.Inf(1))
		cuts += len(n.LP.Pool)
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

// With a + b + c >= 1, the products of y with the three add up to at least y, so the
// optimum is zero. McCormick's inequalities alone let them all vanish at y = 2/3.
func TestRLTClosesTheRootGap(t *testing.T) {
	m := model.New()
	a, b, c, y := m.Continuous("a", 0, 1), m.Continuous("b", 0, 1), m.Continuous("c", 0, 1), m.Continuous("y", 0, 1)
	m.Require("shares", model.Sum(a, b, c).AtLeast(model.Const(1)))
	m.Minimize("f", model.Sum(a.Mul(y), b.Mul(y), c.Mul(y)).Minus(y))
	for rlt, want := range map[bool]float64{false: -2.0 / 3, true: 0} {
		form := extend(t, m)
		if !rlt {
			form.RLT = nil
		}
		n := New(form, 1).NewNode(nil)
		n.Weigh([]float64{1}, nil, nil)
		if n.Solve(t.Context(), math.Inf(1), 1e-7); math.Abs(n.Bound-want) > 1e-6 {
			t.Errorf("RLT %t: root bound %g, want %g", rlt, n.Bound, want)
		}
	}
}
