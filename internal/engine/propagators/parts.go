package propagators

import (
	"context"

	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/engine/node"
)

// Parts carries bounds through the nonconvex parts, from their arguments to their values and back.
func Parts(form *extended.Form) node.Propagator {
	if form.Convex() {
		return nil
	}
	return parts{}
}

type parts struct{}

func (parts) Propagate(_ context.Context, n *node.Node) (feasible, again bool) {
	const perPart = 20
	n.Spend(perPart * len(n.Form.Parts))
	return n.LP.Hulls.Propagate(n.Box), false
}
