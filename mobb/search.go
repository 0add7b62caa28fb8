package mobb

import (
	"context"
	"math"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/engine/archive"
	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/running/parallel"
	"github.com/pareto-minlp/pareto/singleobj"
)

// Search is one run of the branch-and-bound. Its methods are safe for concurrent use.
type Search struct {
	core      *singleobj.Core
	guess     archive.Start
	eager     bool
	archive   *archive.Archive
	ideal     []*halfSpace
	ceiling   []float64
	groupSize int // the most corners that share a tree
	queue     *queue
	outgrown  atomic.Bool // a point is above the ceiling

	branching bool // in the second round

	mutex     sync.Mutex
	parked    openings // for the second round
	abandoned openings // that rounding errors keep from being settled
}

// New returns a search that has not begun. If eager is set, it applies refine.Point to each new point.
// It skips what an earlier search of the same model has returned from Proven.
func New(core *singleobj.Core, guess archive.Start, eager bool, proven [][]float64) *Search {
	s := &Search{
		core: core, guess: guess, eager: eager, archive: guess.Archive(core.Form),
		ceiling: guess.Ceiling(), groupSize: groupSize(core.Form), queue: newQueue(core.Workers),
	}
	for k := range guess.Scale {
		s.ideal = append(s.ideal, &halfSpace{normal: guess.Normalize(singleobj.Only(k, len(guess.Scale))), anchor: guess.Ideal})
	}
	s.postpone(nil, s.unproven(slices.Clone(proven)), 0)
	return s
}

// groupSize returns how many corners gain from sharing their branchings. The
// corners of a continuous piece of front lie close together and need much the
// same tree. Those of a front that moves in steps do not, and each adds to what reduced
// costs must spare; but in more dimensions each has more neighbours.
func groupSize(form *extended.Form) int {
	const discrete, stepped, continuous = 4, 8, 128
	neighbours := (len(form.Objectives) - 1) * (len(form.Objectives) - 1)
	switch {
	case form.Discrete:
		return discrete * neighbours
	case slices.ContainsFunc(form.Objectives, func(o extended.Objective) bool { return o.Step > 0 }):
		return max(stepped, discrete*neighbours)
	}
	return max(continuous, discrete*neighbours)
}

// Run searches until every node is fathomed, ctx ends, or a point exceeds the guess's Ceiling.
//
// It takes two rounds. The first does what the root relaxation can do, and scatters the
// corners over many tasks to keep the front evenly good. A tree costs about the same for
// one corner as for a row of neighbours, so those that need one are gathered for the second.
func (s *Search) Run(ctx context.Context) {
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

// park keeps the corners of a root node for the second round.
func (s *Search) park(open openings) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.parked = append(s.parked, open...)
}

// gather makes one root node of the parked corners.
func (s *Search) gather() {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.postpone(nil, s.parked.refresh(s.ideal), 0)
	s.parked, s.branching = nil, true
}

func (s *Search) stopped(ctx context.Context) bool { return s.outgrown.Load() || ctx.Err() != nil }

// postpone queues a node.
func (s *Search) postpone(path *singleobj.Path, open openings, depth int) {
	if len(open) == 0 {
		return
	}
	t := &task{path: path, open: slices.Clone(open), gap: open.gap(s.guess.Scale), depth: depth}
	for k := range s.guess.Scale {
		t.place = append(t.place, s.place(open[0].corner, k))
	}
	s.queue.push(t)
}

// place returns coordinate k of a corner, such that the front is about the unit box.
func (s *Search) place(c *archive.LocalUpperBound, k int) float64 {
	const beyondTheFront = 1.5
	if math.IsInf(c.Apex[k], 1) {
		return beyondTheFront
	}
	return (c.Apex[k] - s.guess.Ideal[k]) / s.guess.Scale[k]
}

func (s *Search) distance(a, b *archive.LocalUpperBound) float64 {
	sum := 0.0
	for k := range a.Apex {
		sum += math.Abs(s.place(a, k) - s.place(b, k))
	}
	return sum
}

// abandon leaves a corner open for good. It counts in the gap.
func (s *Search) abandon(o opening) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.abandoned = append(s.abandoned, o)
}

// Outgrown reports whether a point has exceeded the guess's Ceiling.
func (s *Search) Outgrown() bool { return s.outgrown.Load() }

// Points returns the nondominated points so far.
func (s *Search) Points() []*front.Point { return s.archive.Points() }

// Len returns their number.
func (s *Search) Len() int { return s.archive.Len() }

// Gap returns what is proven so far, relative to the given scale: for every
// feasible point y the archive holds one at or below y + Gap*scale.
func (s *Search) Gap(scale []float64) float64 {
	gap := archive.Rescale(s.guess.Tolerance, s.guess.Scale, scale)
	s.eachOpen(func(open openings) { gap = max(gap, open.gap(scale)) })
	return gap
}

// eachOpen visits the live corners of each unfinished node, and then the parked and abandoned ones.
func (s *Search) eachOpen(visit func(openings)) {
	s.mutex.Lock()
	tasks, others := s.queue.unfinished(), slices.Concat(s.parked, s.abandoned)
	s.mutex.Unlock()
	var open openings
	for _, t := range tasks {
		open = append(open[:0], t.open...).refresh(s.ideal)
		visit(open)
	}
	visit(others.refresh(s.ideal))
}
