package singleobj

import (
	"context"
	"math"

	"github.com/pareto-minlp/pareto/front"
)

const (
	// neighbourhoodNodes limits one neighbourhood search.
	neighbourhoodNodes = 200
	// neighbourhoodPeriod is the number of nodes between two of them, and grows with each that fails.
	neighbourhoodPeriod = 100
)

// searchNeighbourhood explores a small tree in which the integers are fixed on
// which the relaxation and the best point agree (Danna, Rothberg and Le Pape
// 2005), or without a point those that are whole. It leaves the node as it was
// but for its solution.
func (t *search) searchNeighbourhood(ctx context.Context) {
	here, before := t.Save(), t.value
	defer t.Restore(here)
	var points []*front.Point
	if t.best != nil {
		points = append(points, t.best)
	}
	if t.FixAgreed(points) {
		t.offer(t.subtree(ctx, t.Save(), neighbourhoodNodes).best)
	}
	if t.failures++; t.value < before {
		t.failures = 0
	}
	t.nextSearch = t.nodes + neighbourhoodPeriod<<min(t.failures, 20)
}

// subtree searches below a node for the same problem, with a limit on the nodes if that is positive.
func (t *search) subtree(ctx context.Context, root *Path, nodes int64) *search {
	sub := newSearch(t.core, t.Relaxation, t.Problem)
	sub.Observe, sub.limit, sub.budget, sub.nextSearch = nil, t.limit, nodes, math.MaxInt64
	sub.offer(t.best)
	sub.branchAndCut(ctx, root, math.Inf(-1))
	return sub
}
