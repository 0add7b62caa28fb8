package scalarize

import (
	"context"
	"math"
	"slices"
	"sync"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/engine/archive"
	"github.com/pareto-minlp/pareto/internal/engine/core"
	"github.com/pareto-minlp/pareto/internal/engine/goal"
	"github.com/pareto-minlp/pareto/refine"
	"github.com/pareto-minlp/pareto/singleobj"
)

// epsilonShare is the share of the tolerance to which a subproblem is solved.
// The rest is what each new point must gain in the first objective.
const epsilonShare = 0.75

// epsilon is the adaptive epsilon-constraint method for any number of objectives
// (after Tamby and Vanderpooten 2021). For an open local upper bound it
// minimizes the first objective with the others capped at the bound's target.
// That yields a point, and a lower bound that shows a box to be empty. A local upper bound is
// closed once its target lies in such a box.
//
// Its gap may be asked for while it runs.
type epsilon struct {
	solver  *singleobj.Solver
	workers int
	start   archive.Start
	archive *archive.Archive

	mutex sync.Mutex
	// empty holds the tops of boxes without feasible points.
	empty [][]float64
	// The local upper bounds that are not closed. Failed ones have had their subproblem.
	waiting, failed []*archive.LocalUpperBound
}

// adaptive runs the epsilon-constraint method, and again if the points have changed the scale that the gap refers to.
func (s *sweep) adaptive(ctx context.Context, tolerance float64) front.Result {
	r := s.core.Unproven(s.start.Points)
	for range core.MostPasses {
		before := r
		s.start.Points, s.start.Scale = before.Points, before.Scale
		e := newEpsilon(s)
		s.core.Watch(func() (int, float64) { return e.archive.Len(), min(before.Gap, e.gap(before.Scale)) })
		outgrown := e.run(ctx)
		r = s.core.Unproven(refine.Local(ctx, s.solver, e.archive.Points(), refine.Settings{Scale: before.Scale}))
		r.Gap = min(e.gap(r.Scale), archive.Rescale(before.Gap, before.Scale, r.Scale))
		if r.Gap <= tolerance || ctx.Err() != nil || slices.Equal(r.Scale, before.Scale) && !outgrown {
			break
		}
	}
	return r
}

func newEpsilon(s *sweep) *epsilon {
	e := &epsilon{solver: s.solver, workers: s.core.Workers, start: s.start, archive: s.start.Archive(s.core.Form)}
	for k, ideal := range s.start.Ideal {
		top := goal.NoCaps(len(s.start.Ideal))
		top[k] = math.Nextafter(ideal, math.Inf(-1))
		e.empty = append(e.empty, top)
	}
	e.waiting = e.remains([]*archive.LocalUpperBound{e.archive.Root()}, 0)
	return e
}

// run solves subproblems until every bound is closed or has failed, ctx ends,
// or a point exceeds the start's Ceiling, which it reports.
func (e *epsilon) run(ctx context.Context) (outgrown bool) {
	ceiling := e.start.Ceiling()
	batch := e.dividers()
	for ; !outgrown && len(e.waiting) > 0 && ctx.Err() == nil; batch = nil {
		var bounds []*archive.LocalUpperBound
		if batch == nil {
			bounds = slices.Clone(e.waiting[:min(len(e.waiting), e.workers)])
			for _, c := range bounds {
				batch = append(batch, c.Target)
			}
		}
		results := make([]singleobj.Result, len(batch))
		e.solver.Each(ctx, len(batch), func(ctx context.Context, solver *singleobj.Solver, i int) {
			results[i] = e.solve(ctx, solver, batch[i])
		})
		e.record(batch, results, bounds)
		outgrown = slices.ContainsFunc(results, func(r singleobj.Result) bool {
			return r.Point != nil && !front.Below(r.Point.Objectives, ceiling)
		})
	}
	return outgrown
}

// dividers returns targets that split the front into a part for each worker.
func (e *epsilon) dividers() (targets [][]float64) {
	best, worst := front.Extent(e.start.Points, 1)
	for part := 1; part < e.workers; part++ {
		target := goal.NoCaps(len(e.start.Scale))
		target[1] = best + (worst-best)*float64(part)/float64(e.workers)
		targets = append(targets, target)
	}
	return targets
}

// solve returns the subproblem's bound, and its point if that is new.
func (e *epsilon) solve(ctx context.Context, solver *singleobj.Solver, target []float64) singleobj.Result {
	problem := cappedProblem(e.start, append([]float64{math.Inf(1)}, target[1:]...), epsilonShare)
	problem.Start = e.bestWithin(problem.Caps)
	result := solver.Minimize(ctx, problem)
	if result.Point != nil && (result.Bound > target[0] || e.archive.Covers(result.Point.Objectives)) {
		result.Point = nil
	}
	result.Point = augment(ctx, solver, e.start, result.Point, problem.Weights)
	return result
}

// bestWithin returns the known point that is best for the subproblem with these caps, or nil.
func (e *epsilon) bestWithin(caps []float64) (best *front.Point) {
	for p := range e.archive.All() {
		if front.Below(p.Objectives, caps) && (best == nil || p.Objectives[0] < best.Objectives[0]) {
			best = p
		}
	}
	return best
}

// record takes in the results for a batch of targets, which belong to the bounds if there are any.
func (e *epsilon) record(targets [][]float64, results []singleobj.Result, bounds []*archive.LocalUpperBound) {
	e.mutex.Lock()
	defer e.mutex.Unlock()
	known := len(e.empty)
	for i, result := range results {
		top := slices.Clone(targets[i])
		if top[0] = result.Bound; result.Bound < math.MaxFloat64 {
			top[0] = math.Nextafter(result.Bound, math.Inf(-1))
		}
		e.empty = append(e.empty, top)
		if result.Point != nil {
			e.archive.Add(result.Point)
		}
	}
	unmoved := slices.DeleteFunc(bounds, func(c *archive.LocalUpperBound) bool { return !c.Live() })
	e.waiting = slices.DeleteFunc(e.waiting, func(c *archive.LocalUpperBound) bool { return slices.Contains(unmoved, c) })
	e.waiting, e.failed = e.remains(e.waiting, known), e.remains(append(e.failed, unmoved...), known)
	// Looser caps come first: their boxes close more bounds.
	slices.SortStableFunc(e.waiting, func(a, b *archive.LocalUpperBound) int { return slices.Compare(b.Apex[1:], a.Apex[1:]) })
}

// remains returns what is open of the bounds, which the boxes before known do not close.
func (e *epsilon) remains(bounds []*archive.LocalUpperBound, known int) (open []*archive.LocalUpperBound) {
	for _, c := range bounds {
		switch {
		case slices.ContainsFunc(e.empty[known:], func(top []float64) bool { return front.Below(c.Target, top) }):
		case c.Live():
			open = append(open, c)
		default:
			open = append(open, e.remains(c.Successors(), 0)...)
		}
	}
	return open
}

// gap returns what is proven so far, relative to the given scale: how far the
// worst open bound would have to move to lie in an empty box.
func (e *epsilon) gap(scale []float64) float64 {
	e.mutex.Lock()
	defer e.mutex.Unlock()
	gap := archive.Rescale(e.start.Tolerance, e.start.Scale, scale)
	for _, c := range slices.Concat(e.waiting, e.failed) {
		nearest := math.Inf(1)
		for i := 0; i < len(e.empty) && nearest > gap; i++ {
			distance := 0.0
			for k, top := range e.empty[i] {
				if c.Apex[k] > top {
					distance = max(distance, (c.Apex[k]-top)/scale[k])
				}
			}
			nearest = min(nearest, distance)
		}
		gap = max(gap, nearest)
	}
	return gap
}
