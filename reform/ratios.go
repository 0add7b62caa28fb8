package reform

import (
	"cmp"
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/engine/convexity"
	"github.com/pareto-minlp/pareto/internal/engine/draft"
	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/engine/sparse"
	"github.com/pareto-minlp/pareto/internal/expr"
)

// addRatio relaxes a product that divides by something which may be zero. The ratio t = a/d becomes
// the product t*d = a, which has no pole. It returns false for any other product.
func (b *builder) addRatio(n *expr.Node) (t int, ok bool) {
	numerator, denominator := expr.Const(1), expr.Const(1)
	for _, factor := range n.Factors() {
		if factor.Op == expr.OpPow && factor.Value == -1 && b.Range(factor.Args[0]).Holds(expr.Point(0)) {
			denominator = expr.Product(denominator, factor.Args[0])
		} else {
			numerator = expr.Product(numerator, factor)
		}
	}
	if denominator.Op == expr.OpConst || n.Depth() > convexity.MostFactors || b.choice(numerator) != nil {
		return 0, false
	}
	key := draft.KeyOf(extended.None, extended.None, n.Key())
	if t, ok = b.Shared[key]; ok {
		return t, true
	}
	d := b.denominator(denominator)
	t = b.Share(key, b.AddVariable(b.ratioRange(numerator, denominator), false, n.Eval))
	b.Meanings[t] = n
	b.AddRow(b.exactly(numerator).Plus(-1, b.addProduct(t, d, 0)), 0, 0)
	return t, true
}

// denominator is operand for something that must not be zero.
func (b *builder) denominator(n *expr.Node) int {
	j := b.operand(n)
	b.keepFromZero(j, n)
	return j
}

// keepFromZero helps to show that the operand j = n has no zero. A sum of whole numbers that are not negative is then
// at least its smallest coefficient, and a convex n gets its tangents, which its factors do not give.
func (b *builder) keepFromZero(j int, n *expr.Node) {
	if !b.Implied[j].Holds(expr.Point(0)) {
		return
	}
	if f := expr.Flatten(n).Merged(); f.Constant == 0 && len(f.Summands) == 0 && b.integral(n) && b.allPositive(f) {
		smallest := slices.MinFunc(f.Linear, func(a, c sparse.Entry) int { return cmp.Compare(a.Value, c.Value) })
		b.Restrict(j, expr.Interval{Lower: smallest.Value, Upper: math.Inf(1)})
	}
	root := n.Op == expr.OpPow && n.Value > 0
	if root {
		n, j = n.Args[0], b.operand(n.Args[0])
	}
	if !n.IsAffine() && n.SoleVariable() == nil {
		b.Attempt(func() bool {
			f, err := b.Linearize(n, 1)
			if err == nil {
				b.AddRow(f.Plus(-1, j), math.Inf(-1), 0)
			}
			return err == nil
		})
	}
}

// ratioRange encloses a ratio. If both sides are sums of variables that are not negative, and the
// denominator's terms are positive, it lies between the least and the greatest ratio of their coefficients.
func (b *builder) ratioRange(numerator, denominator *expr.Node) expr.Interval {
	a, d := expr.Flatten(numerator).Merged(), expr.Flatten(denominator).Merged()
	if len(a.Summands)+len(d.Summands) > 0 || d.Constant != 0 || !b.allPositive(d) {
		return expr.Everything()
	}
	ratios := expr.Nothing()
	for _, e := range d.Linear {
		ratios = ratios.Hull(expr.Point(sparse.Vector(a.Linear).At(e.Index) / e.Value))
	}
	a.Linear = slices.DeleteFunc(a.Linear, func(e sparse.Entry) bool { return sparse.Vector(d.Linear).At(e.Index) != 0 })
	return ratios.Plus(b.Range(b.Expression(a)).Product(expr.Nonnegative()))
}

// allPositive reports whether f has variables, all with positive coefficients and none negative.
func (b *builder) allPositive(f expr.Flat) bool {
	return len(f.Linear) > 0 && !slices.ContainsFunc(f.Linear, func(e sparse.Entry) bool { return e.Value < 0 || b.Implied[e.Index].Lower < 0 })
}

// integral reports whether n has integer variables only.
func (b *builder) integral(n *expr.Node) bool {
	integral := true
	n.EachVariable(func(j int) { integral = integral && b.Integer[j] })
	return integral
}
