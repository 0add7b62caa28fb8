package heuristics

import (
	"context"
	"slices"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/engine/domain"
	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/engine/node"
	"github.com/pareto-minlp/pareto/internal/engine/schedule"
)

// Crossover keeps all that the incumbents agree on, rounds the other integers from the relaxation, and solves locally for the other
// continuous variables. Neighbours on the front of a long plan differ in a few periods, so that is a small problem.
func Crossover(form *extended.Form) node.Heuristic {
	if !form.Mixed || form.Linear() || len(form.Objectives) == 1 || !slices.Contains(form.Integer, true) {
		return nil
	}
	return crossover{}
}

type crossover struct{}

func (crossover) Find(ctx context.Context, n *node.Node) *front.Point {
	if len(n.Incumbents) < 2 {
		return nil
	}
	first := n.Incumbents[0].Variables
	for j, integer := range n.Form.Integer[:n.Form.Declared] {
		if integer && !slices.ContainsFunc(n.Incumbents[1:], func(p *front.Point) bool { return p.Variables[j] != first[j] }) {
			n.Box.Narrow(domain.Change{Variable: j, Lower: first[j], Upper: first[j]})
		}
	}
	if !n.Propagate(ctx, schedule.OnChange) {
		return nil
	}
	if _, consistent := round(ctx, n, func() float64 { return 0 }); !consistent {
		return nil
	}
	x := n.Rounded()
	n.Form.Recount(x)
	return n.Local.Between(ctx, &n.Goal, x, n.Incumbents)
}
