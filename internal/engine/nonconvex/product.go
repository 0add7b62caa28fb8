package nonconvex

import (
	"math"

	"github.com/pareto-minlp/pareto/internal/engine/sparse"
	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
	"github.com/pareto-minlp/pareto/internal/expr"
)

func (h *Hull) confineProduct() {
	product := widened(h.box.aux)
	h.implied.arg = quotient(product, h.box.times, h.box.arg)
	h.implied.times = quotient(product, h.box.arg, h.box.times)
	h.implied.aux = h.box.arg.Product(h.box.times)
}

// quotient encloses the x within bounds for which x*y is in the product, for some y in the divisor.
func quotient(product, divisor, bounds expr.Interval) expr.Interval {
	if product.Holds(expr.Point(0)) && widened(divisor).Holds(expr.Point(0)) {
		return bounds
	}
	found := expr.Nothing()
	for _, sign := range [2]float64{1, -1} {
		if y := divisor.Times(sign); y.Upper > 0 {
			reciprocal := expr.Interval{Lower: 1 / y.Upper, Upper: 1 / math.Abs(max(y.Lower, 0))}
			if x := widened(product.Product(reciprocal).Times(sign)).Intersect(bounds); !x.Empty() {
				found = found.Hull(x)
			}
		}
	}
	return found
}

// productFloor bounds sign*x*y + a*x + b*y, which is sign*((x + sign*b)*(y + sign*a) - a*b).
func (h *Hull) productFloor(sign, a, b float64) float64 {
	x, y := h.box.arg.Plus(expr.Point(sign*b)), h.box.times.Plus(expr.Point(sign*a))
	least := x.Product(y).Times(sign).Lower
	return least - sign*a*b - tolerance.Roundoff*(math.Abs(least)+math.Abs(a*b))
}

// separateProduct returns the plane through a corner of the box that bounds
// sign*x[Aux] best from below (McCormick 1976).
func (h *Hull) separateProduct(x Solution, sign float64) (best Cut) {
	arg, times := x.Value(h.Arg), x.Value(h.Times)
	corners := [2][2]float64{{h.box.arg.Lower, h.box.times.Lower}, {h.box.arg.Upper, h.box.times.Upper}}
	if sign < 0 {
		corners[0][1], corners[1][1] = corners[1][1], corners[0][1]
	}
	for _, c := range corners {
		violation := sign * (c[1]*arg + c[0]*times - c[0]*c[1] - x.Value(h.Aux))
		if expr.Finite(violation) && violation > max(best.Violation, tolerance.CutViolation*(math.Abs(c[1]*arg)+math.Abs(c[0]*times))) {
			best = h.cut(sparse.Vector{{Index: h.Aux, Value: sign}, {Index: h.Arg, Value: -sign * c[1]}, {Index: h.Times, Value: -sign * c[0]}}, x)
		}
	}
	return best
}
