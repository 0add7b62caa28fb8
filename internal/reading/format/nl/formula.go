package nl

import (
	"slices"

	"github.com/pareto-minlp/pareto/internal/expr"
	"github.com/pareto-minlp/pareto/internal/program"
	"github.com/pareto-minlp/pareto/internal/reading/format/compose"
	"github.com/pareto-minlp/pareto/internal/reading/input"
)

// token is one record of an expression in prefix order.
type token struct {
	// kind is 'n' for value, 'v' for the variable index, or 'o' for the operator
	// index with arity arguments.
	kind         byte
	at           place
	index, arity int32
	value        float64
}

// tokens reads one expression.
func (s *segments) tokens() []token {
	var tokens []token
	for wanted := 1; wanted > 0 && s.err == nil; wanted-- {
		t := s.token()
		s.end()
		wanted += int(t.arity)
		if wanted < 0 || wanted > len(s.data) {
			s.fail(truncated)
		}
		tokens = append(tokens, t)
	}
	return tokens
}

func (s *segments) token() token {
	letter := s.letter()
	t := token{kind: 'n', at: s.place()}
	switch letter {
	case 'n':
		t.value = s.number()
	case 's':
		t.value = float64(s.whole(2))
	case 'l':
		t.value = float64(s.whole(4))
	case 'v':
		t.kind, t.index = letter, int32(s.index("variable", s.variables+s.definitions))
	case 'o':
		code := s.whole(s.opcodeBytes)
		t.kind, t.index, t.arity = letter, int32(code), int32(s.arity(code))
	case 'f':
		s.fail("imported functions are not supported")
	case 'h':
		s.fail("strings in expressions are not supported")
	default:
		s.fail("want a number, a variable or an operator (n, v or o), not %s", input.Quote(string([]byte{letter})))
	}
	return t
}

// arity returns the number of arguments of an operator that has just been read.
func (s *segments) arity(code int) int {
	op, known := operators[code]
	switch {
	case refused[code] != "":
		s.fail("the operator %q is not supported", refused[code])
	case !known:
		s.fail("unknown operator %d", code)
	case op.Arity != compose.AnyArity:
		return op.Arity
	}
	s.end()
	count := s.count()
	if count == 0 || count > len(s.data) {
		s.fail("an operator cannot have %d arguments here", count)
		return 0
	}
	if code == opAllDifferent || code == opSomeEqual {
		if s.pairs += count * (count - 1) / 2; s.pairs > mostPairs {
			s.fail("alldiff compares more than the limit of %d pairs", mostPairs)
		}
	}
	if code == opPiecewise {
		return 2 * count // The count is that of the slopes.
	}
	return count
}

// body returns the sum of a row's linear and nonlinear parts.
func (b *builder) body(r *row) *expr.Node {
	nonlinear := b.evaluate(r.formula)
	constant, coefs, terms := 0.0, []float64{1}, []*expr.Node{nonlinear}
	// One flat sum, unless that would copy the terms of a defined variable for each use.
	if nonlinear.Op == expr.OpSum && len(nonlinear.Args) < len(r.formula) {
		constant, coefs, terms = nonlinear.Value, slices.Clone(nonlinear.Coefs), slices.Clone(nonlinear.Args)
	}
	for _, e := range r.linear {
		coefs, terms = append(coefs, e.value), append(terms, b.variable(e.index, r.at))
	}
	return expr.Sum(constant, coefs, terms)
}

// evaluate builds an expression from its last token to its first, on a stack. After an error it is zero.
func (b *builder) evaluate(formula []token) *expr.Node {
	var stack []*expr.Node
	for _, t := range slices.Backward(formula) {
		if b.err != nil {
			return expr.Const(0)
		}
		rest := len(stack) - int(t.arity)
		slices.Reverse(stack[rest:])
		node := b.node(t, stack[rest:])
		if node.Depth() > program.MaxDepth {
			b.failAt(t.at, "the expression is nested more than %d levels deep", program.MaxDepth)
		}
		stack = append(stack[:rest], node)
	}
	return stack[0]
}

func (b *builder) node(t token, args []*expr.Node) *expr.Node {
	switch {
	case t.kind == 'n':
		return expr.Const(t.value)
	case t.kind == 'v':
		return b.variable(int(t.index), t.at)
	case t.index == opPiecewise:
		return b.piecewise(args, t.at)
	}
	return operators[int(t.index)].Apply(args...)
}

func (b *builder) variable(index int, at place) *expr.Node {
	if b.leaves[index] == nil {
		b.failAt(at, "variable %d is used before its definition", index)
		return expr.Const(0)
	}
	return b.leaves[index]
}

// The codes of the operators that are written as well as read.
const (
	opPlus      = 0
	opTimes     = 2
	opPower     = 5
	opMax       = 12
	opAbs       = 15
	opNegate    = 16
	opSqrt      = 39
	opSin       = 41
	opLog       = 43
	opExp       = 44
	opCos       = 46
	opSum       = 54
	opPiecewise = 64
)

// The operators that compare all pairs of their arguments, and the limit on those pairs in a file.
const (
	opAllDifferent = 74
	opSomeEqual    = 75
	mostPairs      = 1_000_000
)

// operators of compose.AnyArity are followed by a record that says how many arguments they have.
var operators = map[int]compose.Operator{
	opPlus:   {Arity: 2, Apply: compose.Sum},
	1:        compose.Dyadic(expr.Difference),
	opTimes:  compose.Dyadic(expr.Product),
	3:        compose.Dyadic(expr.Quotient),
	opPower:  compose.Dyadic(expr.Power),
	6:        compose.Dyadic(compose.Less),
	11:       {Apply: expr.Min},
	opMax:    {Apply: expr.Max},
	opAbs:    compose.Monadic(expr.Function("abs")),
	opNegate: compose.Monadic(func(a *expr.Node) *expr.Node { return expr.Scale(-1, a) }),
	37:       compose.Monadic(expr.Function("tanh")),
	38:       compose.Monadic(expr.Function("tan")),
	opSqrt:   compose.Monadic(expr.Function("sqrt")),
	40:       compose.Monadic(expr.Function("sinh")),
	opSin:    compose.Monadic(expr.Function("sin")),
	42:       compose.Monadic(expr.Function("log10")),
	opLog:    compose.Monadic(expr.Function("log")),
	opExp:    compose.Monadic(expr.Function("exp")),
	45:       compose.Monadic(expr.Function("cosh")),
	opCos:    compose.Monadic(expr.Function("cos")),
	opSum:    {Apply: compose.Sum},
	76:       compose.Dyadic(expr.Power), // with a constant exponent
	77:       compose.Monadic(func(a *expr.Node) *expr.Node { return expr.Pow(a, 2) }),
	78:       compose.Dyadic(expr.Power), // with a constant base
	79:       compose.Monadic(compose.Logistic),

	47: compose.Monadic(expr.Function("atanh")),
	49: compose.Monadic(expr.Function("atan")),
	50: compose.Monadic(expr.Function("asinh")),
	51: compose.Monadic(expr.Function("asin")),
	52: compose.Monadic(expr.Function("acosh")),
	53: compose.Monadic(expr.Function("acos")),

	4:  compose.Dyadic(compose.Remainder(expr.Trunc)),
	13: compose.Monadic(expr.Floor),
	14: compose.Monadic(expr.Ceil),
	55: compose.Dyadic(compose.Div),
	57: compose.Dyadic(compose.ToDecimals(expr.Round)),
	58: compose.Dyadic(compose.ToDecimals(expr.Trunc)),

	20:             {Arity: 2, Apply: expr.Or},
	21:             {Arity: 2, Apply: expr.And},
	22:             compose.Relation("<"),
	23:             compose.Relation("<="),
	24:             compose.Relation("="),
	28:             compose.Relation(">="),
	29:             compose.Relation(">"),
	30:             compose.Relation("!="),
	62:             compose.Relation("<="), // atleast, atmost and exactly compare a number with a count.
	63:             compose.Relation(">="),
	66:             compose.Relation("="),
	67:             compose.Relation(">"),
	68:             compose.Relation("<"),
	69:             compose.Relation("!="),
	34:             compose.Monadic(expr.Not),
	35:             compose.Triadic(expr.If),
	59:             {Apply: compose.Count},
	60:             {Apply: numberOf},
	70:             {Apply: expr.And},
	71:             {Apply: expr.Or},
	72:             compose.Triadic(expr.Implies),
	73:             compose.Dyadic(expr.Equivalent),
	opAllDifferent: {Apply: compose.AllDifferent},
	opSomeEqual:    {Apply: func(args ...*expr.Node) *expr.Node { return expr.Not(compose.AllDifferent(args...)) }},

	opPiecewise: {}, // piecewise can fail, and is called by name.
}

// refused names the operators that expressions cannot hold.
var refused = map[int]string{48: "atan2", 56: "precision", 61: "numberof with strings", 65: "if with strings", 80: "signpow"}

// numberOf counts the arguments after the first that equal it.
func numberOf(args ...*expr.Node) *expr.Node {
	var equal []*expr.Node
	for _, arg := range args[1:] {
		equal = append(equal, expr.Relation(arg, "=", args[0]))
	}
	return compose.Count(equal...)
}

// piecewise takes slopes s and breakpoints b in turn, s0 b1 s1 ... bn sn, and
// then x. It returns the function with those slopes that is zero at zero.
func (b *builder) piecewise(args []*expr.Node, at place) *expr.Node {
	var lists [2][]float64
	for i, number := range args[:len(args)-1] {
		if number.Op != expr.OpConst {
			b.failAt(at, "the slopes and breakpoints of a piecewise-linear term must be numbers")
		}
		lists[i%2] = append(lists[i%2], number.Value)
	}
	slopes, breakpoints := lists[0], lists[1]
	if !slices.IsSorted(breakpoints) {
		b.failAt(at, "the breakpoints of a piecewise-linear term must not decrease")
	}
	return compose.Piecewise(slopes, breakpoints, 0, args[len(args)-1])
}
