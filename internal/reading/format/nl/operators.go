package nl

import (
	"errors"
	"slices"

	"github.com/pareto-minlp/pareto/internal/expr"
	"github.com/pareto-minlp/pareto/internal/reading/format/compose"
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
	79:       compose.Monadic(logistic),

	opPiecewise: {}, // piecewise can fail, and is called by name.
}

// refused names the operators that expressions cannot hold.
var refused = map[int]string{
	4: "mod", 13: "floor", 14: "ceil", 20: "or", 21: "and", 22: "<", 23: "<=", 24: "=", 28: ">=", 29: ">", 30: "!=",
	34: "not", 35: "if", 47: "atanh", 48: "atan2", 49: "atan", 50: "asinh", 51: "asin", 52: "acosh", 53: "acos",
	55: "div", 56: "precision", 57: "round", 58: "trunc", 59: "count", 60: "numberof", 61: "numberof",
	62: "atleast", 63: "atmost", 65: "if", 66: "exactly", 67: "!atleast", 68: "!atmost", 69: "!exactly",
	70: "forall", 71: "exists", 72: "==>", 73: "<==>", 74: "alldiff", 75: "!alldiff", 80: "signpow",
}

// logistic returns 1/(1 + exp(-a)).
func logistic(a *expr.Node) *expr.Node {
	return expr.Pow(expr.Sum(1, []float64{1}, []*expr.Node{expr.Apply(expr.OpExp, expr.Scale(-1, a))}), -1)
}

// piecewise takes slopes s and breakpoints b in turn, s0 b1 s1 ... bn sn, and
// then x. It returns the function with those slopes that is zero at zero.
func piecewise(args []*expr.Node) (*expr.Node, error) {
	var lists [2][]float64
	for i, number := range args[:len(args)-1] {
		if number.Op != expr.OpConst {
			return nil, errors.New("the slopes and breakpoints of a piecewise-linear term must be numbers")
		}
		lists[i%2] = append(lists[i%2], number.Value)
	}
	slopes, breakpoints := lists[0], lists[1]
	if !slices.IsSorted(breakpoints) {
		return nil, errors.New("the breakpoints of a piecewise-linear term must not decrease")
	}
	return compose.Piecewise(slopes, breakpoints, 0, args[len(args)-1]), nil
}
