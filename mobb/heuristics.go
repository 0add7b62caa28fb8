package mobb

import (
	"cmp"
	"context"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/engine/archive"
	"github.com/pareto-minlp/pareto/refine"
	"github.com/pareto-minlp/pareto/singleobj"
)

const (
	// leastAdvance is the share of the tolerance by which a point must get
	// beyond a corner to be worth the corners that it creates. Points are cheaper
	// than nodes, and denser points let weaker bounds close a corner.
	leastAdvance = 0.4
	// A point is nearly optimal for a corner if it attains boundShare of the
	// relaxation's bound, give or take nearlyOptimal times the tolerance.
	boundShare, nearlyOptimal = 0.9, 0.7
	// neighbourhoodNodes limits one neighbourhood search.
	neighbourhoodNodes = 100
)

// add offers a point to the archive and reports whether it was taken.
func (w *worker) add(ctx context.Context, p *front.Point) bool {
	if p == nil || !w.archive.Add(p) {
		return false
	}
	if w.eager {
		p = refine.Point(ctx, w.core.Solver(w.id), w.guess, p)
		w.archive.Add(p)
	}
	if !front.Below(p.Objectives, w.ceiling) {
		w.outgrown.Store(true)
		w.queue.close()
	}
	return true
}

// worthwhile is the largest distance from a target at which a point is taken.
func (w *worker) worthwhile() float64 { return (1 - leastAdvance) * w.guess.Tolerance }

// findPoint tries, once for each corner, to get beyond the focus without
// branching: with the integers of a neighbouring point, and at the root by a
// dive. It reports whether the relaxation or the corners have changed.
func (w *worker) findPoint(ctx context.Context, n *node, fractional bool) (changed bool) {
	if !n.focus.Claim() {
		return false
	}
	r, tolerance := w.relaxation, w.guess.Tolerance
	point := r.Borrow(ctx, w.neighbours(n.focus), n.bound+nearlyOptimal*tolerance)
	if r.Value(point) > min(w.worthwhile(), n.bound+nearlyOptimal*tolerance) {
		if !fractional {
			return false
		}
		if changed = n.depth == 0 && w.dives.Due(); changed {
			n.open.markProbed(n.focus)
			cutoff := min(w.worthwhile(), boundShare*n.bound+nearlyOptimal*tolerance, r.Value(point))
			var found *front.Point
			if !w.core.Form.Discrete {
				found = r.Rounded(ctx)
			}
			if r.Value(found) > cutoff+w.precision {
				found = r.Dive(ctx, cutoff, w.precision)
			}
			w.dives.Record(found != nil)
			point = cmp.Or(found, point)
		}
	}
	return r.Value(point) <= w.worthwhile() && w.add(ctx, point) || changed
}

// roundsInto reports whether rounding the solution of a node below the root gives
// a point. A relaxation that spends a leftover on a sliver of one variable after
// another would otherwise hide that point at the end of a long chain of branchings.
func (w *worker) roundsInto(ctx context.Context, n *node) bool {
	if n.depth == 0 || w.core.Form.Discrete || !w.roundings.Due() {
		return false
	}
	point := w.relaxation.Rounded(ctx)
	found := w.relaxation.Value(point) <= w.worthwhile() && w.add(ctx, point)
	w.roundings.Record(found)
	return found
}

// neighbours returns the points that define a corner. It remembers the last
// answer, since the focus seldom moves and the archive needs a lock.
func (w *worker) neighbours(c *archive.LocalUpperBound) []*front.Point {
	if c != w.lastCorner {
		w.lastCorner, w.lastNeighbours = c, w.archive.Neighbours(c)
	}
	return w.lastNeighbours
}

// lastChance looks harder for points before a root node branches, because a
// tree for corners that a point could have moved is many times too large. It
// reports whether a corner has moved.
func (w *worker) lastChance(ctx context.Context, n *node) bool {
	w.searchNeighbourhood(ctx, n)
	if !n.open.stale() && w.probe(ctx, n) == singleobj.Solved {
		w.add(ctx, w.relaxation.Dive(ctx, w.worthwhile(), w.precision))
	}
	return len(n.open) == 0 || n.open.stale()
}

// searchNeighbourhood explores a small tree in which the integers are fixed
// that the relaxation and all points around the node agree on (after Danna,
// Rothberg and Le Pape 2005).
func (w *worker) searchNeighbourhood(ctx context.Context, n *node) {
	var points []*front.Point
	for _, o := range n.open {
		points = append(points, w.archive.Neighbours(o.corner)...)
	}
	mark := w.relaxation.Mark()
	if w.relaxation.FixAgreed(points) {
		w.trial, w.trialNodes = true, neighbourhoodNodes
		w.explore(ctx, node{open: n.open, depth: 1, focus: n.focus})
		w.trial = false
	}
	w.relaxation.Undo(mark)
}
