package expr

// Argument stands for the variable of every Curve.
var Argument = &Variable{Name: "x"}

// Univariate is a function of one variable with its first two derivatives.
type Univariate interface {
	Value(x float64) float64
	Slope(x float64) float64
	Bend(x float64) float64
}

// Curve is a function of Argument with its first two derivatives.
type Curve struct {
	Formula, First, Second *Node
	// square is set if the formula is a multiple of x^2, the commonest by far, which then needs no walk through it.
	square float64
}

// NewCurve returns n as a function of the only variable in it.
func NewCurve(n *Node) Curve {
	x := Var(Argument)
	formula := n.Substitute(func(*Variable) *Node { return x })
	first := formula.Derivative(Argument)
	c := Curve{Formula: formula, First: first, Second: first.Derivative(Argument)}
	if c.Quadratic() && c.Value(0) == 0 && c.Slope(0) == 0 && c.Value(-1) == c.Second.Value/2 && c.Value(1) == c.Second.Value/2 {
		c.square = c.Second.Value / 2
	}
	return c
}

// Value returns f(x).
func (c Curve) Value(x float64) float64 {
	if c.square != 0 {
		return c.square * (x * x)
	}
	return c.Formula.Eval([]float64{x})
}

// Slope returns f'(x).
func (c Curve) Slope(x float64) float64 {
	if c.square != 0 {
		return 2 * c.square * x
	}
	return c.First.Eval([]float64{x})
}

// Bend returns the second derivative at x.
func (c Curve) Bend(x float64) float64 {
	if c.square != 0 {
		return 2 * c.square
	}
	return c.Second.Eval([]float64{x})
}

// Quadratic reports whether c is a polynomial of degree two at most.
func (c Curve) Quadratic() bool { return c.Second.Op == OpConst }

// Enclose is Range for a function of one variable.
func (n *Node) Enclose(on Interval) (r Interval, total bool) {
	return n.Range(func(*Variable) Interval { return on })
}
