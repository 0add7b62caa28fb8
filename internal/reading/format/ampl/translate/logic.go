package translate

import (
	"strings"

	"github.com/pareto-minlp/pareto/internal/expr"
	"github.com/pareto-minlp/pareto/internal/reading/format/ampl/syntax"
	"github.com/pareto-minlp/pareto/internal/reading/format/compose"
)

// varies reports whether a number or a condition depends on variables.
func varies(x term) bool { return x.add != nil || x.logic != nil }

// asLogic accepts a constant condition, and a number, where a condition on variables may stand.
func (t *Translator) asLogic(x term) func() *expr.Node {
	switch {
	case x.logic != nil:
		return x.logic
	case x.add != nil:
		node := t.asNode(x)
		return func() *expr.Node { return expr.Truth(node()) }
	}
	holds := t.asCondition(x)
	return func() *expr.Node { return expr.Bool(holds()) }
}

func (t *Translator) logical(build func() *expr.Node) term {
	t.cost += nodeSteps
	return term{logic: build}
}

// unless evaluates an operand only if the condition before it is not the constant that makes
// it needless. So x[i-1] may follow "i > 1 and".
func unless(condition *expr.Node, needless bool, operand func() *expr.Node) *expr.Node {
	if condition.Op == expr.OpConst && (condition.Value != 0) == needless {
		return condition
	}
	return operand()
}

func (t *Translator) negation(e *syntax.Not) term {
	x := t.compile(e.Operand)
	if varies(x) {
		operand := t.asLogic(x)
		return t.logical(func() *expr.Node { return expr.Not(operand()) })
	}
	operand := t.asCondition(x)
	return term{holds: func() bool { return !operand() }}
}

// connective compiles and, or and <==>.
func (t *Translator) connective(e *syntax.Binary) term {
	first := t.compile(e.Left)
	second := t.skippable(e.Right)
	if !varies(first) && !varies(second) {
		left, right := t.asCondition(first), t.asCondition(second)
		return term{holds: map[string]func() bool{
			"and":  func() bool { return left() && right() },
			"or":   func() bool { return left() || right() },
			"<==>": func() bool { return left() == right() },
		}[e.Operator]}
	}
	left, right := t.asLogic(first), t.asLogic(second)
	return t.logical(func() *expr.Node {
		switch a := left(); e.Operator {
		case "and":
			return expr.And(a, unless(a, false, right))
		case "or":
			return expr.Or(a, unless(a, true, right))
		default:
			return expr.Equivalent(a, right())
		}
	})
}

func (t *Translator) comparing(e *syntax.Binary) term {
	first, second := t.compile(e.Left), t.compile(e.Right)
	if !inVariables(first) && !inVariables(second) {
		left, right, related := first.asScalar(), second.asScalar(), t.relation(e.Operator)
		return term{holds: func() bool { return related(left(), right()) }}
	}
	left, right, relation := t.asNode(first), t.asNode(second), strings.Replace(e.Operator, "<>", "!=", 1)
	return t.logical(func() *expr.Node { return expr.Relation(left(), relation, right()) })
}

// variableConditional compiles an if whose condition, or a branch that is a condition, depends on variables.
func (t *Translator) variableConditional(test, then, otherwise term) term {
	condition, combine, convert, result := t.asLogic(test), expr.If, t.asNode, t.nonlinear
	if then.holds != nil || then.logic != nil {
		combine, convert, result = expr.Implies, t.asLogic, t.logical
	}
	a, b := convert(then), convert(otherwise)
	return result(func() *expr.Node {
		c := condition()
		return combine(c, unless(c, false, a), unless(c, true, b))
	})
}

// quantified compiles forall, exists, count and alldiff.
func (t *Translator) quantified(e *syntax.Iterated, over *indexing) term {
	x := t.compile(e.Operand)
	if !varies(x) && (e.Operator == "forall" || e.Operator == "exists") {
		holds, decisive := t.asCondition(x), e.Operator == "exists"
		return term{holds: func() bool {
			undecided := over.loop(over.entries, false, func() bool { return holds() != decisive })
			return undecided != decisive
		}}
	}
	convert := t.asLogic
	if e.Operator == "alldiff" {
		convert = t.asNode
	}
	operand := convert(x)
	combine := map[string]func(...*expr.Node) *expr.Node{
		"forall": expr.And, "exists": expr.Or, "count": compose.Count, "alldiff": compose.AllDifferent,
	}[e.Operator]
	build := func() *expr.Node {
		var args []*expr.Node
		over.each(func() {
			if t.spend(e.Position, nodeSteps); e.Operator == "alldiff" {
				t.spend(e.Position, 2*nodeSteps*len(args))
			}
			args = append(args, operand())
		})
		return combine(args...)
	}
	switch {
	case e.Operator != "count":
		return t.logical(build)
	case varies(x):
		return t.nonlinear(build)
	}
	return term{value: func() atom { return result(e.Position, build().Value) }}
}
