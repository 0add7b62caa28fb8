package translate

import (
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/expr"
	"github.com/pareto-minlp/pareto/internal/reading/format/ampl/syntax"
	"github.com/pareto-minlp/pareto/internal/reading/format/ampl/tuples"
)

func (t *Translator) iterated(e *syntax.Iterated) term {
	over := t.openIndexing(e.Over)
	defer t.closeIndexing(over)
	switch e.Operator {
	case "forall", "exists":
		holds, decisive := t.condition(e.Operand), e.Operator == "exists"
		return term{holds: func() bool {
			undecided := over.while(func() bool { return holds() != decisive })
			return undecided != decisive
		}}
	case "setof":
		return term{set: t.setOf(e.Position, over, t.tuple(e.Operand))}
	case "union":
		return term{set: t.iteratedUnion(e.Position, over, t.set(e.Operand))}
	case "inter":
		return term{set: t.iteratedIntersection(e.Position, over, t.set(e.Operand))}
	}
	operand := t.compile(e.Operand)
	if add := operand.add; add != nil && e.Operator == "sum" {
		return term{add: func(scale float64) { over.each(func() { add(scale) }) }}
	}
	return t.reduce(e.Position, e.Operator, []term{operand}, func(visit func(int)) { over.each(func() { visit(0) }) })
}

func (t *Translator) setOf(at syntax.Position, over *indexing, components []func() atom) *setTerm {
	return enumerated(len(components), func() *tuples.Set {
		set := tuples.NewSet(len(components))
		over.each(func() {
			member := t.push(components)
			t.insert(at, set, member)
			t.pop(member)
		})
		return set
	})
}

func (t *Translator) iteratedUnion(at syntax.Position, over *indexing, operand *setTerm) *setTerm {
	return enumerated(operand.dimension, func() *tuples.Set {
		set := tuples.NewSet(operand.dimension)
		over.each(func() { t.insertAll(at, set, operand.members(), everything) })
		return set
	})
}

func (t *Translator) iteratedIntersection(at syntax.Position, over *indexing, operand *setTerm) *setTerm {
	return enumerated(operand.dimension, func() *tuples.Set {
		var set *tuples.Set
		over.each(func() {
			next := operand.members()
			if set != nil {
				next = t.insertAll(at, tuples.NewSet(operand.dimension), set, memberOf(next))
			}
			set = next
		})
		if set == nil {
			at.Fail("this inter is over an empty set")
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
