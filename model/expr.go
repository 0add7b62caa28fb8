package model

import (
	"math"

	"github.com/pareto-minlp/pareto/internal/expr"
)

// Expr is an immutable expression in the variables of one model.
// The zero Expr is the constant 0.
type Expr struct{ node *expr.Node }

func (e Expr) tree() *expr.Node {
	if e.node == nil {
		return expr.Const(0)
	}
	return e.node
}

// Const returns the constant c.
func Const(c float64) Expr { return Expr{expr.Const(c)} }

// Sum returns the sum of the terms. For long sums it is faster than a chain of Plus.
func Sum(terms ...Expr) Expr {
	ones := make([]float64, len(terms))
	for i := range ones {
		ones[i] = 1
	}
	return Dot(ones, terms)
}

// Dot returns the sum of coefficients[i]*terms[i]. If the lengths differ, the
// result is not a number and a model that uses it reports an error.
func Dot(coefficients []float64, terms []Expr) Expr {
	if len(coefficients) != len(terms) {
		return Const(math.NaN())
	}
	trees := make([]*expr.Node, len(terms))
	for i, term := range terms {
		trees[i] = term.tree()
	}
	return Expr{expr.Sum(0, coefficients, trees)}
}

// Polynomial returns c[0] + c[1]*x + c[2]*x^2 + ... for the coefficients c.
func Polynomial(x Expr, coefficients ...float64) Expr {
	powers := make([]Expr, len(coefficients))
	for i := range powers {
		powers[i] = x.Pow(float64(i))
	}
	return Dot(coefficients, powers)
}

// Exp returns the exponential of x.
func Exp(x Expr) Expr { return Expr{expr.Apply(expr.OpExp, x.tree())} }

// Log returns the natural logarithm of x.
func Log(x Expr) Expr { return Expr{expr.Apply(expr.OpLog, x.tree())} }

// Sin returns the sine of x, which is in radians.
func Sin(x Expr) Expr { return Expr{expr.Apply(expr.OpSin, x.tree())} }

// Cos returns the cosine of x, which is in radians.
func Cos(x Expr) Expr { return Expr{expr.Apply(expr.OpCos, x.tree())} }

// Asin returns the arcsine of x, for x from -1 to 1.
func Asin(x Expr) Expr { return Expr{expr.Apply(expr.OpAsin, x.tree())} }

// Acos returns the arccosine of x, for x from -1 to 1.
func Acos(x Expr) Expr { return Expr{expr.Apply(expr.OpAcos, x.tree())} }

// Atan returns the arctangent of x.
func Atan(x Expr) Expr { return Expr{expr.Apply(expr.OpAtan, x.tree())} }

// Asinh returns the inverse hyperbolic sine of x.
func Asinh(x Expr) Expr { return Expr{expr.Apply(expr.OpAsinh, x.tree())} }

// Acosh returns the inverse hyperbolic cosine of x, for x from 1 up.
func Acosh(x Expr) Expr { return Expr{expr.Apply(expr.OpAcosh, x.tree())} }

// Atanh returns the inverse hyperbolic tangent of x, for x between -1 and 1.
func Atanh(x Expr) Expr { return Expr{expr.Apply(expr.OpAtanh, x.tree())} }

// Floor returns the largest whole number that is at most x.
func Floor(x Expr) Expr { return Expr{expr.Floor(x.tree())} }

// Ceil returns the smallest whole number that is at least x.
func Ceil(x Expr) Expr { return Expr{expr.Ceil(x.tree())} }

// Round returns the whole number nearest to x, with halves rounded away from zero.
func Round(x Expr) Expr { return Expr{expr.Round(x.tree())} }

// Trunc returns x without its fraction.
func Trunc(x Expr) Expr { return Expr{expr.Trunc(x.tree())} }

// Sqrt returns the square root of x.
func Sqrt(x Expr) Expr { return x.Pow(0.5) }

// Abs returns the absolute value of x.
func Abs(x Expr) Expr { return Expr{expr.Apply(expr.OpAbs, x.tree())} }

// Power returns base^exponent. Unless the exponent is constant, the base must be positive.
func Power(base, exponent Expr) Expr { return Expr{expr.Power(base.tree(), exponent.tree())} }

// Plus returns e + other.
func (e Expr) Plus(other Expr) Expr { return Sum(e, other) }

// Minus returns e - other.
func (e Expr) Minus(other Expr) Expr { return Dot([]float64{1, -1}, []Expr{e, other}) }

// Times returns c*e.
func (e Expr) Times(c float64) Expr { return Expr{expr.Scale(c, e.tree())} }

// Mul returns e*other.
func (e Expr) Mul(other Expr) Expr { return Expr{expr.Product(e.tree(), other.tree())} }

// Div returns e/other.
func (e Expr) Div(other Expr) Expr { return Expr{expr.Quotient(e.tree(), other.tree())} }

// Pow returns e^exponent.
func (e Expr) Pow(exponent float64) Expr { return Expr{expr.Pow(e.tree(), exponent)} }

// Value returns e at the solution x, which must hold a value for each variable
// of e's model. It is NaN or infinite where e is undefined.
func (e Expr) Value(x []float64) float64 { return e.tree().Eval(x) }

// Derivative returns the exact partial derivative of e with respect to a
// variable, or the constant NaN if the argument is not a variable. The
// derivative of Abs at zero is taken as zero.
func (e Expr) Derivative(variable Expr) Expr {
	v := variable.tree().Var
	if v == nil {
		return Const(math.NaN())
	}
	return Expr{e.tree().Derivative(v)}
}

// Bounds encloses, up to rounding, the values of e within the bounds of its
// variables. The enclosure may be wider than the true range.
func (e Expr) Bounds() (lower, upper float64) {
	r, _ := e.tree().Range(func(v *expr.Variable) expr.Interval {
		return expr.Interval{Lower: v.Lower, Upper: v.Upper}
	})
	return r.Lower, r.Upper
}

// String returns e as a formula.
func (e Expr) String() string { return e.tree().String() }
