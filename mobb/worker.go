package mobb

import (
	"cmp"
	"context"
	"slices"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/engine/archive"
	"github.com/pareto-minlp/pareto/singleobj"
)

const (
	// A worker spends leastPatience probes on a task, and more as the run gets
	// older, before it returns the parts whose gap has become small. Staying
	// saves work; leaving keeps the front evenly good.
	leastPatience, patienceShare = 32, 2
	// longestQueue is the number of waiting tasks beyond which the search stays depth-first.
	// Below the root it is shorter, since such a task holds the bounds of most variables.
	longestQueue, longestQueueBelowRoot = 50_000, 2000
	// deepestTask limits the recursion, since integers without bounds make a tree endless.
	deepestTask = 1000
	// widestGroup is the share of the front across which corners need much the same branchings.
	widestGroup = 0.1
)

// worker explores subtrees depth-first with a relaxation of its own.
type worker struct {
	*Search
	id         int
	relaxation *singleobj.Relaxation
	precision  float64 // of the cuts, in units of the scale

	probes int
	// Of the current task: the probes before it, its depth, and the gap at which its level ends.
	earlier, depth int
	floor          float64
	// trial is set within a neighbourhood search, which proves nothing and ends when its nodes are spent.
	trial      bool
	trialNodes int

	dives, roundings, shrinks singleobj.Schedule
	caps                      []singleobj.Schedule // by objective

	spare          []openings
	lastCorner     *archive.LocalUpperBound
	lastNeighbours []*front.Point
}

// node is the part of the current node that the relaxation does not hold.
type node struct {
	open  openings
	depth int // the number of branchings on variables above it

	capped bool                     // the targets have been propagated
	focus  *archive.LocalUpperBound // the corner that was probed last
	bound  float64                  // what that proved
	rounds int                      // of cuts that an integral solution has asked for since the focus moved
	// branch led here. It is cleared once its gain is known.
	branch singleobj.Branch
	split  singleobj.Split // to be taken next
}

func newWorker(s *Search, id int) *worker {
	return &worker{
		Search:     s,
		id:         id,
		caps:       make([]singleobj.Schedule, len(s.guess.Scale)),
		relaxation: s.core.NewRelaxation(s.guess.Scale),
		precision:  cmp.Or(cutShare*s.guess.Tolerance, exactPrecision),
	}
}

func (w *worker) run(ctx context.Context, t *task) {
	w.earlier, w.depth, w.floor = w.probes, t.depth, floorOf(levelOf(t.gap))
	if w.relaxation.Restore(t.path) {
		w.explore(ctx, node{open: t.open, depth: t.depth})
	}
	w.core.Subproblems.Add(int64(w.probes - w.earlier))
}

// explore bounds a node and, unless that fathoms it, explores its children.
// It leaves the relaxation's bounds and the caller's openings as they were.
func (w *worker) explore(ctx context.Context, n node) {
	mark := w.relaxation.Mark()
	n.open = append(w.spareOpenings(), n.open...).refresh(w.ideal)
	switch w.decide(ctx, &n) {
	case fathom:
	case postpone:
		w.postpone(w.relaxation.Save(), n.open, n.depth)
	case restart:
		w.explore(ctx, node{open: n.open})
	case splitObjectives:
		low, high := n.open.halve(w.place)
		w.explore(ctx, node{open: low, depth: n.depth, focus: n.focus})
		w.explore(ctx, node{open: high, depth: n.depth, focus: n.focus})
	case splitVariable:
		w.branch(ctx, n)
	}
	w.relaxation.Undo(mark)
	w.spare = append(w.spare, n.open)
}

// verdict is what is to be done with a node.
type verdict int

const (
	undecided verdict = iota
	fathom
	postpone
	restart
	splitObjectives
	splitVariable
)

func (w *worker) decide(ctx context.Context, n *node) verdict {
	switch {
	case len(n.open) == 0:
		return fathom
	case w.trial:
		if w.trialNodes--; w.trialNodes < 0 || w.stopped(ctx) {
			return fathom
		}
	case w.shouldYield(ctx, n):
		return postpone
	}
	w.core.Nodes.Add(1)
	v := w.bound(ctx, n)
	if v == splitVariable && !w.branching {
		w.park(n.open)
		return fathom
	}
	if v == splitVariable && n.depth == 0 && w.scattered(n.open) {
		return splitObjectives
	}
	if v == splitVariable && n.depth == 0 && w.lastChance(ctx, n) {
		return restart
	}
	if v == splitVariable && !w.core.Form.Convex() && !w.core.AssumeConvex {
		return w.shrink(ctx, n)
	}
	return v
}

// scattered reports whether corners of a front in the plane lie too far apart to share a tree.
func (w *worker) scattered(open openings) bool {
	_, width := open.widest(w.place)
	return len(w.caps) == 2 && width > widestGroup
}

// shouldYield reports whether a node had better go back to the queue: the run is
// over, the node is very deep, another worker has nothing to do, or its gap is no
// longer among the largest.
func (w *worker) shouldYield(ctx context.Context, n *node) bool {
	return w.stopped(ctx) || n.depth-w.depth > deepestTask ||
		w.probes > w.earlier && w.queue.length.Load() < w.queue.idle.Load() ||
		w.impatient(n) && n.open.gap(w.guess.Scale) < w.floor
}

func (w *worker) impatient(n *node) bool {
	longest := int64(longestQueue)
	if n.depth > 0 {
		longest = longestQueueBelowRoot
	}
	return w.probes-w.earlier >= leastPatience+w.earlier/patienceShare && w.queue.length.Load() < longest && !w.core.Frugal.Load()
}

// shed returns to the queue the corners of a root node whose gap has become
// small, so that it does not finish one part of the front before it starts the next.
func (w *worker) shed(n *node) {
	var small openings
	n.open = slices.DeleteFunc(n.open, func(o opening) bool {
		isSmall := o.gap(w.guess.Scale) < w.floor
		if isSmall {
			small = append(small, o)
		}
		return isSmall
	})
	if small != nil {
		w.postpone(w.relaxation.Save(), small, 0)
	}
}

// branch explores both sides of the node's split, first the one that the
// points around its focus are on.
func (w *worker) branch(ctx context.Context, n node) {
	split, votes := n.split, 0
	for _, p := range w.neighbours(n.focus) {
		if split[0].Admits(p) {
			votes++
		} else {
			votes--
		}
	}
	if votes < 0 {
		split[0], split[1] = split[1], split[0]
	}
	if n.depth == 0 {
		w.relaxation.Save() // most variables are fixed by now, and the paths below can share that
	}
	n.depth, n.rounds, n.capped = n.depth+1, 0, false
	mark := w.relaxation.Mark()
	for _, n.branch = range split {
		if w.relaxation.Narrow(n.branch.Change) {
			w.explore(ctx, n)
		}
		w.relaxation.Undo(mark)
	}
}

func (w *worker) spareOpenings() openings {
	if len(w.spare) == 0 {
		return nil
	}
	last := len(w.spare) - 1
	open := w.spare[last]
	w.spare = w.spare[:last]
	return open[:0]
}
