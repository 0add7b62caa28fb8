package projected

import (
	"context"

	"github.com/pareto-minlp/pareto/internal/engine/nlp"
	"github.com/pareto-minlp/pareto/internal/engine/sparse"
)

// network solves a problem with any rows by the interior-point method. Block i
// has three variables there: 3i runs along the line of its envelope, 3i+1 along
// the curve from the breakpoint on, and 3i+2 is the value of the curve.
type network struct {
	rows    []sparse.Row // by block
	problem nlp.Problem
	solver  nlp.Solver
	x       []float64
}

func newNetwork(rows []sparse.Row, blocks []block) *network {
	n := 3 * len(blocks)
	s := &network{rows: rows, x: make([]float64, n), problem: nlp.Problem{Lower: make([]float64, n), Upper: make([]float64, n)}}
	for _, row := range rows {
		var entries sparse.Vector
		for _, e := range row.Entries {
			entries = append(entries, sparse.Entry{Index: 3 * e.Index, Value: e.Value}, sparse.Entry{Index: 3*e.Index + 1, Value: e.Value})
		}
		s.problem.Rows = append(s.problem.Rows, sparse.Row{Entries: entries, Lower: row.Lower, Upper: row.Upper})
	}
	for i := range blocks {
		s.problem.Terms = append(s.problem.Terms, nlp.Term{Arg: 3*i + 1, Over: nlp.None, Aux: 3*i + 2, Function: &blocks[i]})
	}
	return s
}

// solve writes the value of each block to p, and returns the price of each row, or nil if it fails.
func (s *network) solve(ctx context.Context, blocks []block, p []float64) (prices []float64) {
	problem := &s.problem
	problem.Costs = problem.Costs[:0]
	for i := range blocks {
		b, line, curve := &blocks[i], 3*i, 3*i+1
		problem.Lower[line], problem.Lower[curve], problem.Upper[curve] = 0, 0, 0
		if b.sloped() {
			problem.Lower[line] = -b.breakpoint
			problem.Costs = append(problem.Costs, sparse.Entry{Index: line, Value: b.Value(b.breakpoint) / b.breakpoint})
		}
		if b.mayRun {
			problem.Lower[curve], problem.Upper[curve] = b.breakpoint, b.on.Upper
			problem.Costs = append(problem.Costs, sparse.Entry{Index: curve + 1, Value: 1})
		}
		s.x[line], s.x[curve] = problem.Lower[line]/2, (problem.Lower[curve]+problem.Upper[curve])/2
	}
	if prices = s.solver.Prices(ctx, problem, s.x); prices != nil {
		for i := range blocks {
			p[i] = s.x[3*i] + s.x[3*i+1]
		}
	}
	return prices
}
