package heuristics

import (
	"context"
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/engine/node"
	"github.com/pareto-minlp/pareto/internal/engine/relaxation"
	"github.com/pareto-minlp/pareto/internal/engine/schedule"
)

// Incumbents optimizes the goal with the integers of each incumbent in turn, until that gives a point within the cutoff.
func Incumbents(form *extended.Form) node.Heuristic {
	if form.Discrete {
		return nil
	}
	return &incumbents{}
}

type incumbents struct {
	// The target that was last tried before a solve, and what came of it.
	target []float64
	best   *front.Point
	// otherStarts paces the solves of a nonconvex form that only differ from the first in where they start.
	otherStarts schedule.Backoff
}

// Find tries a target before the relaxation is solved if the form has integers and is linear or large, since a solve with those fixed is then much the quicker one.
func (h *incumbents) Find(ctx context.Context, n *node.Node) *front.Point {
	switch solved := n.Outcome == relaxation.Solved; {
	case !solved && (n.Form.Linear() || large(n)) && slices.Contains(n.Form.Integer, true):
		h.target, h.best = append(h.target[:0], n.Goal.Caps...), h.solve(ctx, n)
		if n.Goal.Value(h.best) <= n.Cutoff {
			return h.best
		}
		return nil
	case !solved, n.Form.Linear() && !n.Fractional(): // the solution is a point as it is
		return nil
	case slices.Equal(h.target, n.Goal.Caps):
		return h.best
	}
	return h.solve(ctx, n)
}

func (h *incumbents) solve(ctx context.Context, n *node.Node) (best *front.Point) {
	_, chord := bestMixture(n)
	straight := func(p *front.Point) bool { return p.Straight }
	if !n.Form.Convex() && chord < math.MaxFloat64 && chord > n.Cutoff && slices.ContainsFunc(n.Incumbents, straight) {
		return nil // a local solve would only come back to the chord
	}
	for i, p := range n.Incumbents {
		same := func(q *front.Point) bool { return n.Form.SameIntegers(p.Variables, q.Variables) }
		var point *front.Point
		if !slices.ContainsFunc(n.Incumbents[:i], same) {
			point = withIntegersOf(ctx, n, p)
		} else if !n.Form.Convex() {
			point = h.otherStart(n, best, func() *front.Point { return withIntegersOf(ctx, n, p) })
		}
		if !n.Form.Convex() && !large(n) && !(n.Goal.Value(point) < n.Goal.Value(p)-n.Precision) { // the local optimum may be shallow
			point = h.otherStart(n, n.Goal.Better(best, point), func() *front.Point { return n.Local.Solve(ctx, &n.Goal, p.Variables) })
		}
		if point != nil && !math.IsInf(chord, 1) {
			point.Straight = math.Abs(chord-n.Goal.Value(point)) <= n.Precision
		}
		if best = n.Goal.Better(best, point); n.Goal.Value(best) <= n.Cutoff {
			break
		}
	}
	return best
}

// large reports whether a local solve is so dear that it keeps to the variables in which the incumbents differ.
func large(n *node.Node) bool {
	return len(n.Form.Lower) >= extended.LargeForm && len(n.Incumbents) > 1
}

// otherStart returns the better of a known point and that of a solve. It leaves the solve out more often when it seldom gains.
func (h *incumbents) otherStart(n *node.Node, known *front.Point, solve func() *front.Point) *front.Point {
	if !h.otherStarts.Due() && known != nil {
		return known
	}
	point := solve()
	h.otherStarts.Record(n.Goal.Value(point) < n.Goal.Value(known)-n.Precision)
	return n.Goal.Better(known, point)
}

// withIntegersOf returns the best point for the goal that has the integers of p, or nil. For a linear form that takes a few pivots.
func withIntegersOf(ctx context.Context, n *node.Node, p *front.Point) *front.Point {
	switch {
	case n.Form.Linear():
		return n.Local.Reoptimize(ctx, &n.Goal, p.Variables)
	case large(n):
		return n.Local.Between(ctx, &n.Goal, p.Variables, n.Incumbents)
	}
	return n.Local.Continue(ctx, &n.Goal, p.Variables)
}
