package heuristics

import (
	"context"
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/engine/domain"
	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/engine/node"
	"github.com/pareto-minlp/pareto/internal/engine/schedule"
)

// agreement is how near a relaxed value must be to a whole one to agree with it.
const agreement = 0.2

// RINS is relaxation induced neighbourhood search (Danna, Rothberg and Le Pape 2005). It explores
// a small tree in which the integers are fixed that the relaxation and all incumbents agree on.
// Where most rows choose one of many, only the chosen ones are fixed, since the zeros would leave no choice.
func RINS(form *extended.Form) node.Heuristic {
	if !slices.Contains(form.Integer, true) {
		return nil
	}
	return rins{}
}

type rins struct{}

func (rins) Find(ctx context.Context, n *node.Node) *front.Point {
	if len(n.Incumbents) == 0 && !n.Root {
		return nil
	}
	for j := range n.Integers {
		value := n.Value(j)
		disagrees := func(p *front.Point) bool { return math.Abs(p.Variables[j]-value) > agreement }
		if whole := math.Round(value); math.Abs(value-whole) <= agreement && (whole != 0 || !n.Form.Partitioning) && !slices.ContainsFunc(n.Incumbents, disagrees) {
			n.Box.Narrow(domain.Change{Variable: j, Lower: whole, Upper: whole})
		}
	}
	if !n.Propagate(ctx, schedule.OnChange) {
		return nil
	}
	point, _ := n.Tree.Explore(ctx, math.Inf(-1))
	return point
}
