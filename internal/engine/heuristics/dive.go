package heuristics

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/engine/node"
	"github.com/pareto-minlp/pareto/internal/engine/relaxation"
	"github.com/pareto-minlp/pareto/internal/engine/schedule"
	"github.com/pareto-minlp/pareto/internal/engine/sparse"
)

const (
	// A dive backtracks mostDeadEnds times before it gives up, and takes up to stepsPerVariable steps.
	mostDeadEnds, stepsPerVariable = 2, 2
	// A step rounds one in firstBatch of the fractional variables, and half as many after each time that this has failed.
	firstBatch = 4
	// A batch takes fewestBatched fractional variables. Where most rows are choices, it holds only those within sure of 1.
	sure, fewestBatched = 0.3, 12
)

// Dive rounds one variable after another, and solves the relaxation after each.
// Of its two ways to round, it starts with the one that worked last.
func Dive(form *extended.Form) node.Heuristic { return &dive{upward: form.Partitioning} }

type dive struct {
	upward          bool
	otherWay        schedule.Backoff
	deadEnds, steps int // that are left
	batch           int
}

func (d *dive) Find(ctx context.Context, n *node.Node) *front.Point {
	if n.Vertex() != nil {
		defer n.LP.Bookmark()()
	}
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
	d.deadEnds, d.steps, d.batch = mostDeadEnds, mostDeadEnds+stepsPerVariable*len(n.LP.Unfixed()), firstBatch
	return d.descend(ctx, n, upward)
}

func (d *dive) descend(ctx context.Context, n *node.Node, upward bool) *front.Point {
	splits := nextSplits(n, upward, d.batch)
	if len(splits) == 0 {
		point := n.Point(ctx, min(n.Cutoff, n.Bound+relaxation.CloseCall*n.Precision)+n.Precision)
		if n.Goal.Value(point) <= n.Cutoff+n.Precision {
			return point
		}
		d.deadEnds--
		return nil
	}
	mark := n.Mark()
	defer n.Undo(mark)
	if len(splits) > 1 {
		for _, split := range splits {
			if before := n.Mark(); !n.Narrow(ctx, split[0].Change) {
				n.Undo(before)
			}
		}
		if n.Mark() > mark && n.Solve(ctx, n.Cutoff, n.Precision) == relaxation.Solved {
			if point := d.descend(ctx, n, upward); point != nil {
				return point
			}
		}
		n.Undo(mark)
		d.batch *= 2
	}
	for _, branch := range splits[0] {
		if d.steps--; d.steps < 0 || d.deadEnds < 0 || ctx.Err() != nil || n.Spent() {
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

// nextSplits returns the splits to dive along, one for each batch of fractional variables. They are the most nearly whole, or upward
// the largest fractions: where a few of many must be chosen, ruling one out only moves its share to the next.
func nextSplits(n *node.Node, upward bool, batch int) (splits []node.Split) {
	var scores sparse.Vector
	for j, fraction := range n.Fractions {
		if !upward {
			fraction = math.Abs(fraction - 0.5)
		}
		scores = append(scores, sparse.Entry{Index: j, Value: fraction})
	}
	slices.SortStableFunc(scores, func(a, b sparse.Entry) int { return cmp.Compare(b.Value, a.Value) })
	if len(scores) < fewestBatched {
		batch = fewestBatched
	}
	for k, e := range scores[:min(len(scores), max(1, len(scores)/batch))] {
		split := n.SplitAt(e.Index, n.Value(e.Index))
		if upward && split[0].Up == 0 {
			split[0], split[1] = split[1], split[0]
		}
		if k > 0 && split[0].Distance > sure && n.Form.Partitioning {
			break
		}
		splits = append(splits, split)
	}
	return splits
}
