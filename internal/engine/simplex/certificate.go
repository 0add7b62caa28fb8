package simplex

import (
	"cmp"
	"math"

	"github.com/pareto-minlp/pareto/internal/engine/sparse"
	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
)

// The certificates add up the minimum of d_v*x_v over the bounds of each
// variable. With d = c - A'y that is a lower bound on the costs for any
// multipliers y, however inaccurate (Neumaier and Shcherbina 2004).

// sum is a value with the size of the terms that went into it, which bounds its rounding error.
type sum struct{ value, magnitude float64 }

func (s *sum) add(term float64) {
	s.value += term
	s.magnitude += math.Abs(term)
}

func (s *sum) addMultiple(factor float64, other sum) {
	s.value += factor * other.value
	s.magnitude += math.Abs(factor) * other.magnitude
}

// cheapest returns the minimum of rate*x over the bounds of v.
func (lp *LP) cheapest(v int, rate float64) float64 {
	switch {
	case rate > 0:
		return rate * lp.lower[v]
	case rate < 0:
		return rate * lp.upper[v]
	}
	return 0
}

// cleaned returns the multiplier y of row i, or zero if it is a rounding error that would spoil a bound.
func (lp *LP) cleaned(i int, y float64) float64 {
	if size := math.Abs(y); size < tolerance.Drop || size <= tolerance.Dual && lp.cheapest(lp.n+i, -y) < -math.MaxFloat64 {
		return 0
	}
	return y
}

// cheapestColumn is cheapest for the rate cost - y.column. A small rate towards a
// distant bound is forgiven if it is what cancellation leaves of its terms, and
// towards a missing bound also if it is within the given tolerance.
func (lp *LP) cheapestColumn(j int, rate float64, y []float64, allowed float64) float64 {
	term := lp.cheapest(j, rate)
	if size := math.Abs(rate); size <= tolerance.BasicDual && math.Abs(term) > tolerance.DistantBound*size {
		terms := 0.0
		for _, e := range lp.columns[j] {
			terms += math.Abs(e.Value * y[e.Index])
		}
		if size <= tolerance.Cancellation*terms || size <= allowed && term < -math.MaxFloat64 {
			return rate * lp.current(j)
		}
	}
	return term
}

// allowedRate is the tolerance of cheapestColumn for the duals.
func (lp *LP) allowedRate(j int) float64 {
	if lp.state[j] == basic {
		return tolerance.BasicDual
	}
	return tolerance.Dual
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
	l := lp.active.fixedCost
	for i, y := range lp.dual {
		v := lp.n + i
		if lp.state[v] == basic && !lp.shifted {
			lp.dual[i], lp.reducedCost[v] = 0, 0
			continue
		}
		y = lp.cleaned(i, y)
		lp.dual[i], lp.reducedCost[v] = y, lp.shift[v]-y
		l.add(lp.cheapest(v, -y))
		l.addMultiple(-y, lp.active.fixedActivity[i])
		feasible = feasible && lp.dualInfeasibility(v) <= tolerance.Dual
	}
	for _, j := range lp.active.list {
		rate := lp.cost[j] - lp.columns[j].Dot(lp.dual)
		lp.reducedCost[j] = rate + lp.shift[j]
		l.add(lp.cheapestColumn(j, rate, lp.dual, lp.allowedRate(j)))
		feasible = feasible && lp.dualInfeasibility(j) <= tolerance.Dual
	}
	lp.bound = l.value - tolerance.Roundoff*l.magnitude
	if math.IsNaN(lp.bound) {
		lp.bound = math.Inf(-1)
		return false
	}
	return feasible
}

// provesInfeasible reports whether sign times the current row of the inverse
// basis is a Farkas ray: multipliers whose bound is positive for zero costs.
// It leaves the ray in that row's place.
func (lp *LP) provesInfeasible(sign float64) bool {
	w := &lp.work
	var l sum
	for _, e := range w.row.entries {
		i, y := e.Index, lp.cleaned(e.Index, sign*e.Value)
		w.row.x[i] = y
		l.add(lp.cheapest(lp.n+i, -y))
		l.addMultiple(-y, lp.active.fixedActivity[i])
	}
	for _, j := range lp.active.list {
		l.add(lp.cheapestColumn(j, -lp.columns[j].Dot(w.row.x), w.row.x, 0))
	}
	const caution = 100 // the data themselves are rounded
	if proven := l.value - caution*tolerance.Roundoff*l.magnitude; proven > tolerance.Primal/2 {
		lp.infeasibility = proven
		return true
	}
	return false
}

// Sensitivity returns the certificate of the last solve as a linear function of
// the given columns: its height at the bounds where it is least, and its slopes. After
// Infeasible that function is at most zero wherever the LP has a solution, and
// otherwise it is a lower bound on the optimum.
func (lp *LP) Sensitivity(columns []int) (height float64, slopes sparse.Vector) {
	for _, j := range columns {
		y, cost, allowed, unit := lp.dual, lp.cost[j], lp.allowedRate(j), lp.costScale
		if lp.infeasibility > 0 {
			y, cost, allowed, unit = lp.work.row.x, 0, 0, 1
		}
		rate := cost - lp.columns[j].Dot(y)
		if lp.cheapestColumn(j, rate, y, allowed) != lp.cheapest(j, rate) { // the height has forgiven it too
			rate = 0
		}
		slopes = append(slopes, sparse.Entry{Index: j, Value: rate / unit / lp.columnScale[j]})
	}
	return cmp.Or(lp.infeasibility, lp.Bound()), slopes
}

// TableauRow returns multipliers of the rows whose sum has the coefficient 1 for
// column j and 0 for the other basic columns, or nil if j is not basic.
func (lp *LP) TableauRow(j int) (multipliers sparse.Vector) {
	if lp.state[j] != basic {
		return nil
	}
	lp.factor.solveRow(&lp.work.row, lp.position[j])
	for _, e := range lp.work.row.entries {
		if !lp.Slack(e.Index) {
			multipliers = append(multipliers, sparse.Entry{Index: e.Index, Value: e.Value * lp.rowScale[e.Index] * lp.columnScale[j]})
		}
	}
	return multipliers
}
