package nlp

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
	"github.com/pareto-minlp/pareto/internal/expr"
	"github.com/pareto-minlp/pareto/internal/running/parallel"
)

// The constants of the filter method are those of Waechter and Biegler (2006), but for the last three.
const (
	// A barrier problem is solved once its error is within barrierSlack times the barrier. The next
	// barrier is barrierShare of it, or its power barrierPower if that is less.
	barrierSlack, barrierShare, barrierPower = 10, 0.2, 1.5
	// A step must lower the violation or the barrier objective by filterMargin of the violation, or
	// near feasibility the objective by armijoShare of what its slope promises.
	filterMargin, armijoShare = 1e-5, 1e-8
	// nearlyFeasible and farInfeasible are violations relative to the first one, or to 1.
	nearlyFeasible, farInfeasible = 1e-4, 1e4
	// The multiplier of a bound stays within dualSpread times the value that the barrier gives it.
	dualSpread = 1e10
	// largestFirstDual is the largest estimate of a row's multiplier that is of use.
	largestFirstDual = 1e3

	// After mostShortSteps in a row that are below shortStep, feasibility is restored.
	shortStep, mostShortSteps = 0.02, 6
	// farthestStep is the longest step, in units of the variables, that is not a sign of a singular system.
	farthestStep                           = 1e3
	mostFilterIterations, mostRestorations = 250, 6
)

// standing is how good an iterate is: the sum of its violations, and its barrier objective.
type standing struct{ violation, objective float64 }

// filterMethod is the line-search filter method of Waechter and Biegler (2006), for nonconvex problems.
type filterMethod struct {
	*interiorPoint
	barrier float64
	filter  []standing // no iterate may be as bad as one of these in both respects
	first   float64    // the violation at the start, or 1 if that is more
}

// solveNonconvex looks for a local minimum. Failing that, it settles for a feasible point.
func (ip *interiorPoint) solveNonconvex(ctx context.Context) bool {
	ip.evaluate()
	m := &filterMethod{interiorPoint: ip, barrier: ip.firstGap}
	m.first = max(1, m.standing().violation)
	m.estimateDuals()
	for iteration, short, restorations := 0, 0, 0; iteration < mostFilterIterations && restorations < mostRestorations; iteration++ {
		residual := ip.evaluate()
		switch {
		case parallel.Stopped(ctx) || !expr.Finite(residual) || ip.largestValue() > diverged:
			return false
		case residual <= tolerance.Residual && ip.gap(0) <= tolerance.Complementarity:
			ip.snapToBounds()
			return true
		}
		m.lowerBarrier(residual)
		length := m.step()
		if short++; length >= shortStep {
			short = 0
		}
		if length > 0 && short < mostShortSteps && residual < diverged {
			continue
		}
		short, restorations = 0, restorations+1
		if ip.evaluate(); ip.infeasibility() > tolerance.Residual {
			if !m.restore(ctx, restoredShare*ip.infeasibility()) {
				return false
			}
		} else if !m.lowerBarrier(0) { // as at a kink
			break
		}
		m.estimateDuals()
	}
	if ip.evaluate() <= tolerance.AcceptableResidual && ip.gap(0) <= tolerance.AcceptableResidual {
		ip.snapToBounds()
		return true
	}
	return ip.infeasibility() <= tolerance.Residual || m.restore(ctx, tolerance.Residual)
}

// lowerBarrier goes on to the next barrier problems while the iterate solves them. A residual of zero forces one.
func (m *filterMethod) lowerBarrier(residual float64) (lowered bool) {
	const least = tolerance.Complementarity / barrierSlack
	for m.barrier > least && (residual == 0 && !lowered || residual > 0 && max(residual, m.offCentre(m.barrier)) <= barrierSlack*m.barrier) {
		m.barrier, m.filter, lowered = max(least, min(barrierShare*m.barrier, math.Pow(m.barrier, barrierPower))), m.filter[:0], true
	}
	return lowered
}

// step takes a Newton step as far as the filter allows, and returns its length.
func (m *filterMethod) step() float64 {
	now := m.standing()
	m.direct(m.barrier)
	slope := m.barrierSlope(m.barrier)
	for _, c := range m.entries[m.rows[len(m.constraints)].start:] {
		slope += m.derivative(c) * m.variables[c.variable].step
	}
	m.keep()
	longest := m.longestPrimalStep(m.barrier)
	for halvings, length := 0, longest; halvings <= mostHalvings; halvings, length = halvings+1, length/2 {
		m.moveFromKept(length)
		accepted := m.accepts(now, length*slope)
		if !accepted && halvings == 0 && m.standing().violation >= now.violation {
			accepted = m.correct(now, length, slope)
		}
		if accepted {
			m.moveDuals(length, m.barrier)
			m.adaptDamping(halvings)
			return length
		}
	}
	m.moveFromKept(0)
	m.adaptDamping(mostHalvings)
	return 0
}

// correct tries a second-order correction: the step again, for the violations that the rejected one has met.
// Without it, a step along a curved constraint would look worse than it is.
func (m *filterMethod) correct(now standing, length, slope float64) bool {
	for i := range m.constraints {
		m.keptConstraints[i].residual = length*m.keptConstraints[i].residual + m.constraints[i].residual
	}
	copy(m.variables, m.kept)
	copy(m.constraints, m.keptConstraints)
	m.newtonStep(mostRefinements)
	m.moveFromKept(m.longestPrimalStep(m.barrier))
	if m.accepts(now, length*slope) {
		return true
	}
	copy(m.variables, m.kept)
	copy(m.constraints, m.keptConstraints)
	return false
}

// accepts judges the iterate, which a step has reached that promised the given change of the objective.
func (m *filterMethod) accepts(before standing, promise float64) bool {
	const objectivePower, violationPower = 2.3, 1.1
	now := m.standing()
	rounding := tolerance.SumRoundoff * (1 + math.Abs(before.objective))
	blocks := func(s standing) bool { return now.violation >= s.violation && now.objective >= s.objective+rounding }
	if !(now.violation < farInfeasible*m.first) || !expr.Finite(now.objective) || slices.ContainsFunc(m.filter, blocks) {
		return false
	}
	if before.violation <= nearlyFeasible*m.first && promise < 0 && math.Pow(-promise, objectivePower) > math.Pow(before.violation, violationPower) {
		return now.objective <= before.objective+armijoShare*promise+rounding
	}
	before = standing{max((1-filterMargin)*before.violation, tolerance.Cancellation), before.objective - filterMargin*before.violation}
	if blocks(before) {
		return false
	}
	m.filter = append(m.filter, before)
	return true
}

func (m *filterMethod) standing() (s standing) {
	for _, c := range m.constraints {
		s.violation += math.Abs(c.residual)
	}
	s.objective = m.activity(m.rows[len(m.constraints)]) + m.barrierValue(m.barrier)
	return s
}

// estimateDuals gives the rows the multipliers that come nearest to stationarity, unless those are huge.
func (m *filterMethod) estimateDuals() {
	n, k := len(m.start), &m.kkt
	for i := range m.constraints {
		m.constraints[i].dual = 0
	}
	m.evaluate()
	m.assemble()
	for _, at := range k.slot[len(m.entries):] {
		if at != None {
			k.values[at] = 0
		}
	}
	// The weights let the multiplier of a near bound take up what is left of a gradient.
	for j, v := range m.variables[:n] {
		k.diagonal[j], k.vector[j] = 1+v.stiffness(), v.lowerDual-v.upperDual-v.gradient
	}
	for i, c := range m.constraints {
		if k.diagonal[n+i], k.vector[n+i] = -tolerance.InertiaShift, 0; c.slack >= 0 {
			s := &m.variables[c.slack]
			k.diagonal[n+i] = -1 / (1 + s.stiffness())
			k.vector[n+i] = k.diagonal[n+i] * (s.upperDual - s.lowerDual)
		}
	}
	k.factor(true)
	if k.solve(0); floats.Norm(k.vector[n:], math.Inf(1)) < largestFirstDual {
		for i := range m.constraints {
			m.constraints[i].dual = k.vector[n+i]
		}
	}
}
