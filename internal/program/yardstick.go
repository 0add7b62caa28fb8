package program

import (
	"cmp"
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
	"github.com/pareto-minlp/pareto/internal/expr"
)

// largeRow is the variation from which a row whose limit is small is allowed more than the plain tolerance.
const largeRow = 1e4

// unit returns the size of what varies in a variable at a value. That is the distance from zero, or from
// the bound nearest to zero, so a shift does not change it. It is at least 1 unless the range is narrower.
func unit(v *expr.Variable, value float64) float64 {
	bounds := expr.Interval{Lower: v.Lower, Upper: v.Upper}
	return min(bounds.Width(), max(1, math.Abs(value-bounds.Clamp(0))))
}

// outside reports whether the value of a variable misses an interval.
func outside(v *expr.Variable, value float64, within expr.Interval, allowed float64) bool {
	limit := within.Clamp(value)
	yardstick := min(cmp.Or(unit(v, value), 1), max(1, math.Abs(limit)))
	return !expr.Finite(value) || math.Abs(value-limit) > allowed*yardstick+tolerance.SumRoundoff*math.Abs(limit)
}

// Holds reports whether the value of the body at x is within the limits, up to
// rounding and to a tolerance relative to the Yardstick.
func (c *Constraint) Holds(value float64, x []float64, allowed float64) bool {
	limit := min(max(value, c.Lower), c.Upper)
	excess := math.Abs(value - limit)
	return expr.Finite(value) && (excess <= tolerance.Roundoff*math.Abs(limit) ||
		excess <= allowed*c.Yardstick(x, limit) || excess <= tolerance.SumRoundoff*c.Body.Magnitude(x))
}

// Yardstick returns what a violation of a limit is measured against: the size of what varies in the
// body once the integers are fixed. So neither a big-M nor a factor on the row loosens it.
// If nothing varies, the smallest coefficient takes its place.
func (c *Constraint) Yardstick(x []float64, limit float64) float64 {
	_, size := c.Body.Variation(x, func(v *expr.Variable) float64 {
		if v.Integer {
			return 0
		}
		return unit(v, x[v.Index])
	})
	if size > 0 && expr.Finite(size) {
		return min(size, max(1, math.Abs(limit), min(size, c.Body.Magnitude(x))/largeRow))
	}
	size = 1
	for _, coef := range c.Body.Coefs {
		size = min(size, math.Abs(coef))
	}
	return size
}

// Widened returns a view of p whose limits are looser by a share of the tolerance. Nonlinear equalities stay, since they may define a variable.
func (p *Program) Widened(share float64) *Program {
	far := make([]float64, len(p.variables))
	for j, v := range p.variables {
		if far[j] = min(v.Upper, tolerance.Farthest); -v.Lower > v.Upper {
			far[j] = max(v.Lower, -tolerance.Farthest)
		}
	}
	constraints := slices.Clone(p.constraints)
	for i := range constraints {
		if c := &constraints[i]; c.Lower < c.Upper || c.Body.IsAffine() {
			slack := func(limit float64) float64 {
				return share * Feasibility * min(c.Yardstick(far, limit), max(1, math.Abs(limit)))
			}
			c.Lower, c.Upper = c.Lower-slack(c.Lower), c.Upper+slack(c.Upper)
		}
	}
	return p.WithConstraints(constraints)
}
