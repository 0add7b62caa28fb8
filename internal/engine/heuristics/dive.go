package heuristics

import (
	"context"
	"math"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/engine/node"
	"github.com/pareto-minlp/pareto/internal/engine/relaxation"
	"github.com/pareto-minlp/pareto/internal/engine/schedule"
)

// A dive backtracks mostDeadEnds times before it gives up, and takes up to stepsPerVariable steps.
const mostDeadEnds, stepsPerVariable = 2, 2

// Dive rounds one variable after another, and solves the relaxation after each.
// Of its two ways to round, it starts with the one that worked last.
func Dive(form *extended.Form) node.Heuristic { return &dive{upward: form.Partitioning} }

type dive struct {
	upward          bool
	otherWay        schedule.Backoff
	deadEnds, steps int // that are left
}

func (d *dive) Find(ctx context.Context, n *node.Node) *front.Point {
	point := d.start(ctx, n, d.upward)
	if point != nil || n.Form.Partitioning || !d.otherWay.Due() || n.Solve(ctx, n.Cutoff, n.Precision) != relaxation.Solved {
		return point
	}
	point = d.start(ctx, n, !d.upward)
	if d.otherWay.Record(point != nil); point != nil {
		d.upward = !d.upward
	}
	return point
}

func (d *dive) start(ctx context.Context, n *node.Node, upward bool) *front.Point {
	d.deadEnds, d.steps = mostDeadEnds, mostDeadEnds+stepsPerVariable*len(n.LP.Unfixed())
	return d.descend(ctx, n, upward)
}

func (d *dive) descend(ctx context.Context, n *node.Node, upward bool) *front.Point {
	split, found := nextSplit(n, upward)
	if !found {
		point := n.Point(ctx, min(n.Cutoff, n.Bound+relaxation.CloseCall*n.Precision)+n.Precision)
		if n.Goal.Value(point) <= n.Cutoff+n.Precision {
			return point
		}
		d.deadEnds--
		return nil
	}
	mark := n.Mark()
	defer n.Undo(mark)
	for _, branch := range split {
		if d.steps--; d.steps < 0 || d.deadEnds < 0 || ctx.Err() != nil {
			break
		}
		if !n.Narrow(ctx, branch.Change) || n.Solve(ctx, n.Cutoff, n.Precision) != relaxation.Solved {
			d.deadEnds--
		} else if point := d.descend(ctx, n, upward); point != nil {
			return point
		}
		n.Undo(mark)
	}
	return nil
}

// nextSplit returns the split to dive along. That is the most nearly whole variable, or upward
// the largest fraction: where a few of many must be chosen, ruling one out only moves its share to the next.
func nextSplit(n *node.Node, upward bool) (node.Split, bool) {
	if !upward {
		return n.SplitBest(func(_ int, fraction float64) float64 { return math.Abs(fraction - 0.5) })
	}
	split, found := n.SplitBest(func(_ int, fraction float64) float64 { return fraction })
	if split[0].Up == 0 {
		split[0], split[1] = split[1], split[0]
	}
	return split, found
}
