package mof

import (
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/pareto-minlp/pareto/internal/expr"
	"github.com/pareto-minlp/pareto/internal/program"
	"github.com/pareto-minlp/pareto/internal/reading/input"
)

var zero, one = expr.Const(0), expr.Const(1)

// graph is the node_list of a nonlinear function. Its nodes refer to each other by number, in any order.
type graph struct {
	*reader
	nodes []value
	// built holds the nodes that are done, and nil for those under way.
	built map[int]*expr.Node
	depth int
}

func (r *reader) graphOf(function value) *graph {
	return &graph{reader: r, nodes: slices.Collect(function.get("node_list").items()), built: map[int]*expr.Node{}}
}

func (g *graph) expression(term value) *expr.Node {
	switch term.kind() {
	case aNumber:
		return expr.Const(term.number())
	case aString:
		return g.leaf(term)
	}
	switch name := term.typeName(); name {
	case "real":
		return expr.Const(term.get("value").number())
	case "variable":
		return g.leaf(term.get("name"))
	case "node":
		return g.reference(term.get("index"))
	case "complex":
		term.fail("complex numbers are not supported")
		return zero
	default:
		return g.operation(term, name)
	}
}

func (g *graph) reference(index value) *expr.Node {
	i, ok := index.ordinal(len(g.nodes))
	node, seen := g.built[i]
	switch {
	case !ok:
		return zero
	case !seen:
		g.built[i] = nil
		g.built[i] = g.below(g.nodes[i])
	case node == nil:
		index.fail("node %d depends on itself", i+1)
		return zero
	}
	return g.built[i]
}

// below returns an expression one level further down. An operation and the
// reference to it are a level each.
func (g *graph) below(term value) *expr.Node {
	if g.depth >= program.MaxDepth {
		term.fail("the expression is nested more than %d levels deep", program.MaxDepth)
		return zero
	}
	g.depth++
	node := g.expression(term)
	g.depth--
	return node
}

func (g *graph) operation(term value, name string) *expr.Node {
	op, known := operatorOf(name)
	if !known {
		refuseOperator(term, name)
	}
	args := collect(term.get("args"), g.below)
	switch {
	case len(args) == 0:
		term.fail("the operator %s has no arguments", input.Quote(name))
	case op.arity != anyNumber && len(args) != op.arity:
		term.fail("the operator %s has %d arguments, and takes %d", input.Quote(name), len(args), op.arity)
	}
	if term.err != nil {
		return zero
	}
	return op.apply(args)
}

const anyNumber = 0

type operator struct {
	arity int
	apply func(args []*expr.Node) *expr.Node
}

// operators are those besides the functions that expr knows by name.
var operators = map[string]operator{
	"+":     {anyNumber, sum},
	"-":     {anyNumber, minus},
	"*":     {anyNumber, product},
	"min":   {anyNumber, func(a []*expr.Node) *expr.Node { return expr.Min(a...) }},
	"max":   {anyNumber, func(a []*expr.Node) *expr.Node { return expr.Max(a...) }},
	"/":     {2, func(a []*expr.Node) *expr.Node { return expr.Quotient(a[0], a[1]) }},
	"^":     {2, func(a []*expr.Node) *expr.Node { return expr.Power(a[0], a[1]) }},
	"abs2":  {1, func(a []*expr.Node) *expr.Node { return square(a[0]) }},
	"inv":   {1, func(a []*expr.Node) *expr.Node { return expr.Pow(a[0], -1) }},
	"exp2":  {1, func(a []*expr.Node) *expr.Node { return expr.Apply(expr.OpExp, expr.Scale(math.Ln2, a[0])) }},
	"expm1": {1, func(a []*expr.Node) *expr.Node { return expr.Difference(expr.Apply(expr.OpExp, a[0]), one) }},
	"log1p": {1, func(a []*expr.Node) *expr.Node { return expr.Apply(expr.OpLog, sum([]*expr.Node{one, a[0]})) }},
}

func operatorOf(name string) (op operator, known bool) {
	if f := expr.Function(name); f != nil {
		return operator{1, func(a []*expr.Node) *expr.Node { return f(a[0]) }}, true
	}
	op, known = operators[name]
	return op, known
}

// refuseOperator lists what there is instead of a guess, which for asin would be sin.
func refuseOperator(term value, name string) {
	if term.err == nil {
		term.fail("the operator %s is not supported; the choices are %s", input.Quote(name),
			strings.Join(append(slices.Sorted(maps.Keys(operators)), expr.FunctionNames()...), " "))
	}
}

func square(a *expr.Node) *expr.Node { return expr.Pow(a, 2) }

func sum(args []*expr.Node) *expr.Node {
	return expr.Sum(0, slices.Repeat([]float64{1}, len(args)), args)
}

// minus negates one argument, or subtracts the others from the first.
func minus(args []*expr.Node) *expr.Node {
	coefs := slices.Repeat([]float64{-1}, len(args))
	if len(args) > 1 {
		coefs[0] = 1
	}
	return expr.Sum(0, coefs, args)
}

func product(args []*expr.Node) *expr.Node {
	result := one
	for _, arg := range args {
		result = expr.Product(result, arg)
	}
	return result
}
