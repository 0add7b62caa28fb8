package heuristics

import (
	"context"
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/engine/domain"
	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/engine/node"
)

// RelaxAndRound solves the nonlinear relaxation by the interior-point method, rounds its integers, and solves
// for the rest. It is for a convex model with so many terms that its LP is slow.
func RelaxAndRound(form *extended.Form) node.Heuristic {
	if len(form.Terms) == 0 || !form.Convex() || len(form.Sets) > 0 {
		return nil
	}
	return relaxAndRound{}
}

// overdraft is how many times its budget the one solve may take.
const overdraft = 8

type relaxAndRound struct{}

func (relaxAndRound) Find(ctx context.Context, n *node.Node) (best *front.Point) {
	lift := n.Local.Limit(overdraft * n.Budget)
	relaxed := slices.Clone(n.Local.Relax(ctx, &n.Goal, n.Box.Lower, n.Box.Upper, make([]float64, len(n.Form.Lower))))
	if lift(); relaxed == nil {
		return nil
	}
	// A fraction is rounded up from each of these on.
	for _, threshold := range []float64{0.5, 0.2, 0.02} {
		mark, x := n.Mark(), slices.Clone(relaxed)
		for j, integer := range n.Form.Integer {
			if !integer {
				continue
			}
			x[j] = n.Box.Range(j).Clamp(math.Floor(x[j] + 1 - threshold))
			if before := n.Mark(); !n.Narrow(ctx, domain.Change{Variable: j, Lower: x[j], Upper: x[j]}) {
				n.Undo(before)
			}
		}
		n.Undo(mark)
		if point := n.Local.Solve(ctx, &n.Goal, x); n.Tree.Offer(ctx, point) {
			best = point
		}
		if !slices.Contains(n.Form.Integer, true) {
			break
		}
	}
	return best
}
