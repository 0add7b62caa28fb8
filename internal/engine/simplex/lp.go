package simplex

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/pareto-minlp/pareto/internal/engine/sparse"
	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
)

// state is where a variable stands relative to the basis.
type state int8

// The values of atLower and atUpper are the directions in which the variable can move.
const (
	atUpper state = iota - 1
	fixed
	atLower
	free // nonbasic without bounds
	basic
)

// LP is a linear program and its current basis. It is not safe for concurrent use.
//
// Variables 0..n-1 are the columns and n+i is the logical of row i. Everything
// stored is scaled; the exported methods convert.
type LP struct {
	// LastEffort is the Effort at which solves stop.
	LastEffort int

	n                     int
	rows, columns         []sparse.Vector
	rowScale, columnScale []float64
	costScale             float64

	// By variable.
	lower, upper []float64
	cost         []float64
	shift        []float64 // temporary additions to cost
	value        []float64 // meaningful while nonbasic
	reducedCost  []float64 // stale while fixed
	state        []state
	position     []int // in the basis

	// By row. The basic variable at position i is the one that pivots on row i.
	basis []basicVariable
	dual  []float64

	active activeColumns
	factor factorization
	work   workspace
	random *rand.Rand

	objective          float64
	bound              float64
	ray                []float64
	infeasibility      float64 // that a ray has proven in the last solve, or zero
	iterations, effort int
	recentPivots       int // of a solve
	coldEffort         int // that the first optimum has taken
	tooWrong           int // the wrongSigns at which a warm start last took longer than that
	warmFailures       int // such starts in a row
	coldStarts         int // that are left before the next such start

	shifted      bool // some shift is not zero
	costsChanged bool // or the basis has, so that the duals are stale
	newCosts     bool // since the last solve
	factored     bool // factor belongs to basis
}

// basicVariable keeps together what the loops over the basis read.
type basicVariable struct {
	value, lower, upper float64
	weight              float64 // squared norm of this row of the inverse basis
	variable            int
}

// New returns the program with the given column bounds and rows, zero costs
// and a basis of logicals. The rows determine the scaling of the columns.
// Each of the details is an amount of a column that must be well above the tolerances.
func New(lower, upper []float64, rows []sparse.Row, details ...sparse.Entry) *LP {
	n := len(lower)
	lp := &LP{
		LastEffort:  math.MaxInt,
		n:           n,
		columns:     sparse.EmptyColumns(rows, n),
		columnScale: columnScales(lower, upper, rows, details),
		costScale:   1,
		active:      newActiveColumns(n),
		random:      rand.New(rand.NewPCG(1, 2)),
	}
	lp.reserve(len(rows))
	for j := range n {
		lp.appendVariable(math.Inf(-1), math.Inf(1), free)
		lp.SetBounds(j, lower[j], upper[j])
	}
	for _, row := range rows {
		lp.AddRow(row)
	}
	return lp
}

// reserve makes room in an empty program for its columns and m rows.
func (lp *LP) reserve(m int) {
	for _, list := range []*[]float64{&lp.lower, &lp.upper, &lp.cost, &lp.shift, &lp.value, &lp.reducedCost} {
		*list = make([]float64, 0, lp.n+m)
	}
	lp.state, lp.position = make([]state, 0, lp.n+m), make([]int, 0, lp.n+m)
	lp.rows, lp.rowScale, lp.dual = make([]sparse.Vector, 0, m), make([]float64, 0, m), make([]float64, 0, m)
	lp.basis, lp.active.fixedActivity = make([]basicVariable, 0, m), make([]sum, 0, m)
}

func (lp *LP) appendVariable(lower, upper float64, s state) {
	lp.lower = append(lp.lower, lower)
	lp.upper = append(lp.upper, upper)
	lp.cost = append(lp.cost, 0)
	lp.shift = append(lp.shift, 0)
	lp.value = append(lp.value, 0)
	lp.reducedCost = append(lp.reducedCost, 0)
	lp.state = append(lp.state, s)
	lp.position = append(lp.position, len(lp.basis))
}

// Rows returns the number of rows.
func (lp *LP) Rows() int { return len(lp.rows) }

// SetCosts replaces the objective.
func (lp *LP) SetCosts(costs sparse.Vector) {
	clear(lp.cost)
	lp.costScale = costScale(costs, lp.columnScale)
	for _, e := range costs {
		lp.cost[e.Index] = e.Value * lp.columnScale[e.Index] * lp.costScale
	}
	lp.costsChanged, lp.newCosts = true, true
	lp.sumFixedColumns()
}

// SetBounds changes the bounds of column j. They must not cross.
func (lp *LP) SetBounds(j int, lower, upper float64) {
	lower, upper = lower/lp.columnScale[j], upper/lp.columnScale[j]
	if lower == lp.lower[j] && upper == lp.upper[j] {
		return
	}
	if lp.lower[j] == lp.upper[j] {
		lp.activate(j)
	}
	lp.setBounds(j, lower, upper)
	if lower == upper {
		lp.deactivate(j)
	}
}

// SetRowBounds changes the bounds of row i. They must not cross.
func (lp *LP) SetRowBounds(i int, lower, upper float64) {
	lp.setBounds(lp.n+i, -upper*lp.rowScale[i], -lower*lp.rowScale[i])
}

func (lp *LP) setBounds(v int, lower, upper float64) {
	lp.lower[v], lp.upper[v] = lower, upper
	if lp.state[v] != basic {
		lp.place(v, lp.state[v])
	}
}

// place makes v nonbasic at the preferred bound, or as near to that as its bounds allow.
func (lp *LP) place(v int, preferred state) {
	lower, upper := lp.lower[v], lp.upper[v]
	hasLower, hasUpper := lower > -math.MaxFloat64, upper < math.MaxFloat64
	switch {
	case lower == upper:
		lp.state[v], lp.value[v] = fixed, lower
	case hasUpper && (preferred == atUpper || !hasLower):
		lp.state[v], lp.value[v] = atUpper, upper
	case hasLower:
		lp.state[v], lp.value[v] = atLower, lower
	default:
		lp.state[v], lp.value[v] = free, 0
	}
}

// AddRow appends a copy of row. Its logical joins the basis.
func (lp *LP) AddRow(row sparse.Row) {
	i := len(lp.rows)
	largest := 0.0
	for _, e := range row.Entries {
		largest = max(largest, math.Abs(e.Value*lp.columnScale[e.Index]))
	}
	scale := reciprocalScale(largest)
	entries := make(sparse.Vector, len(row.Entries))
	onBasis := lp.work.entries[:0]
	var fixedActivity sum
	for k, e := range row.Entries {
		j, a := e.Index, e.Value*lp.columnScale[e.Index]*scale
		entries[k] = sparse.Entry{Index: j, Value: a}
		lp.columns[j] = append(lp.columns[j], sparse.Entry{Index: i, Value: a})
		if lp.state[j] == basic {
			onBasis = append(onBasis, sparse.Entry{Index: lp.position[j], Value: a})
		}
		if lp.lower[j] == lp.upper[j] {
			fixedActivity.add(a * lp.lower[j])
		} else {
			lp.active.nonzeros++
		}
	}
	lp.work.entries = onBasis
	lp.rows = append(lp.rows, entries)
	lp.rowScale = append(lp.rowScale, scale)
	lp.dual = append(lp.dual, 0)
	lp.active.fixedActivity = append(lp.active.fixedActivity, fixedActivity)
	lp.appendVariable(-row.Upper*scale, -row.Lower*scale, basic)
	lp.basis = append(lp.basis, basicVariable{weight: 1, variable: lp.n + i})
	lp.factored = lp.factored && lp.factor.appendRow(i, onBasis)
}

// Slack reports whether row i is out of the way: its logical is basic.
func (lp *LP) Slack(i int) bool { return lp.state[lp.n+i] == basic }

// RemoveRows deletes each row i for which drop[i] is set, all of which must be
// Slack. Later rows move up, and the basis stays optimal if it was.
func (lp *LP) RemoveRows(drop []bool) {
	lp.basis = slices.DeleteFunc(lp.basis, func(b basicVariable) bool {
		return b.variable >= lp.n && drop[b.variable-lp.n]
	})
	lp.rows = without(lp.rows, 0, drop)
	lp.state = without(lp.state, lp.n, drop)
	lp.rowScale, lp.dual = without(lp.rowScale, 0, drop), without(lp.dual, 0, drop)
	lp.active.fixedActivity = lp.active.fixedActivity[:len(lp.rows)]
	for _, byVariable := range []*[]float64{&lp.lower, &lp.upper, &lp.cost, &lp.shift, &lp.value, &lp.reducedCost} {
		*byVariable = without(*byVariable, lp.n, drop)
	}
	renumbered := lp.position[lp.n:]
	for i, kept := 0, 0; i < len(drop); i++ {
		renumbered[i] = lp.n + kept
		if !drop[i] {
			kept++
		}
	}
	for i := range lp.basis {
		if b := &lp.basis[i]; b.variable >= lp.n {
			b.variable = renumbered[b.variable-lp.n]
		}
	}
	lp.position = lp.position[:len(lp.state)]
	for i, b := range lp.basis {
		lp.position[b.variable] = i
	}
	lp.rebuildColumns()
	lp.factored = false
}

// without removes values[offset+i] for each i that is set in drop.
func without[T sparse.Vector | state | float64](values []T, offset int, drop []bool) []T {
	kept := values[:offset]
	for i, dropped := range drop {
		if !dropped {
			kept = append(kept, values[offset+i])
		}
	}
	return kept
}

func (lp *LP) rebuildColumns() {
	for j := range lp.columns {
		lp.columns[j] = lp.columns[j][:0]
	}
	for i, row := range lp.rows {
		for _, e := range row {
			lp.columns[e.Index] = append(lp.columns[e.Index], sparse.Entry{Index: i, Value: e.Value})
		}
	}
	lp.sumFixedColumns()
}

// Value returns column j in the last solution.
func (lp *LP) Value(j int) float64 { return lp.current(j) * lp.columnScale[j] }

func (lp *LP) current(v int) float64 {
	if lp.state[v] == basic {
		return lp.basis[lp.position[v]].value
	}
	return lp.value[v]
}

// Room returns how far row i is from its nearer bound in the last solution.
func (lp *LP) Room(i int) float64 {
	v := lp.n + i
	return min(lp.current(v)-lp.lower[v], lp.upper[v]-lp.current(v)) / lp.rowScale[i]
}

// Scale returns the unit in which the LP measures column j.
func (lp *LP) Scale(j int) float64 { return lp.columnScale[j] }

// Resolves reports whether a change of column j by amount exceeds the tolerances.
func (lp *LP) Resolves(j int, amount float64) bool {
	return amount > 2*tolerance.Primal*lp.columnScale[j]
}

// Cuts reports whether a violation of a row with these entries exceeds the tolerances.
func (lp *LP) Cuts(entries sparse.Vector, violation float64) bool {
	return violation > 0 && !slices.ContainsFunc(entries, func(e sparse.Entry) bool { return !lp.Resolves(e.Index, violation/math.Abs(e.Value)) })
}

// Bound returns a lower bound on the optimum that the duals of the last solve
// prove, whatever its status. It may be -Inf.
func (lp *LP) Bound() float64 { return lp.bound / lp.costScale }

// Dual returns the rate at which Bound changes with the binding side of row i.
func (lp *LP) Dual(i int) float64 { return lp.dual[i] * lp.rowScale[i] / lp.costScale }

// ReducedCost returns, for a column that is not fixed, the rate at which Bound
// rises as j leaves its lower bound (if positive) or its upper bound (if negative).
func (lp *LP) ReducedCost(j int) float64 {
	return lp.reducedCost[j] / (lp.columnScale[j] * lp.costScale)
}

// Unfixed returns the columns whose bounds differ, in no particular order.
// The slice is valid until the next SetBounds.
func (lp *LP) Unfixed() []int { return lp.active.list }
