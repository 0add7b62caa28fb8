package presolve

import (
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/engine/draft"
	"github.com/pareto-minlp/pareto/internal/engine/sparse"
	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
	"github.com/pareto-minlp/pareto/internal/expr"
)

// SimplifyRows drops the sides of rows that the bounds make redundant, and
// rounds the sides of rows whose values lie on a lattice.
func SimplifyRows(d *draft.Draft) {
	for i := range d.Rows {
		row := &d.Rows[i]
		if step, offset := lattice(d, row.Entries); step > 0 {
			slack := tolerance.Bound * magnitude(d, row.Entries)
			lower := offset + step*math.Ceil((row.Lower-offset-slack)/step)
			upper := offset + step*math.Floor((row.Upper-offset+slack)/step)
			if lower > upper {
				d.Infeasible = true
				continue
			}
			if step > slack {
				row.Lower, row.Upper = lower, upper
			}
		}
		reach := expr.Activity(row.Entries, d.Bounds)
		if row.Lower == row.Upper && reach != expr.Point(row.Lower) {
			continue
		}
		if reach.Lower >= row.Lower {
			row.Lower = math.Inf(-1)
		}
		if reach.Upper <= row.Upper {
			row.Upper = math.Inf(1)
		}
	}
	d.Rows = slices.DeleteFunc(d.Rows, func(row sparse.Row) bool {
		return math.IsInf(row.Lower, -1) && math.IsInf(row.Upper, 1)
	})
}

// strengthen is coefficient strengthening. It tightens an inequality that is slack whenever
// the binary z has the given value, by that slack and for that value only (Savelsbergh 1994).
func strengthen(row *sparse.Row, z, value int, bounds func(j int) expr.Interval) {
	if expr.Finite(row.Lower) == expr.Finite(row.Upper) {
		return
	}
	sign, limit := 1.0, &row.Upper
	if expr.Finite(row.Lower) {
		sign, limit = -1, &row.Lower
	}
	most, size, data := 0.0, math.Abs(*limit), math.Abs(*limit)
	for _, e := range row.Entries {
		term := bounds(e.Index).Times(sign * e.Value).Upper
		most, size, data = most+term, size+math.Abs(term), data+math.Abs(e.Value)
	}
	slack := sign**limit - most
	if !(slack > tolerance.Strengthening*size) || slack > mostStrengthening*data {
		return
	}
	change := sign * slack
	if value == 0 {
		*limit -= change
		change = -change
	}
	row.Entries = sparse.Merge(append(slices.Clone(row.Entries), sparse.Entry{Index: z, Value: change}))
	row.Entries = slices.DeleteFunc(row.Entries, func(e sparse.Entry) bool {
		return e.Index == z && math.Abs(e.Value) < tolerance.Decimal*slack
	})
}

// FindSteps sets the Step of each objective.
func FindSteps(d *draft.Draft) {
	for k := range d.Objectives {
		o := &d.Objectives[k]
		step, _ := lattice(d, o.Entries)
		o.Lattice = step
		o.Step = max(0, step*(1-tolerance.StepSafety)-tolerance.MagnitudeSafety*(magnitude(d, o.Entries)+math.Abs(o.Constant)))
	}
}

// magnitude is the typical size of the sum of the absolute terms of v.x.
func magnitude(d *draft.Draft, v sparse.Vector) float64 {
	sum := 0.0
	for _, e := range v {
		sum += math.Abs(e.Value) * max(1, math.Abs(d.Bounds(e.Index).Clamp(0)))
	}
	return sum
}

// mostDigits is the number of significant digits that a coefficient on a lattice may have.
const mostDigits = 11

// lattice returns a step and an offset such that v.x is always the offset plus
// a whole multiple of the step, or a step of zero if it finds none.
func lattice(d *draft.Draft, v sparse.Vector) (step, offset float64) {
	var coefs []float64
	largest := 0.0
	for _, e := range v {
		switch j := e.Index; {
		case d.Lower[j] == d.Upper[j]:
			offset += e.Value * d.Lower[j]
		case !d.Integer[j]:
			return 0, 0
		default:
			coefs = append(coefs, math.Abs(e.Value))
			largest = max(largest, math.Abs(e.Value))
		}
	}
	if largest == 0 {
		return 0, 0
	}
	first := -int(math.Floor(math.Log10(largest)))
	for digits := range mostDigits {
		unit := math.Pow10(first + digits)
		if divisor := commonDivisor(coefs, unit, tolerance.Decimal*largest); divisor > 0 {
			return divisor / unit, offset
		}
	}
	return 0, 0
}

// commonDivisor returns the greatest common divisor of the coefficients times
// unit, or zero if one of those is not whole.
func commonDivisor(coefs []float64, unit, slack float64) float64 {
	divisor := 0.0
	for _, c := range coefs {
		whole := math.Round(c * unit)
		if !(math.Abs(c*unit-whole) <= slack*unit) || whole == 0 {
			return 0
		}
		for whole != 0 {
			divisor, whole = whole, math.Mod(divisor, whole)
		}
	}
	return divisor
}
