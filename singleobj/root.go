package singleobj

import (
	"context"
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/engine/archive"
	"github.com/pareto-minlp/pareto/internal/engine/core"
	"github.com/pareto-minlp/pareto/internal/engine/node"
	"github.com/pareto-minlp/pareto/internal/engine/relaxation"
	"github.com/pareto-minlp/pareto/internal/engine/schedule"
)

// Root is what the relaxation gives for a weighted sum, without a tree.
type Root struct {
	// Bound is a proven lower bound on the sum.
	Bound float64
	// Relaxed holds the objectives at the solution of the relaxation. It is nil if there is none, or if Unfinished is set.
	Relaxed []float64
	// Unfinished reports that the relaxation needs more effort. It goes on where it was if it is asked again.
	Unfinished bool
}

// Relax solves the root's relaxation for a weighted sum, with cuts to an absolute precision, or to a relative one if that is zero.
// It stops after about the given effort if that is positive. A unit of effort is about one visit to an entry of the model.
func (s *Solver) Relax(ctx context.Context, weights []float64, absolute, relative float64, effort int) Root {
	n := s.root(weights, nil, nil)
	if !n.Restore(ctx, nil) {
		return Root{Bound: math.Inf(1)}
	}
	defer n.LP.Limit(effort)()
	if absolute == 0 && n.Solve(ctx, math.Inf(1), math.MaxFloat64) == relaxation.Solved {
		absolute = relative * core.Of(s).Size(n.Goal.Weights, n.Bound)
	}
	if absolute > 0 {
		n.Solve(ctx, math.Inf(1), absolute)
	}
	if n.Outcome != relaxation.Solved {
		return Root{Bound: n.Bound, Unfinished: n.Outcome == relaxation.Unknown && n.LP.Spent()}
	}
	return Root{Bound: n.Bound, Relaxed: n.Goal.Objectives(n.Value)}
}

// Basis is the state of the root's relaxation after a Relax. The zero value is none.
type Basis struct{ snapshot *relaxation.Snapshot }

// Basis returns that of the last Relax, or none if that has failed.
func (s *Solver) Basis() Basis {
	if n := s.node; n != nil && n.Outcome == relaxation.Solved && n.Vertex() != nil {
		return Basis{n.LP.Snapshot()}
	}
	return Basis{}
}

// Resume makes the next Relax start from a basis, unless that is none.
func (s *Solver) Resume(b Basis) {
	if b.snapshot != nil {
		s.root(nil, nil, nil).LP.Resume(b.snapshot)
	}
}

// Share makes a basis, unless it is none, the start of the relaxations that any solver of the form sets up from now on.
func (s *Solver) Share(b Basis) {
	if b.snapshot != nil {
		core.Of(s).Start.Store(b.snapshot)
	}
}

// Rounding says which point is wanted of Round.
type Rounding struct {
	// Around holds known points near the relaxation's solution, which the heuristics may draw on.
	Around []*front.Point
	// A solution with whole integers is polished unless it is within Precision of the bound.
	// The heuristics stop at a point within Allowance of it, and look for none whose sum is above Ceiling.
	Precision, Allowance, Ceiling float64
}

// Round makes a point of the solution of the last Relax, by the quick heuristics of the root. It returns the best new one, or nil.
func (s *Solver) Round(ctx context.Context, r Rounding) *front.Point {
	n := s.node
	if n == nil || n.Outcome != relaxation.Solved {
		return nil
	}
	t := s.newSearch(Problem{Weights: n.Goal.Weights, Allowance: r.Allowance}, r.Ceiling)
	t.around, t.unit = r.Around, 1
	t.current.bound, t.nodes = n.Bound, 1
	n.Visit = node.Visit{Tree: t, Pace: &s.pace, Root: true}
	if t.update(); n.Fractional() && n.Bound < t.cutoff() {
		if n.Vertex() != nil { // the next sum starts best from this one
			defer n.LP.Bookmark()()
			defer n.Undo(n.Mark())
		}
		for point := range n.Points(ctx, schedule.AtRoot) {
			if t.offer(point); t.current.bound > t.cutoff() {
				break
			}
			t.update()
		}
		if t.around = nil; n.Form.Convex() && !n.Form.Integral() && t.current.bound < t.cutoff() && t.best != nil {
			t.improve(ctx)
		}
	} else if n.Bound < t.cutoff() {
		t.offer(n.Point(ctx, n.Bound+r.Precision))
	}
	return t.best
}

// improve calls the heuristics that search around the relaxation's solution and the best point, with the variables that reduced costs fix.
func (t *search) improve(ctx context.Context) {
	if t.update(); !t.Resolve(ctx) {
		return
	}
	for point := range t.node.Points(ctx, schedule.Improvement) {
		t.Offer(ctx, point)
	}
}

// Scout looks for points with a small weighted sum by the heuristics that need no relaxation, for about the given
// effort. It starts from the known points, and returns those that it has met and that they do not cover.
func (s *Solver) Scout(ctx context.Context, weights []float64, known []*front.Point, effort int) []*front.Point {
	t := s.newSearch(Problem{Weights: weights}, math.Inf(1))
	met := archive.New(t.core.Rounding, make([]float64, len(weights)))
	t.met = met.View()
	for _, p := range known {
		t.Offer(ctx, p)
	}
	if t.node.Restore(ctx, nil) {
		t.node.Visit = node.Visit{Tree: t, Pace: &s.pace, Root: true}
		t.scout(ctx, effort)
	}
	t.met.Merge()
	return slices.DeleteFunc(met.Points(), func(p *front.Point) bool { return slices.Contains(known, p) })
}

// scout runs the heuristics that need no relaxation.
func (t *search) scout(ctx context.Context, effort int) {
	t.update()
	t.node.Budget = effort
	for point := range t.node.Points(ctx, schedule.WithoutLP) {
		t.Offer(ctx, point)
	}
}

// Effort returns the work of this solver so far, in the units of Relax.
func (s *Solver) Effort() int {
	if s.node == nil {
		return 0
	}
	return s.node.Effort()
}

// awaitRoot solves the root's LP in ever longer turns. While that has not finished, the heuristics that need none get half as much.
func (t *search) awaitRoot(ctx context.Context) {
	n := t.node
	for effort := core.FirstTurn; ctx.Err() == nil; effort *= 2 {
		lift := n.LP.Limit(effort)
		spent := n.Solve(ctx, t.cutoff(), math.MaxFloat64) == relaxation.Unknown && n.LP.Spent()
		if lift(); !spent {
			return
		}
		t.scout(ctx, effort/2)
	}
}
