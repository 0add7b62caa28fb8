package mobb

import (
	"context"
	"math"
	"slices"
	"sync"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/engine/archive"
	"github.com/pareto-minlp/pareto/internal/engine/core"
	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/engine/goal"
	"github.com/pareto-minlp/pareto/internal/engine/node"
	"github.com/pareto-minlp/pareto/internal/running/parallel"
	"github.com/pareto-minlp/pareto/singleobj"
)

// search is one run of the branch-and-bound. Its methods are safe for concurrent use.
type search struct {
	solver    *singleobj.Solver
	core      *core.Core
	nodes     []*node.Node // by worker, each nil until it is needed
	start     archive.Start
	frugal    bool // with probes, since the bounds have taken trees of their own
	eager     bool
	coarse    bool // a finer search is to follow
	wary      bool // of a front that gets too narrow for the scale
	integral  bool // as of extended.Form
	archive   *archive.Archive
	ideal     []*halfSpace // that hold for every node
	ceiling   []float64
	nadir     []float64 // of the start, if the points are to stay within it where they can
	groupSize int       // the most zones that share a tree
	// The workers use the rest in their turns. The mutex is for those who watch.
	mutex  sync.Mutex
	queue  queue
	inHand []*task // by worker
	left   leftovers
	ended  ending
}

// newSearch returns a search that has not begun. If eager is set, it applies refine.Point to each new point.
// It skips what an earlier search of the same model has returned from Proven.
func newSearch(solver *singleobj.Solver, nodes []*node.Node, start archive.Start, eager bool, proven [][]float64) *search {
	c := core.Of(solver)
	s := &search{
		solver: solver, core: c, nodes: nodes, start: start, eager: eager, integral: c.Form.Integral(), archive: start.Archive(c.Form),
		ceiling: start.Ceiling(), groupSize: groupSize(c.Form), inHand: make([]*task, c.Workers),
	}
	if sparing(c.Form) {
		s.nadir = nadir(start.Points)
	}
	for k := range start.Scale {
		s.ideal = append(s.ideal, &halfSpace{normal: start.Normalize(goal.Only(k, len(start.Scale))), anchor: start.Ideal})
	}
	for _, support := range start.Supports {
		s.ideal = append(s.ideal, supporting(support, start))
	}
	s.queue.push(s.newTask(nil, s.unproven(slices.Clone(proven)), 0, false))
	return s
}

// groupSize returns how many zones gain from sharing their branchings. The
// zones of a continuous piece of front lie close together and need much the
// same tree. Those of a front that moves in steps do not, and each adds to what reduced
// costs must spare; but in more dimensions each has more neighbours.
func groupSize(form *extended.Form) int {
	const discrete, stepped, integral, continuous = 4, 8, 48, 128
	neighbours := (len(form.Objectives) - 1) * (len(form.Objectives) - 1)
	switch {
	case form.Integral(): // whose groups are split by their spread
		return max(integral, discrete*neighbours)
	case form.Discrete:
		return discrete * neighbours
	case slices.ContainsFunc(form.Objectives, func(o extended.Objective) bool { return o.Step > 0 }):
		return max(stepped, discrete*neighbours)
	}
	return max(continuous, discrete*neighbours)
}

// Run searches until every node is fathomed, ctx ends, or the search is Outgrown.
//
// It takes two rounds. The first does what the root relaxation can do, and scatters the
// zones over many tasks to keep the front evenly good. A tree costs about the same for
// one zone as for a row of neighbours, so those that need one are gathered for the second.
func (s *search) Run(ctx context.Context) {
	workers := make([]*worker, s.core.Workers)
	for id := range workers {
		workers[id] = newWorker(s, id)
	}
	parallel.Team(ctx, len(workers), func(ctx context.Context, clock *parallel.Clock, id int) { workers[id].work(ctx, clock) })
}

// gather makes one root node of the deferred zones, once the first round has nothing left to share. It needs the mutex.
func (s *search) gather() {
	if s.queue.length > 0 || s.left.deferred == nil || slices.ContainsFunc(s.inHand, func(t *task) bool { return t != nil && !t.branching && len(t.open) > 1 }) {
		return
	}
	s.queue.push(s.newTask(nil, s.left.deferred.refresh(nil, s.ideal), 0, true))
	s.left.deferred = nil
	s.ended.outgrown = s.ended.outgrown || s.queue.length > 0 && s.tooNarrow()
}

// tooNarrow reports whether the ends of the front have moved inward so far that the search would not prove the tolerance.
func (s *search) tooNarrow() bool {
	return s.wary && !serves(s.start.Scale, s.core.Rounding.Scale(slices.Collect(s.archive.All())))
}

// stopWithoutProof ends the search from outside.
func (s *search) stopWithoutProof() {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.ended.hopeless = true
}

// newTask returns the task of a node, or nil if it has no zone.
func (s *search) newTask(path *node.Path, open region, depth int, branching bool) *task {
	if len(open) == 0 {
		return nil
	}
	t := &task{path: path, open: slices.Clone(open), gap: open.gap(s.start.Scale), depth: depth, branching: branching}
	for k := range s.start.Scale {
		t.place = append(t.place, s.place(open[0].upper, k))
	}
	return t
}

// place returns coordinate k of a zone, such that the front is about the unit box.
func (s *search) place(upper *archive.LocalUpperBound, k int) float64 {
	const beyondTheFront = 1.5
	if math.IsInf(upper.Apex[k], 1) {
		return beyondTheFront
	}
	return (upper.Apex[k] - s.start.Ideal[k]) / s.start.Scale[k]
}

func (s *search) distance(a, b *archive.LocalUpperBound) float64 {
	sum := 0.0
	for k := range a.Apex {
		sum += math.Abs(s.place(a, k) - s.place(b, k))
	}
	return sum
}

// Outgrown reports whether a point has exceeded the start's Ceiling, or the front has become too narrow. It is for after Run.
func (s *search) Outgrown() bool { return s.ended.outgrown }

// Hopeless reports whether the search has been given up or stopped from outside.
func (s *search) Hopeless() bool {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return s.ended.hopeless
}

// Points returns the nondominated points so far.
func (s *search) Points() []*front.Point { return s.archive.Points() }

// Len returns their number.
func (s *search) Len() int { return s.archive.Len() }

// Gap returns what is proven so far, relative to the given scale: for every
// feasible point y the archive holds one at or below y + Gap*scale.
func (s *search) Gap(scale []float64) float64 {
	gap := archive.Rescale(s.start.Tolerance, s.start.Scale, scale)
	s.eachOpen(func(open region) { gap = max(gap, open.gap(scale)) })
	return gap
}

// eachOpen visits the live zones of each unfinished node, and then the deferred and abandoned ones.
func (s *search) eachOpen(visit func(region)) {
	s.mutex.Lock()
	tasks, others := slices.Concat(append(s.queue.waiting[:], s.inHand)...), slices.Concat(s.left.deferred, s.left.abandoned)
	s.mutex.Unlock()
	var open region
	for _, t := range tasks {
		if t != nil {
			open = append(open[:0], t.open...).refresh(nil, s.ideal)
			visit(open)
		}
	}
	visit(others.refresh(nil, s.ideal))
}
