package extended

import (
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/engine/sparse"
	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
	"github.com/pareto-minlp/pareto/internal/expr"
)

// scaledBy linearizes the product n of g and a power of an affine s, if it can
// be multiplied out or is a perspective s*f(h/s). Otherwise ok is false.
func (b *builder) scaledBy(n *expr.Node, s, g factor, sign float64) (f expr.Flat, why doubt, ok bool) {
	if !s.base.IsAffine() {
		return f, "", false
	}
	function := expr.Pow(g.base, g.exponent)
	if function.Op == expr.OpSum && !function.IsAffine() {
		scale, parts := expr.Pow(s.base, s.exponent), expr.Flatten(function)
		products := []expr.Summand{expr.Times(1, expr.Product(b.expression(parts), scale))}
		for _, part := range parts.Summands {
			products = append(products, expr.Times(part.Coef, expr.Product(part.Node, scale)))
		}
		f, why = b.rewritten(expr.SumOf(products...), sign)
		return f, why, true
	}
	if alpha, beta, ok := proportional(s.base, g.base); ok && s.exponent == 1 {
		// (alpha*g + beta)*g^e, such as x/(1 + x)
		f, why = b.rewritten(expr.SumOf(expr.Times(alpha, expr.Pow(g.base, g.exponent+1)), expr.Times(beta, function)), sign)
		return f, why, true
	}
	if s.exponent != 1 || !b.nonnegative(s.base) || function.Op != expr.OpPow && function.Op != expr.OpExp && function.Op != expr.OpLog {
		return f, "", false
	}
	outer := function.Of(expr.Var(expr.Argument))
	numerator, ok := b.numerator(function.Args[0], s.base)
	if !ok && function.Op == expr.OpLog { // x*log(x/y) is -x*log(y/x)
		outer = expr.Scale(-1, outer)
		numerator, ok = b.numerator(expr.Pow(function.Args[0], -1), s.base)
	}
	if !ok {
		return f, "", false
	}
	domain := function.Domain()
	if b.nonnegative(numerator) {
		domain = expr.Nonnegative()
	}
	arg, _ := b.lift(numerator, 0, domain) // affine expressions always lift
	over, _ := b.lift(s.base, 0, expr.Nonnegative())
	aux, why := b.addPerspective(arg, over, expr.Scale(sign, outer), domain)
	b.Census.note(Perspective, n)
	return expr.Multiple(sign, aux), why, true
}

// proportional returns the numbers for which the affine s is alpha*g + beta, if there are any.
func proportional(s, g *expr.Node) (alpha, beta float64, ok bool) {
	a, c := expr.Flatten(s), expr.Flatten(g)
	top, bottom := sparse.Merge(a.Linear), sparse.Merge(c.Linear)
	if len(c.Summands) > 0 || len(top) == 0 || len(top) != len(bottom) {
		return 0, 0, false
	}
	alpha = top[0].Value / bottom[0].Value
	return alpha, a.Constant - alpha*c.Constant, slices.EqualFunc(top, bottom, func(t, u sparse.Entry) bool {
		return t.Index == u.Index && math.Abs(t.Value-alpha*u.Value) <= tolerance.Decimal*math.Abs(t.Value)
	})
}

// numerator returns the affine h for which ratio is h/s, if there is one.
func (b *builder) numerator(ratio, s *expr.Node) (h *expr.Node, ok bool) {
	f := expr.Flatten(ratio)
	parts := []expr.Summand{expr.Times(f.Constant, s)}
	for _, part := range f.Summands {
		m := b.times(b.monomialOf(part.Node), b.monomialOf(s))
		switch {
		case len(m.factors) == 0:
			parts = append(parts, expr.Times(part.Coef*m.coef, expr.Const(1)))
		case len(m.factors) == 1 && m.factors[0].exponent == 1 && m.factors[0].base.IsAffine():
			parts = append(parts, expr.Times(part.Coef*m.coef, m.factors[0].base))
		default:
			return nil, false
		}
	}
	h = expr.SumOf(parts...)
	return h, len(f.Linear) == 0
}
