package projected

import (
	"context"
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/engine/sparse"
	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
	"github.com/pareto-minlp/pareto/internal/expr"
)

// Solution is the projected relaxation solved for one weighted sum.
type Solution struct {
	Weights []float64
	// Bound is a proven lower bound on the weighted sum.
	Bound float64
	// X is a solution of the relaxation in the variables of the extended form, but for
	// those of the terms, and Y its objectives.
	X, Y []float64
	// Rates gives for an integer variable the rate at which Bound rises as it
	// leaves its lower bound (if positive) or its upper bound (if negative).
	Rates []float64
}

// Solver keeps its memory from one solve to the next. It is not safe for concurrent use.
type Solver struct {
	form    *extended.Form
	blocks  []block
	rows    []sparse.Row // by block
	budget  *budget
	network *network
	p       []float64
}

// NewSolver returns a solver for the projection of a form.
func NewSolver(form *extended.Form, projection *extended.Projection) *Solver {
	s := &Solver{form: form, p: make([]float64, len(projection.Blocks))}
	costs, place := make([][]float64, len(form.Objectives)), make([]int, len(form.Lower))
	for k, o := range form.Objectives {
		costs[k] = make([]float64, len(form.Lower))
		o.Entries.AddTo(costs[k], 1)
	}
	for i, b := range projection.Blocks {
		s.blocks, place[b.Variable] = append(s.blocks, newBlock(b, len(costs), func(k, j int) float64 { return costs[k][j] })), i
	}
	for _, row := range projection.Rows {
		row.Entries = slices.Clone(row.Entries)
		for k, e := range row.Entries {
			row.Entries[k].Index = place[e.Index]
		}
		s.rows = append(s.rows, row)
	}
	if !Quick(projection) {
		s.network = newNetwork(s.rows, s.blocks)
		return s
	}
	s.budget = &budget{coefs: make([]float64, len(s.blocks)), lower: math.Inf(-1), upper: math.Inf(1)}
	for _, row := range s.rows {
		row.Entries.AddTo(s.budget.coefs, 1)
		s.budget.lower, s.budget.upper = row.Lower, row.Upper
	}
	return s
}

// Quick reports whether a projection is quadratic with at most one row, and so needs no interior-point method.
func Quick(p *extended.Projection) bool {
	return len(p.Rows) <= 1 && !slices.ContainsFunc(p.Blocks, func(b extended.Block) bool {
		return slices.ContainsFunc(b.Terms, func(t *extended.Term) bool { return !t.Quadratic() })
	})
}

// Confine sets the bounds of the variables for the solves that follow.
func (s *Solver) Confine(lower, upper []float64) {
	for i := range s.blocks {
		s.blocks[i].confine(lower, upper)
	}
}

// Solve fills in a solution for its weights, reusing its memory. It returns false if it finds none.
func (s *Solver) Solve(ctx context.Context, solution *Solution) bool {
	for i := range s.blocks {
		s.blocks[i].weigh(solution.Weights)
	}
	var prices []float64
	if s.budget != nil {
		prices = []float64{s.budget.solve(s.blocks, s.p)}
	} else if prices = s.network.solve(ctx, s.blocks, s.p); prices == nil {
		return false
	}
	if solution.X == nil {
		n := len(s.form.Lower)
		solution.X, solution.Rates, solution.Y = make([]float64, n), make([]float64, n), make([]float64, len(solution.Weights))
	}
	for k, o := range s.form.Objectives {
		solution.Y[k] = o.Constant
	}
	for i := range s.blocks {
		s.blocks[i].place(s.p[i], solution.X, solution.Y)
	}
	s.bound(prices, solution)
	return !math.IsNaN(solution.Bound) && !slices.ContainsFunc(solution.Y, func(y float64) bool { return !expr.Finite(y) })
}

// bound sets the Lagrangian bound for the prices of the rows, and the rates.
func (s *Solver) bound(prices []float64, solution *Solution) {
	sum, size := 0.0, 0.0
	add := func(term float64) { sum, size = sum+term, size+math.Abs(term) }
	for k, o := range s.form.Objectives {
		add(solution.Weights[k] * o.Constant)
	}
	for i, row := range s.rows {
		price, side := prices[i], row.Lower
		if price < 0 {
			side = row.Upper
		}
		if math.IsInf(side, 0) {
			continue
		}
		add(price * side)
		for _, e := range row.Entries {
			s.blocks[e.Index].price += price * e.Value
		}
	}
	for i := range s.blocks {
		b := &s.blocks[i]
		if add(b.off); !b.mayRun {
			continue
		}
		on, terms := b.cheapest()
		if b.Switch != nil {
			solution.Rates[b.Switch.Indicator] = on * (1 - 2*b.Switch.Share(0))
		} else if b.Terms == nil {
			solution.Rates[b.Variable] = b.b - b.price
		}
		if !b.mayRest || !(on >= 0) {
			sum, size = sum+on, size+terms
		}
	}
	solution.Bound = sum - tolerance.SumRoundoff*size
}
