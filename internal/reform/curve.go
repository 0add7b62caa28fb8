package reform

import "github.com/pareto-minlp/pareto/internal/expr"

// Curve is a function of one variable with its first two derivatives.
type Curve struct{ value, slope, bend *expr.Node }

// argument stands for the variable of every Curve.
var argument = expr.Variable{Name: "x"}

// newCurve returns n as a function of the only variable in it.
func newCurve(n *expr.Node) Curve {
	x := expr.Var(&argument)
	value := n.Substitute(func(*expr.Variable) *expr.Node { return x })
	slope := value.Derivative(&argument)
	return Curve{value, slope, slope.Derivative(&argument)}
}

// Value returns f(x).
func (c Curve) Value(x float64) float64 { return c.value.Eval([]float64{x}) }

// Slope returns f'(x).
func (c Curve) Slope(x float64) float64 { return c.slope.Eval([]float64{x}) }

// Bend returns the second derivative at x.
func (c Curve) Bend(x float64) float64 { return c.bend.Eval([]float64{x}) }

// enclose bounds a function of one variable on an interval.
func enclose(n *expr.Node, on expr.Interval) (r expr.Interval, total bool) {
	return n.Range(func(*expr.Variable) expr.Interval { return on })
}

// Quadratic reports whether c is a polynomial of degree two at most.
func (c Curve) Quadratic() bool { return c.bend.Op == expr.OpConst }
