package nlp

import "context"

const (
	// restoredShare is the share of the violation that a restoration may leave.
	restoredShare = 0.1
	// A restoration gives up after mostRestoringSteps, or after mostIdleSteps in a row that take less than idleShare off the violations.
	mostRestoringSteps, mostIdleSteps, idleShare = 80, 5, 0.01
)

// restore ignores the objective, and lowers the sum of the squared violations until none exceeds the goal.
// It returns false at a local minimum of that sum, which for all that it can tell makes the problem infeasible.
func (m *filterMethod) restore(ctx context.Context, goal float64) bool {
	defer func() { m.give, m.damping, m.filter = 0, 0, m.filter[:0] }()
	m.damping, m.convexity = 0, 0
	barrier := max(m.barrier, min(m.infeasibility(), m.firstGap))
	m.recentre(barrier)
	for step, idle := 0, 0; step < mostRestoringSteps && idle < mostIdleSteps && ctx.Err() == nil; step++ {
		// With this weight of the squares, the multipliers are the violations relative to the largest.
		if m.give = m.infeasibility(); m.give <= goal {
			m.recentre(m.barrier)
			return true
		}
		for i := range m.constraints {
			m.constraints[i].dual = m.constraints[i].residual / m.give
		}
		before := m.squares()
		m.evaluate()
		length := m.lowerSquares(barrier)
		if idle++; m.squares() < (1-idleShare)*before {
			idle = 0
		}
		// The barrier must not be what holds the violations up.
		barrier = min(barrier, m.infeasibility())
		if stuck := m.squares() > before/2 && (length > shortStep || idle > 0); stuck && barrier*float64(m.bounds) > idleShare*idleShare*m.give {
			barrier, idle = barrierShare*barrierShare*barrier, 0
		}
	}
	return false
}

// squares returns half the sum of the squared violations.
func (ip *interiorPoint) squares() (sum float64) {
	for _, c := range ip.constraints {
		sum += c.residual * c.residual / 2
	}
	return sum
}

// lowerSquares takes a damped Newton step on the squares with a barrier, and returns its length.
func (ip *interiorPoint) lowerSquares(barrier float64) float64 {
	merit := func() float64 { return ip.squares()/ip.give + ip.barrierValue(barrier) }
	before := merit()
	ip.direct(barrier)
	slope := ip.barrierSlope(barrier)
	for _, v := range ip.variables {
		slope += v.gradient * v.step
	}
	ip.keep()
	for halvings, length := 0, ip.longestPrimalStep(barrier); halvings <= mostHalvings; halvings, length = halvings+1, length/2 {
		if ip.moveFromKept(length); merit() <= before+armijoShare*length*slope {
			ip.moveDuals(length, barrier)
			ip.adaptDamping(halvings)
			return length
		}
	}
	ip.moveFromKept(0)
	ip.adaptDamping(mostHalvings)
	return 0
}

// recentre gives the bounds the multipliers of a barrier.
func (ip *interiorPoint) recentre(barrier float64) {
	for j := range ip.variables {
		v := &ip.variables[j]
		v.lowerDual, v.upperDual = barrier/(v.value-v.lower), barrier/(v.upper-v.value)
	}
}
