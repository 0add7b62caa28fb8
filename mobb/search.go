package mobb

import (
	"context"
	"math"
	"slices"
	"sync"
	"sync/atomic"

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
	advance   float64 // the least that a point must make
	eager     bool
	coarse    bool // a finer search is to follow
	integral  bool // as of extended.Form
	archive   *archive.Archive
	ideal     []*halfSpace // that hold for every node
	ceiling   []float64
	nadir     []float64 // of the start, if the points are to stay within it where they can
	groupSize int       // the most zones that share a tree
	queue     *queue
	outgrown  atomic.Bool // a point is above the ceiling
	hopeless  atomic.Bool // for want of a bound, or of effort

	branching bool // in the second round

	mutex     sync.Mutex
	deferred  region // for the second round
	abandoned region // that rounding errors keep from being settled
}

// newSearch returns a search that has not begun. If eager is set, it applies refine.Point to each new point.
// It skips what an earlier search of the same model has returned from proven.
func newSearch(solver *singleobj.Solver, nodes []*node.Node, start archive.Start, eager bool, proven [][]float64) *search {
	c := core.Of(solver)
	s := &search{
		solver: solver, core: c, nodes: nodes, start: start, advance: leastAdvance, eager: eager, integral: c.Form.Integral(), archive: start.Archive(c.Form),
		ceiling: start.Ceiling(), groupSize: groupSize(c.Form), queue: newQueue(c.Workers),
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
	s.postpone(nil, s.unproven(slices.Clone(proven)), 0)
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

// Run searches until every node is fathomed, ctx ends, or a point exceeds the start's Ceiling.
//
// It takes two rounds. The first does what the root relaxation can do, and scatters the
// zones over many tasks to keep the front evenly good. A tree costs about the same for
// one zone as for a row of neighbours, so those that need one are gathered for the second.
func (s *search) Run(ctx context.Context) {
	defer context.AfterFunc(ctx, s.queue.close)()
	workers := make([]*worker, s.core.Workers)
	round := func() {
		parallel.For(len(workers), len(workers), func(_, id int) {
			finished := false
			defer func() {
				if !finished { // a panic, after which the others would wait for this worker
					s.queue.close()
				}
			}()
			for t := s.queue.next(id); t != nil; t = s.queue.next(id) {
				if workers[id] == nil {
					workers[id] = newWorker(s, id)
				}
				workers[id].run(ctx, t)
			}
			finished = true
		})
	}
	round()
	s.gather()
	round()
}

// deferTree keeps the zones of a root node for the second round.
func (s *search) deferTree(open region) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.deferred = append(s.deferred, open...)
}

// gather makes one root node of the deferred zones.
func (s *search) gather() {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.postpone(nil, s.deferred.refresh(s.ideal), 0)
	s.deferred, s.branching = nil, true
}

// stopWithoutProof ends a search that a missing bound keeps from a proof.
func (s *search) stopWithoutProof() {
	s.hopeless.Store(true)
	s.queue.close()
}

// postpone queues a node.
func (s *search) postpone(path *node.Path, open region, depth int) {
	if len(open) == 0 {
		return
	}
	t := &task{path: path, open: slices.Clone(open), gap: open.gap(s.start.Scale), depth: depth}
	for k := range s.start.Scale {
		t.place = append(t.place, s.place(open[0].upper, k))
	}
	s.queue.push(t)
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

// abandon leaves a zone open for good. It counts in the gap.
func (s *search) abandon(z zone) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.abandoned = append(s.abandoned, z)
}

// Outgrown reports whether a point has exceeded the start's Ceiling.
func (s *search) Outgrown() bool { return s.outgrown.Load() }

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
	tasks, others := s.queue.unfinished(), slices.Concat(s.deferred, s.abandoned)
	s.mutex.Unlock()
	var open region
	for _, t := range tasks {
		open = append(open[:0], t.open...).refresh(s.ideal)
		visit(open)
	}
	visit(others.refresh(s.ideal))
}
