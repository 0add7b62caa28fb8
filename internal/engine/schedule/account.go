package schedule

const (
	// A turn takes at least leastTurn of effort, and turnShare of all so far, so that turns get longer as a run does.
	leastTurn, turnShare = 200_000, 0.003
	// A method that keeps failing gets leastBonus times its share, and one that keeps succeeding mostBonus times more.
	// The former is halved by patience failures in a row.
	leastBonus, mostBonus, patience = 0.25, 8, 20
	// A share is in proportion to the gap, and whole at wideGap. It grows beyond that by one for each longRun of
	// effort, up to mostUrgency: a gap that stays wide will not be closed, and then points are all that there is to gain.
	wideGap, longRun, mostUrgency = 0.05, 20_000_000, 8
	// memory is the weight of the past in the rate of success, which starts at firstRate.
	memory, firstRate = 0.75, 0.1
)

// account is what a method with a Share has earned and not yet spent.
type account struct {
	credit   float64
	counted  int     // the effort of the worker that the credit is for
	rate     float64 // of its recent successes
	tried    bool
	failures int // since its last success
}

// Earned returns the effort for the next turn of a method with a Share, or zero if that is not yet due.
// total is the effort that the worker has had outside its heuristics, and gap the relative one where it is. An urgent first turn is given in advance.
func (m *Method[T]) Earned(total int, gap float64, urgent bool) int {
	m.credit, m.counted = m.credit+m.Share*min(max(gap, 0)/wideGap, 1+float64(total)/longRun, mostUrgency)*(leastBonus/(1+float64(m.failures)/patience)+mostBonus*m.rate)*float64(total-m.counted), total
	switch {
	case m.credit >= max(leastTurn, float64(m.Turn), turnShare*float64(total)):
		return min(int(m.credit), max(total, leastTurn, m.Turn))
	case urgent && !m.tried:
		return leastTurn
	}
	return 0
}

// Charge records a turn.
func (m *Method[T]) Charge(effort int, success bool) {
	m.credit, m.rate, m.tried = m.credit-float64(effort), memory*m.rate, true
	if effort > 0 {
		m.failures++
	}
	if success {
		m.rate, m.failures = m.rate+1-memory, 0
	}
}
