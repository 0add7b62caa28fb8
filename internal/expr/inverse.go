package expr

import "math"

// Inverse is an inverse trigonometric or hyperbolic function. Each is monotone,
// and its derivative is Factor*(Constant + Square*x^2)^Exponent.
type Inverse struct {
	Value                              func(float64) float64
	Domain                             Interval
	Factor, Constant, Square, Exponent float64
}

var inverses = [...]Inverse{
	OpAsin:  {math.Asin, Interval{-1, 1}, 1, 1, -1, -0.5},
	OpAcos:  {math.Acos, Interval{-1, 1}, -1, 1, -1, -0.5},
	OpAtan:  {math.Atan, Everything(), 1, 1, 1, -1},
	OpAsinh: {math.Asinh, Everything(), 1, 1, 1, -0.5},
	OpAcosh: {math.Acosh, Interval{1, math.Inf(1)}, 1, -1, 1, -0.5},
	OpAtanh: {math.Atanh, Interval{-1, 1}, 1, 1, -1, -1},
}

// Inverse returns the function of an operation from OpAsin to OpAtanh, and nil for any other.
func (op Op) Inverse() *Inverse {
	if op < OpAsin || op > OpAtanh {
		return nil
	}
	return &inverses[op]
}

func (f *Inverse) derivative(a *Node) *Node {
	return Scale(f.Factor, Pow(Sum(f.Constant, []float64{f.Square}, []*Node{Pow(a, 2)}), f.Exponent))
}
