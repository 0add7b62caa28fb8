package simplex

import "math"

// snapshot is the part of an LP that dual pivots change.
type snapshot struct {
	basis                    []basicVariable
	state                    []state
	position                 []int
	value, reducedCost, dual []float64
	objective, bound         float64
}

// Prober tries bounds on the columns of a solved LP, and leaves it as it was.
// It is valid until the LP is changed or solved.
type Prober struct {
	lp    *LP
	saved *snapshot
}

// Prober must follow a solve that ended Optimal.
func (lp *LP) Prober() Prober {
	s := &lp.work.snapshot
	s.basis, s.state, s.position = append(s.basis[:0], lp.basis...), append(s.state[:0], lp.state...), append(s.position[:0], lp.position...)
	s.value, s.reducedCost, s.dual = append(s.value[:0], lp.value...), append(s.reducedCost[:0], lp.reducedCost...), append(s.dual[:0], lp.dual...)
	s.objective, s.bound = lp.objective, lp.bound
	return Prober{lp, s}
}

// Try narrows the bounds of column j and takes up to the given number of dual
// pivots. It returns by how much the objective rose, and a bound as Bound does.
// That is proven only if it exceeds the cutoff, and is -Inf otherwise.
func (p Prober) Try(j int, lower, upper float64, pivots int, cutoff float64) (rise, bound float64) {
	lp := p.lp
	if lp.state[j] != basic {
		return 0, math.Inf(-1)
	}
	defer p.restore(j, lp.lower[j], lp.upper[j], lp.factor.memory)
	lp.factor.trying = true
	lp.work.suspects.add(lp.position[j])
	b := &lp.basis[lp.position[j]]
	b.lower, b.upper = lower/lp.columnScale[j], upper/lp.columnScale[j]
	lp.lower[j], lp.upper[j], bound = b.lower, b.upper, math.Inf(-1)
	for range pivots {
		position := lp.chooseLeaving()
		if position < 0 || lp.objective > cutoff*lp.costScale {
			break
		}
		excess := lp.basis[position].excess()
		lp.computePivotRow(position)
		entering, flips := lp.dualRatioTest(excess)
		if entering.variable < 0 {
			if lp.provesInfeasible(math.Copysign(1, excess)) {
				return math.Inf(1), math.Inf(1)
			}
			break
		}
		if lp.computePivotColumn(entering.variable); !lp.pivotAgrees(entering, position) {
			break
		}
		lp.dualPivot(entering, position, flips)
	}
	if lp.objective > cutoff*lp.costScale {
		if lp.computeDuals(); lp.Bound() > cutoff {
			bound = lp.Bound()
		}
	}
	return (lp.objective - p.saved.objective) / lp.costScale, bound
}

func (p Prober) restore(j int, lower, upper float64, memory arena) {
	lp, s := p.lp, p.saved
	lp.effort += len(s.state) + len(lp.factor.trials)*len(lp.rows) // solves with trials are dense
	lp.lower[j], lp.upper[j], lp.objective, lp.bound = lower, upper, s.objective, s.bound
	copy(lp.basis, s.basis)
	copy(lp.state, s.state)
	copy(lp.position, s.position)
	copy(lp.value, s.value)
	copy(lp.reducedCost, s.reducedCost)
	copy(lp.dual, s.dual)
	lp.factor.trials, lp.factor.trying, lp.factor.memory = lp.factor.trials[:0], false, memory
}

// Iterations counts the pivots so far, those of probers too.
func (lp *LP) Iterations() int { return lp.iterations }

// Effort measures the work so far, in rows and columns that pivots and solves have had before them.
func (lp *LP) Effort() int { return lp.effort }
