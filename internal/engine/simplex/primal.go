package simplex

import (
	"context"
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
)

// primalSimplex pivots from a primal feasible basis until it is dual feasible.
// It prices by Devex (Harris 1973). It may widen bounds on the way and leaves
// the basic values stale, so the dual simplex must follow.
func (lp *LP) primalSimplex(ctx context.Context) Status {
	w := &lp.work
	w.devex = slices.Grow(w.devex[:0], len(lp.state))[:len(lp.state)]
	for v := range w.devex {
		w.devex[v] = 1
	}
	lp.considerAll()
	defer lp.returnToBounds()
	for stalled := 0; !lp.mustStop(ctx); {
		if lp.factor.worn() && !lp.restartPrimal() {
			return Optimal
		}
		entering := lp.chooseEntering()
		if entering < 0 {
			return Optimal
		}
		direction := math.Copysign(1, -lp.reducedCost[entering])
		lp.computePivotColumn(entering)
		position, length := lp.primalRatioTest(direction)
		switch span := lp.upper[entering] - lp.lower[entering]; {
		case span <= length && span < math.MaxFloat64:
			lp.crossOver(entering)
		case position >= 0:
			lp.primalPivot(entering, position, direction*length)
		case lp.factor.updates == 0:
			lp.keepRay(entering, direction)
			return Unbounded
		case !lp.restartPrimal():
			return Optimal
		}

		if stalled++; length > tolerance.Primal {
			stalled = 0
		} else if stalled == stallingPivots {
			lp.perturbBounds()
			stalled = 0
		}
	}
	return Unfinished
}

// keepRay records the direction in which the entering variable and the basis move.
func (lp *LP) keepRay(entering int, direction float64) {
	lp.ray = make([]float64, lp.n)
	move := func(v int, rate float64) {
		if v < lp.n {
			lp.ray[v] = rate * lp.columnScale[v]
		}
	}
	move(entering, direction)
	for _, e := range lp.work.column.entries {
		if math.Abs(e.Value) > tolerance.Pivot {
			move(lp.basis[e.Index].variable, -direction*e.Value)
		}
	}
}

// Ray returns, after a solve that ended Unbounded, a direction in which the costs fall for ever.
func (lp *LP) Ray() []float64 { return lp.ray }

// restartPrimal recomputes everything from fresh factors. It reports whether
// the basis is still nearly feasible; if not, the dual simplex has to take over.
func (lp *LP) restartPrimal() bool {
	intact := lp.refactor()
	lp.computeDuals()
	lp.computePrimal()
	lp.considerAll()
	for i := range lp.basis {
		b := &lp.basis[i]
		intact = intact && math.Abs(b.excess()) <= stallingPivots*tolerance.Perturbation*(1+math.Abs(b.value))
		b.lower, b.upper = min(b.lower, b.value), max(b.upper, b.value)
	}
	return intact
}

// considerAll makes every variable a candidate for entering.
func (lp *LP) considerAll() {
	lp.work.candidates.reset(len(lp.state))
	for v := range lp.state {
		lp.work.candidates.add(v)
	}
}

// room is how far b can go when it falls at the given rate.
func (b *basicVariable) room(rate float64) float64 {
	if rate > 0 {
		return max(b.value-b.lower, 0)
	}
	return max(b.upper-b.value, 0)
}

// primalRatioTest returns the position that blocks the entering variable and the
// length of the step, or -1 and +Inf. Of those that block within the
// tolerance, it takes the largest pivot.
func (lp *LP) primalRatioTest(direction float64) (position int, length float64) {
	reach := math.Inf(1)
	for _, e := range lp.work.column.entries {
		if size := math.Abs(e.Value); size > tolerance.Pivot {
			reach = min(reach, (lp.basis[e.Index].room(direction*e.Value)+tolerance.Primal/2)/size)
		}
	}
	position, length = -1, math.Inf(1)
	largest := tolerance.Pivot
	for _, e := range lp.work.column.entries {
		if size := math.Abs(e.Value); size > largest {
			if step := lp.basis[e.Index].room(direction*e.Value) / size; step <= reach && step < math.MaxFloat64 {
				position, length, largest = e.Index, step, size
			}
		}
	}
	return position, length
}

// crossOver moves the entering variable to its other bound.
func (lp *LP) crossOver(v int) {
	before := lp.value[v]
	lp.place(v, -lp.state[v])
	lp.moveBasis(lp.work.column.entries, lp.value[v]-before)
	lp.countPivot()
}

func (lp *LP) primalPivot(entering, position int, step float64) {
	w := &lp.work
	lp.computePivotRow(position)
	pivot := w.column.x[position]
	reference := w.devex[entering] / (pivot * pivot)
	for _, e := range w.pivotRow {
		w.devex[e.Index] = max(w.devex[e.Index], e.Value*e.Value*reference)
		w.candidates.add(e.Index)
	}
	b := &lp.basis[position]
	final, side := b.value-step*pivot, atUpper
	if -lp.reducedCost[entering]*pivot > 0 {
		side = atLower
	}
	lp.updateEdgeWeights(position)
	leaving := lp.exchange(entering, position, step)
	w.devex[leaving] = max(reference, 1)
	w.candidates.add(leaving)
	lp.place(leaving, side)
	if lp.state[leaving] != fixed {
		lp.value[leaving] = final // its bound may have been widened
	}
}

// perturbBounds widens the bounds of the basic variables, so that ties end.
func (lp *LP) perturbBounds() {
	for i := range lp.basis {
		if b := &lp.basis[i]; b.lower < b.upper {
			b.lower -= lp.randomShift(b.value)
			b.upper += lp.randomShift(b.value)
		}
	}
}

// returnToBounds puts the nonbasic variables back on their true bounds.
func (lp *LP) returnToBounds() {
	for v, s := range lp.state {
		if s != basic {
			lp.place(v, s)
		}
	}
}
