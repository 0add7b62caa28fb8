package expr

import (
	"math"
	"strconv"
	"strings"
)

// How tightly a place in a formula binds what is printed there.
const (
	bindsNothing = iota
	bindsFactor
	bindsBase
)

// String prints n as a formula. Distinct constants print differently.
func (n *Node) String() string { return n.Text(-1) }

// Key identifies an expression. String would not do, since a user's name may read like a formula.
func (n *Node) Key() string {
	return n.Substitute(func(v *Variable) *Node { return Var(&Variable{Name: "x" + strconv.Itoa(v.Index)}) }).String()
}

// Text prints n as a formula whose constants have at most the given
// significant digits, or for -1 as many as tell them apart.
func (n *Node) Text(digits int) string {
	b := printer{digits: digits}
	n.print(&b, bindsNothing)
	return b.String()
}

func (n *Node) print(b *printer, binding int) {
	if n.needsParentheses(binding) {
		b.WriteByte('(')
		defer b.WriteByte(')')
	}
	switch n.Op {
	case OpConst:
		b.WriteString(b.number(n.Value))
	case OpVar:
		b.WriteString(n.Var.Name)
	case OpSum:
		n.printSum(b)
	case OpProduct:
		n.Args[0].print(b, bindsFactor)
		b.WriteByte('*')
		n.Args[1].print(b, bindsFactor)
	case OpAtMost, OpAtLeast, OpEqual, OpNot, OpAnd, OpOr, OpIf:
		n.printLogic(b)
	default:
		n.printFunction(b)
	}
}

func (n *Node) needsParentheses(binding int) bool {
	switch n.Op {
	case OpSum:
		return binding >= bindsFactor
	case OpProduct, OpPow:
		return binding >= bindsBase
	}
	return false
}

func (n *Node) printSum(b *printer) {
	if n.Value != 0 {
		b.WriteString(b.number(n.Value))
	}
	for i, coef := range n.Coefs {
		first := i == 0 && n.Value == 0
		switch {
		case first && coef < 0:
			b.WriteByte('-')
		case coef < 0:
			b.WriteString(" - ")
		case !first:
			b.WriteString(" + ")
		}
		binding := bindsFactor
		if size := math.Abs(coef); size != 1 {
			b.WriteString(b.number(size) + "*")
		} else if coef > 0 {
			binding = bindsNothing
		}
		n.Args[i].print(b, binding)
	}
}

func (n *Node) printFunction(b *printer) {
	if n.Op == OpPow && n.Value != 0.5 {
		n.Args[0].print(b, bindsBase)
		b.WriteString("^" + b.number(n.Value))
		return
	}
	b.WriteString(n.Op.Name())
	b.WriteByte('(')
	for i, arg := range n.Args {
		if i > 0 {
			b.WriteString(", ")
		}
		arg.print(b, bindsNothing)
	}
	b.WriteByte(')')
}

var names = [...]string{
	OpPow: "sqrt", OpExp: "exp", OpLog: "log", OpAbs: "abs", OpSign: "sign", OpSin: "sin", OpCos: "cos", OpMax: "max",
	OpAsin: "asin", OpAcos: "acos", OpAtan: "atan", OpAsinh: "asinh", OpAcosh: "acosh", OpAtanh: "atanh", OpFloor: "floor",
	OpAtMost: "<=", OpAtLeast: ">=", OpEqual: "=", OpNot: "not", OpAnd: "and", OpOr: "or", OpIf: "if",
}

// Name returns how a function, a comparison or a connective is written.
func (op Op) Name() string { return names[op] }

// printLogic prints a condition or an if, always in parentheses.
func (n *Node) printLogic(b *printer) {
	b.WriteByte('(')
	for i, arg := range n.Args {
		switch {
		case n.Op == OpIf:
			b.WriteString([...]string{"if ", " then ", " else "}[i])
		case n.Op == OpNot:
			b.WriteString("not ")
		case i > 0:
			b.WriteString(" " + n.Op.Name() + " ")
		}
		arg.print(b, bindsNothing)
	}
	if n.IsComparison() {
		b.WriteString(" " + n.Op.Name() + " " + b.number(n.Value))
	}
	b.WriteByte(')')
}

type printer struct {
	strings.Builder
	digits int
}

func (b *printer) number(v float64) string { return strconv.FormatFloat(v, 'g', b.digits, 64) }
