package mof

import (
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/pareto-minlp/pareto/internal/expr"
	"github.com/pareto-minlp/pareto/internal/program"
	"github.com/pareto-minlp/pareto/internal/reading/format/compose"
	"github.com/pareto-minlp/pareto/internal/reading/input"
)

// singleVariable is the name of the type Variable before version 1.0.
const singleVariable = "SingleVariable"

var functionTypes = []string{
	"Variable", "ScalarAffineFunction", "ScalarQuadraticFunction", "ScalarNonlinearFunction",
	"VectorOfVariables", "VectorAffineFunction", "VectorQuadraticFunction", "VectorNonlinearFunction",
}

// functionType returns the type of a function, and fails if it is unknown.
func functionType(f value) string {
	name := f.typeName()
	if name != singleVariable && !slices.Contains(functionTypes, name) {
		f.fail("unknown function type %s; %s", input.Quote(name), input.Suggest(name, functionTypes))
	}
	return name
}

// function returns the rows of a function, of which a scalar one has one. After an error it returns none.
func (r *reader) function(f value) (rows []*expr.Node) {
	switch functionType(f) {
	case "Variable", singleVariable, "VectorOfVariables":
		for _, v := range r.plainVariables(f) {
			if v != nil {
				rows = append(rows, v.leaf)
			}
		}
	case "ScalarAffineFunction":
		rows = scalar(f, terms{"terms", r.affineTerm})
	case "ScalarQuadraticFunction":
		rows = scalar(f, terms{"affine_terms", r.affineTerm}, terms{"quadratic_terms", r.quadraticTerm})
	case "VectorAffineFunction":
		rows = vector(f, terms{"terms", r.affineTerm})
	case "VectorQuadraticFunction":
		rows = vector(f, terms{"affine_terms", r.affineTerm}, terms{"quadratic_terms", r.quadraticTerm})
	case "ScalarNonlinearFunction":
		rows = []*expr.Node{r.graphOf(f).expression(f.get("root"))}
	case "VectorNonlinearFunction":
		rows = collect(f.get("rows"), r.graphOf(f).expression)
	}
	if f.err != nil {
		return nil
	}
	return each(rows, asNumber)
}

// terms is a list of terms in a function: its key, and how to read one.
type terms struct {
	key  string
	read func(value) (coef float64, monomial *expr.Node)
}

// polynomial is a sum that is being read.
type polynomial struct {
	constant  float64
	coefs     []float64
	monomials []*expr.Node
}

func (p *polynomial) add(coef float64, monomial *expr.Node) {
	p.coefs, p.monomials = append(p.coefs, coef), append(p.monomials, monomial)
}

func (p polynomial) node() *expr.Node { return expr.Sum(p.constant, p.coefs, p.monomials) }

func scalar(f value, lists ...terms) []*expr.Node {
	row := polynomial{constant: f.get("constant").number()}
	for _, list := range lists {
		for term := range f.get(list.key).items() {
			row.add(list.read(term))
		}
	}
	return []*expr.Node{row.node()}
}

func vector(f value, lists ...terms) []*expr.Node {
	rows := collect(f.get("constants"), func(constant value) polynomial { return polynomial{constant: constant.number()} })
	for _, list := range lists {
		for term := range f.get(list.key).items() {
			if i, ok := term.get("output_index").ordinal(len(rows)); ok {
				rows[i].add(list.read(term.get("scalar_term")))
			}
		}
	}
	return each(rows, polynomial.node)
}

// leaf returns the variable with a name as an expression, or zero after an error.
func (r *reader) leaf(name value) *expr.Node {
	if v := r.lookUp(name); name.err == nil {
		return v.leaf
	}
	return zero
}

func (r *reader) affineTerm(term value) (float64, *expr.Node) {
	return term.get("coefficient").number(), r.leaf(term.get("variable"))
}

// quadraticTerm reads an entry of the symmetric Q in x'Qx/2. One off the
// diagonal stands for its mirror image too, so only squares are halved.
func (r *reader) quadraticTerm(term value) (float64, *expr.Node) {
	coef, a, b := term.get("coefficient").number(), r.leaf(term.get("variable_1")), r.leaf(term.get("variable_2"))
	if a == b {
		coef /= 2
	}
	return coef, expr.Product(a, b)
}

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
	op, known := operators[name]
	if f := expr.Function(name); f != nil && !known {
		op = compose.Monadic(f)
	} else if !known {
		refuseOperator(term, name)
	}
	args := collect(term.get("args"), g.below)
	switch {
	case len(args) == 0:
		term.fail("the operator %s has no arguments", input.Quote(name))
	case op.Arity != compose.AnyArity && len(args) != op.Arity:
		term.fail("the operator %s has %d arguments, and takes %d", input.Quote(name), len(args), op.Arity)
	}
	if term.err != nil {
		return zero
	}
	if name != "ifelse" && name != "&&" && name != "||" && name != "!" {
		args = each(args, asNumber)
	} else if name == "ifelse" {
		args[1], args[2] = asNumber(args[1]), asNumber(args[2])
	}
	return op.Apply(args...)
}

// asNumber makes a condition the number 1 or 0.
func asNumber(n *expr.Node) *expr.Node {
	if n.IsCondition() {
		return compose.Count(n)
	}
	return n
}

// operators are those besides the functions that expr knows by name.
var operators = map[string]compose.Operator{
	"+":      {Apply: compose.Sum},
	"-":      {Apply: minus},
	"*":      {Apply: product},
	"min":    {Apply: expr.Min},
	"max":    {Apply: expr.Max},
	"/":      compose.Dyadic(expr.Quotient),
	"^":      compose.Dyadic(expr.Power),
	"round":  compose.Monadic(roundToEven),
	"ifelse": compose.Triadic(expr.If),
	"&&":     {Apply: expr.And},
	"||":     {Apply: expr.Or},
	"!":      compose.Monadic(expr.Not),
	"<":      compose.Relation("<"),
	"<=":     compose.Relation("<="),
	"==":     compose.Relation("="),
	">=":     compose.Relation(">="),
	">":      compose.Relation(">"),
	"!=":     compose.Relation("!="),
	"abs2":   compose.Monadic(square),
	"inv":    compose.Monadic(func(a *expr.Node) *expr.Node { return expr.Pow(a, -1) }),
	"exp2":   compose.Monadic(func(a *expr.Node) *expr.Node { return expr.Apply(expr.OpExp, expr.Scale(math.Ln2, a)) }),
	"expm1":  compose.Monadic(func(a *expr.Node) *expr.Node { return expr.Difference(expr.Apply(expr.OpExp, a), one) }),
	"log1p":  compose.Monadic(func(a *expr.Node) *expr.Node { return expr.Apply(expr.OpLog, compose.Sum(one, a)) }),
}

// refuseOperator lists what there is instead of a guess, which for sind would be sin.
func refuseOperator(term value, name string) {
	if term.err == nil {
		term.fail("the operator %s is not supported; the choices are %s", input.Quote(name),
			strings.Join(slices.Compact(slices.Sorted(slices.Values(slices.AppendSeq(expr.FunctionNames(), maps.Keys(operators))))), " "))
	}
}

// roundToEven rounds halves to even numbers, as Julia does. Each term rounds half of a, and together they step at every half.
func roundToEven(a *expr.Node) *expr.Node {
	half := func(shift float64) *expr.Node { return expr.Sum(shift, []float64{0.5}, []*expr.Node{a}) }
	return compose.Sum(expr.Ceil(half(-0.25)), expr.Floor(half(0.25)))
}

func square(a *expr.Node) *expr.Node { return expr.Pow(a, 2) }

// minus negates one argument, or subtracts the others from the first.
func minus(args ...*expr.Node) *expr.Node {
	coefs := slices.Repeat([]float64{-1}, len(args))
	if len(args) > 1 {
		coefs[0] = 1
	}
	return expr.Sum(0, coefs, args)
}

func product(args ...*expr.Node) *expr.Node {
	result := one
	for _, arg := range args {
		result = expr.Product(result, arg)
	}
	return result
}
