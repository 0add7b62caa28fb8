package translate

import (
	"math"

	"github.com/pareto-minlp/pareto/internal/expr"
	"github.com/pareto-minlp/pareto/internal/reading/format/ampl/syntax"
	"github.com/pareto-minlp/pareto/internal/reading/format/ampl/tuples"
	"github.com/pareto-minlp/pareto/internal/reading/input"
)

// term is a compiled expression. Exactly one of its last five fields is set.
type term struct {
	at syntax.Position
	// value returns a number or string.
	value func() atom
	holds func() bool
	// add adds a multiple of an expression in the variables to the sum under way.
	add func(scale float64)
	// logic builds a condition on variables.
	logic func() *expr.Node
	set   *setTerm
}

func (x term) describe() string {
	switch {
	case x.value != nil:
		return "a number or string"
	case x.holds != nil, x.logic != nil:
		return "a condition"
	case x.add != nil:
		return "an expression in variables"
	}
	return "a set"
}

// compiler is the state of compiling one statement.
type compiler struct {
	// dummies are all the dummy indices so far, and scope those in force, by name.
	dummies []*dummy
	scope   map[string]*dummy
	// outermost is the least serial number of the dummies that the current expression uses.
	outermost int
	// cost is the number of steps that evaluating each expression so far once would take.
	cost           int
	depth, deepest int
	// row is the constraint or objective that is being declared, if any.
	row *entity
}

func (t *Translator) compile(e syntax.Expr) term {
	t.cost++
	t.depth++
	t.deepest = max(t.deepest, t.depth)
	if t.depth > 2*syntax.MaxNesting {
		e.At().Fail("the statement chains more than the limit of %d operations other than + and -", 2*syntax.MaxNesting)
	}
	outermost, ownDummies, cost := t.outermost, len(t.dummies), t.cost
	t.outermost = math.MaxInt
	x := t.dispatch(e)
	x.at = e.At()
	if t.outermost >= ownDummies {
		x = t.hoist(e, x, cost)
	}
	t.outermost = min(t.outermost, outermost)
	t.depth--
	return x
}

func (t *Translator) dispatch(e syntax.Expr) term {
	switch e := e.(type) {
	case *syntax.Number:
		return literal(tuples.Number(e.Value))
	case *syntax.String:
		return literal(t.stringAtom(e.Position, e.Text))
	case *syntax.Reference:
		return t.reference(e)
	case *syntax.Call:
		return t.call(e)
	case *syntax.Sum:
		return t.signedSum(e)
	case *syntax.Binary:
		return t.binary(e)
	case *syntax.Not:
		return t.negation(e)
	case *syntax.Conditional:
		return t.conditional(e)
	case *syntax.Range:
		return term{set: t.progression(e)}
	case *syntax.Interval:
		return term{set: t.interval(e)}
	case *syntax.Braces:
		return term{set: t.braces(e)}
	case *syntax.Iterated:
		return t.iterated(e)
	case *syntax.Piecewise:
		return t.piecewise(e)
	}
	e.At().Fail(`a tuple belongs in a set or before "in"; numbers take a decimal point`)
	return term{}
}

func literal(a atom) term { return term{value: func() atom { return a }} }

// hoist makes a set or an iterated value that uses no outer dummy be computed
// once. A set then keeps its hash table and its slices too. The cost goes back
// to what it was before e, unless a membership test still does the work each time.
func (t *Translator) hoist(e syntax.Expr, x term, cost int) term {
	_, iterated := e.(*syntax.Iterated)
	switch {
	case x.set != nil:
		hoisted := *x.set
		hoisted.members = once(t, x.set.members)
		x.set = &hoisted
		if hoisted.test == nil {
			t.cost = cost
		}
	case iterated && x.value != nil:
		x.value, t.cost = once(t, x.value), cost
	}
	return x
}

func once[T any](t *Translator, compute func() T) func() T {
	var result T
	generation := 0
	return func() T {
		if generation != t.generation {
			result, generation = compute(), t.generation
		}
		return result
	}
}

// scalar compiles a number or string that does not depend on variables.
func (t *Translator) scalar(e syntax.Expr) func() atom { return t.compile(e).asScalar() }

const mustBeConstant = "variables are not supported here: subscripts, sets, parameters, bounds and their conditions must be constant"

func (x term) asScalar() func() atom {
	switch {
	case x.add != nil:
		x.at.Fail(mustBeConstant)
	case x.logic != nil:
		x.at.Fail("a condition on variables is not a number; write if ... then 1 else 0")
	case x.value == nil:
		x.at.Fail("expected a number or string but found %s", x.describe())
	}
	return x.value
}

func (t *Translator) number(e syntax.Expr) func() float64 { return t.asNumber(t.compile(e)) }

func (t *Translator) asNumber(x term) func() float64 {
	value, at := x.asScalar(), x.at
	return func() float64 { return t.float(at, value()) }
}

// float returns the number that an atom is or, as MathProg allows, spells.
func (t *Translator) float(at syntax.Position, a atom) float64 {
	if !a.IsString() {
		return a.Float()
	}
	text := t.strings.Text(a)
	t.spend(at, len(text))
	x, ok := input.ParseNumber(text)
	if !ok {
		at.Fail("expected a number but found the string %s", input.Quote(text))
	}
	return x
}

func (t *Translator) condition(e syntax.Expr) func() bool { return t.asCondition(t.compile(e)) }

func (t *Translator) asCondition(x term) func() bool {
	if x.logic != nil {
		x.at.Fail(mustBeConstant)
	}
	if x.holds != nil {
		return x.holds
	}
	number := t.asNumber(x)
	return func() bool { return number() != 0 }
}

// skippable compiles a condition that pays for itself each time, unless it depends on variables.
func (t *Translator) skippable(e syntax.Expr) term {
	before := t.cost
	x := t.compile(e)
	if varies(x) {
		return x
	}
	holds, cost := t.asCondition(x), t.cost-before
	t.cost = before
	return term{at: x.at, holds: func() bool {
		t.spend(x.at, cost)
		return holds()
	}}
}

// tuple compiles one value, or several in parentheses.
func (t *Translator) tuple(e syntax.Expr) []func() atom {
	if tuple, ok := e.(*syntax.Tuple); ok {
		checkDimension(tuple.Position, len(tuple.Components))
		return mapped(tuple.Components, t.scalar)
	}
	return []func() atom{t.scalar(e)}
}

func checkDimension(at syntax.Position, dimension int) {
	if dimension > maxDimension {
		at.Fail("this has %d dimensions, more than the limit of %d", dimension, maxDimension)
	}
}

func (t *Translator) stringAtom(at syntax.Position, text string) atom {
	if len(text) > maxStringLength {
		at.Fail("the string %s is longer than the limit of %d bytes", input.Quote(text), maxStringLength)
	}
	return t.strings.Atom(text)
}

// choose evaluates a condition and returns one of two things.
func choose[T any](holds func() bool, then, otherwise T) T {
	if holds() {
		return then
	}
	return otherwise
}

func (t *Translator) conditional(e *syntax.Conditional) term {
	test, then, otherwise := t.compile(e.Condition), t.compile(e.Then), literal(0)
	if e.Else != nil {
		otherwise = t.compile(e.Else)
	}
	if then.set == nil && (varies(test) || then.logic != nil || otherwise.logic != nil) {
		return t.variableConditional(test, then, otherwise)
	}
	holds := t.asCondition(test)
	switch {
	case then.set != nil && e.Else == nil:
		e.Fail("an if expression that gives a set needs an else")
	case then.set != nil:
		a, b := then.set, otherwise.asSet()
		return term{set: &setTerm{
			dimension: commonDimension(e.Position, a.dimension, b.dimension),
			members:   func() *tuples.Set { return choose(holds, a, b).members() },
			test:      func(member []atom) bool { return choose(holds, a, b).contains(member) },
		}}
	case then.holds != nil:
		b := t.asCondition(otherwise)
		return term{holds: func() bool { return choose(holds, then.holds, b)() }}
	case then.add != nil || otherwise.add != nil:
		a, b := t.asSummand(then), t.asSummand(otherwise)
		return term{add: func(scale float64) { choose(holds, a, b)(scale) }}
	}
	a, b := then.asScalar(), otherwise.asScalar()
	return term{value: func() atom { return choose(holds, a, b)() }}
}

func (t *Translator) binary(e *syntax.Binary) term {
	switch e.Operator {
	case "and", "or", "<==>":
		return t.connective(e)
	case "<", "<=", "=", ">=", ">", "<>":
		return t.comparing(e)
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
