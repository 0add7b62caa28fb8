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
	if finite(within.Lower) == finite(within.Upper) {
		return nil
	}
	if finite(within.Lower) {
		body, within = expr.Scale(-1, body), within.Times(-1)
	}
	excess := flatten(body)
	excess.constant -= within.Upper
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
	var parts []summand
	for _, root := range b.roots(p, append(squares, more[1:]...)) {
		parts = append(parts, summand{1, expr.Pow(root, 2)})
	}
	return b.normWithin(parts, b.roots(p, more[:1])[0])
}

// writtenCone returns the squares and t if f is written as their sum less t^2, which saves multiplying it out.
func writtenCone(f flat) (squares []summand, t *expr.Node) {
	squares = []summand{{f.constant, expr.Const(1)}}
	for _, s := range f.summands {
		switch {
		case s.node.Op != expr.OpPow || s.node.Value != 2 || !affine(s.node.Args[0]) || s.coef < 0 && t != nil:
			return nil, nil
		case s.coef < 0:
			t = expr.Scale(math.Sqrt(-s.coef), s.node.Args[0])
		default:
			squares = append(squares, s)
		}
	}
	if len(f.linear) > 0 || f.constant < 0 {
		return nil, nil
	}
	return squares, t
}

// normWithin returns the root of the squares less |t|, or nil if t can change its sign.
func (b *builder) normWithin(squares []summand, t *expr.Node) *expr.Node {
	if !b.nonnegative(t) {
		t = expr.Scale(-1, t)
	}
	if !b.nonnegative(t) {
		return nil
	}
	return expr.Difference(expr.Pow(sumOf(squares), 0.5), t)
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
	parts := []summand{{-c, x}}
	for _, root := range b.roots(p, squares) {
		parts = append(parts, summand{1, expr.Quotient(expr.Pow(root, 2), y)})
	}
	return sumOf(parts)
}
