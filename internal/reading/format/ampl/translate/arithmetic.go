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

// accumulator collects the terms of the sums under way, the innermost last, so
// that a linear expression comes out as one flat sum however it was written.
type accumulator struct {
	constant float64
	coefs    []float64
	args     []*expr.Node
	// start is where the innermost sum's terms begin.
	start int
	// places has, for each variable, where its term was last put.
	places []int
}

// add adds coef*n. A multiple of a variable joins the last one, if that is in the same sum.
func (a *accumulator) add(coef float64, n *expr.Node) {
	switch n.Op {
	case expr.OpConst:
		a.constant += coef * n.Value
		return
	case expr.OpVar:
		place := &a.places[n.Var.Index]
		if *place >= a.start && *place < len(a.args) && a.args[*place] == n {
			a.coefs[*place] += coef
			return
		}
		*place = len(a.args)
	}
	a.coefs, a.args = append(a.coefs, coef), append(a.args, n)
}

// collect returns the sum of what add adds.
func (a *accumulator) collect(add func(scale float64)) *expr.Node {
	outerStart, outerConstant := a.start, a.constant
	a.start, a.constant = len(a.args), 0
	add(1)
	sum := expr.Sum(a.constant, a.coefs[a.start:], a.args[a.start:])
	a.coefs, a.args = a.coefs[:a.start], a.args[:a.start]
	a.start, a.constant = outerStart, outerConstant
	return sum
}

// asSummand accepts a number too where an expression in variables may stand.
func (t *Translator) asSummand(x term) func(scale float64) {
	if x.add != nil {
		return x.add
	}
	value, at := x.asScalar(), x.at
	return func(scale float64) { t.sum.constant += scale * t.float(at, value()) }
}

func (t *Translator) asNode(x term) func() *expr.Node {
	add := t.asSummand(x)
	return func() *expr.Node { return t.sum.collect(add) }
}

// nonlinear returns the term for a node that is built from whole operands.
func (t *Translator) nonlinear(build func() *expr.Node) term {
	t.cost += nodeSteps
	return term{add: func(scale float64) { t.sum.add(scale, build()) }}
}

func inVariables(x term) bool { return x.add != nil }

// result returns the atom for the outcome of an operation, which must be a number.
func result(at syntax.Position, x float64) atom {
	if math.IsNaN(x) {
		at.Fail("the result of this operation on Infinity is not a number")
	}
	return tuples.Number(x)
}

// undefined reports whether an operation has turned its operands into NaN or, without cause, an infinity.
func undefined(outcome, a, b float64) bool {
	return math.IsNaN(outcome) || math.IsInf(outcome, 0) && !math.IsInf(a, 0) && !math.IsInf(b, 0)
}

func (t *Translator) signedSum(e *syntax.Sum) term {
	operands, coefs := make([]term, len(e.Terms)), make([]float64, len(e.Terms))
	for i, summand := range e.Terms {
		operands[i], coefs[i] = t.summand(summand)
	}
	if slices.ContainsFunc(operands, inVariables) {
		adds := mapped(operands, t.asSummand)
		return term{add: func(scale float64) {
			for i, add := range adds {
				add(coefs[i] * scale)
			}
		}}
	}
	numbers, at := mapped(operands, t.asNumber), e.Position
	return term{value: func() atom {
		total := 0.0
		for i, number := range numbers {
			total += coefs[i] * number()
		}
		return result(at, total)
	}}
}

// summand compiles a term of a sum and its coefficient. The terms of a flat model, such as 3*x, need no closure of their own.
func (t *Translator) summand(s syntax.Summand) (term, float64) {
	if b, ok := s.Operand.(*syntax.Binary); ok && b.Operator == "*" {
		factor, isLiteral := b.Left.(*syntax.Number)
		name := bareName(b.Right)
		if e := t.entities[name]; isLiteral && e != nil && e.addScalar != nil && t.scope[name] == nil {
			t.cost += storeSteps
			return term{at: b.Position, add: e.addScalar}, s.Sign * factor.Value
		}
	}
	return t.compile(s.Operand), s.Sign
}

func mapped[From, To any](list []From, convert func(From) To) []To {
	converted := make([]To, len(list))
	for i, item := range list {
		converted[i] = convert(item)
	}
	return converted
}

var operations = map[string]func(a, b float64) float64{
	"*":    func(a, b float64) float64 { return a * b },
	"/":    func(a, b float64) float64 { return a / b },
	"^":    math.Pow,
	"less": func(a, b float64) float64 { return max(a-b, 0) },
	"div":  func(a, b float64) float64 { return math.Trunc(a / b) },
	"mod":  modulo,
}

// modulo has the sign of b, as in MathProg, where a mod 0 is a.
func modulo(a, b float64) float64 {
	var remainder float64
	switch {
	case b == 0:
		return a
	case isWhole(a) && isWhole(b): // Many times faster than math.Mod.
		remainder = float64(int64(a) % int64(b))
	default:
		remainder = math.Mod(a, b)
	}
	if remainder != 0 && (remainder < 0) != (b < 0) {
		remainder += b
	}
	return remainder
}

func exponent(x float64) int {
	_, power := math.Frexp(x)
	return power
}

func isWhole(x float64) bool { return x == math.Trunc(x) && math.Abs(x) <= maxRange }

func (t *Translator) arithmetic(e *syntax.Binary) term {
	left, right := t.compile(e.Left), t.compile(e.Right)
	if inVariables(left) || inVariables(right) {
		return t.variableArithmetic(e, left, right)
	}
	isModulo := e.Operator == "mod"
	if e.Operator == "^" || isModulo {
		t.cost += searchSteps
	}
	first, second, operation := t.asNumber(left), t.asNumber(right), operations[e.Operator]
	return term{value: func() atom {
		a, b := first(), second()
		if isModulo && b != 0 && (!isWhole(a) || !isWhole(b)) { // math.Mod takes a pass for each bit of the quotient.
			t.spend(e.Position, searchSteps*max(exponent(a)-exponent(b), 0))
		}
		outcome := operation(a, b)
		if undefined(outcome, a, b) {
			e.Fail("%s %s %s is not a finite number", input.FormatNumber(a), e.Operator, input.FormatNumber(b))
		}
		return tuples.Number(outcome)
	}}
}

func (t *Translator) variableArithmetic(e *syntax.Binary, left, right term) term {
	at := e.Position
	if e.Operator == "*" && !inVariables(left) {
		left, right = right, left
	}
	switch {
	case e.Operator == "*" && !inVariables(right):
		add, factor := left.add, t.asNumber(right)
		return term{add: func(scale float64) { add(scale * factor()) }}
	case e.Operator == "/" && !inVariables(right):
		add, divisor := t.asSummand(left), t.asNumber(right)
		return term{add: func(scale float64) {
			by := divisor()
			if by == 0 {
				at.Fail("this divides by zero")
			}
			add(scale / by)
		}}
	}
	build := map[string]func(a, b *expr.Node) *expr.Node{
		"*": expr.Product, "/": expr.Quotient,
		"^":    func(a, b *expr.Node) *expr.Node { return power(at, a, b) },
		"less": compose.Less, "div": compose.Div, "mod": compose.Remainder(expr.Floor),
	}[e.Operator]
	a, b := t.asNode(left), t.asNode(right)
	return t.nonlinear(func() *expr.Node { return build(a(), b()) })
}

func power(at syntax.Position, base, exponent *expr.Node) *expr.Node {
	if base.Op == expr.OpConst && base.Value <= 0 && exponent.Op != expr.OpConst {
		at.Fail("a variable exponent needs a positive base, not %s", input.FormatNumber(base.Value))
	}
	return expr.Power(base, exponent)
}
