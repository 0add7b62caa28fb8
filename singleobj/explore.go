package singleobj

import (
	"context"
	"math"
)

// explore raises the bound of the current node, and returns its split unless
// nothing more can be done with it.
func (t *search) explore(ctx context.Context, n *openNode) (split Split, open bool) {
	t.Enter(t.nodes == 1)
	heuristics := t.dueHeuristics()
	var shrinking shrinking
	defer func() { shrinking.record(t, !open) }()
	for round, leafRounds := 0, 0; ; round++ {
		unscaled := math.IsInf(n.bound, -1) && t.best == nil
		switch outcome := t.raise(ctx, n, round); {
		case outcome == CutOff || ctx.Err() != nil:
			return Split{}, false
		case outcome == Unbounded:
			return t.escape(ctx, n)
		case outcome == Unknown:
			// Enumeration does without the relaxation.
			if split, open = t.Unfixed(); !open {
				t.settles(ctx, n)
			}
			return split, open
		case unscaled && round == 0:
			continue // now that there is a value for the precision to refer to
		case !t.fixByCutoff():
			n.bound = math.Inf(1)
			return Split{}, false
		case t.Stale():
			continue
		}
		_, fractional := t.Fractional()
		if !fractional && t.settles(ctx, n) {
			return Split{}, false
		}
		spatial, gain, violated := t.Spatial(t.precision(n.bound), t.best)
		if !fractional && !(violated && (gain > 0 || leafRounds >= SpatialLeafRounds)) {
			if leafRounds++; leafRounds > MostLeafRounds || !t.CutAll() {
				return t.Unfixed()
			}
			continue
		}
		if len(heuristics) > 0 && (fractional || t.nodes == 1 || t.integer[spatial[0].Variable]) {
			heuristics[0](ctx)
			heuristics = heuristics[1:]
			continue
		}
		if shrinking.due(t) {
			if !shrinking.run(ctx, t, n) {
				return Split{}, false
			}
			continue
		}
		if !fractional || violated && t.Outranks(spatial) {
			return spatial, true
		}
		split, beyond := t.choose(t.cutoff())
		if math.IsInf(beyond, -1) {
			return split, true
		}
		if t.tree.discard(beyond); !t.Narrow(split[0].Change) {
			n.bound = math.Inf(1)
			return Split{}, false
		}
	}
}

// raise solves the relaxation of the node, and raises its bound.
func (t *search) raise(ctx context.Context, n *openNode, round int) (outcome Outcome) {
	if t.steers() && !t.newCuts && round < MostLeafRounds {
		outcome = t.Steer(ctx, t.cutoff(), t.precision(n.bound))
	} else {
		outcome = t.Tighten(ctx, t.cutoff(), t.precision(n.bound))
	}
	if round == 0 {
		t.Learn(n.branch, t.bound-n.bound)
	}
	n.bound = max(n.bound, t.bound)
	return outcome
}

// fixByCutoff fixes variables by their reduced costs. It returns false if nothing is left.
func (t *search) fixByCutoff() bool {
	leastRise, feasible := t.FixByReducedCost(t.cutoff() - t.bound)
	if leastRise < math.MaxFloat64 {
		t.tree.discard(max(t.bound+leastRise, t.beyondCutoff()))
	}
	return feasible
}

// escape deals with a node whose relaxation is unbounded. Ordered sets can bound
// what the relaxation does not, so with those the search is unbounded only once
// they are decided and the node has a solution.
func (t *search) escape(ctx context.Context, n *openNode) (split Split, open bool) {
	if split, open = t.openSet(); open {
		return split, true
	}
	if t.unbounded = true; len(t.form.Sets) > 0 {
		anything := newSearch(t.core, t.Relaxation, Problem{Weights: make([]float64, len(t.Weights))})
		t.Weigh(anything.Weights, t.Caps, t.Leeway)
		anything.branchAndCut(ctx, t.Save(), math.Inf(-1))
		t.Weigh(t.Weights, t.Caps, t.Leeway)
		if t.unbounded = anything.best != nil; math.IsInf(anything.result(math.Inf(1)).Bound, 1) {
			n.bound = math.Inf(1)
		}
	}
	return Split{}, false
}

// settles takes the point of the relaxation's solution, and reports whether that finishes the node.
func (t *search) settles(ctx context.Context, n *openNode) bool {
	point := t.Point(ctx, t.bound+t.precision(n.bound))
	if t.offer(point); t.Exhausted(point) {
		n.bound = math.Inf(1)
		return true
	}
	return n.bound > t.cutoff()
}
