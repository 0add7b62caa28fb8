package core

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/engine/archive"
	"github.com/pareto-minlp/pareto/internal/engine/goal"
	"github.com/pareto-minlp/pareto/internal/engine/node"
	"github.com/pareto-minlp/pareto/internal/engine/relaxation"
	"github.com/pareto-minlp/pareto/internal/engine/sparse"
	"github.com/pareto-minlp/pareto/internal/running/parallel"
)

const (
	// Cuts pay if an objective's root bound falls short by weakRelaxation of its range,
	// or by the tolerance where that is not zero.
	weakRelaxation = 0.1
	// The root gets up to mostRootRounds of cutsPerRound cuts.
	mostRootRounds, cutsPerRound = 50, 200
	// It stops after idleRounds in a row that add less than idleShare of the gap.
	idleRounds, idleShare = 3, 0.005
	// leastClosed is the share of the gap that the cuts must close to be worth their rows.
	leastClosed = 0.1
	// rootPrecision is the relative precision of the tangents meanwhile.
	rootPrecision = 1e-5
)

// rootCuts are those that Strengthen has found.
type rootCuts struct {
	mutex sync.Mutex
	rows  []sparse.Row
}

// add returns all that there are then.
func (r *rootCuts) add(rows []sparse.Row) []sparse.Row {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	r.rows = append(r.rows, rows...)
	return r.rows
}

// StrengthenFront finds cuts for the ends of a front at which the root's bound is weak, and then
// for its middle too. Every node made afterwards has them. A linear model with hardly any rows
// gets none, since a few cuts would make each node several times dearer. It reports whether it has sought any.
func (c *Core) StrengthenFront(ctx context.Context, start archive.Start, rootBounds []float64) bool {
	p := len(rootBounds)
	if c.Form.Linear() && len(c.Form.Rows) <= p || !slices.Contains(c.Form.Integer, true) || c.Projection != nil || c.AssumeConvex {
		return false
	}
	share, ends := min(weakRelaxation, cmp.Or(start.Tolerance, weakRelaxation)), make([][]sparse.Row, p)
	var weak atomic.Bool
	parallel.For(p, c.Workers, func(_, k int) {
		if best, _ := front.Extent(start.Points, k); best-rootBounds[k] > share*start.Scale[k] && ctx.Err() == nil {
			ends[k] = c.cutRoot(ctx, c.NewNode(nil), goal.Only(k, p), best)
			weak.Store(true)
		}
	})
	if c.cuts.add(slices.Concat(ends...)); weak.Load() && ctx.Err() == nil {
		c.Strengthen(ctx, c.NewNode(nil), start.Normalize(slices.Repeat([]float64{1}, p)), math.Inf(1))
	}
	return weak.Load()
}

// Cuts returns those that have been found at the root.
func (c *Core) Cuts() []sparse.Row { return c.cuts.add(nil) }

// Strengthen finds cuts for a weighted sum whose best known value is given. They go to n and to every node made afterwards.
func (c *Core) Strengthen(ctx context.Context, n *node.Node, weights []float64, best float64) {
	c.cuts.add(c.cutRoot(ctx, n, weights, best))
}

// cutRoot cuts off the root's fractional solutions for a weighted sum, for as long as
// that raises the bound. It keeps and returns the cuts that bind in the end, or none
// if they close little of the gap to the best known value, which may be +Inf.
// They use no cap and no point, so they hold for every problem on this form.
func (c *Core) cutRoot(ctx context.Context, n *node.Node, weights []float64, best float64) (kept []sparse.Row) {
	n.Visit = node.Visit{Root: true}
	if n.Weigh(weights, nil, nil); !n.Restore(ctx, nil) || n.Solve(ctx, math.Inf(1), math.MaxFloat64) != relaxation.Solved {
		return nil
	}
	precision := rootPrecision * c.Size(weights, n.Bound)
	n.Solve(ctx, math.Inf(1), precision)
	start, known := n.Bound, len(n.LP.Pool)
	enough := func(share float64) float64 {
		if math.IsInf(best, 1) {
			return max(precision, share*(n.Bound-start))
		}
		return max(precision, share*(best-start))
	}
	for round, idle := 0, 0; round < mostRootRounds && idle < idleRounds && n.Outcome == relaxation.Solved && n.LP.RootRound(cutsPerRound); round++ {
		before := n.Bound
		n.Solve(ctx, math.Inf(1), precision)
		if idle++; n.Bound-before > enough(idleShare) {
			idle = 0
		}
	}
	binding, pays := n.LP.Binding(), n.Bound >= start+enough(leastClosed)
	for _, cut := range n.LP.Pool[known:] {
		if cut.Discarded = !pays || !cut.InUse || n.Outcome != relaxation.CutOff && !binding[cut]; !cut.Discarded {
			kept = append(kept, cut.Row)
		}
	}
	return kept
}
