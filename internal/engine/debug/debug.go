// Package debug is the debug solution (after Achterberg 2007). A test hands the solver
// solutions that it knows to be feasible, and is told of the very step that loses one:
// a presolve step, a cut, a fixing or a fathoming.
//
// The solutions travel in a context as far as the reformulation, and from there with
// the extended form. Every method does nothing on a nil *Solutions, as outside tests.
package debug

import (
	"context"
	"fmt"
	"math"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/engine/sparse"
	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
)

// Solutions are points that are known to be feasible.
type Solutions struct {
	// Points have the variables of the model in a context, and those of the form in a form.
	Points []*front.Point
	// Fail is told of each loss. It must be safe for concurrent use.
	Fail func(error)
}

type key struct{}

// With returns a context in which the solutions of a model are followed.
func With(ctx context.Context, s *Solutions) context.Context { return context.WithValue(ctx, key{}, s) }

// From returns the solutions of a context, or nil.
func From(ctx context.Context) *Solutions {
	s, _ := ctx.Value(key{}).(*Solutions)
	return s
}

// Lose reports that a step has removed a point.
func (s *Solutions) Lose(step string, p *front.Point) {
	s.Fail(fmt.Errorf("%s removes the feasible point %v, whose variables are %v", step, p.Objectives, p.Variables))
}

// CheckRow reports the points within the bounds that violate a row. Nil bounds stand for none.
func (s *Solutions) CheckRow(step string, row sparse.Row, lower, upper []float64) {
	for _, p := range s.Within(lower, upper) {
		if Violates(p, row) {
			s.Lose(step, p)
		}
	}
}

// Violates reports whether a point violates a row by more than the promise allows.
func Violates(p *front.Point, row sparse.Row) bool {
	activity, size := 0.0, 1.0
	for _, e := range row.Entries {
		term := e.Value * p.Variables[e.Index]
		activity, size = activity+term, size+math.Abs(term)
	}
	return max(row.Lower-activity, activity-row.Upper) > tolerance.Feasibility*size
}

// Within returns the points within the bounds. Nil bounds stand for none.
func (s *Solutions) Within(lower, upper []float64) (within []*front.Point) {
	if s == nil {
		return nil
	}
	for _, p := range s.Points {
		if Holds(lower, upper, p, 0) {
			within = append(within, p)
		}
	}
	return within
}

// Holds reports whether bounds hold a point, up to a relative slack.
func Holds(lower, upper []float64, p *front.Point, slack float64) bool {
	for j := range lower {
		if x := p.Variables[j]; max(lower[j]-x, x-upper[j]) > slack*(1+math.Abs(x)) {
			return false
		}
	}
	return true
}
