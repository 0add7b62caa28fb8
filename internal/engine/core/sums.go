package core

import (
	"cmp"
	"context"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"

	"github.com/pareto-minlp/pareto/internal/engine/node"
	"github.com/pareto-minlp/pareto/internal/engine/sparse"
	"github.com/pareto-minlp/pareto/internal/running/parallel"
)

// nearSums is the number of weighted sums whose cuts a node holds at a time.
const nearSums = 2

// searchedSums keeps what the searches of weighted sums have learned. A cut holds everywhere, but
// binds only near its own weights, and all of them together would swamp an LP.
type searchedSums struct {
	mutex sync.Mutex
	list  []*searchedSum
}

type searchedSum struct {
	weights     []float64
	cuts        []sparse.Row
	pseudocosts node.Pseudocosts
}

func (s *searchedSums) add(sum *searchedSum) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.list = append(s.list, sum)
}

// nearest returns the sums whose weights are most like the given ones, the nearest first.
func (s *searchedSums) nearest(weights []float64) []*searchedSum {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	distance := func(sum *searchedSum) float64 { return floats.Distance(sum.weights, weights, 1) }
	near := slices.SortedStableFunc(slices.Values(s.list), func(a, b *searchedSum) int { return cmp.Compare(distance(a), distance(b)) })
	return near[:min(len(near), nearSums)]
}

// Recall gives a node the cuts of the searched sums that are nearest to some weights, in place of those of other
// sums, and the pseudocosts of the nearest.
func (c *Core) Recall(n *node.Node, weights []float64) { recall(n, c.sums.nearest(weights)) }

func recall(n *node.Node, near []*searchedSum) {
	var wanted []*[]sparse.Row
	for _, sum := range near {
		wanted = append(wanted, &sum.cuts)
	}
	if n.LP.StoreSets(wanted) {
		n.Pseudocosts.Adopt(&near[0].pseudocosts)
	}
}

// Recut finds cuts for a weighted sum whose best known value is given, on top of those of the nearest sums.
// Call the returned function after the search, to keep what it has learned for Recall.
func (c *Core) Recut(ctx context.Context, n *node.Node, weights []float64, best float64) (keep func()) {
	var near []*searchedSum
	clock := parallel.ClockOf(ctx)
	clock.InTurn(func() { near = c.sums.nearest(weights) })
	recall(n, near)
	known := len(n.LP.Pool)
	c.cutRoot(ctx, n, weights, best)
	sum, binding := &searchedSum{weights: weights}, n.LP.Binding()
	for k, cut := range n.LP.Pool {
		if binding[cut] && !cut.Discarded && (k >= known || cut.Set != nil) {
			sum.cuts = append(sum.cuts, cut.Row)
		}
		if k >= known {
			cut.Set = &sum.cuts
		}
	}
	return func() {
		sum.pseudocosts = n.Pseudocosts.Clone()
		clock.InTurn(func() { c.sums.add(sum) })
	}
}
