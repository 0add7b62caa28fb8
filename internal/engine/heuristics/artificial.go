package heuristics

import (
	"context"
	"math"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/engine/domain"
	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/engine/node"
)

// The artificial bounds lie firstRadius from zero, or that many times as far as a bound does, and then radiusGrowth times as far each time.
const firstRadius, radiusGrowth, radii = 10, 100, 3

// ArtificialBounds explores small trees in ever larger boxes that supply the bounds which the nonconvex parts lack.
// The point that it finds often bounds them in truth.
func ArtificialBounds(form *extended.Form) node.Heuristic {
	if form.Unbounded() == nil {
		return nil
	}
	return artificialBounds{}
}

type artificialBounds struct{}

func (artificialBounds) Find(ctx context.Context, n *node.Node) (best *front.Point) {
	if n.Assumed() || !n.LacksBounds() {
		return nil
	}
	mark := n.Mark()
	for try, radius := 0, float64(firstRadius); try < radii; try, radius = try+1, radius*radiusGrowth {
		feasible := true
		for _, j := range n.Form.PartVariables() {
			if on := n.Box.Range(j); feasible && !extended.Usable(on) {
				reach := radius * max(1, math.Abs(on.Clamp(0)))
				feasible = n.Narrow(ctx, domain.Change{Variable: j, Lower: -reach, Upper: reach})
			}
		}
		var found *front.Point
		if feasible {
			found, _ = n.Tree.Explore(ctx, math.Inf(-1))
		}
		if n.Undo(mark); best != nil && n.Goal.Value(found) >= n.Goal.Value(best)-n.Precision {
			break
		}
		best = n.Goal.Better(best, found)
	}
	return best
}
