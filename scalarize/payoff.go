package scalarize

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/running/parallel"
	"github.com/pareto-minlp/pareto/singleobj"
)

// tieLeeway is how far, relatively, a later stage may give up on an earlier continuous objective.
const tieLeeway = 1e-7

// rootPrecision is that of the first bounds, which are wanted quickly.
const rootPrecision = 1e-3

// Limits say when a stage of a lexicographic search is good enough. See singleobj.Problem.
type Limits struct {
	Gap       float64
	NodeLimit int64
}

// Quick keeps the table from delaying a search that needs only good points and valid bounds from it.
func Quick() Limits { return Limits{Gap: 1e-5, NodeLimit: 20} }

// Thorough is for optima that are part of the answer. Its gap is well below the
// tolerance, because it refers to an objective's value and not to its range.
func Thorough(tolerance float64) Limits {
	const share = 0.01
	return Limits{Gap: share * tolerance}
}

// Table holds the ends of a front.
type Table struct {
	// Points are the nondominated ones among the lexicographic optima found.
	Points []*front.Point
	// Ideal is a lower bound for each objective: +Inf if the model is
	// infeasible, -Inf if none was found.
	Ideal []float64
	// Relaxed is the bound of the root relaxation for each objective.
	Relaxed []float64
	// Reach is the largest value of each objective at an optimum that the node
	// limit has not left in doubt, or -Inf.
	Reach []float64
	// Unbounded marks the objectives whose relaxation has no finite optimum.
	Unbounded []bool
}

// Payoff computes one lexicographic optimum for each objective. The gap of the
// limits is relative to values, so it is narrowed if a large constant part makes
// it hide the range.
func Payoff(ctx context.Context, core *singleobj.Core, limits Limits) Table {
	const narrowing, narrowest = 100, 1e-10
	table := payoff(ctx, core, limits)
	for limits.Gap > narrowest && table.blurred(core.Form.Rounding(), limits.Gap) {
		limits.Gap /= narrowing
		sharper := payoff(ctx, core, limits)
		if ctx.Err() != nil || len(sharper.Points) == 0 {
			break
		}
		table = sharper
	}
	return table
}

// blurred reports whether the gap leaves some optimum uncertain by a notable share of its range.
func (t Table) blurred(rounding front.Rounding, gap float64) bool {
	const notable = 1e-3
	for k := 0; k < len(t.Ideal) && len(t.Points) > 0; k++ {
		best, worst := front.Extent(t.Points, k)
		if doubt := min(best-t.Ideal[k], gap*front.ScaleOfValue(best)); doubt > notable*(worst-best)+rounding.Slack(k, best) {
			return true
		}
	}
	return false
}

func payoff(ctx context.Context, core *singleobj.Core, limits Limits) Table {
	p := len(core.Form.Objectives)
	solvers, results := make([]*singleobj.Solver, p), make([]singleobj.Result, p)
	table := Table{Ideal: make([]float64, p), Reach: slices.Repeat([]float64{math.Inf(-1)}, p)}
	// The quick bounds come first, so that there is a gap as soon as there is a point.
	parallel.For(p, core.Workers, func(_, k int) {
		if table.Ideal[k] = math.Inf(-1); ctx.Err() == nil {
			solvers[k] = core.NewSolver()
			table.Ideal[k] = solvers[k].RootBound(ctx, singleobj.Only(k, p), rootPrecision)
		}
	})
	table.Relaxed = slices.Clone(table.Ideal)
	parallel.For(p, core.Workers, func(_, k int) {
		if results[k].Bound = math.Inf(-1); ctx.Err() == nil {
			results[k] = lexicographic(ctx, solvers[k], k, limits)
		}
	})
	for k, result := range results {
		table.Ideal[k] = max(table.Ideal[k], result.Bound)
		table.Unbounded = append(table.Unbounded, result.Unbounded)
		if result.Point != nil {
			table.Points = append(table.Points, result.Point)
		}
		for j := 0; j < p && result.Point != nil && !result.Unfinished; j++ {
			table.Reach[j] = max(table.Reach[j], result.Point.Objectives[j])
		}
	}
	table.Points = core.Form.Rounding().Nondominated(table.Points)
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

// lexicographic minimizes the objectives in cyclic order from first, each
// without giving up anything in those before it. The bound is that of the first.
func lexicographic(ctx context.Context, solver *singleobj.Solver, first int, limits Limits) singleobj.Result {
	form := solver.Form
	p := len(form.Objectives)
	problem := singleobj.Problem{
		Weights: singleobj.Only(first, p), Caps: slices.Repeat([]float64{math.Inf(1)}, p), Leeway: make([]float64, p),
		Gap: limits.Gap, NodeLimit: limits.NodeLimit,
	}
	result := solver.Minimize(ctx, problem)
	for stage := 1; stage < p && result.Point != nil; stage++ {
		done := (first + stage - 1) % p
		value := result.Point.Objectives[done]
		problem.Caps[done], problem.Leeway[done] = value, form.Rounding().Slack(done, value)
		if !form.Discrete {
			problem.Leeway[done] = tieLeeway * (math.Abs(value) + form.Objectives[done].Unit)
		}
		problem.Weights, problem.Start = singleobj.Only((first+stage)%p, p), result.Point
		later := solver.Minimize(ctx, problem)
		result.Point, result.Unfinished = later.Point, result.Unfinished || later.Unfinished
	}
	return result
}

// Balance returns weights under which all objectives have the same range on the
// front, and the quick table that they come from. One objective needs no table.
func Balance(ctx context.Context, form *extended.Form) (weights []float64, table *Table) {
	if weights = slices.Repeat([]float64{1}, len(form.Objectives)); len(weights) == 1 {
		return weights, nil
	}
	quick := Payoff(ctx, singleobj.NewCore(form, 1), Quick())
	if len(quick.Points) > 0 {
		floats.Div(weights, form.Rounding().Scale(quick.Points))
	}
	return weights, &quick
}
