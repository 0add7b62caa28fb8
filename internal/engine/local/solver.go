// Package local makes points: it solves the nonlinear program that is left of a
// form once its integers are fixed, and checks the result against the user's model.
//
// Start with solver.go.
package local

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/engine/domain"
	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/engine/goal"
	"github.com/pareto-minlp/pareto/internal/engine/nlp"
	"github.com/pareto-minlp/pareto/internal/engine/nonconvex"
	"github.com/pareto-minlp/pareto/internal/engine/simplex"
	"github.com/pareto-minlp/pareto/internal/engine/sparse"
	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
	"github.com/pareto-minlp/pareto/internal/expr"
)

// Augmentation is the weight of the sum of the objectives beside t. It improves
// those that t leaves slack, and gives up t only where the front is steeper than its inverse.
const Augmentation = 1e-4

// Solver optimizes the continuous variables of a solution while its integers
// stay fixed. It is not safe for concurrent use.
type Solver struct {
	finisher
	problem  nlp.Problem
	solver   nlp.Solver
	lp       *simplex.LP // of Reoptimize
	lpCosts  sparse.Vector
	x        []float64
	agreeing []*front.Point // during Between
	derived  []derivation
	ties     [][]int      // for Recombine
	weights  []float64    // that the costs are for
	sizeOf   map[int]size // by member, in a Fitted form
}

// New returns a solver for the goals that have the given direction, which may be nil.
func New(form *extended.Form, direction []float64) *Solver {
	s := &Solver{finisher: newFinisher(form)}
	s.addRows(direction)
	s.addFunctions(direction)
	return s
}

// addRows states the variables, the objectives, the rows and the convex terms.
func (s *Solver) addRows(direction []float64) {
	g := goal.Goal{Form: s.form, Direction: direction}
	s.problem.Rows = slices.Concat(g.Rows(), s.form.Rows)
	s.problem.Lower, s.problem.Upper = g.Bounds()
	for k := range s.form.Terms {
		term := &s.form.Terms[k]
		s.problem.Terms = append(s.problem.Terms, nlp.Term{Arg: term.Arg, Over: term.Over, Aux: term.Aux, Function: &term.Curve})
	}
}

// addFunctions states the rest.
func (s *Solver) addFunctions(direction []float64) {
	s.addParts()
	for _, q := range s.form.Quadratics {
		s.problem.Quadratics = append(s.problem.Quadratics, nlp.Quadratic(q))
	}
	if direction != nil {
		var weights []float64
		for _, d := range direction {
			weights = append(weights, Augmentation/d)
		}
		s.problem.Costs = append(s.costs(weights), sparse.Entry{Index: len(s.form.Lower), Value: 1})
	}
}

// costs returns a weighted sum of the rows of the objectives, without t.
func (s *Solver) costs(weights []float64) (sum sparse.Vector) {
	for k, weight := range weights {
		sum = append(sum, s.problem.Rows[k].Entries.Times(weight)...)
	}
	return slices.DeleteFunc(sparse.Merge(sum), func(e sparse.Entry) bool { return e.Index == len(s.form.Lower) })
}

// addParts states the nonconvex parts. The solver substitutes each function for its
// value, so a value that is an argument too becomes a variable that a row ties to the function.
func (s *Solver) addParts() {
	s.problem.FirstNonconvex = len(s.problem.Terms)
	isArgument := map[int]bool{}
	for _, term := range s.problem.Terms {
		isArgument[term.Arg], isArgument[term.Over] = true, true
	}
	for k := range s.form.Parts {
		for _, j := range s.form.Parts[k].Args() {
			isArgument[j] = true
		}
	}
	for _, set := range s.form.Sets {
		for _, j := range set.Members {
			isArgument[j] = true
		}
	}
	for _, q := range s.form.Quadratics {
		for _, j := range q.Args {
			isArgument[j] = true
		}
	}
	for k := range s.form.Parts {
		part := &s.form.Parts[k]
		term := nlp.Term{Arg: part.Arg, Over: part.Times, Aux: part.Aux, Function: identity{}, Product: true}
		if part.Shape != nil {
			term.Function = part.Shape.Smoothed()
			term.Over, term.Factor = s.addFactor(part.States)
		}
		if isArgument[part.Aux] {
			term.Aux = s.define(sparse.Vector{{Index: part.Aux, Value: 1}}, 0)
		}
		s.problem.Terms, s.problem.Nonconvex = append(s.problem.Terms, term), true
	}
}

// addFactor returns a variable for the factor of the state that holds, or nlp.None if that is always 1.
// For a fitted choice, the factor is a function of that variable.
func (s *Solver) addFactor(states []nonconvex.State) (int, expr.Univariate) {
	if !slices.ContainsFunc(states, func(state nonconvex.State) bool { return state.Factor != 1 }) {
		return nlp.None, nil
	}
	var entries sparse.Vector
	constant, factors := 0.0, map[int]float64{}
	for _, state := range states {
		factors[state.Indicator] = state.Factor
		if state.Inverted {
			constant, state.Factor = state.Factor, -state.Factor
		}
		entries = append(entries, sparse.Entry{Index: state.Indicator, Value: state.Factor})
	}
	for _, state := range states {
		if member, fitted := s.sizeOf[state.Indicator]; fitted && len(states) >= len(member.choice.Members) {
			return member.column, fit(member.choice, factors, false)
		}
	}
	return s.define(sparse.Merge(entries), constant), nil
}

// addVariable returns a new variable without bounds.
func (s *Solver) addVariable() int {
	s.problem.Lower, s.problem.Upper = append(s.problem.Lower, math.Inf(-1)), append(s.problem.Upper, math.Inf(1))
	return len(s.problem.Lower) - 1
}

// define returns a new variable that is entries.x + constant.
func (s *Solver) define(entries sparse.Vector, constant float64) int {
	j := s.addVariable()
	s.problem.Rows = append(s.problem.Rows, sparse.Row{Entries: append(entries, sparse.Entry{Index: j, Value: -1}), Lower: -constant, Upper: -constant})
	return j
}

// identity is the function x.
type identity struct{}

func (identity) Value(x float64) float64 { return x }
func (identity) Slope(float64) float64   { return 1 }
func (identity) Bend(float64) float64    { return 0 }

// Solve returns the best point for the goal with the integers of start, or nil.
func (s *Solver) Solve(ctx context.Context, g *goal.Goal, start []float64) *front.Point {
	x := s.Relax(ctx, g, start, start, start)
	if x == nil {
		return nil
	}
	point := s.Finish(x)
	if point != nil {
		point.Polished = g.Direction != nil
	}
	return point
}

// Continue is Solve from the solution for a similar goal or similar integers. If the form is nonconvex, it looks for an optimum nearby.
func (s *Solver) Continue(ctx context.Context, g *goal.Goal, start []float64) *front.Point {
	s.problem.Warm = true
	defer func() { s.problem.Warm = false }()
	return s.Solve(ctx, g, start)
}

// Between is Continue with the integers of x, and with the continuous variables held where the points agree, if there are several.
func (s *Solver) Between(ctx context.Context, g *goal.Goal, x []float64, points []*front.Point) *front.Point {
	s.agreeing = points
	defer func() { s.agreeing = nil }()
	return s.Continue(ctx, g, x)
}

// holdAgreed fixes the continuous variables on which the points of Between agree, but for those in a row with an integer that has changed.
func (s *Solver) holdAgreed() {
	first := s.agreeing[0].Variables
	touched := make([]bool, len(first))
	for _, row := range s.form.Rows {
		if slices.ContainsFunc(row.Entries, func(e sparse.Entry) bool {
			return e.Index < s.form.Declared && s.form.Integer[e.Index] && s.x[e.Index] != first[e.Index]
		}) {
			for _, e := range row.Entries {
				touched[e.Index] = true
			}
		}
	}
	for j, value := range first[:s.form.Declared] {
		noise := tolerance.Agreement * max(min(s.form.Bounds(j).Width(), 1), math.Abs(value))
		if !s.form.Integer[j] && !touched[j] && !slices.ContainsFunc(s.agreeing[1:], func(p *front.Point) bool { return math.Abs(p.Variables[j]-value) > noise }) {
			s.problem.Lower[j], s.problem.Upper[j], s.x[j] = value, value, value
		}
	}
}

// Relax returns the best solution for the goal with the integers continuous
// between the given bounds, or nil. The result is valid until the next call.
func (s *Solver) Relax(ctx context.Context, g *goal.Goal, lower, upper, start []float64) []float64 {
	if s.pose(g, lower, upper, start); !s.solver.Solve(ctx, &s.problem, s.x) {
		return nil
	}
	return s.x[:len(start)]
}

// RelaxWithPrices is Relax with the prices of the rows, of which the objectives' come first.
func (s *Solver) RelaxWithPrices(ctx context.Context, g *goal.Goal, lower, upper, start []float64) (x, prices []float64) {
	s.pose(g, lower, upper, start)
	if prices = s.solver.Prices(ctx, &s.problem, s.x); prices == nil {
		return nil, nil
	}
	return s.x[:len(start)], prices
}

// Limit makes the solves give up if they are likely to take more than the given effort, until the returned function is called.
func (s *Solver) Limit(effort int) (lift func()) {
	s.problem.MostEffort = max(effort, 1)
	return func() { s.problem.MostEffort = 0 }
}

// Effort measures the work so far, in the units of simplex.LP.Effort.
func (s *Solver) Effort() int {
	effort := s.solver.Effort() + s.finished*s.size
	if s.lp != nil {
		effort += s.lp.Effort()
	}
	return effort
}

// pose sets the problem and its start.
func (s *Solver) pose(g *goal.Goal, lower, upper, start []float64) {
	for j, integer := range s.form.Integer {
		if integer {
			s.problem.Lower[j], s.problem.Upper[j] = lower[j], upper[j]
		} else {
			s.problem.Lower[j], s.problem.Upper[j] = s.form.Lower[j], s.form.Upper[j]
		}
	}
	for k := range s.form.Terms {
		if term := &s.form.Terms[k]; term.Switch != nil {
			s.problem.Terms[k].Over = nlp.None
			if z := term.Switch.Indicator; lower[z] < upper[z] && term.Switch.Off == 0 && !term.Switch.Inverted && term.Value(0) == 0 {
				s.problem.Terms[k].Over = z // the perspective
			}
		}
	}
	for _, set := range s.form.Sets {
		for place, j := range set.Members {
			if !set.Allows(place, lower[set.Selector], upper[set.Selector]) {
				s.problem.Lower[j], s.problem.Upper[j] = 0, 0
			}
		}
	}
	for k := range g.Caps {
		s.problem.Rows[k].Upper = g.RowLimit(k) + g.Slack(k)/2
	}
	switch {
	case g.Direction != nil:
	case g.Substitute != nil:
		s.problem.Costs, s.weights = g.Substitute, nil
	case s.weights == nil || !slices.Equal(s.weights, g.Weights):
		s.problem.Costs, s.weights = s.costs(g.Weights), slices.Clone(g.Weights)
	}
	s.x = append(append(s.x[:0], start...), make([]float64, len(s.problem.Lower)-len(start))...)
	if s.problem.Nonconvex && s.sizeOf == nil {
		s.derive(s.x)
	}
	if len(s.agreeing) > 1 {
		s.holdAgreed()
	}
	for _, row := range s.problem.Rows[len(s.form.Objectives)+len(s.form.Rows):] { // those of define
		s.x[row.Entries[len(row.Entries)-1].Index] = row.Entries.Dot(s.x) - row.Lower
	}
}

// RandomStart returns a copy of x with the continuous variables that the parts depend on drawn from their ranges in the box.
func (s *Solver) RandomStart(random *rand.Rand, box *domain.Domain, x []float64) []float64 {
	const radius = 10 // how far from its bound, or from zero, an unbounded variable may start
	start := slices.Clone(x)
	drawn := s.form.Branchable()
	all := slices.Contains(drawn[s.form.Declared:], true) // an added argument follows from any of them
	for j := range s.form.Declared {
		if (all || drawn[j]) && !s.form.Integer[j] {
			on := box.Range(j)
			if center := on.Clamp(0); !on.Bounded() {
				on = on.Intersect(expr.Interval{Lower: center - radius, Upper: center + radius})
			}
			start[j] = on.Lower + random.Float64()*on.Width()
		}
	}
	return start
}
