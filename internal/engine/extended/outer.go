package extended

import "github.com/pareto-minlp/pareto/internal/expr"

// addAsOuterShape relaxes f(u), for a formula u that may occur several times, as one function of u.
// Taken apart, u*|u| would lose its envelope, and tanh(u) would need a variable as large as exp(2*u).
func (b *builder) addAsOuterShape(n *expr.Node, sign float64) (aux int, ok bool) {
	if n.Size() > largestCurve {
		return 0, false
	}
	outer, inner := b.peel(n)
	if outer.Depth() < 2 || inner.Op == expr.OpVar || n.Op == expr.OpProduct && b.choice(inner) != nil {
		return 0, false
	}
	arg := b.operand(inner)
	return b.addShape(arg, outer, b.statesOf(arg), sign)
}

// peel returns n as a function of the innermost formula through which alone it depends on the variables.
func (b *builder) peel(n *expr.Node) (outer, inner *expr.Node) {
	if len(n.Args) == 0 || n.Op == expr.OpMax {
		return expr.Var(expr.Argument), n
	}
	args := make([]*expr.Node, len(n.Args))
	for i, arg := range n.Args {
		var own *expr.Node
		if args[i], own = b.peel(arg); i > 0 && (own.Size() != inner.Size() || own.Key() != inner.Key()) {
			return expr.Var(expr.Argument), n
		}
		inner = own
	}
	switch n.Op {
	case expr.OpSum:
		return expr.Sum(n.Value, n.Coefs, args), inner
	case expr.OpProduct:
		return expr.Product(args[0], args[1]), inner
	}
	return n.Of(args[0]), inner
}
