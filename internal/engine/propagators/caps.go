package propagators

import (
	"context"
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/engine/domain"
	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/engine/node"
	"github.com/pareto-minlp/pareto/internal/engine/schedule"
)

// Caps removes the values of variables that would take an objective above the tree's cap for it.
// In the tree, a cap is propagated less often when it rarely tightens a branching variable.
func Caps(form *extended.Form) node.Propagator {
	c := &caps{backoffs: make([]schedule.Backoff, len(form.Objectives))}
	for _, o := range form.Objectives {
		c.sums = append(c.sums, domain.NewSum(o.Entries))
	}
	return c
}

type caps struct {
	sums     []domain.Sum
	backoffs []schedule.Backoff
}

func (c *caps) Propagate(ctx context.Context, n *node.Node) (feasible, again bool) {
	for k := range c.backoffs {
		if !n.Root && !c.backoffs[k].Due() {
			continue
		}
		o, limit, mark := &n.Form.Objectives[k], n.Tree.Cap(k), n.Mark()
		feasible = math.IsInf(limit, 1) ||
			n.Box.Impose(&c.sums[k], limit-o.Constant, o.Unit+math.Abs(o.Constant)) && n.Propagate(ctx, schedule.OnChange)
		narrowed := slices.ContainsFunc(n.Box.Trail()[mark:], func(c domain.Change) bool { return n.Branchable[c.Variable] })
		if c.backoffs[k].Record(!feasible || narrowed); !feasible {
			return false, false
		}
	}
	return true, false
}
