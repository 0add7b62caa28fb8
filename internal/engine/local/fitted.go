package local

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/engine/goal"
	"github.com/pareto-minlp/pareto/internal/engine/nlp"
	"github.com/pareto-minlp/pareto/internal/engine/sparse"
	"github.com/pareto-minlp/pareto/internal/expr"
)

// Fitted is a form in which each choice among sizes is one continuous variable, the logarithm of the size's factor. Whatever
// else depends on the choice, such as its cost, is a smooth function of it: a polynomial that
// is fitted to the values in an objective, and a spline through them in a row (D'Ambrosio 2009, section 7.3).
type Fitted struct {
	Choices []extended.Choice
	solver  *Solver
	columns []int   // by choice
	value   float64 // of the costs
}

// NewFitted returns the fitted form for goals with the given direction, which may be nil.
func NewFitted(form *extended.Form, direction []float64) *Fitted {
	s := &Solver{finisher: newFinisher(form), sizeOf: map[int]size{}}
	f := &Fitted{Choices: form.Choices(), solver: s}
	s.addRows(direction)
	for _, choice := range f.Choices {
		f.columns = append(f.columns, s.addVariable())
		for _, z := range choice.Members {
			s.sizeOf[z] = size{f.columns[len(f.columns)-1], choice}
		}
	}
	for i := range s.problem.Rows {
		row := &s.problem.Rows[i]
		if i >= len(form.Objectives) && !slices.ContainsFunc(row.Entries, func(e sparse.Entry) bool { return !form.Integer[e.Index] }) {
			*row = sparse.Row{Lower: math.Inf(-1), Upper: math.Inf(1)} // as the row of a choice is
		}
		row.Entries = s.fitChoices(row.Entries, i < len(form.Objectives))
	}
	s.addFunctions(direction)
	return f
}

// size is a member of a choice, with the choice's variable.
type size struct {
	column int
	choice extended.Choice
}

// fitChoices replaces the members of each choice in a row by a function of its variable.
func (s *Solver) fitChoices(entries sparse.Vector, objective bool) (fitted sparse.Vector) {
	var choices []size
	coefficients := map[int]float64{}
	for _, e := range entries {
		member, isSize := s.sizeOf[e.Index]
		if !isSize {
			fitted = append(fitted, e)
			continue
		}
		if coefficients[e.Index] = e.Value; len(choices) == 0 || choices[len(choices)-1].column != member.column {
			choices = append(choices, member)
		}
	}
	slices.SortFunc(choices, func(a, b size) int { return cmp.Compare(a.column, b.column) })
	for _, member := range slices.CompactFunc(choices, func(a, b size) bool { return a.column == b.column }) {
		aux := s.addVariable()
		s.problem.Terms = append(s.problem.Terms, nlp.Term{Arg: member.column, Over: nlp.None, Aux: aux, Function: fit(member.choice, coefficients, objective)})
		fitted = append(fitted, sparse.Entry{Index: aux, Value: 1})
	}
	return fitted
}

// Sizes holds a value and a range for each choice, as logarithms of its factors.
type Sizes struct {
	At     []float64
	Within []expr.Interval
	// Warm says that they come from an earlier Solve.
	Warm bool
}

// Solve optimizes the sizes and the continuous variables of x locally. It overwrites both, unless it fails. Other integers stay as they are.
func (f *Fitted) Solve(ctx context.Context, g *goal.Goal, x []float64, sizes Sizes) bool {
	s := f.solver
	s.pose(g, x, x, x)
	for c, j := range f.columns {
		s.x[j], s.problem.Lower[j], s.problem.Upper[j] = sizes.At[c], sizes.Within[c].Lower, sizes.Within[c].Upper
	}
	if s.problem.Warm = sizes.Warm; !s.solver.Solve(ctx, &s.problem, s.x) {
		return false
	}
	copy(x, s.x)
	f.value = s.problem.Costs.Dot(s.x)
	for c, j := range f.columns {
		sizes.At[c] = s.x[j]
	}
	return true
}

// Value returns a weighted goal, by the fitted costs, at the solution of the last Solve that has succeeded.
func (f *Fitted) Value(g *goal.Goal) float64 {
	value := f.value
	for k, weight := range g.Weights {
		value += weight * f.solver.form.Objectives[k].Constant
	}
	return value
}

// Effort measures the work so far, as Solver.Effort does.
func (f *Fitted) Effort() int { return f.solver.Effort() }
