package program

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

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
	if !expr.Finite(value) || excess <= tolerance.Roundoff/2*math.Abs(limit) {
		return expr.Finite(value)
	}
	yardstick := c.Yardstick(x, limit)
	if excess <= allowed*yardstick {
		return true
	}
	// A long sum has more than one rounding error, but a big-M must not pass for one.
	magnitude := c.Body.Magnitude(x)
	return excess <= max(tolerance.Roundoff/2*magnitude, min(tolerance.SumRoundoff*magnitude, Feasibility*yardstick))
}

// Unresolved returns a constraint that binds at one of the solutions, and whose numbers are so large that
// floating point loses a notable share of what varies in it. It returns nil if there is none.
func (p *Program) Unresolved(solutions [][]float64) *Constraint {
	const notable, large = 2e-3, 1e11
	for i := range p.constraints {
		c, largest := &p.constraints[i], 0.0
		continuous := false
		c.Body.Walk(func(n *expr.Node) {
			largest, continuous = max(largest, math.Abs(n.Value), floats.Norm(n.Coefs, math.Inf(1))), continuous || n.Var != nil && !n.Var.Integer
		})
		if continuous && largest >= large && slices.ContainsFunc(solutions, func(x []float64) bool {
			value, lost := c.Body.Eval(x), tolerance.Roundoff/2*c.Body.Magnitude(x)
			return min(value-c.Lower, c.Upper-value) <= lost && lost > notable*c.Yardstick(x, math.Inf(1))
		}) {
			return c
		}
	}
	return nil
}

// Yardstick returns what a violation of a limit is measured against: the size of what varies in the
// body once the integers are fixed. So neither a big-M nor a factor on the row loosens it.
// If nothing varies, the smallest coefficient takes its place.
func (c *Constraint) Yardstick(x []float64, limit float64) float64 {
	_, size := c.Body.Variation(x, func(v *expr.Variable) float64 {
		if v.Integer {
			return 0
		}
		if offset, known := c.offsets[v.Index]; known {
			return min(unit(v, x[v.Index]), max(1, math.Abs(x[v.Index]-offset)))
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

// WithOffsets returns a view of p that knows of variables which the rows, and not their bounds, hold far from zero.
// It measures their variation from the given values.
func (p *Program) WithOffsets(offsets map[int]float64) *Program {
	constraints := slices.Clone(p.constraints)
	for i := range constraints {
		constraints[i].offsets = offsets
	}
	return p.WithConstraints(constraints)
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
