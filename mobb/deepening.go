package mobb

import (
	"cmp"
	"context"

	"github.com/pareto-minlp/pareto/internal/engine/archive"
	"github.com/pareto-minlp/pareto/internal/engine/compact"
	"github.com/pareto-minlp/pareto/internal/engine/schedule"
)

const (
	// The depth grows by depthRatio, and twice if a tree had fewer than smallTree nodes. A worker's first one is firstDepth of the zone's.
	depthRatio, smallTree, firstDepth = 1.4, 20, 1.0 / 64
	// Later zones begin at depthMargin times the depth of the points so far.
	depthMargin = 1.5
	// A zone may take leastDeepening of effort, or effortRatio times as much as it has lately taken to find points.
	leastDeepening, effortRatio = 10_000_000, 4
)

// deepening is what a worker has learned from iterative deepening.
type deepening struct {
	backoff schedule.Backoff
	depth   float64 // to begin with
	effort  int
	// cheap reports that the last zone has stayed within its effort.
	cheap bool
}

// deepen looks for the points of the focus that are nearest to the root's bound, by searching for ever farther targets. A tree grows
// so fast with that distance that all but the last cost little, while one for the whole zone would mostly find poor points.
// It reports whether it has found a point or has come near the zone's own target.
func (w *worker) deepen(ctx context.Context, p *subproblem) (finished bool) {
	n, d := w.node, &w.deepening
	if !w.integral || !d.backoff.Due() {
		return false
	}
	began := n.Effort()
	defer n.Limit(max(leastDeepening, effortRatio*d.effort))()
	defer func() { d.cheap = finished; d.backoff.Record(finished) }()
	w.latest = nil
	for depth := cmp.Or(d.depth, -firstDepth*p.bound); depth*depthRatio < -p.bound; depth *= depthRatio {
		task := compact.Task{Zones: []*archive.LocalUpperBound{p.focus}, Shift: -p.bound - depth}
		if task.Lower, task.Upper = n.CoreBounds(depth); !fitsCompact(n.Form, task.Lower, task.Upper) {
			return false
		}
		left, nodes := w.runCompact(ctx, task, func(int) bool { return false })
		if w.latest != nil {
			d.depth, d.effort = cmp.Or(d.depth, depth), max(d.effort-d.effort/8, n.Effort()-began)
			d.depth += (depthMargin*max(n.Goal.Value(w.latest)-p.bound, depth/2) - d.depth) / 4
		}
		if !w.view.Live(p.focus) || left != nil {
			return !w.view.Live(p.focus)
		}
		if nodes < smallTree {
			depth *= depthRatio
		}
	}
	return true
}
