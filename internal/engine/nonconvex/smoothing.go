package nonconvex

import (
	"math"

	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
	"github.com/pareto-minlp/pareto/internal/expr"
)

// signedPower returns p if n is x*|x|^(p-1) with p > 0, and otherwise 0.
func signedPower(n *expr.Node) float64 {
	for k := 0; n.Op == expr.OpProduct && k < 2; k++ {
		size, exponent := n.Args[1-k], 1.0
		if size.Op == expr.OpPow {
			size, exponent = size.Args[0], size.Value
		}
		if n.Args[k].Op == expr.OpVar && size.Op == expr.OpAbs && size.Args[0].Op == expr.OpVar && exponent > -1 {
			return exponent + 1
		}
	}
	return 0
}

// Smoothed returns the function for local solves. It is the true one, but for a
// signed power near zero, where that has no second derivative.
func (s *Shape) Smoothed() expr.Univariate {
	p := s.power
	if p <= 1 || p > 2 {
		return &s.formula
	}
	return &quintic{formula: &s.formula, radius: math.Pow(tolerance.Smoothing*s.unit, 1/p), height: tolerance.Smoothing * s.unit,
		a: (p - 3) * (p - 5) / 8, b: -(p - 1) * (p - 5) / 4, c: (p - 1) * (p - 3) / 8}
}

// quintic replaces sign(x)*|x|^p within a radius by height*(a*t + b*t^3 + c*t^5) with
// t = x/radius, which meets it with two derivatives (Bragalli, D'Ambrosio, Lee, Lodi and Toth 2012).
type quintic struct {
	*formula
	radius, height, a, b, c float64
}

func (q *quintic) Value(x float64) float64 {
	if t := x / q.radius; math.Abs(t) < 1 {
		return q.height * t * (q.a + t*t*(q.b+t*t*q.c))
	}
	return q.formula.Value(x)
}

func (q *quintic) Slope(x float64) float64 {
	if t := x / q.radius; math.Abs(t) < 1 {
		return q.height / q.radius * (q.a + t*t*(3*q.b+5*t*t*q.c))
	}
	return q.formula.Slope(x)
}

func (q *quintic) Bend(x float64) float64 {
	if t := x / q.radius; math.Abs(t) < 1 {
		return q.height / (q.radius * q.radius) * t * (6*q.b + 20*t*t*q.c)
	}
	return q.formula.Bend(x)
}
