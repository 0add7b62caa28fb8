package scalarize

import (
	"context"
	"math"
	"slices"
	"sync/atomic"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/engine/archive"
	"github.com/pareto-minlp/pareto/internal/engine/core"
	"github.com/pareto-minlp/pareto/internal/engine/grid"
	"github.com/pareto-minlp/pareto/internal/running/parallel"
	"github.com/pareto-minlp/pareto/singleobj"
)

// sweep is one run of a method. Each returns nondominated points, which
// include those of the start, and stops with those so far when ctx ends.
type sweep struct {
	solver     *singleobj.Solver
	core       *core.Core
	start      archive.Start // with the lexicographic optima
	rootBounds []float64
	found      atomic.Int64
}

func (s *sweep) strengthen(ctx context.Context) { s.core.StrengthenFront(ctx, s.start, s.rootBounds) }

// weightGrid minimizes the weighted sums of a uniform grid of weights.
func (s *sweep) weightGrid(ctx context.Context, step float64) []*front.Point {
	// The lexicographic optima answer the weights that select one objective.
	weights := slices.DeleteFunc(grid.Weights(len(s.start.Scale), step), func(w []float64) bool { return slices.Contains(w, 1) })
	return s.collect(ctx, len(weights), func(ctx context.Context, solver *singleobj.Solver, i int, previous *front.Point) *front.Point {
		return weightedSum(ctx, solver, s.start, weights[i], previous).Point
	})
}

// capGrid minimizes the first objective under a uniform grid of caps, which
// spans the range of the others in the payoff table.
func (s *sweep) capGrid(ctx context.Context, step float64) []*front.Point {
	p, parts, rounding := len(s.start.Scale), int(grid.Divisions(step)), s.core.Rounding
	return s.collect(ctx, int(grid.CapsSize(p, step)), func(ctx context.Context, solver *singleobj.Solver, i int, previous *front.Point) *front.Point {
		caps := []float64{math.Inf(1)}
		for k := 1; k < p; k, i = k+1, i/(parts+1) {
			best, worst := front.Extent(s.start.Points, k)
			caps = append(caps, best+(worst-best)*float64(i%(parts+1))/float64(parts))
		}
		if s.atAnEnd(caps) {
			return nil
		}
		problem := cappedProblem(s.start, caps, allowanceShare)
		for k := 1; k < p; k++ {
			problem.Leeway[k] += rounding.Slack(k, caps[k])
		}
		problem.Start = previous
		point := solver.Minimize(ctx, problem).Point
		if point == previous {
			return nil
		}
		return augment(ctx, solver, s.start, point, problem.Weights)
	})
}

// atAnEnd reports whether the caps are the values of a lexicographic optimum, which then answers them.
func (s *sweep) atAnEnd(caps []float64) bool {
	others := s.core.Rounding[1:]
	return slices.ContainsFunc(s.start.Points, func(end *front.Point) bool {
		return others.Covers(end.Objectives[1:], caps[1:]) && others.Covers(caps[1:], end.Objectives[1:])
	})
}

// collect solves the subproblems 0..n-1, handing each the point that its worker found last.
func (s *sweep) collect(ctx context.Context, n int, solve func(ctx context.Context, solver *singleobj.Solver, i int, previous *front.Point) *front.Point) []*front.Point {
	points, previous := s.start.Archive(s.core.Form), map[*singleobj.Solver]*front.Point{}
	s.solver.Each(ctx, n, func(ctx context.Context, solver *singleobj.Solver, i int) {
		if ctx.Err() != nil {
			return
		}
		var last *front.Point
		parallel.ClockOf(ctx).InTurn(func() { last = previous[solver] })
		if point := solve(ctx, solver, i, last); point != nil {
			parallel.ClockOf(ctx).InTurn(func() {
				previous[solver] = point
				points.Add(point)
				s.found.Store(int64(points.Len()))
			})
		}
	})
	return points.Points()
}
