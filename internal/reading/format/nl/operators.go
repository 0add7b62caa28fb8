package nl

import (
	"errors"
	"slices"

	"github.com/pareto-minlp/pareto/internal/expr"
)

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

// counted is the arity of an operator whose next record says how many arguments it has.
const counted = 0

type operator struct {
	arity int
	apply func(args []*expr.Node) *expr.Node
}

var operators = map[int]operator{
	opPlus:   {2, sum},
	1:        dyadic(expr.Difference),
	opTimes:  dyadic(expr.Product),
	3:        dyadic(expr.Quotient),
	opPower:  dyadic(expr.Power),
	6:        dyadic(less),
	11:       {counted, func(args []*expr.Node) *expr.Node { return expr.Min(args...) }},
	opMax:    {counted, func(args []*expr.Node) *expr.Node { return expr.Max(args...) }},
	opAbs:    monadic(expr.Function("abs")),
	opNegate: monadic(func(a *expr.Node) *expr.Node { return expr.Scale(-1, a) }),
	37:       monadic(expr.Function("tanh")),
	38:       monadic(expr.Function("tan")),
	opSqrt:   monadic(expr.Function("sqrt")),
	40:       monadic(expr.Function("sinh")),
	opSin:    monadic(expr.Function("sin")),
	42:       monadic(expr.Function("log10")),
	opLog:    monadic(expr.Function("log")),
	opExp:    monadic(expr.Function("exp")),
	45:       monadic(expr.Function("cosh")),
	opCos:    monadic(expr.Function("cos")),
	opSum:    {counted, sum},
	79:       monadic(logistic),

	opPiecewise: {counted, nil}, // piecewise can fail, and is called by name.
}

// refused names the operators that expressions cannot hold.
var refused = map[int]string{
	4: "mod", 13: "floor", 14: "ceil", 20: "or", 21: "and", 22: "<", 23: "<=", 24: "=", 28: ">=", 29: ">", 30: "!=",
	34: "not", 35: "if", 47: "atanh", 48: "atan2", 49: "atan", 50: "asinh", 51: "asin", 52: "acosh", 53: "acos",
	55: "div", 56: "precision", 57: "round", 58: "trunc", 59: "count", 60: "numberof", 61: "numberof",
	62: "atleast", 63: "atmost", 65: "if", 66: "exactly", 67: "!atleast", 68: "!atmost", 69: "!exactly",
	70: "forall", 71: "exists", 72: "==>", 73: "<==>", 74: "alldiff", 75: "!alldiff", 80: "signpow",
}

func monadic(f func(*expr.Node) *expr.Node) operator {
	return operator{1, func(args []*expr.Node) *expr.Node { return f(args[0]) }}
}

func dyadic(f func(a, b *expr.Node) *expr.Node) operator {
	return operator{2, func(args []*expr.Node) *expr.Node { return f(args[0], args[1]) }}
}

func sum(args []*expr.Node) *expr.Node {
	return expr.Sum(0, slices.Repeat([]float64{1}, len(args)), args)
}

// less returns max(a - b, 0).
func less(a, b *expr.Node) *expr.Node { return expr.Max(expr.Difference(a, b), expr.Const(0)) }

// logistic returns 1/(1 + exp(-a)).
func logistic(a *expr.Node) *expr.Node {
	return expr.Pow(expr.Sum(1, []float64{1}, []*expr.Node{expr.Apply(expr.OpExp, expr.Scale(-1, a))}), -1)
}

// piecewise takes slopes s and breakpoints b in turn, s0 b1 s1 ... bn sn, and
// then x. It returns the function with those slopes that is zero at zero,
//
//	s0*x + sum of (si - s(i-1)) * (max(x - bi, 0) - max(-bi, 0)),
//
// each of whose summands is convex if the whole is.
func piecewise(args []*expr.Node) (*expr.Node, error) {
	numbers, x := args[:len(args)-1], args[len(args)-1]
	if slices.ContainsFunc(numbers, func(n *expr.Node) bool { return n.Op != expr.OpConst }) {
		return nil, errors.New("the slopes and breakpoints of a piecewise-linear term must be numbers")
	}
	constant, coefs, terms := 0.0, []float64{numbers[0].Value}, []*expr.Node{x}
	for i := 1; i < len(numbers); i += 2 {
		if i > 1 && numbers[i].Value < numbers[i-2].Value {
			return nil, errors.New("the breakpoints of a piecewise-linear term must not decrease")
		}
		bend := numbers[i+1].Value - numbers[i-1].Value
		constant -= bend * max(-numbers[i].Value, 0)
		coefs, terms = append(coefs, bend), append(terms, less(x, numbers[i]))
	}
	return expr.Sum(constant, coefs, terms), nil
}
