package heuristics

import (
	"context"
	"math/rand/v2"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/engine/node"
	"github.com/pareto-minlp/pareto/internal/engine/relaxation"
)

// randomStarts is the number of local solves in a multistart.
const randomStarts = 6

// Multistart solves locally from random places in the box, with the integers of an incumbent or of an integral solution.
func Multistart(form *extended.Form) node.Heuristic {
	if form.Convex() || !form.Mixed {
		return nil
	}
	return multistart{}
}

type multistart struct{}

func (multistart) Find(ctx context.Context, n *node.Node) (best *front.Point) {
	integers := n.Rounded()
	switch {
	case len(n.Incumbents) > 0:
		integers = n.Incumbents[0].Variables
	case n.Outcome != relaxation.Solved:
		for j := range integers {
			integers[j] = n.Box.Range(j).Clamp(0)
		}
	case n.Fractional():
		return nil
	}
	random := rand.New(rand.NewPCG(1, 1))
	for range randomStarts {
		if n.Goal.Direction != nil && n.Goal.Value(best) <= n.Cutoff+n.Precision {
			break
		}
		best = n.Goal.Better(best, n.Local.Solve(ctx, &n.Goal, n.Local.RandomStart(random, n.Box, integers)))
	}
	return best
}
