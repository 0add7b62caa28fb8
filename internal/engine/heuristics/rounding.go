package heuristics

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/engine/domain"
	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/engine/node"
	"github.com/pareto-minlp/pareto/internal/engine/schedule"
	"github.com/pareto-minlp/pareto/internal/engine/sparse"
	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
)

// Rounding rounds the integers, propagating as it goes, and optimizes the rest locally. It solves no LP.
// A relaxation that spends a leftover on a small share of one variable after another would
// otherwise hide that point at the end of a long chain of branchings.
func Rounding(form *extended.Form) node.Heuristic {
	if form.Linear() && form.Mixed {
		return nil
	}
	return rounding{}
}

type rounding struct{}

func (rounding) Find(ctx context.Context, n *node.Node) *front.Point {
	// Where the nearest rounding leaves too little switched on, rounding up often works.
	mark := n.Mark()
	for _, bias := range [2]float64{0, upwardBias} {
		if _, consistent := round(ctx, n, func() float64 { return bias }); consistent {
			if point := n.Point(ctx, math.Inf(-1)); point != nil {
				return point
			}
		}
		if n.Undo(mark); !n.Root {
			break
		}
	}
	return nil
}

// upwardBias makes all but the least fractions round up.
const upwardBias = 0.45

// round fixes the integers near their values, the surest first. It returns the
// costs that pull towards that rounding, and whether propagation accepts it.
func round(ctx context.Context, n *node.Node, noise func() float64) (distanceCosts sparse.Vector, consistent bool) {
	var whole, others sparse.Vector
	for j := range n.Integers {
		if n.Box.Fixed(j) {
			continue
		}
		if e := (sparse.Entry{Index: j, Value: n.Value(j) + noise()}); fractionality(e) < tolerance.Integrality {
			whole = append(whole, e)
		} else {
			others = append(others, e)
		}
	}
	slices.SortStableFunc(others, func(a, b sparse.Entry) int { return cmp.Compare(fractionality(a), fractionality(b)) })
	consistent = true
	for k, e := range slices.Concat(whole, others) {
		j, mark := e.Index, n.Mark()
		value := n.Box.Range(j).Clamp(math.Round(e.Value))
		// The whole values belong to one solution, so there is nothing to propagate between them.
		if n.Box.Narrow(domain.Change{Variable: j, Lower: value, Upper: value}); k >= len(whole)-1 && !n.Propagate(ctx, schedule.OnChange) {
			// The other side of a fraction may still fit.
			other := value + math.Copysign(1, n.Value(j)-value)
			n.Undo(mark)
			if k >= len(whole) && n.Narrow(ctx, domain.Change{Variable: j, Lower: other, Upper: other}) {
				value = other
			} else {
				n.Undo(mark)
				consistent = false
			}
		}
		switch {
		case value == n.Form.Lower[j], value < n.Value(j)-tolerance.Integrality:
			distanceCosts = append(distanceCosts, sparse.Entry{Index: j, Value: 1})
		case value == n.Form.Upper[j], value > n.Value(j)+tolerance.Integrality:
			distanceCosts = append(distanceCosts, sparse.Entry{Index: j, Value: -1})
		}
	}
	return sparse.Merge(distanceCosts), consistent
}

func fractionality(e sparse.Entry) float64 { return math.Abs(e.Value - math.Round(e.Value)) }
