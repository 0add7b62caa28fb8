package scalarize

import (
	"context"
	"math"
	"slices"
	"sync/atomic"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/engine/archive"
	"github.com/pareto-minlp/pareto/internal/running/parallel"
	"github.com/pareto-minlp/pareto/singleobj"
)

// Sweep runs one of the methods that prove no gap. Each returns nondominated
// points, which include the guess's, and stops with those so far when ctx ends.
type Sweep struct {
	core  *singleobj.Core
	guess archive.Start
	found atomic.Int64
}

// NewSweep returns a sweep for a guess whose points are the lexicographic optima.
func NewSweep(core *singleobj.Core, guess archive.Start) *Sweep {
	s := &Sweep{core: core, guess: guess}
	s.found.Store(int64(len(guess.Points)))
	return s
}

// Len returns the number of points so far. It may be called while a method runs.
func (s *Sweep) Len() int { return int(s.found.Load()) }

// divisions returns the least number of equal parts of 1 that are at most step wide.
func divisions(step float64) float64 {
	const decimalError = 1e-9
	return math.Ceil((1 - decimalError) / step)
}

// WeightGridSize returns the length of Weights.
func WeightGridSize(objectives int, step float64) float64 {
	size := 1.0
	for k := 1; k < objectives; k++ {
		size *= (divisions(step) + float64(k)) / float64(k)
	}
	return size
}

// CapGridSize returns the number of subproblems of CapGrid.
func CapGridSize(objectives int, step float64) float64 {
	return math.Pow(divisions(step)+1, float64(objectives-1))
}

// Weights returns the uniform grid of nonnegative weights that add up to 1.
func Weights(objectives int, step float64) (grid [][]float64) {
	parts, weights := int(divisions(step)), make([]float64, objectives)
	var share func(k, left int)
	share = func(k, left int) {
		if k == objectives-1 {
			weights[k] = float64(left) / float64(parts)
			grid = append(grid, slices.Clone(weights))
			return
		}
		for taken := range left + 1 {
			weights[k] = float64(taken) / float64(parts)
			share(k+1, left-taken)
		}
	}
	share(0, parts)
	return grid
}

// WeightGrid minimizes the weighted sums of a uniform grid of weights.
func (s *Sweep) WeightGrid(ctx context.Context, step float64) []*front.Point {
	// The lexicographic optima answer the weights that select one objective.
	grid := slices.DeleteFunc(Weights(len(s.guess.Scale), step), func(w []float64) bool { return slices.Contains(w, 1) })
	return s.collect(ctx, len(grid), func(solver *singleobj.Solver, i int, previous *front.Point) *front.Point {
		return WeightedSum(ctx, solver, s.guess, grid[i], previous)
	})
}

// CapGrid minimizes the first objective under a uniform grid of caps, which
// spans the range of the others in the payoff table.
func (s *Sweep) CapGrid(ctx context.Context, step float64) []*front.Point {
	p, parts, rounding := len(s.guess.Scale), int(divisions(step)), s.core.Form.Rounding()
	return s.collect(ctx, int(CapGridSize(p, step)), func(solver *singleobj.Solver, i int, previous *front.Point) *front.Point {
		caps := []float64{math.Inf(1)}
		for k := 1; k < p; k, i = k+1, i/(parts+1) {
			best, worst := front.Extent(s.guess.Points, k)
			caps = append(caps, best+(worst-best)*float64(i%(parts+1))/float64(parts))
		}
		if s.atAnEnd(caps) {
			return nil
		}
		problem := cappedProblem(s.guess, caps, allowanceShare)
		for k := 1; k < p; k++ {
			problem.Leeway[k] += rounding.Slack(k, caps[k])
		}
		problem.Start = previous
		point := solver.Minimize(ctx, problem).Point
		if point == previous {
			return nil
		}
		return augment(ctx, solver, s.guess, point, problem.Weights)
	})
}

// atAnEnd reports whether the caps are the values of a lexicographic optimum, which then answers them.
func (s *Sweep) atAnEnd(caps []float64) bool {
	others := s.core.Form.Rounding()[1:]
	return slices.ContainsFunc(s.guess.Points, func(end *front.Point) bool {
		return others.Covers(end.Objectives[1:], caps[1:]) && others.Covers(caps[1:], end.Objectives[1:])
	})
}

// collect solves the subproblems 0..n-1, handing each the point that its worker found last.
func (s *Sweep) collect(ctx context.Context, n int, solve func(solver *singleobj.Solver, i int, previous *front.Point) *front.Point) []*front.Point {
	archive, previous := s.guess.Archive(s.core.Form), make([]*front.Point, s.core.Workers)
	parallel.For(n, s.core.Workers, func(worker, i int) {
		if ctx.Err() != nil {
			return
		}
		if point := solve(s.core.Solver(worker), i, previous[worker]); point != nil {
			previous[worker] = point
			archive.Add(point)
			s.found.Store(int64(archive.Len()))
		}
	})
	return archive.Points()
}
