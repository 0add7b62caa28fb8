package propagators

import (
	"context"
	"math"

	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/engine/node"
	"github.com/pareto-minlp/pareto/internal/engine/schedule"
)

// DualProofs is conflict analysis by the certificates of closed nodes (Witzig, Berthold and Heinz 2017). Each is a row that every wanted
// point satisfies. A similar node elsewhere in the tree often violates it, and then needs no LP.
func DualProofs(form *extended.Form) node.Propagator {
	if !form.Convex() {
		return nil
	}
	return dualProofs{}
}

type dualProofs struct{}

func (dualProofs) Propagate(ctx context.Context, n *node.Node) (feasible, again bool) {
	first := n.Mark()
	for _, proof := range n.Proofs() {
		limit, mark := n.Cutoff, n.Mark()
		if proof.Infeasibility {
			limit = 0
		}
		feasible = n.Box.Impose(&proof.Sum, limit-proof.Constant, math.Abs(proof.Constant))
		if proof.Age++; feasible && n.Mark() == mark {
			continue
		}
		if proof.Age = 0; !proof.Infeasibility {
			n.Tree.Discard(math.Inf(-1))
		}
		if !feasible {
			return false, false
		}
	}
	return n.Mark() == first || n.Propagate(ctx, schedule.OnChange), false
}
