package translate

import (
	"math"
	"slices"
	"strings"

	"github.com/pareto-minlp/pareto/internal/expr"
	"github.com/pareto-minlp/pareto/internal/program"
	"github.com/pareto-minlp/pareto/internal/reading/format/ampl/syntax"
	"github.com/pareto-minlp/pareto/internal/reading/input"
)

func (t *Translator) check(c *syntax.Check) {
	loops := mapped(c.Over, t.openIndexing)
	holds := t.condition(c.Condition)
	run := func() {
		if !holds() {
			c.Fail("this check fails%s", t.showDummies(loops))
		}
	}
	for _, over := range slices.Backward(loops) {
		t.closeIndexing(over)
		body := run
		run = func() { over.each(body) }
	}
	t.statements = append(t.statements, run)
}

func (t *Translator) showDummies(loops []*indexing) string {
	var values []string
	for _, over := range loops {
		for _, d := range over.dummies {
			if d.name != "" {
				values = append(values, d.name+" = "+t.showTuple(d.value))
			}
		}
	}
	if values == nil {
		return ""
	}
	return " for " + strings.Join(values, ", ")
}

// assignment compiles let and fix.
func (t *Translator) assignment(a *syntax.Assignment) {
	over := t.openIndexing(a.Over)
	defer t.closeIndexing(over)
	e, suffix := t.target(a.Keyword, a.Target), a.Target.Suffix
	subscripts := t.subscripts(e, a.Target)
	switch {
	case a.Keyword == "let" && suffix != "":
		t.letSuffix(a, over, e, subscripts)
	case suffix != "":
		a.Target.Fail("%s on the suffix %s is not supported", a.Keyword, input.Quote(suffix))
	case a.Keyword == "fix" && e.variable != nil:
		node, value := member(t, a.Target.Position, subscripts, e.variable.get), t.number(a.Value)
		t.commands = append(t.commands, func() { over.each(func() { t.fix(a, node().Var, value()) }) })
	case a.Keyword == "fix":
		a.Target.Fail("fix needs a variable that is not defined by an expression")
	case e.row != nil && e.kind != "objective": // A starting value of the dual.
		t.number(a.Value)
	case len(t.commands) > 0: // It would run before them.
		a.Fail("let after fix or after let on a suffix is not supported; move it up")
	case e.variable != nil: // A starting value.
		node, value := member(t, a.Target.Position, subscripts, e.variable.get), t.startingValue(a.Value)
		t.starts = append(t.starts, func() { _ = syntax.Catch(func() { over.each(func() { node().Var.Start = value() }) }) })
	case e.parameter != nil:
		let(e.parameter.table, a, over, subscripts, t.parameterValue(e.parameter, a.Value))
	case e.set != nil:
		set := t.set(a.Value)
		commonDimension(a.Value.At(), e.set.dimension, set.dimension)
		let(e.set.table, a, over, subscripts, set.members)
	default:
		a.Target.Fail("let cannot give a value to %s", input.Quote(e.name))
	}
}

// let evaluates all the values before it assigns any, as AMPL does.
func let[T any](b *table[T], a *syntax.Assignment, over *indexing, subscripts []func() atom, value func() T) {
	t := b.t
	b.mustTakeData(a.Target.Position)
	t.cost += memberSteps
	t.lets = append(t.lets, func() {
		var keys []atom
		var values []T
		over.each(func() {
			key := t.push(subscripts)
			keys, values = append(keys, key...), append(values, value())
			t.pop(key)
		})
		for i, value := range values {
			b.give(a.Position, keys[i*len(subscripts):][:len(subscripts)], value, true)
		}
		t.generation++
	})
}

func (b *table[T]) mustTakeData(at syntax.Position) {
	if b.final {
		at.Fail("%s is computed at %s, so it takes no data; declare it with default instead", input.Quote(b.e.name), b.e.at)
	}
}

func (t *Translator) fix(a *syntax.Assignment, v *expr.Variable, value float64) {
	if value < v.Lower || value > v.Upper || math.IsInf(value, 0) || v.Integer && value != math.Trunc(value) {
		a.Fail("%s cannot be fixed at %s, which its declaration or an earlier fix excludes", v.Name, input.FormatNumber(value))
	}
	byIndex := func(s program.Semicontinuous, index int) int { return s.Variable.Index - index }
	if _, found := slices.BinarySearchFunc(t.program.Semicontinuous(), v.Index, byIndex); found {
		a.Fail("fix of the semi-continuous variable %s is not supported; add a constraint", v.Name)
	}
	v.Lower, v.Upper = value, value
}
