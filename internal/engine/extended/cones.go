package extended

import (
	"math"

	"github.com/pareto-minlp/pareto/internal/engine/sparse"
	"github.com/pareto-minlp/pareto/internal/engine/symmetric"
	"github.com/pareto-minlp/pareto/internal/expr"
)

// cone returns a convex expression that is at most zero exactly where a
// quadratic body is within its one limit, or nil. There is one if the quadratic
// is a sum of squares less the square of an affine t that keeps its sign, or less
// the product of two variables that are not negative.
func (b *builder) cone(body *expr.Node, within expr.Interval) *expr.Node {
	if expr.Finite(within.Lower) == expr.Finite(within.Upper) {
		return nil
	}
	if expr.Finite(within.Lower) {
		body, within = expr.Scale(-1, body), within.Times(-1)
	}
	excess := expr.Flatten(body)
	excess.Constant -= within.Upper
	if squares, t := writtenCone(excess); t != nil {
		return b.normWithin(squares, t)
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
		return b.rotatedCone(p, squares, rest)
	}
	more, ok := rest.Diagonalize()
	if !ok || len(more) == 0 || more[0].Weight > 0 || len(more) > 1 && more[1].Weight < 0 || len(squares)+len(more) == 1 {
		return nil
	}
	var parts []expr.Summand
	for _, root := range b.roots(p, append(squares, more[1:]...)) {
		parts = append(parts, expr.Times(1, expr.Pow(root, 2)))
	}
	return b.normWithin(parts, b.roots(p, more[:1])[0])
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
func (b *builder) normWithin(squares []expr.Summand, t *expr.Node) *expr.Node {
	if !b.nonnegative(t) {
		t = expr.Scale(-1, t)
	}
	if !b.nonnegative(t) {
		return nil
	}
	return expr.Difference(expr.Pow(expr.SumOf(squares...), 0.5), t)
}

// rotatedCone rewrites squares <= c*x*y as squares/y <= c*x, dividing by the variable with the smaller range.
func (b *builder) rotatedCone(p polynomial, squares []symmetric.Square, product symmetric.Matrix) *expr.Node {
	support := product.Support()
	c := -2 * product.At(support[0], support[1])
	x, y := b.expression(p.affine(sparse.Vector{{Index: support[0], Value: 1}})), b.expression(p.affine(sparse.Vector{{Index: support[1], Value: 1}}))
	if c < 0 || x.Op != expr.OpVar || y.Op != expr.OpVar || !b.nonnegative(x) || !b.nonnegative(y) {
		return nil
	}
	if b.box(x.Var).Upper < b.box(y.Var).Upper {
		x, y = y, x
	}
	parts := []expr.Summand{expr.Times(-c, x)}
	for _, root := range b.roots(p, squares) {
		parts = append(parts, expr.Times(1, expr.Quotient(expr.Pow(root, 2), y)))
	}
	return expr.SumOf(parts...)
}
