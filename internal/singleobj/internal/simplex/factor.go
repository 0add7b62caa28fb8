package simplex

import (
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/sparse"
)

// factorization is B = L U followed by product-form updates. Each basic
// variable is stored at the row it pivots on, so no solve needs a permutation,
// and logicals, whose columns are unit vectors, cost nothing.
type factorization struct {
	lower    etaFile // columns of L
	upper    etaFile // columns of U for the structural pivots, in pivot order
	upperRow etaFile // the nonempty rows of U, in pivot order
	updates  etaFile

	elimination elimination
}

// eta is an elementary matrix: the identity except in one column or row.
type eta struct {
	pivot      int
	inverse    float64 // of the diagonal entry
	start, end int     // its off-diagonal entries in the file
	isRow      bool
}

type etaFile struct {
	etas    []eta
	entries sparse.Vector
}

func (f *etaFile) reset() { f.etas, f.entries = f.etas[:0], f.entries[:0] }

// finish makes an eta of the entries appended since start.
func (f *etaFile) finish(pivot int, diagonal float64, start int) {
	f.etas = append(f.etas, eta{pivot: pivot, inverse: 1 / diagonal, start: start, end: len(f.entries)})
}

// scatter applies the inverse of a column eta, skipping it if its pivot entry is zero.
func (f *etaFile) scatter(e *eta, x []float64) {
	if v := x[e.pivot]; v != 0 {
		if math.Abs(v) < negligible {
			x[e.pivot] = 0
			return
		}
		v *= e.inverse
		x[e.pivot] = v
		f.entries[e.start:e.end].AddTo(x, -v)
	}
}

// gather applies the inverse of the transpose of a column eta.
func (f *etaFile) gather(e *eta, x []float64) {
	x[e.pivot] = (x[e.pivot] - f.entries[e.start:e.end].Dot(x)) * e.inverse
}

// solve overwrites x with the solution of B z = x.
func (f *factorization) solve(x []float64) {
	for k := range f.lower.etas {
		if e := &f.lower.etas[k]; x[e.pivot] != 0 {
			f.lower.scatter(e, x)
		}
	}
	for k := len(f.upper.etas) - 1; k >= 0; k-- {
		if e := &f.upper.etas[k]; x[e.pivot] != 0 {
			f.upper.scatter(e, x)
		}
	}
	for k := range f.updates.etas {
		if e := &f.updates.etas[k]; e.isRow {
			f.updates.gather(e, x)
		} else if x[e.pivot] != 0 {
			f.updates.scatter(e, x)
		}
	}
}

// solveTransposed overwrites x with the solution of B' z = x.
func (f *factorization) solveTransposed(x []float64) {
	for k := len(f.updates.etas) - 1; k >= 0; k-- {
		if e := &f.updates.etas[k]; e.isRow {
			f.updates.scatter(e, x)
		} else {
			f.updates.gather(e, x)
		}
	}
	for k := range f.upperRow.etas {
		if e := &f.upperRow.etas[k]; x[e.pivot] != 0 {
			f.upperRow.scatter(e, x)
		}
	}
	for k := len(f.lower.etas) - 1; k >= 0; k-- {
		f.lower.gather(&f.lower.etas[k], x)
	}
}

// replace records that the variable at the given position has left for one
// whose column, after solve, has the given nonzeros.
func (f *factorization) replace(position int, column sparse.Vector) {
	start, diagonal := len(f.updates.entries), 0.0
	for _, e := range column {
		if e.Index == position {
			diagonal = e.Value
		} else {
			f.updates.entries = append(f.updates.entries, e)
		}
	}
	f.updates.finish(position, diagonal, start)
}

// appendRow borders the basis with a new row, whose logical is basic and whose
// entries in the basic columns are given by position.
func (f *factorization) appendRow(row int, entries sparse.Vector) {
	start := len(f.updates.entries)
	f.updates.entries = append(f.updates.entries, entries...)
	f.updates.finish(row, 1, start)
	f.updates.etas[len(f.updates.etas)-1].isRow = true
}

// worn reports that the updates cost more than a fresh factorization would.
func (f *factorization) worn() bool {
	const mostUpdates, leastUpdates, growth = 200, 8, 2
	count := len(f.updates.etas)
	size := len(f.lower.entries) + len(f.upper.entries) + len(f.upperRow.etas)
	return count >= mostUpdates || count >= leastUpdates && len(f.updates.entries) > growth*size
}

// refactor factors the basis afresh. Columns that make it singular are
// replaced by logicals, in which case it returns false.
func (lp *LP) refactor() (intact bool) {
	f, el := &lp.factor, &lp.factor.elimination
	old := append(lp.work.basis[:0], lp.basis...)
	lp.work.basis = old
	el.reset(len(old))
	for _, b := range old {
		if i := b.variable - lp.n; i >= 0 {
			el.pivotLogical(i)
			lp.basis[i] = b
		}
	}
	for position, b := range old {
		if b.variable < lp.n {
			el.addColumn(position, lp.columns[b.variable])
		}
	}
	f.lower.reset()
	f.updates.reset()
	el.eliminate(&f.lower)
	intact = true
	for k := range el.columns {
		if c := &el.columns[k]; c.pivotRow >= 0 {
			lp.basis[c.pivotRow] = old[c.id]
		} else {
			lp.place(old[c.id].variable, atLower)
			intact = false
		}
	}
	for i := range lp.basis {
		if !el.rows[i].done {
			el.pivotLogical(i)
			lp.basis[i] = basicVariable{weight: 1, variable: lp.n + i}
			lp.state[lp.n+i] = basic
		}
		lp.position[lp.basis[i].variable] = i
	}
	if !intact {
		lp.refactor()
		return false
	}
	f.storeUpper()
	lp.factored = true
	return true
}

// storeUpper copies U out of the elimination, by column and by row.
func (f *factorization) storeUpper() {
	el := &f.elimination
	f.upper.reset()
	f.upperRow.reset()
	for _, i := range el.order {
		if row := &el.rows[i]; row.pivotColumn >= 0 {
			start := len(f.upper.entries)
			f.upper.entries = append(f.upper.entries, el.columns[row.pivotColumn].above...)
			f.upper.finish(i, row.pivot, start)
		}
	}
	next := el.scratch
	for _, e := range f.upper.entries {
		next[e.Index]++
	}
	start := 0
	for _, i := range el.order {
		count := next[i]
		if pivot := el.rows[i].pivot; count > 0 || pivot != 1 {
			f.upperRow.etas = append(f.upperRow.etas, eta{pivot: i, inverse: 1 / pivot, start: start, end: start + count})
		}
		next[i] = start
		start += count
	}
	f.upperRow.entries = slices.Grow(f.upperRow.entries, start)[:start]
	for _, column := range f.upper.etas {
		for _, e := range f.upper.entries[column.start:column.end] {
			f.upperRow.entries[next[e.Index]] = sparse.Entry{Index: column.pivot, Value: e.Value}
			next[e.Index]++
		}
	}
	clear(next)
}
