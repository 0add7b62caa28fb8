package heuristics

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/engine/domain"
	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/engine/node"
)

// FurtherStarts goes on where Multistart has ended, for as long as the run lasts. It solves locally from random places,
// and from between the incumbents, of whose variables a random share is drawn anew.
func FurtherStarts(form *extended.Form) node.Heuristic {
	if form.Convex() || !form.Mixed || len(form.Parts) < len(form.Terms)/mostlyConvex {
		return nil
	}
	return &furtherStarts{random: rand.New(rand.NewPCG(2, 2))}
}

// mostlyConvex is the number of convex terms for each part from which other starts seldom lead elsewhere.
const mostlyConvex = 4

type furtherStarts struct {
	random *rand.Rand
	root   *domain.Domain
}

func (f *furtherStarts) Find(ctx context.Context, n *node.Node) (best *front.Point) {
	if len(n.Incumbents) == 0 && slices.Contains(n.Form.Integer, true) {
		return nil
	}
	if f.root == nil {
		f.root = n.Form.Domain()
		f.root.Propagate()
	}
	for end := n.Effort() + n.Budget; n.Effort() < end && ctx.Err() == nil; {
		x, kept := make([]float64, len(n.Form.Lower)), 0.0
		if len(n.Incumbents) > 0 {
			x, kept = f.between(n), 1-math.Pow(f.random.Float64(), 2)
		}
		start := n.Local.RandomStart(f.random, f.root, x)
		for j := range start {
			if f.random.Float64() < kept {
				start[j] = x[j]
			}
		}
		if point := n.Local.Solve(ctx, &n.Goal, start); n.Tree.Offer(ctx, point) {
			best = point
		}
	}
	return best
}

// between returns a random mixture of two incumbents, with the integers of the first.
func (f *furtherStarts) between(n *node.Node) []float64 {
	x := slices.Clone(n.Incumbents[f.random.IntN(len(n.Incumbents))].Variables)
	other, share := n.Incumbents[f.random.IntN(len(n.Incumbents))].Variables, f.random.Float64()
	for j, integer := range n.Form.Integer {
		if !integer {
			x[j] += share * (other[j] - x[j])
		}
	}
	return x
}
