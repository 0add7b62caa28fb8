package scalarize

import (
	"context"
	"math"
	"slices"
	"sync"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/engine/archive"
	"github.com/pareto-minlp/pareto/singleobj"
)

// epsilonShare is the share of the tolerance to which a subproblem is solved.
// The rest is what each new point must gain in the first objective.
const epsilonShare = 0.75

// Epsilon is the adaptive epsilon-constraint method for any number of objectives
// (after Tamby and Vanderpooten 2021). For an open corner of the archive it
// minimizes the first objective with the others capped at the corner's target.
// That yields a point, and a bound that shows a box to be empty. A corner is
// closed once its target lies in such a box.
//
// Its methods are safe for concurrent use.
type Epsilon struct {
	core    *singleobj.Core
	guess   archive.Start
	archive *archive.Archive

	mutex sync.Mutex
	// empty holds the tops of boxes without feasible points.
	empty [][]float64
	// The corners that are not closed. Failed ones have had their subproblem.
	waiting, failed []*archive.LocalUpperBound

	outgrown bool // only Run writes it
}

// NewEpsilon returns a search that has not begun.
func NewEpsilon(core *singleobj.Core, guess archive.Start) *Epsilon {
	e := &Epsilon{core: core, guess: guess, archive: guess.Archive(core.Form)}
	for k, ideal := range guess.Ideal {
		top := slices.Repeat([]float64{math.Inf(1)}, len(guess.Ideal))
		top[k] = math.Nextafter(ideal, math.Inf(-1))
		e.empty = append(e.empty, top)
	}
	e.waiting = e.remains([]*archive.LocalUpperBound{e.archive.Root()}, 0)
	return e
}

// Run solves subproblems until every corner is closed or has failed, ctx ends,
// or a point exceeds the guess's Ceiling.
func (e *Epsilon) Run(ctx context.Context) {
	ceiling := e.guess.Ceiling()
	batch := e.dividers()
	for ; !e.outgrown && len(e.waiting) > 0 && ctx.Err() == nil; batch = nil {
		var corners []*archive.LocalUpperBound
		if batch == nil {
			corners = slices.Clone(e.waiting[:min(len(e.waiting), e.core.Workers)])
			for _, c := range corners {
				batch = append(batch, c.Target)
			}
		}
		results := make([]singleobj.Result, len(batch))
		e.core.For(len(batch), func(solver *singleobj.Solver, i int) { results[i] = e.solve(ctx, solver, batch[i]) })
		e.record(batch, results, corners)
		e.outgrown = slices.ContainsFunc(results, func(r singleobj.Result) bool {
			return r.Point != nil && !front.Below(r.Point.Objectives, ceiling)
		})
	}
}

// Outgrown reports, after Run, whether a point has exceeded the guess's Ceiling.
func (e *Epsilon) Outgrown() bool { return e.outgrown }

// dividers returns targets that split the front into a part for each worker.
func (e *Epsilon) dividers() (targets [][]float64) {
	best, worst := front.Extent(e.guess.Points, 1)
	for part := 1; part < e.core.Workers; part++ {
		target := slices.Repeat([]float64{math.Inf(1)}, len(e.guess.Scale))
		target[1] = best + (worst-best)*float64(part)/float64(e.core.Workers)
		targets = append(targets, target)
	}
	return targets
}

// solve returns the subproblem's bound, and its point if that is new.
func (e *Epsilon) solve(ctx context.Context, solver *singleobj.Solver, target []float64) singleobj.Result {
	problem := cappedProblem(e.guess, append([]float64{math.Inf(1)}, target[1:]...), epsilonShare)
	problem.Start = e.bestWithin(problem.Caps)
	result := solver.Minimize(ctx, problem)
	if result.Point != nil && (result.Bound > target[0] || e.archive.Covers(result.Point.Objectives)) {
		result.Point = nil
	}
	result.Point = augment(ctx, solver, e.guess, result.Point, problem.Weights)
	return result
}

// bestWithin returns the known point that is best for the subproblem with these caps, or nil.
func (e *Epsilon) bestWithin(caps []float64) (best *front.Point) {
	for p := range e.archive.All() {
		if front.Below(p.Objectives, caps) && (best == nil || p.Objectives[0] < best.Objectives[0]) {
			best = p
		}
	}
	return best
}

// record takes in the results for a batch of targets, which belong to the corners if there are any.
func (e *Epsilon) record(targets [][]float64, results []singleobj.Result, corners []*archive.LocalUpperBound) {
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
	unmoved := slices.DeleteFunc(corners, func(c *archive.LocalUpperBound) bool { return !c.Live() })
	e.waiting = slices.DeleteFunc(e.waiting, func(c *archive.LocalUpperBound) bool { return slices.Contains(unmoved, c) })
	e.waiting, e.failed = e.remains(e.waiting, known), e.remains(append(e.failed, unmoved...), known)
	// Looser caps come first: their boxes close more corners.
	slices.SortStableFunc(e.waiting, func(a, b *archive.LocalUpperBound) int { return slices.Compare(b.Apex[1:], a.Apex[1:]) })
}

// remains returns what is open of the corners, which the boxes before known do not close.
func (e *Epsilon) remains(corners []*archive.LocalUpperBound, known int) (open []*archive.LocalUpperBound) {
	for _, c := range corners {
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

// Points returns the nondominated points so far.
func (e *Epsilon) Points() []*front.Point { return e.archive.Points() }

// Len returns their number.
func (e *Epsilon) Len() int { return e.archive.Len() }

// Gap returns what is proven so far, relative to the given scale: how far the
// worst open corner would have to move to lie in an empty box.
func (e *Epsilon) Gap(scale []float64) float64 {
	e.mutex.Lock()
	defer e.mutex.Unlock()
	gap := archive.Rescale(e.guess.Tolerance, e.guess.Scale, scale)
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
