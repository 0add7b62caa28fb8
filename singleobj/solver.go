package singleobj

import (
	"context"
	"math"

	"github.com/pareto-minlp/pareto/front"
)

// The search without cuts ends once it has had both firstNodes and firstEffort, in the units of simplex.LP.Effort.
const firstNodes, firstEffort = 30, 4_000_000

// Problem is to minimize a weighted sum of the objectives while they are capped.
type Problem struct {
	// Weights are not negative. If all are zero, any feasible point will do.
	Weights []float64
	// Caps are upper limits for the objectives, with +Inf for none. A point may
	// exceed them by Leeway, since a cap at an optimum leaves no interior, which
	// a nonlinear solver cannot do without. Both may be nil.
	Caps, Leeway []float64
	// Start, if not nil and within the caps, is the point to beat.
	Start *front.Point
	// Floor, if not nil, is a bound that an earlier search has proven.
	Floor *float64
	// The search ends once the bound is within Allowance of the best point, or
	// within Gap relative to front.ScaleOfValue.
	Allowance, Gap float64
	// NodeLimit, if positive, ends it after that many nodes provided there is a point and a bound.
	NodeLimit int64
	// Observe, if not nil, is called after every node with the state so far.
	Observe func(Result)
}

// Result is the state of a search. Point is nil and Bound is +Inf for an infeasible problem.
type Result struct {
	// Point is the best one found, or nil.
	Point *front.Point
	// Bound is a proven lower bound on the objective.
	Bound float64
	// Unbounded reports that the relaxation has no finite optimum.
	Unbounded bool
	// Unfinished reports that the bound is not within the problem's gap of a point.
	Unfinished bool
}

// Solver minimizes objectives of one extended form by the core's Algorithm.
// Its basis, cuts and pseudocosts carry over from one problem to the next.
// It is not safe for concurrent use.
type Solver struct {
	*Core
	relaxation *Relaxation
}

// Minimize runs until the gap or the node limit is reached or ctx ends.
func (s *Solver) Minimize(ctx context.Context, p Problem) Result {
	s.Subproblems.Add(1)
	t := s.newSearch(p, math.Inf(1))
	t.run(ctx)
	return t.finish(ctx)
}

// Optimize is Minimize for a problem that is the only one on its form. Cuts slow
// down a tree that is small anyway, so it looks for them only after a first search
// has shown some effort, and then starts again from that one's point, with all
// workers. It must be called on the solver of worker 0, before there is another.
func (s *Solver) Optimize(ctx context.Context, p Problem) Result {
	s.Subproblems.Add(1)
	return s.optimize(ctx, p, math.Inf(1)).finish(ctx)
}

func (s *Solver) optimize(ctx context.Context, p Problem, limit float64) *search {
	first := s.newSearch(p, limit)
	first.lastEffort = first.lp.Effort() + firstEffort
	first.run(ctx)
	floor := first.result(math.Inf(1)).Bound
	if unfinished, _ := first.tree.state(); !unfinished || first.unbounded || ctx.Err() != nil || floor >= first.cutoff() {
		return first
	}
	if s.Projection == nil && !s.AssumeConvex && s.Algorithm == LPNLP {
		s.cuts = s.relaxation.strengthen(ctx, p.Weights, min(first.value, limit))
	}
	p.Start, p.Floor = first.best, &floor
	second := s.newSearch(p, limit)
	second.helpers = s.Workers - 1
	second.branchAndCut(ctx, nil, math.Inf(-1))
	return second
}

// newSearch returns a search that has not begun, with a cutoff.
func (s *Solver) newSearch(p Problem, limit float64) *search {
	t := newSearch(s.Core, s.relaxation, p)
	t.limit = limit
	t.Weigh(p.Weights, p.Caps, p.Leeway)
	t.offer(p.Start)
	return t
}

func (t *search) finish(ctx context.Context) Result {
	if t.best == nil && ctx.Err() != nil {
		t.offer(t.trivialPoint())
	}
	return t.result(math.Inf(1))
}

// Polish returns the optimum of the last problem among the solutions with the
// integers of p, which may be nil. If that fails it returns p.
func (s *Solver) Polish(ctx context.Context, p *front.Point) *front.Point {
	r := s.relaxation
	if p == nil || r.form.Discrete {
		return p
	}
	if better := r.polisher.solve(ctx, &r.goal, p.Variables); r.Value(better) < r.Value(p) {
		return better
	}
	return p
}

// RootBound returns the bound that the root relaxation gives for a weighted sum, to a relative precision.
func (s *Solver) RootBound(ctx context.Context, weights []float64, precision float64) float64 {
	r := s.relaxation
	r.Weigh(weights, nil, nil)
	if r.form.Infeasible || !r.Restore(nil) {
		return math.Inf(1)
	}
	if r.Tighten(ctx, math.Inf(1), math.MaxFloat64) == Solved {
		r.Tighten(ctx, math.Inf(1), precision*front.ScaleOfValue(r.bound))
	}
	return r.bound
}

// RootInfeasible reports whether the root relaxation, with all the tangents that it asks for, has no solution.
func (s *Solver) RootInfeasible(ctx context.Context) bool {
	r := s.relaxation
	r.Weigh(make([]float64, len(r.form.Objectives)), nil, nil)
	if r.form.Infeasible || !r.Restore(nil) {
		return true
	}
	for range MostLeafRounds {
		if r.Tighten(ctx, math.Inf(1), math.MaxFloat64) != Solved || !r.CutAll() {
			break
		}
	}
	return math.IsInf(r.bound, 1)
}

// Only returns the weights that select objective k of n.
func Only(k, n int) []float64 {
	weights := make([]float64, n)
	weights[k] = 1
	return weights
}
