package extended

import (
	"slices"

	"github.com/pareto-minlp/pareto/internal/engine/sparse"
	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
	"github.com/pareto-minlp/pareto/internal/expr"
)

// least returns a lower bound on a linearized expression. It minimizes a variable
// and its terms together, which shows that x^2 - 2x + 1 is never negative.
func (b *builder) least(f expr.Flat) float64 {
	entries := sparse.Merge(slices.Clone(f.Linear))
	curves, bound := map[int][]expr.Summand{}, f.Constant
	var args []int
	entries = slices.DeleteFunc(entries, func(e sparse.Entry) bool {
		k, isAux := slices.BinarySearchFunc(b.Terms, e.Index, func(t Term, aux int) int { return t.Aux - aux })
		if !isAux || e.Value < 0 || b.Terms[k].Over != None || !b.Terms[k].Domain.Holds(b.implied[b.Terms[k].Arg]) {
			return false
		}
		arg := b.Terms[k].Arg
		if curves[arg] == nil {
			args = append(args, arg)
		}
		curves[arg] = append(curves[arg], expr.Times(e.Value, b.Terms[k].Formula))
		return true
	})
	for _, e := range entries {
		if curves[e.Index] != nil {
			curves[e.Index] = append(curves[e.Index], expr.Times(e.Value, expr.Var(expr.Argument)))
		} else {
			bound += b.implied[e.Index].Times(e.Value).Lower
		}
	}
	for _, arg := range args {
		bound += leastOn(expr.NewCurve(expr.SumOf(curves[arg]...)), b.implied[arg])
	}
	return bound
}

// leastOn returns the minimum of the convex c on an interval up to rounding, or else a lower bound.
func leastOn(c expr.Curve, on expr.Interval) float64 {
	enclosure, _ := c.Formula.Enclose(on)
	near := on.Intersect(expr.Interval{Lower: -tolerance.Farthest, Upper: tolerance.Farthest})
	if near.Lower > near.Upper || near.Lower > on.Lower && !(c.Slope(near.Lower) <= 0) || near.Upper < on.Upper && !(c.Slope(near.Upper) >= 0) {
		return enclosure.Lower
	}
	if value := c.Value(near.Bisect(func(x float64) bool { return c.Slope(x) >= 0 })); expr.Finite(value) {
		return value
	}
	return enclosure.Lower
}
