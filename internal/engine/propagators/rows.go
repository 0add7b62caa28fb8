package propagators

import (
	"context"

	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/engine/node"
)

// Rows bounds each variable of a linear row by the least and the greatest activity of the others.
func Rows(*extended.Form) node.Propagator { return rows{} }

type rows struct{}

func (rows) Propagate(_ context.Context, n *node.Node) (feasible, again bool) {
	return n.Box.Propagate(), false
}
