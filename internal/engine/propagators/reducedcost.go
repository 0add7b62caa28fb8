package propagators

import (
	"context"
	"math"

	"github.com/pareto-minlp/pareto/internal/engine/domain"
	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/engine/node"
	"github.com/pareto-minlp/pareto/internal/engine/schedule"
)

// farthestFixing keeps reduced costs that are only rounding errors from producing bounds.
const farthestFixing = 1e6

// ReducedCost removes the values of variables to branch on that would raise the bound by more than the tree has room for.
func ReducedCost(*extended.Form) node.Propagator { return reducedCost{} }

type reducedCost struct{}

func (reducedCost) Propagate(ctx context.Context, n *node.Node) (feasible, again bool) {
	leastRise := math.Inf(1)
	for _, j := range n.LP.Unfixed() {
		if !n.Branchable[j] {
			continue
		}
		rate, lower, upper := n.ReducedCost(j), n.Box.Lower[j], n.Box.Upper[j]
		size := math.Abs(rate)
		if !(size*(upper-lower) > n.Room) || rate > 0 && lower < -math.MaxFloat64 || rate < 0 && upper > math.MaxFloat64 {
			continue
		}
		steps, rise, farthest := n.Room/size, n.Room, (1-leastTightening)*(upper-lower)
		if n.Form.Integer[j] {
			steps = math.Floor(steps)
			rise, farthest = size*(steps+1), farthestFixing
		}
		if steps > farthest {
			continue
		}
		change := domain.Change{Variable: j, Lower: lower, Upper: lower + steps}
		if rate < 0 {
			change.Lower, change.Upper = upper-steps, upper
		}
		n.Box.Narrow(change)
		leastRise = min(leastRise, rise)
	}
	if math.IsInf(leastRise, 1) {
		return true, false
	}
	n.Tree.Discard(n.Bound + leastRise)
	return n.Propagate(ctx, schedule.OnChange), false
}
