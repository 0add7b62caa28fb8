package heuristics

import (
	"context"
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/engine/node"
)

// Incumbents optimizes the goal with the integers of each incumbent in turn, until that gives a point within the cutoff.
func Incumbents(form *extended.Form) node.Heuristic {
	if form.Discrete {
		return nil
	}
	return incumbents{}
}

type incumbents struct{}

func (incumbents) Find(ctx context.Context, n *node.Node) (best *front.Point) {
	for i, p := range n.Incumbents {
		same := func(q *front.Point) bool { return n.Form.SameIntegers(p.Variables, q.Variables) }
		if n.Form.Convex() && slices.ContainsFunc(n.Incumbents[:i], same) {
			continue
		}
		point := n.Local.Continue(ctx, &n.Goal, p.Variables)
		if _, chord := bestMixture(n); point != nil && !math.IsInf(chord, 1) && slices.ContainsFunc(n.Incumbents[i+1:], same) {
			point.Straight = math.Abs(chord-n.Goal.Value(point)) <= n.Precision
		}
		if best = n.Goal.Better(best, point); n.Goal.Value(best) <= n.Cutoff {
			break
		}
	}
	return best
}
