package singleobj

import (
	"context"
	"math"

	"github.com/pareto-minlp/pareto/front"
)

// mostDeadEnds is how often a dive backtracks before it gives up.
const mostDeadEnds = 2

// diver is the state of one dive.
type diver struct {
	*Relaxation
	cutoff, precision float64
	upward            bool
	deadEnds, steps   int // that are left
}

// Dive looks for a point whose goal is at most cutoff, by rounding one variable
// after another. It must follow a Tighten that solved the node, and leaves the node
// as it was but for its solution. Of its two ways to round, it starts with the one that worked last.
func (r *Relaxation) Dive(ctx context.Context, cutoff, precision float64) *front.Point {
	point := r.dive(ctx, cutoff, precision, r.divesUpward)
	if point != nil || r.form.Partitioning || !r.otherDives.Due() || r.Tighten(ctx, cutoff, precision) != Solved {
		return point
	}
	point = r.dive(ctx, cutoff, precision, !r.divesUpward)
	if r.otherDives.Record(point != nil); point != nil {
		r.divesUpward = !r.divesUpward
	}
	return point
}

func (r *Relaxation) dive(ctx context.Context, cutoff, precision float64, upward bool) *front.Point {
	const stepsPerVariable = 2
	d := diver{r, cutoff, precision, upward, mostDeadEnds, mostDeadEnds + stepsPerVariable*len(r.lp.Unfixed())}
	return d.descend(ctx)
}

func (d *diver) descend(ctx context.Context) *front.Point {
	split, found := d.next()
	if !found {
		if point := d.Point(ctx, min(d.cutoff, d.bound+closeCall*d.precision)+d.precision); d.goal.value(point) <= d.cutoff+d.precision {
			return point
		}
		d.deadEnds--
		return nil
	}
	mark := d.Mark()
	defer d.Undo(mark)
	for _, branch := range split {
		if d.steps--; d.steps < 0 || d.deadEnds < 0 || ctx.Err() != nil {
			break
		}
		if !d.Narrow(branch.Change) || d.Tighten(ctx, d.cutoff, d.precision) != Solved {
			d.deadEnds--
		} else if point := d.descend(ctx); point != nil {
			return point
		}
		d.Undo(mark)
	}
	return nil
}

// next returns the split to dive along. That is the most nearly whole variable, or upward
// the largest fraction: where a few of many must be chosen, ruling one out only moves its share to the next.
func (d *diver) next() (Split, bool) {
	if !d.upward {
		return d.fractional(func(_ int, fraction float64) float64 { return math.Abs(fraction - 0.5) })
	}
	split, found := d.fractional(func(_ int, fraction float64) float64 { return fraction })
	if split[0].up == 0 {
		split[0], split[1] = split[1], split[0]
	}
	return split, found
}
