package scalarize

import (
	"context"
	"math"

	"github.com/pareto-minlp/pareto/internal/front"
	"github.com/pareto-minlp/pareto/internal/parallel"
	"github.com/pareto-minlp/pareto/internal/reform"
	"github.com/pareto-minlp/pareto/internal/singleobj"
)

// payoffLimits keep the table from delaying the search, which needs only good
// points and valid bounds from it.
var payoffLimits = Limits{Gap: 1e-5, NodeLimit: 50}

// Table holds the ends of a front.
type Table struct {
	// Points are the nondominated ones among the lexicographic optima found.
	Points []*front.Point
	// Ideal is a lower bound for each objective: +Inf if the model is
	// infeasible, -Inf if none was found.
	Ideal []float64
	// Unbounded reports that the relaxation of some objective has no finite optimum.
	Unbounded bool
	Nodes     int64
}

// Payoff computes one lexicographic optimum for each objective.
func Payoff(ctx context.Context, form *reform.Extended, workers int) Table {
	p := len(form.Objectives)
	solvers, results := make([]*singleobj.Solver, p), make([]singleobj.Result, p)
	table := Table{Ideal: make([]float64, p)}
	// The quick bounds come first, so that there is a gap as soon as there is a point.
	parallel.For(p, workers, func(_, k int) {
		solvers[k] = singleobj.NewSolver(form)
		table.Ideal[k] = solvers[k].RootBound(ctx, k)
	})
	parallel.For(p, workers, func(_, k int) {
		order := make([]int, p)
		for i := range order {
			order[i] = (k + i) % p
		}
		results[k] = Lexicographic(ctx, solvers[k], order, payoffLimits)
	})
	for k, result := range results {
		table.Ideal[k] = max(table.Ideal[k], result.Bound)
		table.Unbounded = table.Unbounded || result.Unbounded
		table.Nodes += result.Nodes
		if result.Point != nil {
			table.Points = append(table.Points, result.Point)
		}
	}
	table.Points = form.Rounding().Nondominated(table.Points)
	// A point is feasible within a tolerance, so it can be slightly better than a bound.
	for _, point := range table.Points {
		for k, y := range point.Objectives {
			if math.IsInf(table.Ideal[k], 1) {
				table.Ideal[k] = math.Inf(-1)
			}
			table.Ideal[k] = min(table.Ideal[k], y)
		}
	}
	return table
}
