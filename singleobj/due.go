package singleobj

import (
	"context"
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/front"
)

const (
	// divePeriod is the number of nodes between dives while there is no point.
	divePeriod = 100
	// nearlyOptimal is the relative gap at which heuristics have little left to find.
	nearlyOptimal = 0.01
)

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
			switch {
			case t.best != nil || t.assumed:
			case t.form.Convex() || !t.form.Mixed:
				t.offer(t.pump(ctx, t.precision(t.bound)))
			case slices.Contains(t.integer, true):
				t.offer(t.pumpNonconvex(ctx))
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

// shrinking is the state of the bound tightening by optimization at one node.
type shrinking struct {
	asked, ran bool
	lost       float64 // the share of the ranges that the last round took
}

// due reports whether to shrink the node: when the schedule says so, and again for as long as that pays.
func (s *shrinking) due(t *search) bool {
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
	s.ran = true
	t.tree.discard(t.beyondCutoff())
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
