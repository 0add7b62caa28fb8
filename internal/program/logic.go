package program

import (
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/expr"
)

// Logical returns the constraint that a condition holds. That of a lone comparison is an ordinary one.
func Logical(name string, condition *expr.Node, line int) Constraint {
	if condition.IsComparison() {
		limits := condition.Limits()
		return Constraint{Name: name, Body: condition.Args[0], Lower: limits.Lower, Upper: limits.Upper, Line: line}
	}
	return Constraint{Name: name, Body: expr.Truth(condition), Lower: 1, Upper: 1, Line: line}
}

// IsLogical reports whether c says that a condition holds.
func (c *Constraint) IsLogical() bool { return c.Body.IsCondition() && c.Lower == 1 && c.Upper == 1 }

// CountLogic returns the number of constraints and objectives that have a condition, an if or a floor in them.
func (p *Program) CountLogic() (count int) {
	for _, c := range p.constraints {
		if c.Body.HasLogic() {
			count++
		}
	}
	for _, o := range p.objectives {
		if o.Body.HasLogic() {
			count++
		}
	}
	return count
}

// HoldsClosely reports whether x meets all constraints within a tolerance that does not grow with its values.
func (p *Program) HoldsClosely(x []float64, allowed float64) bool {
	return !slices.ContainsFunc(p.constraints, func(c Constraint) bool {
		largest := 1.0
		c.Body.EachVariable(func(j int) { largest = max(largest, math.Abs(x[j])) })
		if c.IsLogical() {
			return !Satisfied(c.Body, x, allowed/largest)
		}
		return !c.Holds(c.Body.Eval(x), x, allowed/largest)
	})
}

// Satisfied reports whether a condition holds at x. A comparison that must hold is judged like a
// constraint. One that must fail has no tolerance, or x > 0 would hold at zero.
func Satisfied(condition *expr.Node, x []float64, allowed float64) bool {
	return comesOut(condition, true, x, allowed)
}

func comesOut(n *expr.Node, wanted bool, x []float64, allowed float64) bool {
	switch {
	case n.Op == expr.OpNot:
		return comesOut(n.Args[0], !wanted, x, allowed)
	case n.Op == expr.OpAnd, n.Op == expr.OpOr:
		oneSuffices := (n.Op == expr.OpOr) == wanted
		return oneSuffices == slices.ContainsFunc(n.Args, func(arg *expr.Node) bool { return comesOut(arg, wanted, x, allowed) == oneSuffices })
	case !wanted:
		return n.Eval(x) == 0
	case n.IsComparison():
		c := Constraint{Body: n.Args[0], Lower: n.Limits().Lower, Upper: n.Limits().Upper}
		return c.Holds(c.Body.Eval(x), x, allowed) || n.Eval(x) == 1
	}
	return n.Eval(x) == 1
}
