package reform

import (
	"slices"

	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
	"github.com/pareto-minlp/pareto/internal/expr"
	"github.com/pareto-minlp/pareto/internal/program"
)

// guard says when something applies. The zero guard always does.
type guard struct {
	// misses are affine and 0 or 1. The guard applies where all are 0.
	misses []*expr.Node
	// narrowed holds the ranges that variables then have.
	narrowed map[int]expr.Interval
}

// when returns the guard that also needs a literal to be 1.
func (g guard) when(literal *expr.Node) guard {
	g.misses = append(slices.Clip(g.misses), complement(literal))
	return g
}

// missed returns the number of misses.
func (g guard) missed() *expr.Node {
	return expr.Sum(0, slices.Repeat([]float64{1}, len(g.misses)), g.misses)
}

func complement(literal *expr.Node) *expr.Node { return expr.Difference(expr.Const(1), literal) }

// operands returns conditions whose conjunction or disjunction is n, by De Morgan's laws.
func operands(n *expr.Node, op expr.Op) (parts []*expr.Node) {
	switch {
	case n.Op == op:
		for _, arg := range n.Args {
			parts = append(parts, operands(arg, op)...)
		}
	case n.Op != expr.OpNot:
		return []*expr.Node{n}
	case n.Args[0].Op == expr.OpAnd+expr.OpOr-op:
		for _, arg := range n.Args[0].Args {
			parts = append(parts, operands(expr.Not(arg), op)...)
		}
	default:
		return []*expr.Node{n}
	}
	return parts
}

// comparison returns the limits that a condition puts on a body, and whether it excludes their end.
// The body is nil if the condition is anything else.
func comparison(n *expr.Node) (body *expr.Node, limits expr.Interval, strict bool) {
	if n.IsComparison() {
		return n.Args[0], n.Limits(), false
	}
	if n.Op != expr.OpNot || n.Args[0].Op != expr.OpAtMost && n.Args[0].Op != expr.OpAtLeast {
		return nil, limits, false
	}
	opposite := expr.Node{Op: expr.OpAtMost + expr.OpAtLeast - n.Args[0].Op, Value: n.Args[0].Value}
	return n.Args[0].Args[0], opposite.Limits(), true
}

// enforce makes a condition hold where the guard applies.
func (l *lowering) enforce(n *expr.Node, g guard) {
	if literal := l.plainLiteral(n); literal != nil {
		l.requireAny(g.missed(), literal)
	} else if body, limits, strict := comparison(n); body != nil {
		l.confine(l.value(body, harmless(limits), g), limits, strict, g)
	} else if parts := operands(n, expr.OpAnd); len(parts) > 1 {
		for _, part := range parts {
			l.enforce(part, g)
		}
	} else if parts := operands(n, expr.OpOr); len(parts) > 1 {
		l.enforceAny(parts, g)
	} else { // only != is left
		body, limit := n.Args[0].Args[0], expr.Const(n.Args[0].Value)
		l.enforceAny([]*expr.Node{expr.Relation(body, "<", limit), expr.Relation(body, ">", limit)}, g)
	}
}

// enforceAny makes one of the conditions hold. The last that is no plain literal needs no binary: it applies where the others fail.
func (l *lowering) enforceAny(conditions []*expr.Node, g guard) {
	if len(g.misses) == 0 && l.eitherBySlacks(conditions) {
		return
	}
	var last *expr.Node
	for _, n := range conditions {
		literal := l.plainLiteral(n)
		if literal == nil {
			if n, last = last, n; n == nil {
				continue
			}
			literal = l.literal(n, -1)
		}
		if g = g.when(complement(literal)); literal.Op == expr.OpConst && literal.Value == 1 {
			return
		}
	}
	if last == nil {
		l.requireAny(g.missed(), expr.Const(0))
	} else {
		l.enforce(last, g)
	}
}

// literal returns an expression that is 1 where the condition holds and 0 where it fails. For
// sign +1 it may also be 1 where the condition fails, and for -1 it may be 0 where it holds.
func (l *lowering) literal(n *expr.Node, sign float64) *expr.Node {
	if literal := l.plainLiteral(n); literal != nil {
		return literal
	}
	if n.Op == expr.OpNot && l.defined(n, guard{}) {
		return complement(l.literal(n.Args[0], -sign))
	}
	return l.share(n, sign, func() *expr.Node { return l.binary(n) }, func(z *expr.Node, side float64) {
		if side < 0 {
			l.enforce(n, guard{}.when(z))
		} else {
			l.enforce(expr.Not(n), guard{}.when(complement(z)))
		}
	})
}

// guardedLiteral is literal for a condition that must be defined where the guard applies, and only there.
func (l *lowering) guardedLiteral(n *expr.Node, sign float64, g guard) *expr.Node {
	if l.defined(n, guard{}) {
		return l.literal(n, sign)
	}
	z := l.binary(n)
	l.enforce(n, g.when(z))
	l.enforce(expr.Not(n), g.when(complement(z)))
	return z
}

func (l *lowering) binary(condition *expr.Node) *expr.Node {
	return l.standIn(condition, expr.Interval{Lower: 0, Upper: 1}, true, func(x []float64) float64 {
		return oneIf(program.Satisfied(condition, x, tolerance.Bound))
	})
}

// plainLiteral returns the literal of a condition that the bounds decide, or one integer with two values. Otherwise it returns nil.
func (l *lowering) plainLiteral(n *expr.Node) *expr.Node {
	if !l.defined(n, guard{}) {
		return nil
	}
	if reach := l.reach(n, guard{}); reach.Width() == 0 {
		return expr.Const(reach.Lower)
	}
	v := n.SoleVariable()
	if v == nil || !v.Integer || l.implied[v.Index].Width() != 1 {
		return nil
	}
	at := func(value float64) float64 {
		return n.Substitute(func(*expr.Variable) *expr.Node { return expr.Const(value) }).Value
	}
	low := l.implied[v.Index].Lower
	rise := at(low+1) - at(low)
	return expr.Sum(at(low)-rise*low, []float64{rise}, []*expr.Node{expr.Var(v)})
}
