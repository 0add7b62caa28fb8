package scalarize

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/engine/core"
	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/engine/goal"
	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
	"github.com/pareto-minlp/pareto/internal/running/parallel"
	"github.com/pareto-minlp/pareto/reform"
	"github.com/pareto-minlp/pareto/singleobj"
)

// rootPrecision is that of the first bounds, which are wanted quickly.
const rootPrecision = 1e-3

// Table holds the ends of a front.
type Table struct {
	// Result has the nondominated ones among the lexicographic optima found, and no gap.
	front.Result
	// Ideal is a lower bound for each objective: +Inf if the model is infeasible, -Inf if none was found.
	Ideal []float64
	// RootBounds are those of the root relaxation, which tell where cuts would pay. Nil asks for no cuts.
	RootBounds []float64
	// Reach is the largest value of each objective at an optimum that the node limit has not left in doubt, or -Inf.
	Reach []float64
}

// Bounded reports whether the table has points and a finite ideal, as every method needs.
func (t *Table) Bounded() bool {
	return len(t.Points) > 0 && !slices.ContainsFunc(t.Ideal, func(bound float64) bool { return math.IsInf(bound, 0) })
}

// Payoff computes one lexicographic optimum for each objective, for a front of the given tolerance.
// Its own gap is well below that, because it refers to an objective's value and not to its range.
// A tolerance of zero asks for exact optima.
func Payoff(ctx context.Context, solver *singleobj.Solver, tolerance float64) *Table {
	const share = 0.01
	return sharpPayoff(ctx, solver, singleobj.Problem{Gap: share * tolerance}, nil)
}

// QuickPayoff is Payoff for a search that needs only good points and valid bounds from it, and soon.
func QuickPayoff(ctx context.Context, solver *singleobj.Solver) *Table {
	return sharpPayoff(ctx, solver, quick, nil)
}

// quick holds the limits of QuickPayoff.
var quick = singleobj.Problem{Gap: 1e-5, NodeLimit: 20, EffortLimit: 5_000_000}

// Ends is QuickPayoff from the outline's points. If one solve of the relaxation is beyond its limits, those stand for the ends.
func (o *Outline) Ends(ctx context.Context, solver *singleobj.Solver) *Table {
	rough := &Table{Result: front.Result{Points: o.Points}, Ideal: slices.Clone(o.Ideal), RootBounds: o.Ideal}
	if !rough.Bounded() || o.Effort <= quick.EffortLimit && ctx.Err() == nil {
		sharp := sharpPayoff(ctx, solver, quick, o.Points)
		for k, bound := range o.Ideal {
			if math.IsInf(sharp.Ideal[k], -1) && sharp.Unbounded == nil && rough.Bounded() {
				sharp.Ideal[k] = bound
			}
		}
		sharp.lowerIdeal()
		return sharp
	}
	rough.Result, rough.Reach = core.Of(solver).Unproven(o.Points), slices.Repeat([]float64{math.Inf(-1)}, len(o.Ideal))
	rough.lowerIdeal()
	return rough
}

// sharpPayoff narrows the gap of the limits if a large constant part makes it hide the range.
func sharpPayoff(ctx context.Context, solver *singleobj.Solver, limits singleobj.Problem, known []*front.Point) *Table {
	const narrowing, narrowest = 100, 1e-10
	table := payoff(ctx, solver, limits, known)
	for limits.Gap > narrowest && table.blurred(core.Of(solver).Rounding, limits.Gap) {
		limits.Gap /= narrowing
		sharper := payoff(ctx, solver, limits, known)
		if ctx.Err() != nil || len(sharper.Points) == 0 {
			break
		}
		table = sharper
	}
	return table
}

// blurred reports whether the gap leaves some optimum uncertain by a notable share of its range.
func (t *Table) blurred(rounding front.Rounding, gap float64) bool {
	const notable = 1e-3
	for k := 0; k < len(t.Ideal) && len(t.Points) > 0; k++ {
		best, worst := front.Extent(t.Points, k)
		if doubt := min(best-t.Ideal[k], gap*rounding.Size(k, best)); doubt > notable*(worst-best)+rounding.Slack(k, best) {
			return true
		}
	}
	return false
}

func payoff(ctx context.Context, solver *singleobj.Solver, limits singleobj.Problem, known []*front.Point) *Table {
	c := core.Of(solver)
	p := len(c.Form.Objectives)
	solvers, results, unknown := make([]*singleobj.Solver, p), make([]singleobj.Result, p), slices.Repeat([]float64{math.Inf(-1)}, p)
	table := &Table{RootBounds: slices.Clone(unknown), Reach: unknown}
	// The quick bounds come first, so that there is a gap as soon as there is a point.
	parallel.For(p, c.Workers, func(_, k int) {
		if solvers[k] = solver.Fork(); ctx.Err() == nil {
			table.RootBounds[k] = solvers[k].Relax(ctx, goal.Only(k, p), 0, rootPrecision, 0).Bound
		}
	})
	parallel.For(p, c.Workers, func(_, k int) {
		if results[k].Bound = math.Inf(-1); ctx.Err() == nil {
			results[k] = lexicographic(ctx, solvers[k], k, limits, known)
		}
	})
	var points []*front.Point
	var unbounded []bool
	for k, result := range results {
		table.Ideal, unbounded = append(table.Ideal, max(table.RootBounds[k], result.Bound)), append(unbounded, result.Unbounded)
		if result.Point != nil {
			points = append(points, result.Point)
		}
		for j := 0; j < p && result.Point != nil && !result.Unfinished; j++ {
			table.Reach[j] = max(table.Reach[j], result.Point.Objectives[j])
		}
	}
	switch {
	case slices.Contains(unbounded, true):
		table.Result = front.Result{Gap: math.Inf(1), Unbounded: unbounded}
	case points == nil:
		table.Result = core.WithoutPoints(slices.Max(table.Ideal))
	default:
		table.Result = c.Unproven(c.Rounding.Nondominated(points))
	}
	table.lowerIdeal()
	return table
}

// lowerIdeal moves the ideal to the points. They are feasible within a tolerance, so one can be slightly better than a bound.
func (t *Table) lowerIdeal() {
	for _, point := range t.Points {
		for k, y := range point.Objectives {
			if math.IsInf(t.Ideal[k], 1) {
				t.Ideal[k] = math.Inf(-1)
			}
			t.Ideal[k] = min(t.Ideal[k], y)
		}
	}
}

// lexicographic minimizes the objectives in cyclic order from first, each
// without giving up anything in those before it. The bound is that of the first.
func lexicographic(ctx context.Context, solver *singleobj.Solver, first int, problem singleobj.Problem, known []*front.Point) singleobj.Result {
	c := core.Of(solver)
	p := len(c.Form.Objectives)
	problem.Weights, problem.Caps, problem.Leeway = goal.Only(first, p), goal.NoCaps(p), make([]float64, p)
	if len(known) > 0 {
		problem.Start = slices.MinFunc(known, func(a, b *front.Point) int { return cmp.Compare(a.Objectives[first], b.Objectives[first]) })
	}
	result := solver.Minimize(ctx, problem)
	for stage := 1; stage < p && result.Point != nil; stage++ {
		done := (first + stage - 1) % p
		value := result.Point.Objectives[done]
		problem.Caps[done], problem.Leeway[done] = value, c.Rounding.Slack(done, value)
		if !c.Form.Discrete {
			problem.Leeway[done] += tolerance.Improvement * (c.Rounding.Size(done, value) + c.Form.Objectives[done].Unit)
		}
		problem.Weights, problem.Start = goal.Only((first+stage)%p, p), result.Point
		later := solver.Minimize(ctx, problem)
		result.Point, result.Unfinished = later.Point, result.Unfinished || later.Unfinished
	}
	return result
}

// Balance returns weights under which all objectives have the same range on the
// front, and the quick table that they come from. One objective needs no table.
func Balance(ctx context.Context, form *reform.Form) (weights []float64, table *Table, err error) {
	if weights = slices.Repeat([]float64{1}, len(extended.Of(form).Objectives)); len(weights) == 1 {
		return weights, nil, nil
	}
	solver, err := singleobj.New(ctx, form, singleobj.Settings{Threads: 1, Projection: singleobj.ProjectionOff})
	if err != nil {
		return nil, nil, err
	}
	if table = QuickPayoff(ctx, solver); len(table.Points) > 0 {
		floats.Div(weights, table.Scale)
	}
	return weights, table, nil
}

// Lift returns the form's AP2R for the weights of Balance. That is weakest at the ends
// of the front, so they come with it, as points of the new form. One objective has none.
func Lift(ctx context.Context, form *reform.Form, options reform.Options) (lifted *reform.Form, ends *Table, err error) {
	weights, ends, err := Balance(ctx, form)
	if err == nil {
		lifted, err = form.Lift(ctx, weights, options)
	}
	if err != nil || ends == nil {
		return lifted, nil, err
	}
	for i, p := range ends.Points {
		ends.Points[i] = lifted.Point(extended.Of(form).Original(p.Variables))
	}
	ends.RootBounds = slices.Repeat([]float64{math.Inf(-1)}, len(weights)) // they were those of a stronger relaxation
	return lifted, ends, nil
}
