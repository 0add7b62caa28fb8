package simplex

import (
	"context"
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/engine/sparse"
	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
	"github.com/pareto-minlp/pareto/internal/running/parallel"
)

// Status is the outcome of a solve.
type Status int

// The outcomes.
const (
	// Optimal means that Value is an optimal solution.
	Optimal Status = iota
	// CutOff means that Bound exceeds the cutoff.
	CutOff
	// Infeasible means that a Farkas ray proves that there is no solution.
	Infeasible
	// Unbounded means that the costs fall without limit along a feasible ray.
	Unbounded
	// Unfinished means that the context ended, that LastEffort was reached, or that rounding errors won.
	// Nothing is known but Bound.
	Unfinished
)

const (
	// mostRounds limits how often the dual and primal methods hand over to each other.
	mostRounds = 8
	// stallingPivots in a row without progress trigger a perturbation.
	stallingPivots = 40
	// pivotsBetweenPolls is how often the context is consulted.
	pivotsBetweenPolls = 16
)

// workspace holds the vectors of one iteration.
type workspace struct {
	row, column, edge, flips vector
	dense                    []float64 // by row
	candidates               shortlist // the variables that may be dual infeasible, in the primal method
	suspects                 shortlist // the positions that may be infeasible
	byColumn                 []float64 // zero between uses
	touched                  []int
	pivotRow                 sparse.Vector // by nonbasic variable that can move
	entries                  sparse.Vector
	breakpoints              []breakpoint
	devex                    []float64 // by variable
	basis                    []basicVariable
	snapshot                 snapshot
	parked                   []parked
	lastPivot                int // the iteration at which this solve gives up
}

func (w *workspace) resize(m, n int) {
	if len(w.dense) == m && len(w.byColumn) == n {
		return
	}
	for _, v := range []*vector{&w.row, &w.column, &w.edge, &w.flips} {
		v.resize(m)
	}
	w.dense = slices.Grow(w.dense[:0], m)[:m]
	w.suspects.reset(m)
	w.byColumn = slices.Grow(w.byColumn[:0], n)[:n]
}

// Solve optimizes from the current basis. It may stop as soon as Bound exceeds cutoff.
func (lp *LP) Solve(ctx context.Context, cutoff float64) Status {
	lp.infeasibility = 0
	const overhead = 200
	lp.effort += overhead + len(lp.rows) + len(lp.active.list)
	before := lp.iterations
	status := lp.warmSolve(ctx, cutoff*lp.costScale)
	lp.recentPivots = (lp.recentPivots + lp.iterations - before) / 2
	if status == Unfinished && ctx.Err() == nil && lp.effort < lp.LastEffort {
		lp.resetBasis()
		status = lp.optimize(ctx, cutoff*lp.costScale)
	}
	if lp.coldEffort == 0 && status == Optimal {
		lp.coldEffort = lp.effort
	}
	return status
}

// warmSolve optimizes from the present basis. For very different costs that can take longer than a start from
// the logicals, whose first pivots are sparse. So it gives up once it has had the effort of the first solve,
// and after that passes over some costs that are as far off.
func (lp *LP) warmSolve(ctx context.Context, cutoff float64) Status {
	const notable = 5_000_000
	risky := lp.newCosts && lp.coldEffort > notable
	if lp.newCosts = false; !risky {
		lp.sift(ctx, cutoff)
		return lp.optimize(ctx, cutoff)
	}
	lp.prepare()
	wrong := lp.wrongSigns()
	if lp.coldStarts > 0 && wrong >= lp.tooWrong {
		lp.coldStarts--
		return Unfinished
	}
	defer func(last int) { lp.LastEffort = last }(lp.LastEffort)
	end := lp.effort + lp.coldEffort
	lp.LastEffort = min(lp.LastEffort, end)
	lp.sift(ctx, cutoff)
	status := lp.optimize(ctx, cutoff)
	if status == Unfinished && lp.effort >= end {
		lp.warmFailures++
		lp.tooWrong, lp.coldStarts = wrong, lp.warmFailures*lp.warmFailures
	} else if status == Optimal && wrong >= lp.tooWrong {
		lp.warmFailures = 0
	}
	return status
}

// wrongSigns counts the columns that are dual infeasible.
func (lp *LP) wrongSigns() (count int) {
	for _, j := range lp.active.list {
		if lp.dualInfeasibility(j) > tolerance.Dual {
			count++
		}
	}
	return count
}

// optimize lets the dual method reach feasibility, under shifted costs if need
// be, and the primal method repair what the true costs then lack.
func (lp *LP) optimize(ctx context.Context, cutoff float64) Status {
	lp.prepare()
	if lp.costsChanged {
		lp.costsChanged = false
		lp.computePrimal()
		if lp.chooseLeaving() < 0 && !lp.flipsAreQuicker() && lp.primalSimplex(ctx) == Unbounded {
			lp.bound = math.Inf(-1)
			return Unbounded
		}
		if lp.needsPhaseOne() {
			lp.dualPhaseOne(ctx)
		}
	}
	for range mostRounds {
		lp.makeDualFeasible()
		lp.computePrimal()
		status := lp.dualSimplex(ctx, cutoff)
		if status == CutOff {
			return CutOff
		}
		lp.removeShifts()
		if dualFeasible := lp.computeDuals(); status != Optimal || dualFeasible {
			return status
		}
		if status = lp.primalSimplex(ctx); status != Optimal {
			lp.computeDuals()
			return status
		}
	}
	lp.computeDuals()
	return Unfinished
}

func (lp *LP) prepare() {
	const leastPivots, pivotsPerVariable, updatesPerColumn = 2000, 20, 4
	lp.work.resize(len(lp.rows), lp.n)
	lp.work.lastPivot = lp.iterations + leastPivots + pivotsPerVariable*len(lp.state)
	if lp.active.updates > updatesPerColumn*lp.n {
		lp.sumFixedColumns()
	}
	repaired := (!lp.factored || lp.factor.worn()) && !lp.refactor()
	if repaired || lp.costsChanged {
		lp.computeDuals()
	}
}

func (lp *LP) mustStop(ctx context.Context) bool {
	return lp.iterations >= lp.work.lastPivot || lp.effort >= lp.LastEffort || (lp.iterations+1)%pivotsBetweenPolls == 0 && parallel.Stopped(ctx)
}

// computePrimal solves for the basic variables, and computes the objective.
func (lp *LP) computePrimal() {
	x := lp.work.dense
	lp.objective = lp.active.fixedCost.value
	for i, activity := range lp.active.fixedActivity {
		x[i] = activity.value
		if v := lp.n + i; lp.state[v] != basic {
			x[i] += lp.value[v]
		}
	}
	for _, j := range lp.active.list {
		if value := lp.value[j]; value != 0 && lp.state[j] != basic {
			lp.columns[j].AddTo(x, value)
			lp.objective += lp.cost[j] * value
		}
	}
	lp.factor.solveDense(x)
	for i := range lp.basis {
		b := &lp.basis[i]
		b.value, b.lower, b.upper = -x[i], lp.lower[b.variable], lp.upper[b.variable]
		lp.objective += lp.cost[b.variable] * b.value
		if b.lower == b.upper && b.variable < lp.n {
			b.value += b.lower // the part that is in fixedActivity
		}
		if b.infeasible() {
			lp.work.suspects.add(i)
		}
	}
}

// computePivotRow solves for a row of the inverse basis, and multiplies it
// with the nonbasic columns: row by row if it is sparse, else column by column.
func (lp *LP) computePivotRow(position int) {
	w := &lp.work
	lp.factor.solveRow(&w.row, position)
	pivotRow := w.pivotRow[:0]
	byRows := 0
	for _, e := range w.row.entries {
		byRows += len(lp.rows[e.Index])
		if v := lp.n + e.Index; lp.canMove(v) {
			pivotRow = append(pivotRow, sparse.Entry{Index: v, Value: e.Value})
		}
	}
	if 2*byRows < lp.active.nonzeros {
		w.pivotRow = lp.priceByRows(pivotRow)
		return
	}
	for _, j := range lp.active.list {
		if lp.state[j] != basic {
			if a := lp.columns[j].Dot(w.row.x); math.Abs(a) > tolerance.Drop {
				pivotRow = append(pivotRow, sparse.Entry{Index: j, Value: a})
			}
		}
	}
	w.pivotRow = pivotRow
}

func (lp *LP) priceByRows(pivotRow sparse.Vector) sparse.Vector {
	w := &lp.work
	sum, touched := w.byColumn, w.touched[:0]
	for _, multiplier := range w.row.entries {
		for _, e := range lp.rows[multiplier.Index] {
			if sum[e.Index] == 0 {
				touched = append(touched, e.Index)
			}
			sum[e.Index] += multiplier.Value * e.Value
		}
	}
	for _, j := range touched {
		if a := sum[j]; math.Abs(a) > tolerance.Drop && lp.canMove(j) {
			pivotRow = append(pivotRow, sparse.Entry{Index: j, Value: a})
		}
		sum[j] = 0
	}
	w.touched = touched
	return pivotRow
}

func (lp *LP) canMove(v int) bool { return lp.state[v] != basic && lp.state[v] != fixed }

// computePivotColumn expresses the column of v in the basis.
func (lp *LP) computePivotColumn(v int) {
	w := &lp.work
	w.column.clear()
	lp.addColumn(&w.column, v, 1)
	lp.factor.solve(&w.column, &lp.factor.spike)
}

func (lp *LP) addColumn(to *vector, v int, factor float64) {
	if v < lp.n {
		lp.columns[v].AddTo(to.x, factor)
		to.entries = append(to.entries, lp.columns[v]...)
	} else {
		to.add(v-lp.n, factor)
	}
}

// moveBasis subtracts step*direction from the basic variables.
func (lp *LP) moveBasis(direction sparse.Vector, step float64) {
	for _, e := range direction {
		b := &lp.basis[e.Index]
		if b.value -= step * e.Value; b.infeasible() {
			lp.work.suspects.add(e.Index)
		}
	}
}

// exchange moves the entering variable by step and swaps it with the one at the
// given position. The pivot row and column must be current. It returns the
// variable that left, for the caller to place.
func (lp *LP) exchange(entering, position int, step float64) (leaving int) {
	w := &lp.work
	lp.moveBasis(w.column.entries, step)
	w.suspects.add(position)
	lp.objective += step * lp.reducedCost[entering]
	dualStep := lp.reducedCost[entering] / w.column.x[position]
	w.pivotRow.AddTo(lp.reducedCost, -dualStep)

	b := &lp.basis[position]
	leaving = b.variable
	lp.reducedCost[leaving], lp.reducedCost[entering] = -dualStep, 0
	b.variable, b.value, b.lower, b.upper = entering, lp.value[entering]+step, lp.lower[entering], lp.upper[entering]
	lp.state[entering], lp.position[entering] = basic, position
	lp.factor.replace(position, &w.column)
	lp.countPivot()
	return leaving
}

// countPivot adds a pivot to the effort: the entries of its vectors, or a pass over everything if those are dense.
func (lp *LP) countPivot() {
	const overhead, perEntry, rowsPerUnit = 100, 2, 32
	w := &lp.work
	entries := len(w.pivotRow) + len(w.row.entries) + len(w.column.entries) + len(w.edge.entries)
	lp.iterations++
	m, fill := len(lp.rows), lp.factor.size+lp.factor.fill
	lp.effort += min(m+len(lp.active.list)+fill, overhead+m/rowsPerUnit+entries*(perEntry+fill/max(m, 1)))
}

// randomShift returns a small positive amount by which to perturb a number.
func (lp *LP) randomShift(number float64) float64 {
	return tolerance.Perturbation * (1 + math.Abs(number)) * (1 + lp.random.Float64())
}
