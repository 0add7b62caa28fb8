package extended

import (
	"math"

	"github.com/pareto-minlp/pareto/internal/engine/sparse"
	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
)

const (
	// mostDigits is the number of significant digits that a coefficient on a lattice may have.
	mostDigits = 11
	// widestUnit limits the Unit by the smallest coefficient, whose effect must not pass for noise.
	widestUnit = 1e4
)

// findUnits sets the Unit of each objective. It must come before the expansion
// of integers, whose coefficients are the rises of terms and can be huge.
func (b *builder) findUnits() {
	for k := range b.Objectives {
		smallest, largest := math.Inf(1), 0.0
		for _, e := range b.Objectives[k].Entries {
			reach := b.implied[e.Index]
			if size := math.Abs(e.Value) * min(1, max(-reach.Lower, reach.Upper)); size > 0 {
				smallest, largest = min(smallest, size), max(largest, size)
			}
		}
		b.Objectives[k].Unit = min(largest, widestUnit*smallest)
	}
}

// findSteps sets the Step of each objective.
func (b *builder) findSteps() {
	for k := range b.Objectives {
		o := &b.Objectives[k]
		step, _ := b.lattice(o.Entries)
		o.Lattice = step
		o.Step = max(0, step*(1-tolerance.StepSafety)-tolerance.MagnitudeSafety*(b.magnitude(o.Entries)+math.Abs(o.Constant)))
	}
}

// magnitude is the typical size of the sum of the absolute terms of v.x.
func (b *builder) magnitude(v sparse.Vector) float64 {
	sum := 0.0
	for _, e := range v {
		sum += math.Abs(e.Value) * max(1, math.Abs(b.bounds(e.Index).Clamp(0)))
	}
	return sum
}

// lattice returns a step and an offset such that v.x is always the offset plus
// a whole multiple of the step, or a step of zero if it finds none.
func (b *builder) lattice(v sparse.Vector) (step, offset float64) {
	var coefs []float64
	largest := 0.0
	for _, e := range v {
		switch j := e.Index; {
		case b.Lower[j] == b.Upper[j]:
			offset += e.Value * b.Lower[j]
		case !b.Integer[j]:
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
