package expr

import (
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
)

// A condition is an expression that is 1 where it holds and 0 where it does not. It is NaN where that
// depends on something undefined, so "x <= 0 or log(x) >= 1" is defined everywhere (Kleene's logic).

// HasLogic reports whether n has a condition, an if or a floor in it.
func (n *Node) HasLogic() bool { return n.logic }

// IsCondition reports whether n is a comparison or a connective.
func (n *Node) IsCondition() bool { return n.Op >= OpAtMost && n.Op <= OpOr }

// IsComparison reports whether n compares its argument with its Value.
func (n *Node) IsComparison() bool { return n.Op >= OpAtMost && n.Op <= OpEqual }

// Limits returns the values of its argument for which a comparison holds.
func (n *Node) Limits() Interval {
	switch n.Op {
	case OpAtMost:
		return Interval{math.Inf(-1), n.Value}
	case OpAtLeast:
		return Interval{n.Value, math.Inf(1)}
	}
	return Point(n.Value)
}

// Bool returns the constant 1 or 0.
func Bool(holds bool) *Node { return Const(oneIf(holds)) }

func oneIf(holds bool) float64 {
	if holds {
		return 1
	}
	return 0
}

// Compare returns the condition a <= b, a >= b or a = b for OpAtMost, OpAtLeast or OpEqual.
func Compare(a *Node, op Op, b *Node) *Node {
	if a.Op == OpConst && b.Op != OpConst {
		return Compare(b, map[Op]Op{OpAtMost: OpAtLeast, OpAtLeast: OpAtMost, OpEqual: OpEqual}[op], a)
	}
	if b.Op != OpConst {
		a, b = Difference(a, b), Const(0)
	}
	comparison := &Node{Op: op, Value: b.Value}
	if math.IsInf(b.Value, 0) && a.Op != OpConst {
		return Bool(comparison.Limits() == Everything())
	}
	return comparison.Of(a)
}

// Relation returns the condition that a and b are in the relation <=, >=, =, <, > or !=.
func Relation(a *Node, relation string, b *Node) *Node {
	switch relation {
	case "<=":
		return Compare(a, OpAtMost, b)
	case ">=":
		return Compare(a, OpAtLeast, b)
	case "<":
		return Not(Compare(a, OpAtLeast, b))
	case ">":
		return Not(Compare(a, OpAtMost, b))
	case "!=":
		return Not(Compare(a, OpEqual, b))
	}
	return Compare(a, OpEqual, b)
}

// Within returns the condition that a lies in an interval.
func Within(a *Node, limits Interval) *Node {
	if limits.Lower == limits.Upper {
		return Compare(a, OpEqual, Const(limits.Lower))
	}
	return And(Compare(a, OpAtLeast, Const(limits.Lower)), Compare(a, OpAtMost, Const(limits.Upper)))
}

// Truth returns a condition as it is, and for a number the condition that it is not zero.
func Truth(a *Node) *Node {
	if a.IsCondition() {
		return a
	}
	return Not(Not(a))
}

// Not returns the opposite of Truth(a).
func Not(a *Node) *Node {
	switch {
	case a.Op == OpNot:
		return a.Args[0]
	case a.IsCondition():
		return Apply(OpNot, a)
	}
	return Compare(a, OpEqual, Const(0))
}

// And returns the condition that all the arguments hold.
func And(args ...*Node) *Node { return connect(OpAnd, args) }

// Or returns the condition that at least one argument holds.
func Or(args ...*Node) *Node { return connect(OpOr, args) }

func connect(op Op, args []*Node) *Node {
	n, neutral := &Node{Op: op}, oneIf(op == OpAnd)
	for _, arg := range args {
		switch arg = Truth(arg); {
		case arg.Op == op:
			n.Args = append(n.Args, arg.Args...)
		case arg.Op == OpConst && arg.Value == 1-neutral:
			return arg
		case arg.Op != OpConst || arg.Value != neutral:
			n.Args = append(n.Args, arg)
		}
	}
	switch len(n.Args) {
	case 0:
		return Const(neutral)
	case 1:
		return n.Args[0]
	}
	return measured(n)
}

// Implies returns the condition that then holds where a does, and otherwise where it does not.
func Implies(a, then, otherwise *Node) *Node { return And(Or(Not(a), then), Or(a, otherwise)) }

// Equivalent returns the condition that both a and b hold, or neither.
func Equivalent(a, b *Node) *Node { return Implies(a, b, Not(b)) }

// Indicator returns the condition that a lies within the limits wherever the switch has the given value.
func Indicator(on *Node, value float64, a *Node, limits Interval) *Node {
	return Or(Relation(on, "!=", Const(value)), Within(a, limits))
}

// If returns then where the condition holds, and otherwise elsewhere. Only the branch that is taken need be defined.
func If(condition, then, otherwise *Node) *Node {
	switch condition = Truth(condition); {
	case condition.Op != OpConst:
		return measured(&Node{Op: OpIf, Args: []*Node{condition, then, otherwise}})
	case condition.Value == 1:
		return then
	case condition.Value == 0:
		return otherwise
	}
	return condition
}

// Floor returns the largest whole number that is at most a.
func Floor(a *Node) *Node { return Apply(OpFloor, a) }

// Ceil returns the smallest whole number that is at least a.
func Ceil(a *Node) *Node { return Scale(-1, Floor(Scale(-1, a))) }

// Round returns the whole number nearest to a, with halves rounded away from zero.
func Round(a *Node) *Node { return towardZero(a, 0.5) }

// Trunc returns a without its fraction.
func Trunc(a *Node) *Node { return towardZero(a, 0) }

// towardZero moves a away from zero by the shift, and drops the fraction.
func towardZero(a *Node, shift float64) *Node {
	return If(Compare(a, OpAtLeast, Const(0)), Floor(Difference(a, Const(-shift))), Ceil(Difference(a, Const(shift))))
}

// evalLogic is Eval for the operations from OpFloor on.
func (n *Node) evalLogic(x []float64) float64 {
	switch n.Op {
	case OpIf:
		if branch := n.branch(x); branch != nil {
			return branch.Eval(x)
		}
		return math.NaN()
	case OpAnd, OpOr:
		result := oneIf(n.Op == OpAnd)
		for _, arg := range n.Args {
			if value := arg.Eval(x); value == oneIf(n.Op == OpOr) {
				return value
			} else if math.IsNaN(value) {
				result = value
			}
		}
		return result
	}
	return n.jump(n.Args[0].evalWithSize(x))
}

// branch returns the branch that an if takes at x, or nil if its condition is undefined.
func (n *Node) branch(x []float64) *Node {
	switch n.Args[0].Eval(x) {
	case 1:
		return n.Args[1]
	case 0:
		return n.Args[2]
	}
	return nil
}

// evalWithSize returns the value at x, and what its rounding error is proportional to.
func (n *Node) evalWithSize(x []float64) (value, size float64) {
	if n.Op != OpSum {
		value = n.Eval(x)
		return value, max(1, math.Abs(value))
	}
	value, size = n.Value, math.Abs(n.Value)
	for i, arg := range n.Args {
		a, s := arg.evalWithSize(x)
		value, size = value+n.Coefs[i]*a, size+math.Abs(n.Coefs[i])*s
	}
	return value, size
}

// jump evaluates a floor, a comparison or a negation. An argument that misses the
// jump only by rounding is at the jump, so that ceil(0.1*30) is 3.
func (n *Node) jump(a, size float64) float64 {
	slack := min(tolerance.Cancellation*size, tolerance.Integrality)
	switch {
	case math.IsNaN(a):
		return a
	case n.Op == OpFloor:
		return math.Floor(a + slack)
	case n.Op == OpNot:
		return 1 - a
	}
	limit := n.Limits().Clamp(a)
	return oneIf(a == limit || math.Abs(a-limit) <= slack)
}

// logicRange is Range for the operations from OpFloor on.
func (n *Node) logicRange(box func(*Variable) Interval) (r Interval, total bool) {
	a, total := n.Args[0].Range(box)
	switch n.Op {
	case OpFloor, OpNot:
		return hull(n.apply(a.Lower), n.apply(a.Upper)), total
	case OpIf:
		r = Nothing()
		for k, possible := range []bool{a.Upper > 0, a.Lower < 1} {
			if possible {
				branch, ok := n.Args[1+k].Range(box)
				r, total = r.Hull(branch), total && ok
			}
		}
		return r, total
	case OpAnd, OpOr:
		for _, arg := range n.Args[1:] {
			b, ok := arg.Range(box)
			if total = total && ok; n.Op == OpAnd {
				a = Interval{min(a.Lower, b.Lower), min(a.Upper, b.Upper)}
			} else {
				a = Interval{max(a.Lower, b.Lower), max(a.Upper, b.Upper)}
			}
		}
		return a, total
	}
	values := []float64{n.apply(a.Lower), n.apply(a.Clamp(n.Value)), n.apply(a.Upper)}
	return Interval{oneIf(!slices.Contains(values, 0)), oneIf(slices.Contains(values, 1))}, total
}
