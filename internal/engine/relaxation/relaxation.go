package relaxation

import (
	"context"
	"math"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/engine/domain"
	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/engine/goal"
	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
)

// Relaxation bounds a goal over the box that it was made for, as that box stands at each call.
// It is not safe for concurrent use.
type Relaxation interface {
	// Solve returns a solution that is valid until the next call.
	Solve(ctx context.Context, r Request) Solution
	// Refine removes the last solution if it violates a nonlinear part, however little that
	// raises the bound. It reports whether another Solve may now give another solution.
	Refine() bool
	// Learn makes the relaxation exact at a feasible extended point, as far as it can be.
	Learn(x []float64)
}

// Request says what is wanted of a Solve.
type Request struct {
	Goal *goal.Goal
	// Cutoff is the bound at which the solve may stop.
	Cutoff float64
	// The nonlinear parts get up to Rounds of cuts, while those may raise the bound by more than Precision.
	Precision float64
	Rounds    int
	// Root is set before the first branching, and Starts are good points. Both are for local solves.
	Root   bool
	Starts []*front.Point
}

// MostRounds limits the rounds of cuts in one Solve.
const MostRounds = 30

// Outcome is what a Solve has shown.
type Outcome int

// The outcomes.
const (
	// Unknown means that the solve failed or was stopped.
	Unknown Outcome = iota
	// Solved means that the relaxation has an optimal solution within the cutoff.
	Solved
	// CutOff means that the bound exceeds the cutoff. It is +Inf if the box holds no solution.
	CutOff
	// Unbounded means that the goal falls without limit.
	Unbounded
)

// Solution is the answer to a Request. Its values mean something only if the outcome is Solved.
type Solution struct {
	Outcome Outcome
	// Bound is a lower bound on the goal, whatever the outcome.
	Bound float64
	// Source is the back end that gave the answer.
	Source Relaxation

	x     []float64 // the values, if they are not those of the duals' LP
	duals duals
}

// duals is the proof of a bound.
type duals interface {
	ReducedCost(j int) float64
	normal() []float64
}

// Vertex returns the LP if the solution is its basic one, and otherwise nil.
func (s *Solution) Vertex() *LP {
	lp, _ := s.Source.(*LP)
	return lp
}

// Value returns variable j.
func (s *Solution) Value(j int) float64 {
	if s.x != nil {
		return s.x[j]
	}
	return s.Source.(*LP).Value(j)
}

// ReducedCost returns the rate at which Bound rises as a variable that is
// not fixed leaves its lower bound (if positive) or its upper bound (if negative).
func (s *Solution) ReducedCost(j int) float64 { return s.duals.ReducedCost(j) }

// Normal returns, for a goal with a direction, the duals w of the objective rows: each
// point y in the box has w.(y - caps) >= Bound, where w >= 0 and w.direction = 1.
func (s *Solution) Normal() []float64 { return s.duals.normal() }

// setSelectors gives the selector of each ordered set its value in the solution x, and returns x.
// That is whole if x respects the set, and otherwise halfway between two places
// near the members' centre of weight, so that neither branch holds x.
func setSelectors(form *extended.Form, box *domain.Domain, x []float64) []float64 {
	for _, set := range form.Sets {
		first, last, weight, moment := math.Inf(1), math.Inf(-1), 0.0, 0.0
		for place, j := range set.Members {
			if size := math.Abs(x[j]); size > tolerance.SetMember {
				first, last, weight, moment = min(first, float64(place)), float64(place), weight+size, moment+size*float64(place)
			}
		}
		width, selector := float64(set.Width), first
		if last-first >= width {
			selector = min(max(math.Floor(moment/weight-(width-1)/2), first), last-width) + 0.5
		}
		x[set.Selector] = box.Range(set.Selector).Clamp(selector)
	}
	return x
}
