package mobb

import (
	"cmp"
	"context"
	"math"
	"os"
	"strconv"

	"github.com/pareto-minlp/pareto/internal/front"
	"github.com/pareto-minlp/pareto/internal/singleobj"
)

func knob(name string, v float64) float64 {
	if s := os.Getenv(name); s != "" {
		v, _ = strconv.ParseFloat(s, 64)
	}
	return v
}

var (
	kGroup    = int(knob("GROUP", 16))
	kEager    = knob("EAGER", 0) > 0
	kCut      = int(knob("CUT", 1))
	kDensity  = knob("DENS", 0.3)
	kPrec     = knob("PREC", 0.1)
	kPatience = int(knob("PAT", 256))
	kWidth    = knob("WIDTH", 0)
	kDive     = knob("DIVE", 1) > 0
	kFocus    = int(knob("FOCUS", 0))
)

func init() { singleobj.DeadEnds = int(knob("DEAD", 8)) }

const (
	// exactPrecision is the precision of the cuts, relative to the scale, if the front is to be exact.
	exactPrecision = 1e-5
	// longestQueue is the number of waiting tasks beyond which the search stays depth-first.
	longestQueue = 100_000
)

// worker explores subtrees depth-first with a relaxation of its own.
type worker struct {
	*Search
	relaxation        *singleobj.Relaxation
	precision         float64
	solves            int // in the current task
	spare             []openings
	level, leafRounds int
}

// node is the part of the current node that the relaxation does not hold.
type node struct {
	open  openings
	depth int
	// The branch that led here, and the corner and bound that it was chosen for.
	branch singleobj.Branch
	focus  *front.Corner
	bound  float64
}

func newWorker(s *Search) *worker {
	return &worker{
		Search:     s,
		relaxation: singleobj.NewRelaxation(s.problem.Form, s.problem.Scale),
		precision:  cmp.Or(kPrec*s.problem.Tolerance, exactPrecision),
	}
}

func (w *worker) run(ctx context.Context, t *task) {
	w.solves, w.level = 0, levelOf(t.gap)
	if w.relaxation.Restore(t.path) {
		w.explore(ctx, node{open: t.open, depth: t.depth})
	}
}

// explore bounds a node and, unless that fathoms it, explores its children.
func (w *worker) explore(ctx context.Context, n node) {
	n.open = append(w.borrow(), n.open...).refresh(w.ideal)
	defer func() { w.spare = append(w.spare, n.open) }()
	if len(n.open) == 0 {
		return
	}
	if w.shouldPostpone(ctx, n.open) {
		w.postpone(w.relaxation.Save(), n.open, n.depth)
		return
	}
	w.nodes.Add(1)
	mark := w.relaxation.Mark()
	defer w.relaxation.Undo(mark)
	switch verdict, split := w.bound(ctx, &n); verdict {
	case splitObjectives:
		low, high := n.open.halve(w.place)
		w.explore(ctx, node{open: low, depth: n.depth})
		w.explore(ctx, node{open: high, depth: n.depth})
	case splitVariable:
		w.branch(ctx, n, split)
	case stopped:
		w.postpone(w.relaxation.Save(), n.open, n.depth)
	case fathomed:
	}
}

func (w *worker) borrow() openings {
	if len(w.spare) == 0 {
		return nil
	}
	last := len(w.spare) - 1
	open := w.spare[last]
	w.spare = w.spare[:last]
	return open[:0]
}

func (w *worker) branch(ctx context.Context, n node, split singleobj.Split) {
	for i := range n.open {
		n.open[i].probed = false
	}
	n.depth++
	mark := w.relaxation.Mark()
	for _, n.branch = range split {
		if w.relaxation.Narrow(n.branch.Change) {
			w.explore(ctx, n)
		}
		w.relaxation.Undo(mark)
	}
}

// shouldPostpone reports whether a node had better go back to the queue: the run is
// over, another worker has nothing to do, or much larger gaps wait elsewhere.
func (w *worker) shouldPostpone(ctx context.Context, open openings) bool {
	switch waiting := w.queue.length.Load(); {
	case ctx.Err() != nil:
		return true
	case w.solves == 0:
		return false
	case waiting < w.queue.idle.Load():
		return true
	case w.solves < kPatience || waiting > longestQueue:
		return false
	}
	return levelOf(open.gap(w.problem.Scale)) > w.level
}

// verdict is what is to be done with a node.
type verdict int

const (
	fathomed verdict = iota
	splitObjectives
	splitVariable
	stopped
	undecided
)

// bound probes the node's corners, one at a time, until all are closed or there is a reason to branch.
func (w *worker) bound(ctx context.Context, n *node) (verdict, singleobj.Split) {
	var split singleobj.Split
	for rounds := 0; ; rounds++ {
		if n.open = n.open.refresh(w.ideal); len(n.open) == 0 {
			return fathomed, split
		}
		if ctx.Err() != nil {
			return stopped, split
		}
		if w.wide(n, rounds) {
			return splitObjectives, split
		}
		focus, last := w.chooseFocus(n, rounds)
		if focus != n.focus {
			w.leafRounds = 0
		}
		r := w.relaxation
		r.Aim(focus.Target)
		w.solves++
		cutoff := 0.0
		outcome := r.Tighten(ctx, cutoff, w.precision)
		if rounds == 0 && focus == n.focus {
			r.Learn(n.branch, r.Bound()-n.bound)
		}
		n.focus, n.bound = focus, r.Bound()
		if math.IsInf(n.bound, 1) {
			return fathomed, split
		}
		h := &halfSpace{normal: make([]float64, len(focus.Target)), anchor: focus.Target, height: n.bound}
		r.Normal(h.normal)
		n.open = n.open.restrict(h)
		if len(n.open) == 0 {
			return fathomed, split
		}
		if outcome == singleobj.Unknown || outcome == singleobj.Unbounded {
			if ctx.Err() == nil {
				w.giveUp(n)
			}
			continue
		}
		if _, feasible := r.FixByReducedCost(n.open.deepest(h)); !feasible {
			return fathomed, split
		}
		if outcome == singleobj.CutOff || r.Stale() {
			continue
		}
		split, fractional := r.Fractional()
		if fractional {
			if last {
				return splitVariable, split
			}
			for i := range n.open {
				if n.open[i].corner == focus {
					n.open[i].probed = true
				}
			}
			if n.depth == 0 && kDive {
				if p := r.Dive(ctx, (1-kDensity)*w.problem.Tolerance, w.precision); p != nil {
					w.archive.Add(p)
				}
			}
			continue
		}
		point := r.Point(ctx, w.precision*8)
		if point != nil {
			w.archive.Add(point)
		}
		if r.Exhausted(point) {
			return fathomed, split
		}
		if !focus.Live() && point != nil && (w.problem.Tolerance == 0 || w.advances(point, focus)) {
			continue
		}
		if w.leafRounds++; w.leafRounds < singleobj.MostLeafRounds && r.CutAll() {
			continue
		}
		if split, ok := r.Unfixed(); ok {
			return splitVariable, split
		}
		w.giveUp(n)
	}
}

func (w *worker) advances(p *front.Point, c *front.Corner) bool { return true }

func (w *worker) giveUp(n *node) {
	for i, o := range n.open {
		if o.corner == n.focus {
			w.abandon(o)
			n.open = n.open.without(i)
			return
		}
	}
}

func (w *worker) wide(n *node, rounds int) bool {
	if len(n.open) < 2 {
		return false
	}
	if kWidth > 0 {
		_, spread := n.open.spread(w.place)
		reach := 0.0
		for _, o := range n.open {
			reach = max(reach, o.reach)
		}
		if spread > kWidth*(reach+w.problem.Tolerance) {
			return true
		}
	}
	return len(n.open) > kGroup
}

func (w *worker) chooseFocus(n *node, rounds int) (focus *front.Corner, last bool) {
	eager := n.depth == 0 || kEager
	best := -1
	for i := range n.open {
		o := &n.open[i]
		if eager && o.probed {
			continue
		}
		if o.corner == n.focus && (kFocus == 0 || rounds > 0) {
			return o.corner, !eager
		}
		if best < 0 || o.reach > n.open[best].reach {
			best = i
		}
	}
	if best >= 0 {
		return n.open[best].corner, !eager
	}
	best = 0
	for i := range n.open {
		if n.open[i].reach > n.open[best].reach {
			best = i
		}
	}
	return n.open[best].corner, true
}
