package translate

import "github.com/pareto-minlp/pareto/internal/reading/format/ampl/syntax"

// choose evaluates a condition and returns one of two things.
func choose[T any](holds func() bool, then, otherwise T) T {
	if holds() {
		return then
	}
	return otherwise
}

func (t *Translator) conditional(e *syntax.Conditional) term {
	holds, then, otherwise := t.condition(e.Condition), t.compile(e.Then), literal(0)
	if e.Else != nil {
		otherwise = t.compile(e.Else)
	}
	switch {
	case then.set != nil && e.Else == nil:
		e.Fail("an if expression that gives a set needs an else")
	case then.set != nil:
		return term{set: conditionalSet(e.Position, holds, then.set, otherwise.asSet())}
	case then.holds != nil && otherwise.holds != nil:
		return term{holds: func() bool { return choose(holds, then.holds, otherwise.holds)() }}
	case then.add != nil || otherwise.add != nil:
		a, b := t.asSummand(then), t.asSummand(otherwise)
		return term{add: func(scale float64) { choose(holds, a, b)(scale) }}
	}
	a, b := then.asScalar(), otherwise.asScalar()
	return term{value: func() atom { return choose(holds, a, b)() }}
}

func (t *Translator) binary(e *syntax.Binary) term {
	switch e.Operator {
	case "and":
		left, right := t.condition(e.Left), t.sometimes(e.Right)
		return term{holds: func() bool { return left() && right() }}
	case "or":
		left, right := t.condition(e.Left), t.sometimes(e.Right)
		return term{holds: func() bool { return left() || right() }}
	case "<", "<=", "=", ">=", ">", "<>":
		left, right, related := t.scalar(e.Left), t.scalar(e.Right), t.relation(e.Operator)
		return term{holds: func() bool { return related(left(), right()) }}
	case "in":
		return t.membership(e)
	case "within":
		return t.inclusion(e)
	case "union", "diff", "symdiff", "inter":
		return term{set: t.setOperation(e)}
	case "cross":
		return term{set: t.cross(e)}
	case "&":
		return t.join(e)
	}
	return t.arithmetic(e)
}

func (t *Translator) relation(operator string) func(a, b atom) bool {
	switch operator {
	case "<":
		return func(a, b atom) bool { return t.strings.Compare(a, b) < 0 }
	case "<=":
		return func(a, b atom) bool { return t.strings.Compare(a, b) <= 0 }
	case ">=":
		return func(a, b atom) bool { return t.strings.Compare(a, b) >= 0 }
	case ">":
		return func(a, b atom) bool { return t.strings.Compare(a, b) > 0 }
	case "<>", "!=":
		return func(a, b atom) bool { return a != b }
	}
	return func(a, b atom) bool { return a == b }
}
