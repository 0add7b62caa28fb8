package convexity

import (
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/engine/sparse"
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

// MostFactors limits a monomial, whose bases are compared in pairs.
const MostFactors = 1000

const unknownProduct doubt = "products are recognized as quadratic forms, geometric means, " +
	"a power over a denominator, reciprocals, exponentials and perspectives, of factors that are not negative"

// monomialOf multiplies out the products and powers at the top of n.
func (r Rules) monomialOf(n *expr.Node) monomial {
	switch {
	case n.Op == expr.OpConst:
		return monomial{coef: n.Value}
	case n.Op == expr.OpSum && len(n.Args) == 1 && n.Value == 0:
		m := r.monomialOf(n.Args[0])
		m.coef *= n.Coefs[0]
		return m
	case n.Op == expr.OpProduct && n.Depth() < MostFactors:
		return r.times(r.monomialOf(n.Args[0]), r.monomialOf(n.Args[1]))
	case n.Op == expr.OpPow:
		m := r.monomialOf(n.Args[0])
		if n.Value != math.Trunc(n.Value) && !r.positive(m) {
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

func (r Rules) times(m, other monomial) monomial {
	m.coef *= other.coef
	for _, f := range other.factors {
		i := slices.IndexFunc(m.factors, func(g factor) bool { return r.same(f.base, g.base) })
		if i < 0 {
			m.factors = append(m.factors, f)
		} else if m.factors[i].exponent += f.exponent; m.factors[i].exponent == 0 {
			m.factors = slices.Delete(m.factors, i, i+1)
		}
	}
	return m
}

func (r Rules) same(n, other *expr.Node) bool {
	return n == other || n.Op == other.Op && n.Size() == other.Size() && n.Var == other.Var && n.Key() == other.Key()
}

// positive reports whether the coefficient and all bases are at least zero wherever m is defined.
func (r Rules) positive(m monomial) bool {
	return m.coef > 0 && !slices.ContainsFunc(m.factors, func(f factor) bool {
		return f.exponent == math.Trunc(f.exponent) && !r.nonnegative(f.base)
	})
}

// isMonomial reports whether n is a product of several factors, none of them negative.
func (r Rules) isMonomial(n *expr.Node) bool {
	m := r.monomialOf(n)
	return len(m.factors) > 1 && r.positive(m)
}

// product linearizes a product of powers.
func (r Rules) product(n *expr.Node, sign float64) (expr.Flat, doubt) {
	m := r.monomialOf(n)
	part, why := r.productOf(n, m.factors, sign*expr.Sign(m.coef))
	return part.Times(m.coef), why
}

func (r Rules) productOf(n *expr.Node, factors []factor, sign float64) (expr.Flat, doubt) {
	switch {
	case len(factors) == 0:
		return expr.Flat{Constant: 1}, ""
	case len(factors) == 1 && factors[0].base == n:
		return expr.Flat{}, unknownProduct
	case len(factors) == 1:
		return r.rewritten(expr.Pow(factors[0].base, factors[0].exponent), sign)
	case len(factors) == 2:
		for i, s := range factors {
			if f, why, ok := r.scaledBy(n, s, factors[1-i], sign); ok {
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
	case sign < 0 && below == nil && degree(above) <= 1+tolerance.Exponent && r.positive(monomial{1, above}):
		r.Census.Note(extended.GeometricMean, n)
		mean, why := r.geometricMean(above, 1)
		return expr.Multiple(1, mean), why
	case sign < 0 || below != nil && !r.positive(monomial{1, below}):
	case logConvex:
		return r.rewritten(expr.Apply(expr.OpExp, logarithmOf(monomial{1, factors})), 1)
	case len(above) == 1 && above[0].exponent >= 1+degree(below)-tolerance.Exponent:
		r.Census.Note(extended.Perspective, n)
		return r.powerOver(above[0], below)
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
func (r Rules) geometricMean(factors []factor, root float64) (mean int, why doubt) {
	x, weight := expr.Var(expr.Argument), 0.0
	for i, f := range factors {
		next, why := r.lift(f.base, -1, expr.Nonnegative())
		if why != "" {
			return 0, why
		}
		if i > 0 {
			aux, why := r.addPerspective(mean, next, expr.Scale(-1, expr.Pow(x, weight/(weight+f.exponent))), expr.Nonnegative())
			if why != "" {
				return 0, why
			}
			next = r.Define(expr.Multiple(-1, aux), -1, expr.Interval{Lower: 0, Upper: r.Implied[mean].Hull(r.Implied[next]).Upper})
		}
		mean, weight = next, weight+f.exponent
	}
	if weight/root > 1-tolerance.Exponent {
		return mean, ""
	}
	return r.lift(expr.Pow(r.Node(mean), weight/root), -1, expr.Nonnegative())
}

// powerOver linearizes h^p divided by a product whose degree is at most p - 1.
// That is the perspective s*(h/s)^p, where s is the product's root of order p - 1.
func (r Rules) powerOver(power factor, denominator []factor) (expr.Flat, doubt) {
	domain := expr.Nonnegative()
	if power.base.IsAffine() && even(power.exponent) {
		domain = expr.Everything()
	} else if !r.nonnegative(power.base) {
		return expr.Flat{}, unknownProduct
	}
	s, why := r.geometricMean(denominator, power.exponent-1)
	if why != "" {
		return expr.Flat{}, why
	}
	arg, why := r.lift(power.base, 1, domain)
	if why != "" {
		return expr.Flat{}, why
	}
	aux, why := r.addPerspective(arg, s, expr.Pow(expr.Var(expr.Argument), power.exponent), domain)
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

func (r Rules) logarithmOfProduct(product *expr.Node, sign float64) (expr.Flat, doubt) {
	return r.rewritten(logarithmOf(r.monomialOf(product)), sign)
}

// scaledBy linearizes the product n of g and a power of an affine s, if it can
// be multiplied out or is a perspective s*f(h/s). Otherwise ok is false.
func (r Rules) scaledBy(n *expr.Node, s, g factor, sign float64) (f expr.Flat, why doubt, ok bool) {
	if !s.base.IsAffine() {
		return f, "", false
	}
	function := expr.Pow(g.base, g.exponent)
	if function.Op == expr.OpSum && !function.IsAffine() {
		scale, parts := expr.Pow(s.base, s.exponent), expr.Flatten(function)
		products := []expr.Summand{expr.Times(1, expr.Product(r.Expression(parts), scale))}
		for _, part := range parts.Summands {
			products = append(products, expr.Times(part.Coef, expr.Product(part.Node, scale)))
		}
		f, why = r.rewritten(expr.SumOf(products...), sign)
		return f, why, true
	}
	if alpha, beta, ok := proportional(s.base, g.base); ok && s.exponent == 1 {
		// (alpha*g + beta)*g^e, such as x/(1 + x)
		f, why = r.rewritten(expr.SumOf(expr.Times(alpha, expr.Pow(g.base, g.exponent+1)), expr.Times(beta, function)), sign)
		return f, why, true
	}
	if s.exponent != 1 || !r.nonnegative(s.base) || function.Op != expr.OpPow && function.Op != expr.OpExp && function.Op != expr.OpLog {
		return f, "", false
	}
	outer := function.Of(expr.Var(expr.Argument))
	numerator, ok := r.numerator(function.Args[0], s.base)
	if !ok && function.Op == expr.OpLog { // x*log(x/y) is -x*log(y/x)
		outer = expr.Scale(-1, outer)
		numerator, ok = r.numerator(expr.Pow(function.Args[0], -1), s.base)
	}
	if !ok {
		return f, "", false
	}
	domain := function.Domain()
	if r.nonnegative(numerator) {
		domain = expr.Nonnegative()
	}
	arg, over := r.VariableFor(numerator, domain), r.VariableFor(s.base, expr.Nonnegative())
	aux, why := r.addPerspective(arg, over, expr.Scale(sign, outer), domain)
	r.Census.Note(extended.Perspective, n)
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
func (r Rules) numerator(ratio, s *expr.Node) (h *expr.Node, ok bool) {
	f := expr.Flatten(ratio)
	parts := []expr.Summand{expr.Times(f.Constant, s)}
	for _, part := range f.Summands {
		m := r.times(r.monomialOf(part.Node), r.monomialOf(s))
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
