package convexity

import (
	"math"

	"github.com/pareto-minlp/pareto/internal/expr"
)

// nearlyConvex is the most that the secants of a shift may lose, as a share of what the envelopes of the products would.
const nearlyConvex = 0.01

// DiagonalShift returns the squares of bounded variables that make sign times a nearly convex quadratic form convex,
// or nil. The form is that convex sum less the squares, so it needs a secant for each variable
// and not an envelope for each product (Adjiman et al. 1998).
func (r Rules) DiagonalShift(summands []expr.Summand, sign float64) (squares []expr.Summand) {
	if sign == 0 {
		return nil
	}
	p, ok := newPolynomial(expr.Flatten(expr.Scale(sign, expr.SumOf(summands...))))
	if !ok || !r.bounded(p.variables) {
		return nil
	}
	form, _ := p.split()
	width := func(i int) float64 { return r.Implied[p.variables[i]].Width() }
	// The largest error of the relaxation of x*y is a quarter of the product of their widths, and so is that of -x*x.
	secants, envelopes := 0.0, 0.0
	for i, d := range form.ConvexShift() {
		for _, e := range form[i] {
			if e.Index != i {
				envelopes += math.Abs(e.Value) * width(i) * width(e.Index)
			}
		}
		if secants += d * width(i) * width(i); d > 0 {
			squares = append(squares, expr.Times(sign*d, expr.Pow(r.Node(p.variables[i]), 2)))
		}
	}
	if secants > nearlyConvex*envelopes {
		return nil
	}
	return squares
}
