package simplex

import "math"

// lagrangian accumulates the minimum of sum d_v*x_v over the bounds of the
// variables. With d = c - A'y that is a lower bound on the costs for any
// multipliers y, however inaccurate (Neumaier and Shcherbina 2004).
type lagrangian struct{ sum, magnitude float64 }

func (l *lagrangian) add(term float64) {
	l.sum += term
	l.magnitude += math.Abs(term)
}

// proven is the sum less its possible rounding error.
func (l *lagrangian) proven() float64 { return l.sum - roundoff*l.magnitude }

// cheapest returns the minimum of rate*x over the bounds of v. Towards a missing
// bound, a rate within the dual tolerance is taken for a rounding error.
func (lp *LP) cheapest(v int, rate float64) float64 {
	x := lp.upper[v]
	if rate > 0 {
		x = lp.lower[v]
	}
	if math.Abs(x) > math.MaxFloat64 && math.Abs(rate) <= dualTolerance {
		x = lp.current(v)
	}
	return rate * x
}

// computeDuals solves for the duals, prices the unfixed variables and sets the
// bound. It reports whether the basis is dual feasible.
func (lp *LP) computeDuals() (feasible bool) {
	for i := range lp.basis {
		v := lp.basis[i].variable
		lp.dual[i] = lp.cost[v] + lp.shift[v]
	}
	lp.factor.solveTransposed(lp.dual)

	feasible = true
	var l lagrangian
	l.add(lp.active.fixedCost)
	for i, y := range lp.dual {
		v := lp.n + i
		if lp.state[v] == basic && !lp.shifted {
			lp.dual[i], lp.reducedCost[v] = 0, 0
			continue
		}
		lp.reducedCost[v] = lp.shift[v] - y
		l.add(lp.cheapest(v, -y))
		l.add(-y * lp.active.fixedActivity[i])
		feasible = feasible && lp.dualInfeasibility(v) <= dualTolerance
	}
	for _, j := range lp.active.list {
		rate := lp.cost[j] - lp.columns[j].Dot(lp.dual)
		lp.reducedCost[j] = rate + lp.shift[j]
		l.add(lp.cheapest(j, rate))
		feasible = feasible && lp.dualInfeasibility(j) <= dualTolerance
	}
	lp.bound = l.proven()
	if math.IsNaN(lp.bound) {
		lp.bound = math.Inf(-1)
		return false
	}
	return feasible
}

// provesInfeasible reports whether sign times the current row of the inverse
// basis is a Farkas ray: multipliers whose bound is positive for zero costs.
func (lp *LP) provesInfeasible(sign float64) bool {
	w := &lp.work
	var l lagrangian
	for _, e := range w.rowEntries {
		l.add(lp.cheapest(lp.n+e.Index, -sign*e.Value))
		l.add(-sign * e.Value * lp.active.fixedActivity[e.Index])
	}
	for _, j := range lp.active.list {
		l.add(lp.cheapest(j, -sign*lp.columns[j].Dot(w.row)))
	}
	const caution = 100 // the data themselves are rounded
	return l.sum-caution*roundoff*l.magnitude > primalTolerance/2
}
