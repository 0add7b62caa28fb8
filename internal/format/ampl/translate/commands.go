package translate

import (
	"math"
	"slices"
	"strings"

	"github.com/pareto-minlp/pareto/internal/format/ampl/syntax"
	"github.com/pareto-minlp/pareto/internal/input"
	"github.com/pareto-minlp/pareto/internal/program"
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

// assignment compiles let and fix. They run in separate rounds, so no let may follow a fix.
func (t *Translator) assignment(a *syntax.Assignment) {
	over := t.openIndexing(a.Over)
	defer t.closeIndexing(over)
	e := t.lookUp(a.Target.Position, a.Target.Name)
	subscripts := t.subscripts(e, a.Target)
	switch {
	case a.Target.Suffix != "":
		a.Target.Fail("%s on a suffix is not supported", a.Keyword)
	case a.Keyword == "fix" && e.variable != nil:
		t.fix(a, over, e, subscripts)
	case a.Keyword == "fix":
		a.Target.Fail("fix needs a variable that is not defined by an expression")
	case len(t.fixes) > 0:
		a.Fail("let after fix is not supported; move it before")
	case e.variable != nil: // A starting value.
		t.asSummand(t.compile(a.Value))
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
	t.cost += nodeSteps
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

func (t *Translator) fix(a *syntax.Assignment, over *indexing, e *entity, subscripts []func() atom) {
	node, value := member(t, a.Target.Position, subscripts, e.variable.get), t.number(a.Value)
	t.fixes = append(t.fixes, func() {
		over.each(func() {
			v, x := node().Var, value()
			if x < v.Lower || x > v.Upper || math.IsInf(x, 0) || v.Integer && x != math.Trunc(x) {
				a.Fail("%s cannot be fixed at %s, which its declaration or an earlier fix excludes", v.Name, input.FormatNumber(x))
			}
			t.spend(a.Position, len(t.program.Semicontinuous()))
			if slices.ContainsFunc(t.program.Semicontinuous(), func(s program.Semicontinuous) bool { return s.Variable == v }) {
				a.Fail("fix of the semi-continuous variable %s is not supported; add a constraint", v.Name)
			}
			v.Lower, v.Upper = x, x
		})
	})
}
