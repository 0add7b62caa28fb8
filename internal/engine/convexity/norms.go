package convexity

import (
	"math"

	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/engine/sparse"
	"github.com/pareto-minlp/pareto/internal/engine/symmetric"
	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
	"github.com/pareto-minlp/pareto/internal/expr"
)

const notANorm doubt = "a root is convex only if it is a norm, such as that of a sum of squares"

// norm linearizes (sum of |h_i|^p)^exponent, where p*exponent >= 1. The norm of h
// is at most t exactly if the sum of t*|h_i/t|^p is at most t, and that splits
// into one term for each part (Vielma, Dunning, Huchette and Lubin 2017).
func (r Rules) norm(sum *expr.Node, exponent float64) (expr.Flat, doubt) {
	parts, p, ok := r.powers(sum)
	if !ok {
		if parts, ok = r.squareRoots(sum); !ok {
			return expr.Flat{}, notANorm
		}
		p = 2
	}
	if p*exponent < 1-tolerance.Exponent {
		return expr.Flat{}, notANorm
	}
	r.Census.Note(extended.Norm, expr.Pow(sum, exponent))
	if len(parts) == 1 {
		return r.raised(expr.Apply(expr.OpAbs, parts[0]), p*exponent)
	}
	length := expr.Pow(sum, 1/p)
	t := r.AddVariable(r.Range(length), false, length.Eval)
	r.Restrict(t, expr.Nonnegative())
	excess := expr.Multiple(-1, t)
	for _, part := range parts {
		domain := expr.Interval{Lower: -1, Upper: 1}
		if !part.IsAffine() || !even(p) {
			part, domain.Lower = expr.Apply(expr.OpAbs, part), 0
		}
		arg, why := r.lift(part, 1, expr.Everything())
		if why != "" {
			return expr.Flat{}, why
		}
		aux, why := r.addPerspective(arg, t, expr.Pow(expr.Var(expr.Argument), p), domain)
		if why != "" {
			return expr.Flat{}, why
		}
		excess.AddVariable(1, aux)
	}
	r.AddRow(excess, math.Inf(-1), 0)
	return r.raised(r.Node(t), p*exponent)
}

// raised linearizes a power, of at least 1, of a convex expression that is not negative.
func (r Rules) raised(base *expr.Node, exponent float64) (expr.Flat, doubt) {
	if exponent < 1+tolerance.Exponent {
		exponent = 1
	}
	return r.rewritten(expr.Pow(base, exponent), 1)
}

func even(p float64) bool { return math.Mod(p, 2) == 0 }

// powers returns the h_i if sum is written as the sum of |h_i|^p with p > 1.
func (r Rules) powers(sum *expr.Node) (parts []*expr.Node, p float64, ok bool) {
	f := expr.Flatten(sum)
	for _, s := range f.Summands {
		if s.Node.Op != expr.OpPow || s.Coef < 0 || s.Node.Value <= 1 || p != 0 && s.Node.Value != p {
			return nil, 0, false
		}
		p = s.Node.Value
		base := s.Node.Args[0]
		if !even(p) && !r.nonnegative(base) {
			return nil, 0, false
		}
		parts = append(parts, expr.Scale(math.Pow(s.Coef, 1/p), base))
	}
	if f.Constant > 0 {
		parts = append(parts, expr.Const(math.Pow(f.Constant, 1/p)))
	}
	return parts, p, len(f.Linear) == 0 && f.Constant >= 0
}

// squareRoots returns affine h_i whose squares add up to a quadratic, if it is never negative.
func (r Rules) squareRoots(quadratic *expr.Node) (parts []*expr.Node, ok bool) {
	form, ok := newPolynomial(expr.Flatten(quadratic))
	if !ok {
		return nil, false
	}
	squares, rest, ok := form.matrix.Eliminate()
	return r.roots(form, squares), ok && rest.Nonzeros() == 0 && len(squares) > 0
}

func (r Rules) nonnegative(n *expr.Node) bool {
	return r.Range(n).Lower >= 0
}

// cone returns a convex expression that is at most zero exactly where a
// quadratic body is within its one limit, or nil. There is one if the quadratic
// is a sum of squares less the square of an affine t that keeps its sign, or less
// the product of two variables that are not negative.
func (r Rules) cone(body *expr.Node, within expr.Interval) *expr.Node {
	if expr.Finite(within.Lower) == expr.Finite(within.Upper) {
		return nil
	}
	if expr.Finite(within.Lower) {
		body, within = expr.Scale(-1, body), within.Times(-1)
	}
	excess := expr.Flatten(body)
	excess.Constant -= within.Upper
	if squares, t := writtenCone(excess); t != nil {
		return r.normWithin(squares, t)
	}
	p, ok := newPolynomial(excess)
	if !ok {
		return nil
	}
	squares, rest, ok := p.matrix.Eliminate()
	if !ok {
		return nil
	}
	if rest.Nonzeros() == 2 && len(rest.Support()) == 2 && rest[rest.Support()[0]][0].Index != rest.Support()[0] {
		return r.rotatedCone(p, squares, rest)
	}
	more, ok := rest.Diagonalize()
	if !ok || len(more) == 0 || more[0].Weight > 0 || len(more) > 1 && more[1].Weight < 0 || len(squares)+len(more) == 1 {
		return nil
	}
	var parts []expr.Summand
	for _, root := range r.roots(p, append(squares, more[1:]...)) {
		parts = append(parts, expr.Times(1, expr.Pow(root, 2)))
	}
	return r.normWithin(parts, r.roots(p, more[:1])[0])
}

// writtenCone returns the squares and t if f is written as their sum less t^2, which saves multiplying it out.
func writtenCone(f expr.Flat) (squares []expr.Summand, t *expr.Node) {
	squares = []expr.Summand{expr.Times(f.Constant, expr.Const(1))}
	for _, s := range f.Summands {
		switch {
		case s.Node.Op != expr.OpPow || s.Node.Value != 2 || !s.Node.Args[0].IsAffine() || s.Coef < 0 && t != nil:
			return nil, nil
		case s.Coef < 0:
			t = expr.Scale(math.Sqrt(-s.Coef), s.Node.Args[0])
		default:
			squares = append(squares, s)
		}
	}
	if len(f.Linear) > 0 || f.Constant < 0 {
		return nil, nil
	}
	return squares, t
}

// normWithin returns the root of the squares less |t|, or nil if t can change its sign.
func (r Rules) normWithin(squares []expr.Summand, t *expr.Node) *expr.Node {
	if !r.nonnegative(t) {
		t = expr.Scale(-1, t)
	}
	if !r.nonnegative(t) {
		return nil
	}
	return expr.Difference(expr.Pow(expr.SumOf(squares...), 0.5), t)
}

// rotatedCone rewrites squares <= c*x*y as squares/y <= c*x, dividing by the variable with the smaller range.
func (r Rules) rotatedCone(p polynomial, squares []symmetric.Square, product symmetric.Matrix) *expr.Node {
	support := product.Support()
	c := -2 * product.At(support[0], support[1])
	x, y := r.Expression(p.affine(sparse.Vector{{Index: support[0], Value: 1}})), r.Expression(p.affine(sparse.Vector{{Index: support[1], Value: 1}}))
	if c < 0 || x.Op != expr.OpVar || y.Op != expr.OpVar || !r.nonnegative(x) || !r.nonnegative(y) {
		return nil
	}
	if r.Box(x.Var).Upper < r.Box(y.Var).Upper {
		x, y = y, x
	}
	parts := []expr.Summand{expr.Times(-c, x)}
	for _, root := range r.roots(p, squares) {
		parts = append(parts, expr.Times(1, expr.Quotient(expr.Pow(root, 2), y)))
	}
	return expr.SumOf(parts...)
}
