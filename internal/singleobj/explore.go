package singleobj

import (
	"context"
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/front"
)

const (
	// divePeriod is the number of nodes between dives while there is no point.
	divePeriod = 100
	// nearlyOptimal is the relative gap at which heuristics have little left to find.
	nearlyOptimal = 0.01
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
		spatial, gain, violated := t.Spatial(t.best)
		if !fractional && !(violated && (gain > t.precision(n.bound) || leafRounds >= SpatialLeafRounds)) {
			if leafRounds++; leafRounds > MostLeafRounds || !t.CutAll() {
				return t.Unfixed()
			}
			continue
		}
		if len(heuristics) > 0 && (fractional || t.nodes == 1) {
			heuristics[0](ctx)
			heuristics = heuristics[1:]
			continue
		}
		if shrinking.due(t, n) {
			if !shrinking.run(ctx, t, n) {
				return Split{}, false
			}
			continue
		}
		if !fractional || violated && gain > 0.1*min(t.cutoff()-n.bound, front.ScaleOfValue(n.bound)) {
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
		t.tree.discard(t.bound + leastRise)
	}
	return feasible
}

// dueHeuristics returns the heuristics to run at the current node if it is fractional.
func (t *search) dueHeuristics() (due []func(context.Context)) {
	if t.nodes == 1 {
		due = append(due, func(ctx context.Context) { t.offer(t.Rounded(ctx)) })
	}
	if t.nodes == 1 || t.best == nil && t.nodes%divePeriod == 0 {
		due = append(due, func(ctx context.Context) {
			if t.value-t.bound > nearlyOptimal*front.ScaleOfValue(t.bound) {
				t.offer(t.Dive(ctx, t.cutoff(), t.precision(t.bound)))
			}
		})
	}
	if t.nodes == 1 && t.budget == 0 {
		due = append(due, func(ctx context.Context) {
			if t.best == nil {
				t.offer(t.pump(ctx, t.precision(t.bound)))
			}
		})
	}
	if t.nodes == 1 && t.budget == 0 && !t.form.Convex() && t.form.Mixed {
		due = append(due, func(ctx context.Context) {
			if _, fractional := t.Fractional(); t.best != nil {
				t.offer(t.multistart(ctx, t.best.Variables))
			} else if !fractional {
				t.offer(t.multistart(ctx, t.rounded()))
			}
		})
	}
	if t.nodes > t.nextSearch && slices.Contains(t.integer, true) {
		due = append(due, func(ctx context.Context) {
			if t.nodes > neighbourhoodPeriod || t.value-t.bound > nearlyOptimal*front.ScaleOfValue(t.bound) {
				t.searchNeighbourhood(ctx)
			}
		})
	}
	return due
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

// shrinking is the state of the bound tightening by optimization at one node.
type shrinking struct {
	asked, ran bool
	gap, lost  float64 // before the last round, and the share of the ranges that it took
}

// due reports whether to shrink the node: when the schedule says so, and again for as long as that pays.
func (s *shrinking) due(t *search, n *openNode) bool {
	if t.form.Convex() || t.assumed || t.NodeLimit > 0 && (t.best != nil || t.nodes < t.NodeLimit) {
		return false
	}
	if !s.asked {
		s.asked = true
		return t.nodes == 1 || t.shrinks.Due()
	}
	return s.lost > PayingShrinkage
}

// run returns false if nothing is left of the node.
func (s *shrinking) run(ctx context.Context, t *search, n *openNode) (feasible bool) {
	cutoff := t.cutoff()
	if !s.ran {
		s.ran, s.gap = true, cutoff-n.bound
	}
	t.tree.discard(math.Nextafter(cutoff, math.Inf(1)))
	if s.lost, feasible = t.Shrink(ctx, t.goal.caps, t.Weights, cutoff); !feasible {
		n.bound = math.Inf(1)
	}
	return feasible
}

func (s *shrinking) record(t *search, closed bool) {
	if s.ran {
		t.shrinks.Record(closed)
	}
}
