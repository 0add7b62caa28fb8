package mobb

import (
	"context"
	"math"

	"github.com/pareto-minlp/pareto/internal/engine/archive"
	"github.com/pareto-minlp/pareto/singleobj"
)

const (
	// cutShare is the share of the tolerance that the cuts may leave open.
	cutShare = 0.3
	// exactPrecision takes its place if the front is to be exact.
	exactPrecision = 1e-5
)

// bound probes the node's corners one at a time until all are closed or there
// is a reason to branch. Below the root the first corner that stays open is such
// a reason: the others go to the children unprobed, since most close on the way.
func (w *worker) bound(ctx context.Context, n *node) verdict {
	for {
		n.open = n.open.refresh(w.ideal)
		if n.depth == 0 && !w.branching && w.impatient(n) {
			w.shed(n)
		}
		switch stopped := w.stopped(ctx); {
		case len(n.open) == 0 || stopped && w.trial:
			return fathom
		case stopped:
			return postpone
		case len(n.open) > w.groupSize:
			return splitObjectives
		}
		if !n.capped && !w.capObjectives(n) {
			return fathom
		}
		decisive := w.moveFocus(n)
		v := undecided
		switch outcome := w.probe(ctx, n); {
		case outcome == singleobj.Solved:
			v = w.inspect(ctx, n, decisive)
		case outcome != singleobj.CutOff && !w.stopped(ctx):
			v = w.enumerate(ctx, n)
		}
		if v != undecided {
			return v
		}
	}
}

// capObjectives propagates that no objective may exceed all of the node's targets.
// It returns false if nothing is left.
func (w *worker) capObjectives(n *node) bool {
	n.capped = true
	for k := range w.caps {
		if n.depth > 0 && !w.caps[k].Due() {
			continue
		}
		before := w.relaxation.Mark()
		feasible := w.relaxation.Cap(k, n.open.highest(k))
		if w.caps[k].Record(!feasible || w.relaxation.FixedSince(before)); !feasible {
			return false
		}
	}
	return true
}

// moveFocus picks the corner to probe: the same one while it is open, and then
// its nearest neighbour, which takes few pivots. The root probes every corner
// before it branches for the deepest; decisive reports that it may.
func (w *worker) moveFocus(n *node) (decisive bool) {
	var next *archive.LocalUpperBound
	nearest := math.Inf(1)
	for i := range n.open {
		o := &n.open[i]
		if n.focus == nil || n.depth == 0 && o.probed {
			continue
		}
		if o.corner == n.focus {
			return n.depth > 0
		}
		if distance := w.distance(o.corner, n.focus); next == nil || distance < nearest {
			next, nearest = o.corner, distance
		}
	}
	decisive = n.depth > 0
	if next == nil {
		deepest := n.open.farthestReaching()
		next, decisive = deepest.corner, decisive || deepest.probed
	}
	if next != n.focus {
		n.focus, n.rounds, n.branch = next, 0, singleobj.Branch{}
	}
	return decisive
}

// probe solves the relaxation for the target of the focus. The duals give a
// half-space for the node's bound set, which closes corners and fixes variables.
// The outcome is Solved if the relaxation has a solution that reaches the target,
// and CutOff if that is disproved or the solution has been fixed away.
func (w *worker) probe(ctx context.Context, n *node) singleobj.Outcome {
	r := w.relaxation
	w.probes++
	r.Enter(n.depth == 0)
	r.Aim(n.focus.Target)
	outcome := r.Tighten(ctx, 0, w.precision)
	r.Learn(n.branch, r.Bound()-n.bound)
	n.branch, n.bound = singleobj.Branch{}, r.Bound()
	if outcome == singleobj.Unknown || outcome == singleobj.Unbounded {
		return outcome
	}
	if math.IsInf(n.bound, 1) {
		n.open = n.open[:0]
		return singleobj.CutOff
	}
	wall := &halfSpace{normal: r.Normal(), anchor: n.focus.Target, height: n.bound}
	var deepest float64
	if n.open, deepest = n.open.restrict(wall); len(n.open) == 0 {
		return singleobj.CutOff
	}
	if _, feasible := r.FixByReducedCost(deepest); !feasible {
		n.open = n.open[:0]
		return singleobj.CutOff
	}
	if r.Stale() {
		return singleobj.CutOff
	}
	return outcome
}

// inspect deals with a solution of the relaxation that reaches the target of the focus.
func (w *worker) inspect(ctx context.Context, n *node, decisive bool) verdict {
	var fractional bool
	n.split, fractional = w.relaxation.Fractional()
	if changed := w.findPoint(ctx, n, fractional); changed {
		return undecided
	}
	switch {
	case !fractional:
		return w.harvest(ctx, n, decisive)
	case decisive && w.roundsInto(ctx, n):
		return undecided
	case decisive:
		if split, _, violated := w.relaxation.Spatial(w.precision); violated && w.relaxation.Outranks(split) {
			n.split = split
		}
		return splitVariable
	}
	n.open.markProbed(n.focus)
	return undecided
}

// harvest takes the point of an integral solution. That normally enters the
// focus, and probing its successors traces this convex piece of the front. If it
// falls short, the relaxation needs cuts, or else another branching.
func (w *worker) harvest(ctx context.Context, n *node, decisive bool) verdict {
	r := w.relaxation
	point := r.Point(ctx, w.worthwhile())
	// On a continuous front, points that barely enter a corner could go on for ever.
	if w.core.Form.Discrete || r.Value(point) <= w.worthwhile() {
		w.add(ctx, point)
	}
	if r.Exhausted(point) {
		return fathom
	}
	if split, gain, violated := r.Spatial(w.precision); violated && n.focus.Live() && (gain > 0 || n.rounds >= singleobj.SpatialLeafRounds) {
		if n.split = split; decisive {
			return splitVariable
		}
		n.open.markProbed(n.focus)
		return undecided
	}
	if n.rounds++; !n.focus.Live() || n.rounds <= singleobj.MostLeafRounds && r.CutAll() {
		return undecided
	}
	return w.enumerate(ctx, n)
}

// enumerate goes on where the relaxation is of no more help: it branches while
// it can, and then evaluates the one assignment of the integers that is left.
func (w *worker) enumerate(ctx context.Context, n *node) verdict {
	r := w.relaxation
	var found bool
	if n.split, found = r.Unfixed(); found {
		return splitVariable
	}
	if w.core.Form.Discrete {
		point := r.Point(ctx, math.MaxFloat64)
		if w.add(ctx, point); r.Exhausted(point) {
			return fathom
		}
	}
	w.giveUp(n)
	return undecided
}

// giveUp takes the focus out of the node without a proof.
func (w *worker) giveUp(n *node) {
	if i := n.open.index(n.focus); i >= 0 {
		if !w.trial {
			w.abandon(n.open[i])
		}
		n.open = n.open.without(i)
	}
}
