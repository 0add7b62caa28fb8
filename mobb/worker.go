package mobb

import (
	"cmp"
	"context"
	"slices"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/engine/archive"
	"github.com/pareto-minlp/pareto/internal/engine/compact"
	"github.com/pareto-minlp/pareto/internal/engine/node"
	"github.com/pareto-minlp/pareto/internal/engine/schedule"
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
	// widestGroup is the share of the front across which zones need much the same branchings.
	widestGroup = 0.1
)

// worker explores subtrees depth-first.
type worker struct {
	*search
	exchange
	node      *node.Node // or nil until the first task
	current   *subproblem
	pace      schedule.Pace
	precision float64           // of the cuts, in units of the scale
	refiner   *singleobj.Solver // for eager refinement

	localSolves schedule.Backoff // of the integral solutions of a nonconvex form
	compact     *compact.Tree    // or nil until it is needed
	deepening   deepening

	probes     int
	lastEffort int // of a coarse search
	// Of the current task: the probes before it, its depth, and the gap at which its level ends.
	earlier, depth int
	floor          float64
	branching      bool // in the second round
	advanced       bool // by a probe or a point
	// nested is set within the tree of a heuristic, which proves nothing and ends when its nodes are spent.
	nested      bool
	nestedNodes int
	latest      *front.Point // that this worker has added

	// clipped, if not nil, stands in for the target of lastClipped.
	clipped     []float64
	lastClipped *archive.LocalUpperBound

	spare          []region
	lastUpper      *archive.LocalUpperBound
	lastNeighbours []*front.Point
}

// subproblem is the part of a node that lies in objective space. The worker's node.Node holds the rest.
type subproblem struct {
	open  region
	depth int // the number of branchings on variables above it

	propagated bool                     // the objective caps have been propagated
	searched   bool                     // the heuristics have had their turn
	focus      *archive.LocalUpperBound // of the zone that was probed last
	bound      float64                  // what that proved
	// branch led here. It is cleared once its gain is known.
	branch node.Branch
	split  node.Split // to be taken next
}

func newWorker(s *search, id int) *worker {
	return &worker{
		search: s, exchange: exchange{id: id, view: s.archive.View()}, node: s.nodes[id],
		precision: cmp.Or(cutShare*s.advance(), exactPrecision), refiner: s.solver.Fork(),
	}
}

func (w *worker) run(ctx context.Context, t *task) {
	if w.node == nil {
		w.node = w.core.NewNode(w.start.Scale)
		w.nodes[w.id] = w.node
	}
	w.earlier, w.depth, w.branching, w.floor, w.advanced = w.probes, t.depth, t.branching, floorOf(levelOf(t.gap)), false
	if w.node.Restore(ctx, t.path) {
		w.explore(ctx, subproblem{open: t.open, depth: t.depth})
	}
	w.core.Subproblems.Add(int64(w.probes - w.earlier))
}

// explore bounds a node and, unless that fathoms it, explores its children.
// It leaves the box and the caller's region as they were.
func (w *worker) explore(ctx context.Context, p subproblem) {
	mark := w.node.Mark()
	p.open = append(w.spareRegion(), p.open...).refresh(w.view, w.ideal)
	switch w.decide(ctx, &p) {
	case fathom:
		w.checkFathoming(&p)
	case postpone:
		w.postpone(w.node.Save(), p.open, p.depth)
	case restart:
		w.explore(ctx, subproblem{open: p.open})
	case splitObjectives:
		low, high := p.open.halve(w.place)
		w.explore(ctx, subproblem{open: low, depth: p.depth, focus: p.focus})
		w.explore(ctx, subproblem{open: high, depth: p.depth, focus: p.focus})
	case splitVariable:
		w.branch(ctx, p)
	}
	w.node.Undo(mark)
	w.spare = append(w.spare, p.open)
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

func (w *worker) decide(ctx context.Context, p *subproblem) verdict {
	switch {
	case len(p.open) == 0:
		return fathom
	case w.nested:
		if w.nestedNodes--; w.nestedNodes < 0 || w.stopped(ctx) {
			return fathom
		}
	case w.shouldYield(ctx, p):
		return postpone
	}
	w.core.Nodes.Add(1)
	w.current, w.node.Visit = p, node.Visit{Tree: w, Pace: &w.pace, Root: p.depth == 0, Nested: w.nested, Precision: w.precision}
	switch v := w.bound(ctx, p); {
	case v != splitVariable:
		return v
	case !w.branching && p.depth == 0 && !w.deepening.cheap:
		w.outbox.deferred = append(w.outbox.deferred, p.open...)
		return p.close()
	case p.depth == 0 && w.scattered(p.open):
		return splitObjectives
	case p.depth == 0 && w.searchBeforeTree(ctx, p):
		return restart
	case w.integral && fitsCompact(w.node.Form, w.node.Box.Lower, w.node.Box.Upper):
		return w.searchCompact(ctx, p)
	}
	v := w.tighten(ctx, p)
	w.node.Leave(v == fathom)
	return v
}

// stopped reports whether the search is over, or the heuristic that this worker is in has had its allowance.
// It is also where the worker hears from the others.
func (w *worker) stopped(ctx context.Context) bool {
	w.keepInTouch()
	return w.over(ctx) || w.node.Spent() || w.tired()
}

// tired reports whether the trees of a coarse search have had their effort, and then ends the search. A proof that is slow must not keep the points coarse.
func (w *worker) tired() bool {
	const least, growth = 10_000_000, 2
	if !w.coarse || !w.branching {
		return false
	}
	if w.lastEffort = cmp.Or(w.lastEffort, least+growth*w.node.Effort()); w.node.Effort() <= w.lastEffort {
		return false
	}
	w.hopeless = true
	return true
}

// close leaves the subproblem no zone.
func (p *subproblem) close() verdict {
	p.open = p.open[:0]
	return fathom
}

// tighten runs the costly propagators on a node that is to be split, and bounds it again after each turn. A heuristic does without.
func (w *worker) tighten(ctx context.Context, p *subproblem) verdict {
	v := splitVariable
	for v == splitVariable && !w.nested {
		changed, feasible := w.node.Tighten(ctx)
		if !feasible {
			return p.close()
		}
		if !changed {
			break
		}
		w.node.Refinements = 0
		v = w.bound(ctx, p)
	}
	return v
}

// scattered reports whether zones lie too far apart to share a tree.
func (w *worker) scattered(open region) bool {
	_, width := open.widest(w.place)
	if w.integral {
		return width > compactSpread*open.farthestReaching().reach
	}
	return len(w.start.Scale) == 2 && width > widestGroup
}

// shouldYield reports whether a node had better go back to the queue: the run is
// over, the node is very deep, another worker has nothing to do, or its gap is no
// longer among the largest.
func (w *worker) shouldYield(ctx context.Context, p *subproblem) bool {
	return w.stopped(ctx) || p.depth-w.depth > deepestTask ||
		w.advanced && w.othersNeedWork() ||
		w.impatient(p) && p.open.gap(w.start.Scale) < w.floor
}

func (w *worker) impatient(p *subproblem) bool {
	longest := longestQueue
	if p.depth > 0 {
		longest = longestQueueBelowRoot
	}
	return w.probes-w.earlier >= leastPatience+w.earlier/patienceShare && w.queueLength() < longest && !w.core.DepthFirst.Load()
}

// postponeSmall returns to the queue the zones of a root node whose gap has become
// small, so that it does not finish one part of the front before it starts the next.
func (w *worker) postponeSmall(p *subproblem) {
	var small region
	p.open = slices.DeleteFunc(p.open, func(z zone) bool {
		isSmall := z.gap(w.start.Scale) < w.floor
		if isSmall {
			small = append(small, z)
		}
		return isSmall
	})
	if small != nil {
		w.postpone(w.node.Save(), small, 0)
	}
}

// branch explores both sides of the node's split, first the one that the
// points around its focus are on.
func (w *worker) branch(ctx context.Context, p subproblem) {
	if w.node.Hopeless(p.split) {
		w.core.Stall(w.node)
		w.hopeless = true
	}
	split, votes := p.split, 0
	for _, point := range w.neighbours(p.focus) {
		if split[0].Admits(point) {
			votes++
		} else {
			votes--
		}
	}
	if votes < 0 {
		split[0], split[1] = split[1], split[0]
	}
	if p.depth == 0 {
		w.node.Save() // most variables are fixed by now, and the paths below can share that
	}
	p.depth, p.propagated, p.searched = p.depth+1, false, false
	mark := w.node.Mark()
	for _, p.branch = range split {
		if w.node.Narrow(ctx, p.branch.Change) {
			w.explore(ctx, p)
		}
		w.node.Undo(mark)
	}
}

func (w *worker) spareRegion() region {
	if len(w.spare) == 0 {
		return nil
	}
	last := len(w.spare) - 1
	open := w.spare[last]
	w.spare = w.spare[:last]
	return open[:0]
}
