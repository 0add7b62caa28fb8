package extended

import (
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
	"github.com/pareto-minlp/pareto/internal/expr"
)

// monomial is coef times the product of its factors, which have distinct bases.
type monomial struct {
	coef    float64
	factors []factor
}

// factor is base^exponent.
type factor struct {
	base     *expr.Node
	exponent float64
}

// mostFactors limits a monomial, whose bases are compared in pairs.
const mostFactors = 1000

const unknownProduct doubt = "products are recognized as quadratic forms, geometric means, " +
	"a power over a denominator, reciprocals, exponentials and perspectives, of factors that are not negative"

// monomialOf multiplies out the products and powers at the top of n.
func (b *builder) monomialOf(n *expr.Node) monomial {
	switch {
	case n.Op == expr.OpConst:
		return monomial{coef: n.Value}
	case n.Op == expr.OpSum && len(n.Args) == 1 && n.Value == 0:
		m := b.monomialOf(n.Args[0])
		m.coef *= n.Coefs[0]
		return m
	case n.Op == expr.OpProduct && n.Depth() < mostFactors:
		return b.times(b.monomialOf(n.Args[0]), b.monomialOf(n.Args[1]))
	case n.Op == expr.OpPow:
		m := b.monomialOf(n.Args[0])
		if n.Value != math.Trunc(n.Value) && !b.positive(m) {
			return monomial{1, []factor{{n.Args[0], n.Value}}}
		}
		m.coef = math.Pow(m.coef, n.Value)
		for i := range m.factors {
			m.factors[i].exponent *= n.Value
		}
		return m
	}
	return monomial{1, []factor{{n, 1}}}
}

func (b *builder) times(m, other monomial) monomial {
	m.coef *= other.coef
	for _, f := range other.factors {
		i := slices.IndexFunc(m.factors, func(g factor) bool { return b.same(f.base, g.base) })
		if i < 0 {
			m.factors = append(m.factors, f)
		} else if m.factors[i].exponent += f.exponent; m.factors[i].exponent == 0 {
			m.factors = slices.Delete(m.factors, i, i+1)
		}
	}
	return m
}

func (b *builder) same(n, other *expr.Node) bool {
	return n == other || n.Op == other.Op && n.Size() == other.Size() && n.Var == other.Var && n.Key() == other.Key()
}

// positive reports whether the coefficient and all bases are at least zero wherever m is defined.
func (b *builder) positive(m monomial) bool {
	return m.coef > 0 && !slices.ContainsFunc(m.factors, func(f factor) bool {
		return f.exponent == math.Trunc(f.exponent) && !b.nonnegative(f.base)
	})
}

// isMonomial reports whether n is a product of several factors, none of them negative.
func (b *builder) isMonomial(n *expr.Node) bool {
	m := b.monomialOf(n)
	return len(m.factors) > 1 && b.positive(m)
}

// product linearizes a product of powers.
func (b *builder) product(n *expr.Node, sign float64) (expr.Flat, doubt) {
	m := b.monomialOf(n)
	part, why := b.productOf(n, m.factors, sign*expr.Sign(m.coef))
	return part.Times(m.coef), why
}

func (b *builder) productOf(n *expr.Node, factors []factor, sign float64) (expr.Flat, doubt) {
	switch {
	case len(factors) == 0:
		return expr.Flat{Constant: 1}, ""
	case len(factors) == 1 && factors[0].base == n:
		return expr.Flat{}, unknownProduct
	case len(factors) == 1:
		return b.rewritten(expr.Pow(factors[0].base, factors[0].exponent), sign)
	case len(factors) == 2:
		for i, s := range factors {
			if f, why, ok := b.scaledBy(n, s, factors[1-i], sign); ok {
				return f, why
			}
		}
	}
	var above, below []factor // those with positive exponents, and the reciprocals of the others
	logConvex := true
	for _, f := range factors {
		if f.exponent > 0 {
			above = append(above, f)
			logConvex = logConvex && f.base.Op == expr.OpExp
		} else {
			below = append(below, factor{f.base, -f.exponent})
		}
	}
	switch {
	case sign < 0 && below == nil && degree(above) <= 1+tolerance.Exponent && b.positive(monomial{1, above}):
		b.Census.note(GeometricMean, n)
		mean, why := b.geometricMean(above, 1)
		return expr.Multiple(1, mean), why
	case sign < 0 || below != nil && !b.positive(monomial{1, below}):
	case logConvex:
		return b.rewritten(expr.Apply(expr.OpExp, logarithmOf(monomial{1, factors})), 1)
	case len(above) == 1 && above[0].exponent >= 1+degree(below)-tolerance.Exponent:
		b.Census.note(Perspective, n)
		return b.powerOver(above[0], below)
	}
	return expr.Flat{}, unknownProduct
}

func degree(factors []factor) (sum float64) {
	for _, f := range factors {
		sum += f.exponent
	}
	return sum
}

// geometricMean returns a variable that is at most the product of concave
// factors, each with its exponent divided by root, if those add up to 1 or less.
// It takes in one factor at a time: g^a * h^(1-a) is the perspective h*(g/h)^a.
func (b *builder) geometricMean(factors []factor, root float64) (mean int, why doubt) {
	x, weight := expr.Var(expr.Argument), 0.0
	for i, f := range factors {
		next, why := b.lift(f.base, -1, expr.Nonnegative())
		if why != "" {
			return 0, why
		}
		if i > 0 {
			aux, why := b.addPerspective(mean, next, expr.Scale(-1, expr.Pow(x, weight/(weight+f.exponent))), expr.Nonnegative())
			if why != "" {
				return 0, why
			}
			next = b.define(expr.Multiple(-1, aux), -1, expr.Interval{Lower: 0, Upper: b.implied[mean].Hull(b.implied[next]).Upper})
		}
		mean, weight = next, weight+f.exponent
	}
	if weight/root > 1-tolerance.Exponent {
		return mean, ""
	}
	return b.lift(expr.Pow(b.node(mean), weight/root), -1, expr.Nonnegative())
}

// powerOver linearizes h^p divided by a product whose degree is at most p - 1.
// That is the perspective s*(h/s)^p, where s is the product's root of order p - 1.
func (b *builder) powerOver(power factor, denominator []factor) (expr.Flat, doubt) {
	domain := expr.Nonnegative()
	if power.base.IsAffine() && even(power.exponent) {
		domain = expr.Everything()
	} else if !b.nonnegative(power.base) {
		return expr.Flat{}, unknownProduct
	}
	s, why := b.geometricMean(denominator, power.exponent-1)
	if why != "" {
		return expr.Flat{}, why
	}
	arg, why := b.lift(power.base, 1, domain)
	if why != "" {
		return expr.Flat{}, why
	}
	aux, why := b.addPerspective(arg, s, expr.Pow(expr.Var(expr.Argument), power.exponent), domain)
	return expr.Multiple(1, aux), why
}

// logarithmOf returns the logarithm of a positive monomial, as a sum.
func logarithmOf(m monomial) *expr.Node {
	logarithms := []expr.Summand{expr.Times(math.Log(m.coef), expr.Const(1))}
	for _, f := range m.factors {
		if f.base.Op == expr.OpExp {
			logarithms = append(logarithms, expr.Times(f.exponent, f.base.Args[0]))
		} else {
			logarithms = append(logarithms, expr.Times(f.exponent, expr.Apply(expr.OpLog, f.base)))
		}
	}
	return expr.SumOf(logarithms...)
}

func (b *builder) logarithmOfProduct(product *expr.Node, sign float64) (expr.Flat, doubt) {
	return b.rewritten(logarithmOf(b.monomialOf(product)), sign)
}
