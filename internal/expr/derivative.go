package expr

// Derivative returns the partial derivative of n with respect to v.
// At a kink of abs or max it is the mean of the two sides. Jumps are ignored.
func (n *Node) Derivative(v *Variable) *Node {
	switch n.Op {
	case OpConst, OpSign, OpFloor, OpAtMost, OpAtLeast, OpEqual, OpNot, OpAnd, OpOr:
		return Const(0)
	case OpIf:
		return If(n.Args[0], n.Args[1].Derivative(v), n.Args[2].Derivative(v))
	case OpVar:
		if n.Var == v {
			return Const(1)
		}
		return Const(0)
	case OpSum:
		derivatives := make([]*Node, len(n.Args))
		for i, arg := range n.Args {
			derivatives[i] = arg.Derivative(v)
		}
		return Sum(0, n.Coefs, derivatives)
	case OpProduct:
		if u := n.Entropy(); u != nil {
			return Product(u.Derivative(v), Sum(1, []float64{1}, []*Node{Apply(OpLog, u)}))
		}
		a, b := n.Args[0], n.Args[1]
		return Sum(0, []float64{1, 1}, []*Node{Product(a.Derivative(v), b), Product(a, b.Derivative(v))})
	case OpMax:
		// max(a, b) = (a + b + |a - b|)/2
		a, b := Max(n.Args[:len(n.Args)/2]...), Max(n.Args[len(n.Args)/2:]...)
		da, db := a.Derivative(v), b.Derivative(v)
		return Sum(0, []float64{0.5, 0.5, 0.5}, []*Node{da, db, Product(Apply(OpSign, Difference(a, b)), Difference(da, db))})
	}
	return Product(n.Args[0].Derivative(v), n.outerDerivative())
}

// outerDerivative returns f'(a) for the node f(a).
func (n *Node) outerDerivative() *Node {
	a := n.Args[0]
	switch n.Op {
	case OpPow:
		return Scale(n.Value, Pow(a, n.Value-1))
	case OpExp:
		return n
	case OpLog:
		return Pow(a, -1)
	case OpSin:
		return Apply(OpCos, a)
	case OpCos:
		return Scale(-1, Apply(OpSin, a))
	}
	if f := n.Op.Inverse(); f != nil {
		return f.derivative(a)
	}
	return Apply(OpSign, a)
}
