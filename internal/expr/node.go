package expr

import (
	"cmp"
	"math"
	"slices"
)

// Op is the operation at a node.
type Op uint8

// The operations. Subtraction is a sum and division is a power of -1.
// Checkpoints identify a model by these numbers, so new operations go at the end.
const (
	OpConst   Op = iota // Value
	OpVar               // Var
	OpSum               // Value + sum of Coefs[i]*Args[i]
	OpProduct           // Args[0]*Args[1]
	OpPow               // Args[0]^Value
	OpExp
	OpLog
	OpAbs
	OpSign // the derivative of abs
	OpSin
	OpCos
	OpMax // the largest of Args; a minimum is -max(-Args)
	OpAsin
	OpAcos
	OpAtan
	OpAsinh
	OpAcosh
	OpAtanh
	OpFloor   // a ceiling is -floor(-Args[0])
	OpAtMost  // Args[0] <= Value; a strict comparison is a negation
	OpAtLeast // Args[0] >= Value
	OpEqual   // Args[0] = Value
	OpNot
	OpAnd
	OpOr
	OpIf // Args[1] where Args[0] holds, and Args[2] elsewhere
)

// Variable is a decision variable. Index is its place in a solution vector.
type Variable struct {
	Name         string
	Index        int
	Lower, Upper float64
	Integer      bool
	// Start is the value that a model file suggests to start from, or zero.
	Start float64
}

// Node is an expression. Nodes are shared and must not be modified.
type Node struct {
	Op    Op
	Value float64
	Var   *Variable
	Args  []*Node
	Coefs []float64

	logic       bool
	size, depth int
	indices     []int32 // of the variables, if this is a sum of those alone
}

// sizeCeiling keeps the size of a heavily shared tree from overflowing.
const sizeCeiling = math.MaxInt32 / 2

// Size is the number of nodes that a walk visits, counting shared ones each time.
func (n *Node) Size() int { return n.size + 1 }

// Depth is the length of the longest path to a leaf.
func (n *Node) Depth() int { return n.depth }

func measured(n *Node) *Node {
	n.logic = n.Op >= OpFloor
	for _, arg := range n.Args {
		n.logic = n.logic || arg.logic
		n.size = min(n.size+arg.Size(), sizeCeiling)
		n.depth = max(n.depth, arg.depth+1)
	}
	return n
}

// Const returns the constant c.
func Const(c float64) *Node { return &Node{Op: OpConst, Value: c} }

// Var returns the expression that is the variable v.
func Var(v *Variable) *Node { return &Node{Op: OpVar, Var: v} }

// Sum returns constant + sum of coefs[i]*args[i], with constants folded and
// zero multiples dropped.
func Sum(constant float64, coefs []float64, args []*Node) *Node {
	sum := &Node{Op: OpSum, Value: constant}
	for i, arg := range args {
		coef := coefs[i]
		if arg.Op == OpSum && len(arg.Args) == 1 {
			sum.Value += coef * arg.Value
			coef, arg = coef*arg.Coefs[0], arg.Args[0]
		}
		switch {
		case arg.Op == OpConst:
			sum.Value += coef * arg.Value
		case coef != 0:
			sum.Coefs = append(sum.Coefs, coef)
			sum.Args = append(sum.Args, arg)
		}
	}
	switch {
	case len(sum.Args) == 0:
		return Const(sum.Value)
	case len(sum.Args) == 1 && sum.Value == 0 && sum.Coefs[0] == 1:
		return sum.Args[0]
	case !slices.ContainsFunc(sum.Args, func(arg *Node) bool { return arg.Op != OpVar }):
		sum.indices = make([]int32, len(sum.Args))
		for i, arg := range sum.Args {
			sum.indices[i] = int32(arg.Var.Index)
		}
	}
	return measured(sum)
}

// Scale returns c*a.
func Scale(c float64, a *Node) *Node { return Sum(0, []float64{c}, []*Node{a}) }

// Difference returns a - b.
func Difference(a, b *Node) *Node { return Sum(0, []float64{1, -1}, []*Node{a, b}) }

// Product returns a*b.
func Product(a, b *Node) *Node {
	switch {
	case a.Op == OpConst:
		return Scale(a.Value, b)
	case b.Op == OpConst:
		return Scale(b.Value, a)
	case a.isMultiple():
		return Scale(a.Coefs[0], Product(a.Args[0], b))
	case b.isMultiple():
		return Scale(b.Coefs[0], Product(a, b.Args[0]))
	case a == b:
		return Pow(a, 2)
	}
	return measured(&Node{Op: OpProduct, Args: []*Node{a, b}})
}

// isMultiple reports whether n is a constant times one expression.
func (n *Node) isMultiple() bool { return n.Op == OpSum && len(n.Args) == 1 && n.Value == 0 }

// Quotient returns a/b.
func Quotient(a, b *Node) *Node {
	if a.Op == OpConst && b.Op == OpConst {
		return Const(a.Value / b.Value)
	}
	return Product(a, Pow(b, -1))
}

// Pow returns a^exponent.
func Pow(a *Node, exponent float64) *Node {
	switch exponent {
	case 0:
		return Const(1)
	case 1:
		return a
	}
	return (&Node{Op: OpPow, Value: exponent}).Of(a)
}

// Max returns the largest of one or more expressions.
func Max(args ...*Node) *Node {
	largest, floor := &Node{Op: OpMax}, math.Inf(-1)
	for _, arg := range args {
		if arg.Op == OpConst {
			floor = max(floor, arg.Value)
		} else {
			largest.Args = append(largest.Args, arg)
		}
	}
	if !math.IsInf(floor, -1) || len(largest.Args) == 0 {
		largest.Args = append(largest.Args, Const(floor))
	}
	if len(largest.Args) == 1 {
		return largest.Args[0]
	}
	return measured(largest)
}

// Min returns the smallest of one or more expressions.
func Min(args ...*Node) *Node {
	negated := make([]*Node, len(args))
	for i, arg := range args {
		negated[i] = Scale(-1, arg)
	}
	return Scale(-1, Max(negated...))
}

// Power returns base^exponent. Unless the exponent is constant, the base must be positive.
func Power(base, exponent *Node) *Node {
	if exponent.Op == OpConst {
		return Pow(base, exponent.Value)
	}
	return Apply(OpExp, Product(exponent, Apply(OpLog, base)))
}

// Apply returns op(a) for a function of one argument that needs no Value.
func Apply(op Op, a *Node) *Node { return (&Node{Op: op}).Of(a) }

// Of returns the one-argument function at n applied to another argument.
func (n *Node) Of(a *Node) *Node {
	if a.Op == OpConst {
		return Const(n.apply(a.Value))
	}
	return measured(&Node{Op: n.Op, Value: n.Value, Args: []*Node{a}})
}

// Walk calls visit for n and every node below it.
func (n *Node) Walk(visit func(*Node)) {
	visit(n)
	for _, arg := range n.Args {
		arg.Walk(visit)
	}
}

// EachVariable visits the index of each occurrence of a variable in n.
func (n *Node) EachVariable(visit func(j int)) {
	n.Walk(func(leaf *Node) {
		if leaf.Var != nil {
			visit(leaf.Var.Index)
		}
	})
}

// SoleVariable returns the only variable in n, or nil if it has none or several.
func (n *Node) SoleVariable() *Variable {
	var sole *Variable
	several := false
	n.Walk(func(leaf *Node) {
		if leaf.Op == OpVar {
			several = several || sole != nil && sole != leaf.Var
			sole = leaf.Var
		}
	})
	if several {
		return nil
	}
	return sole
}

// Substitute returns n with each variable v replaced by with(v), unless that is
// nil. It folds constants, and returns n itself if nothing is replaced.
func (n *Node) Substitute(with func(*Variable) *Node) *Node {
	return n.Rewrite(func(n *Node) *Node {
		if n.Op == OpVar {
			return cmp.Or(with(n.Var), n)
		}
		return n
	})
}

// Rewrite replaces each node, from the leaves up, by what the rule makes of it.
func (n *Node) Rewrite(rule func(*Node) *Node) *Node {
	var args []*Node
	for i, arg := range n.Args {
		if replaced := arg.Rewrite(rule); replaced != arg {
			if args == nil {
				args = slices.Clone(n.Args)
			}
			args[i] = replaced
		}
	}
	return rule(n.With(args))
}

// With returns the operation at n for other arguments, or n itself for nil.
func (n *Node) With(args []*Node) *Node {
	switch {
	case args == nil:
		return n
	case n.Op == OpSum:
		return Sum(n.Value, n.Coefs, args)
	case n.Op == OpProduct:
		return Product(args[0], args[1])
	case n.Op == OpMax:
		return Max(args...)
	case n.Op == OpNot:
		return Not(args[0])
	case n.Op == OpAnd, n.Op == OpOr:
		return connect(n.Op, args)
	case n.Op == OpIf:
		return If(args[0], args[1], args[2])
	}
	return n.Of(args[0])
}

// Finite reports whether all the constants in n are finite numbers.
func (n *Node) Finite() bool {
	return Finite(n.Value) && !slices.ContainsFunc(n.Coefs, func(c float64) bool { return !Finite(c) }) &&
		!slices.ContainsFunc(n.Args, func(arg *Node) bool { return !arg.Finite() })
}

// Finite reports whether v is a finite number.
func Finite(v float64) bool { return math.Abs(v) <= math.MaxFloat64 }

// Sign returns 1 or -1, by the sign bit of v.
func Sign(v float64) float64 { return math.Copysign(1, v) }
