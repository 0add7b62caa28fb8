package translate

import (
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/expr"
	"github.com/pareto-minlp/pareto/internal/reading/format/ampl/syntax"
	"github.com/pareto-minlp/pareto/internal/reading/format/ampl/tuples"
	"github.com/pareto-minlp/pareto/internal/reading/format/compose"
	"github.com/pareto-minlp/pareto/internal/reading/input"
)

func (t *Translator) iterated(e *syntax.Iterated) term {
	over := t.openIndexing(e.Over)
	defer t.closeIndexing(over)
	switch e.Operator {
	case "forall", "exists", "count", "alldiff":
		return t.quantified(e, over)
	case "setof":
		return term{set: t.setOf(e.Position, over, t.tuple(e.Operand))}
	case "union", "inter":
		return term{set: t.iteratedSetOperation(e, over)}
	}
	operand := t.compile(e.Operand)
	if add := operand.add; add != nil && e.Operator == "sum" {
		return term{add: func(scale float64) { over.each(func() { add(scale) }) }}
	}
	return t.reduce(e.Position, e.Operator, []term{operand}, func(visit func(int)) { over.each(func() { visit(0) }) })
}

// setOf returns the set of the listed tuples, evaluated for each member of an indexing expression.
func (t *Translator) setOf(at syntax.Position, over *indexing, list ...[]func() atom) *setTerm {
	return enumerated(len(list[0]), func() *tuples.Set {
		set := tuples.NewSet(len(list[0]))
		over.each(func() {
			for _, components := range list {
				member := t.push(components)
				t.insert(at, set, member)
				t.pop(member)
			}
		})
		return set
	})
}

func (t *Translator) iteratedSetOperation(e *syntax.Iterated, over *indexing) *setTerm {
	operand := t.set(e.Operand)
	return enumerated(operand.dimension, func() *tuples.Set {
		var set *tuples.Set
		if e.Operator == "union" {
			set = tuples.NewSet(operand.dimension)
		}
		over.each(func() {
			switch next := operand.members(); {
			case e.Operator == "union":
				t.insertAll(e.Position, set, next, everything)
			case set == nil:
				set = next
			default:
				set = t.insertAll(e.Position, tuples.NewSet(operand.dimension), set, next.Has)
			}
		})
		if set == nil {
			e.Fail("this inter is over an empty set")
		}
		return set
	})
}

// reductions are the iterated operators on numbers, each with its value on the empty set.
var reductions = map[string]struct {
	neutral float64
	combine func(a, b float64) float64
}{
	"sum":  {0, func(a, b float64) float64 { return a + b }},
	"prod": {1, operations["*"]},
	"min":  {math.Inf(1), math.Min},
	"max":  {math.Inf(-1), math.Max},
}

// reduce applies sum, prod, min or max to the operands that each visits.
func (t *Translator) reduce(at syntax.Position, operator string, operands []term, each func(visit func(operand int))) term {
	if !slices.ContainsFunc(operands, inVariables) {
		numbers, reduction := mapped(operands, t.asNumber), reductions[operator]
		return term{value: func() atom {
			total := reduction.neutral
			each(func(i int) { total = reduction.combine(total, numbers[i]()) })
			return result(at, total)
		}}
	}
	nodes := mapped(operands, t.asNode)
	return t.nonlinear(func() *expr.Node {
		var args []*expr.Node
		each(func(i int) {
			t.spend(at, nodeSteps)
			args = append(args, nodes[i]())
		})
		switch {
		case operator == "prod":
			return product(args)
		case len(args) == 0:
			at.Fail("this %s of variables is over an empty set", operator)
		case operator == "min":
			return expr.Min(args...)
		}
		return expr.Max(args...)
	})
}

// product multiplies by halves, which keeps the tree shallow.
func product(factors []*expr.Node) *expr.Node {
	switch len(factors) {
	case 0:
		return expr.Const(1)
	case 1:
		return factors[0]
	}
	half := (len(factors) + 1) / 2
	return expr.Product(product(factors[:half]), product(factors[half:]))
}

// piecewise compiles a term with breakpoints b and slopes s that vanishes at z.
func (t *Translator) piecewise(e *syntax.Piecewise) term {
	breakpoints, slopes := t.list(e.Breakpoints), t.list(e.Slopes)
	argument, zero := t.compile(e.Argument), func() float64 { return 0 }
	if e.Zero != nil {
		zero = t.number(e.Zero)
	}
	node := t.asNode(argument)
	build := func() *expr.Node {
		b, s, x, z := breakpoints(), slopes(), node(), zero()
		if len(s) != len(b)+1 {
			e.Fail("this term has %s, so it needs %s, not %d", input.Counted(len(b), "breakpoint"), input.Counted(len(b)+1, "slope"), len(s))
		}
		if !slices.IsSorted(b) {
			e.Fail("the breakpoints of this term must not decrease")
		}
		return compose.Piecewise(s, b, z, x)
	}
	if !inVariables(argument) {
		return term{value: func() atom { return result(e.Position, build().Value) }}
	}
	return t.nonlinear(build)
}

func (t *Translator) list(items []syntax.Item) func() []float64 {
	appends := mapped(items, func(item syntax.Item) func([]float64) []float64 {
		over := t.openIndexing(item.Over)
		defer t.closeIndexing(over)
		number := t.number(item.Value)
		t.cost += 2 * nodeSteps
		return func(list []float64) []float64 {
			over.each(func() { list = append(list, number()) })
			return list
		}
	})
	return func() (list []float64) {
		for _, extend := range appends {
			list = extend(list)
		}
		return list
	}
}
