package nlp

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
)

// The steps that the filter method and its restoration share. Unlike Mehrotra's, they move the variables and the multipliers by different lengths.

// direct computes the Newton step for a barrier. A step out of all proportion is damped.
func (ip *interiorPoint) direct(barrier float64) {
	const tries, growth = 4, 1000
	ip.aim(barrier, 0)
	for range tries {
		ip.assemble()
		floats.AddConst(ip.damping, ip.kkt.diagonal[:len(ip.start)])
		ip.correctInertia()
		ip.newtonStep(mostRefinements)
		if !slices.ContainsFunc(ip.variables[:len(ip.start)], func(v variable) bool { return !(math.Abs(v.step) < farthestStep*(1+math.Abs(v.value))) }) {
			return
		}
		ip.damping = max(growth*ip.damping, tolerance.InertiaShift)
	}
}

// adaptDamping shortens the next steps if this one has had to be halved often, as Levenberg and Marquardt do.
func (ip *interiorPoint) adaptDamping(halvings int) {
	const often, factor, first, most = 3, 10, 1e-4, 100
	if halvings >= often {
		ip.damping = min(max(factor*ip.damping, first), most)
	} else if halvings == 0 {
		ip.damping /= factor
	}
}

// keep saves the iterate with its step.
func (ip *interiorPoint) keep() {
	ip.kept, ip.keptConstraints = append(ip.kept[:0], ip.variables...), append(ip.keptConstraints[:0], ip.constraints...)
}

// moveFromKept moves the variables to a share of the step from the saved iterate, and evaluates them.
func (ip *interiorPoint) moveFromKept(length float64) {
	for j := range ip.variables {
		if v := &ip.variables[j]; length == 0 {
			v.value = ip.kept[j].value
		} else {
			v.value = ip.kept[j].value + length*v.step
		}
	}
	ip.evaluate()
}

// fraction is the share of the way to a bound that a step may take.
func fraction(barrier float64) float64 {
	return min(max(toBoundary, 1-barrier), 1-tolerance.AcceptableResidual)
}

func (ip *interiorPoint) longestPrimalStep(barrier float64) float64 {
	length, share := 1.0, fraction(barrier)
	for j := range ip.variables {
		if v := &ip.variables[j]; v.step < 0 {
			length = min(length, share*(v.lower-v.value)/v.step)
		} else if v.step > 0 {
			length = min(length, share*(v.upper-v.value)/v.step)
		}
	}
	return length
}

// moveDuals moves the multipliers of the rows by the length of the primal step, and those of the bounds as far as they can go.
func (ip *interiorPoint) moveDuals(primal, barrier float64) {
	length, share := 1.0, fraction(barrier)
	for j := range ip.variables {
		v := &ip.variables[j]
		if v.lowerStep < 0 {
			length = min(length, -share*v.lowerDual/v.lowerStep)
		}
		if v.upperStep < 0 {
			length = min(length, -share*v.upperDual/v.upperStep)
		}
	}
	near := func(dual, central float64) float64 { return min(max(dual, central/dualSpread), central*dualSpread) }
	for j := range ip.variables {
		v := &ip.variables[j]
		// Rounding must not put a variable on its bound.
		v.value = min(max(v.value, math.Nextafter(v.lower, v.upper)), math.Nextafter(v.upper, v.lower))
		v.lowerDual = near(v.lowerDual+length*v.lowerStep, barrier/(v.value-v.lower))
		v.upperDual = near(v.upperDual+length*v.upperStep, barrier/(v.upper-v.value))
	}
	for i := range ip.constraints {
		ip.constraints[i].dual += primal * ip.constraints[i].step
	}
}

// barrierValue returns the barrier's term in the objective.
func (ip *interiorPoint) barrierValue(barrier float64) (sum float64) {
	for j := range ip.variables {
		v, room := &ip.variables[j], 1.0
		if v.lower > -math.MaxFloat64 {
			room = v.value - v.lower
		}
		if v.upper < math.MaxFloat64 {
			room *= v.upper - v.value
		}
		sum += v.pull*v.value - math.Log(room)
	}
	return barrier * sum
}

// barrierSlope returns the rate at which that changes along the step.
func (ip *interiorPoint) barrierSlope(barrier float64) (sum float64) {
	for j := range ip.variables {
		v := &ip.variables[j]
		sum += v.step * (v.pull + 1/(v.upper-v.value) - 1/(v.value-v.lower))
	}
	return barrier * sum
}

// offCentre returns the largest distance of a complementarity from the barrier.
func (ip *interiorPoint) offCentre(barrier float64) (largest float64) {
	for j := range ip.variables {
		v := &ip.variables[j]
		if v.lowerDual > 0 {
			largest = max(largest, math.Abs((v.value-v.lower)*v.lowerDual-barrier))
		}
		if v.upperDual > 0 {
			largest = max(largest, math.Abs((v.upper-v.value)*v.upperDual-barrier))
		}
	}
	return largest
}

// infeasibility returns the largest violation of a row.
func (ip *interiorPoint) infeasibility() (largest float64) {
	for _, c := range ip.constraints {
		largest = max(largest, math.Abs(c.residual))
	}
	return largest
}

func (ip *interiorPoint) largestValue() (largest float64) {
	for j := range ip.start {
		largest = max(largest, math.Abs(ip.variables[j].value))
	}
	return largest
}
