package heuristics

import (
	"context"
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/engine/node"
	"github.com/pareto-minlp/pareto/internal/engine/relaxation"
)

// Incumbents optimizes the goal with the integers of each incumbent in turn, until that gives a point within the cutoff.
func Incumbents(form *extended.Form) node.Heuristic {
	if form.Discrete {
		return nil
	}
	return &incumbents{}
}

// largeForm is the number of variables from which a local solve keeps to those that the incumbents differ in.
const largeForm = 500

type incumbents struct {
	// The target that was last tried before a solve, and what came of it.
	target []float64
	best   *front.Point
}

// Find tries a target before the relaxation is solved if the form is linear and has integers, since their LP is much the quicker one.
func (h *incumbents) Find(ctx context.Context, n *node.Node) *front.Point {
	switch solved := n.Outcome == relaxation.Solved; {
	case !solved && n.Form.Linear() && slices.Contains(n.Form.Integer, true):
		h.target, h.best = append(h.target[:0], n.Goal.Caps...), bestWithIncumbents(ctx, n)
		if n.Goal.Value(h.best) <= n.Cutoff {
			return h.best
		}
		return nil
	case !solved, n.Form.Linear() && !n.Fractional(): // the solution is a point as it is
		return nil
	case slices.Equal(h.target, n.Goal.Caps):
		return h.best
	}
	return bestWithIncumbents(ctx, n)
}

func bestWithIncumbents(ctx context.Context, n *node.Node) (best *front.Point) {
	_, chord := bestMixture(n)
	for i, p := range n.Incumbents {
		same := func(q *front.Point) bool { return n.Form.SameIntegers(p.Variables, q.Variables) }
		if n.Form.Convex() && slices.ContainsFunc(n.Incumbents[:i], same) {
			continue
		}
		point := withIntegersOf(ctx, n, p)
		if point != nil && !math.IsInf(chord, 1) && slices.ContainsFunc(n.Incumbents[i+1:], same) {
			point.Straight = math.Abs(chord-n.Goal.Value(point)) <= n.Precision
		}
		if best = n.Goal.Better(best, point); n.Goal.Value(best) <= n.Cutoff {
			break
		}
	}
	return best
}

// withIntegersOf returns the best point for the goal that has the integers of p, or nil. For a linear form that takes a few pivots.
func withIntegersOf(ctx context.Context, n *node.Node, p *front.Point) *front.Point {
	if !n.Form.Linear() {
		// A solve of a large form is dear, and most of it is the same all along the front.
		if len(n.Form.Lower) >= largeForm && len(n.Incumbents) > 1 {
			return n.Local.Between(ctx, &n.Goal, p.Variables, n.Incumbents)
		}
		if point := n.Local.Continue(ctx, &n.Goal, p.Variables); n.Form.Convex() || n.Goal.Value(point) < n.Goal.Value(p)-n.Precision {
			return point
		}
		return n.Local.Solve(ctx, &n.Goal, p.Variables) // which may leave a local optimum that is shallow
	}
	return n.Local.Reoptimize(ctx, &n.Goal, p.Variables)
}
