package simplex

import (
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/engine/sparse"
	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
)

const (
	// mostUpdates and mostNewRows limit the changes to one factorization. A large one costs more
	// to repeat, so it takes updatesPerRoot updates for the square root of its size if that is more.
	mostUpdates, updatesPerRoot, mostNewRows = 250, 4, 128
	// After leastUpdates it is worn once the changes have grown it by growth times its size.
	leastUpdates, growth = 10, 1.0
)

// factorization is B = L R U, where R holds the row operations that keep U
// triangular as columns are replaced (Forrest and Tomlin 1972). Each basic
// variable is stored at the row it pivots on, so no solve needs a permutation.
type factorization struct {
	lower, upper triangle
	operations   operations
	// trials are replacements in product form, which leave the factors as they are.
	trials []eta
	trying bool

	spike   sparse.Vector // the entering column, solved with L and R
	partial sparse.Vector // the leaving position's unit vector, solved with the transpose of U
	memory  arena

	// The pivots before the place bare are logicals: they have a diagonal of 1 and no lines but their rows of U.
	bare                int
	hasLower            bool
	updates, size, fill int
	elimination         elimination
}

// eta is the identity except in one row or column.
type eta struct {
	pivot   int
	inverse float64 // of the diagonal entry
	entries sparse.Vector
}

// solve overwrites v with the solution of B z = v. If spike is not nil, it receives the state before U.
func (f *factorization) solve(v *vector, spike *sparse.Vector) {
	if f.hasLower {
		f.lower.solve(v, column, f.bare, false)
	}
	f.operations.apply(v)
	if spike != nil {
		*spike = f.nonzeros(v, (*spike)[:0])
	}
	f.upper.solve(v, column, f.bare, true)
	for k := range f.trials {
		e := &f.trials[k]
		if value := v.x[e.pivot] * e.inverse; value != 0 {
			v.x[e.pivot] = value
			e.entries.AddTo(v.x, -value)
		}
	}
	if v.density > sparseDensity || len(f.trials) > 0 {
		v.collect()
	}
	v.measure()
}

// solveRow overwrites v with row i of the inverse of B.
func (f *factorization) solveRow(v *vector, i int) {
	v.clear()
	v.add(i, 1)
	f.applyTrials(v)
	first := len(f.upper.pivots)
	for _, e := range v.entries {
		first = min(first, int(f.upper.rank[e.Index]))
	}
	f.upper.solve(v, row, first, false)
	if v.density > sparseDensity {
		v.collect()
	}
	f.partial = append(f.partial[:0], v.entries...)
	for k := len(f.operations.list) - 1; k >= 0; k-- {
		if e := &f.operations.list[k]; v.x[e.pivot] != 0 {
			e.entries.AddTo(v.x, -v.x[e.pivot])
			v.entries = append(v.entries, e.entries...)
		}
	}
	f.lower.solve(v, row, f.bare, true)
	if v.density > sparseDensity {
		v.collect()
	}
	v.measure()
}

// applyTrials solves with the transposes of the trials.
func (f *factorization) applyTrials(v *vector) {
	for k := len(f.trials) - 1; k >= 0; k-- {
		e := &f.trials[k]
		value := (v.x[e.pivot] - e.entries.Dot(v.x)) * e.inverse
		v.x[e.pivot] = 0
		v.add(e.pivot, value)
	}
}

// solveDense overwrites x with the solution of B z = x. There must be no trials.
func (f *factorization) solveDense(x []float64) {
	if f.hasLower {
		f.lower.sweep(x, column, f.bare, false)
	}
	for _, e := range f.operations.list {
		x[e.pivot] -= e.entries.Dot(x)
	}
	f.upper.sweep(x, column, f.bare, true)
}

// solveTransposed overwrites x with the solution of B' z = x.
func (f *factorization) solveTransposed(x []float64) {
	f.applyTrials(&vector{x: x})
	f.upper.sweep(x, row, f.upper.first, false)
	for k := len(f.operations.list) - 1; k >= 0; k-- {
		if e := &f.operations.list[k]; x[e.pivot] != 0 {
			e.entries.AddTo(x, -x[e.pivot])
		}
	}
	if f.hasLower {
		f.lower.sweep(x, row, f.bare, true)
	}
}

// nonzeros appends those of v to list, each once, in the middle of a solve.
func (f *factorization) nonzeros(v *vector, list sparse.Vector) sparse.Vector {
	if v.density > sparseDensity {
		v.collect()
		return append(list, v.entries...)
	}
	for _, e := range v.entries {
		if value := v.x[e.Index]; math.Abs(value) > tolerance.Drop {
			list = append(list, sparse.Entry{Index: e.Index, Value: value})
		}
		v.x[e.Index] = 0
	}
	list.AddTo(v.x, 1)
	return list
}

// replace puts a new column at a position of B. The last solveRow must have been
// for that position, and the last solve with a spike for that column, with the given result.
func (f *factorization) replace(position int, solved *vector) {
	if f.trying {
		f.trials = append(f.trials, eta{position, 1 / solved.x[position], f.copyWithout(solved.entries, position, 1)})
		return
	}
	u := &f.upper
	old := u.at(position)
	u.detach(old)
	if operation := f.copyWithout(f.partial, position, -1/old.inverse); len(operation) > 0 {
		f.operations.add(eta{pivot: position, entries: operation})
	}
	moved := pivot{index: position, inverse: old.inverse / solved.x[position]}
	moved.lines[column] = f.copyWithout(f.spike, position, 1)
	f.fill += len(f.partial) + len(f.spike) - len(old.lines[column]) - len(old.lines[row])
	old.index, u.rank[position] = -1, int32(len(u.pivots))
	if u.pivots = append(u.pivots, moved); len(u.pivots)>>6 == len(u.pending) {
		u.pending = append(u.pending, make(bitset, wordsPerBlock)...)
	}
	u.attach(&moved, &f.memory)
	f.updates++
}

func (f *factorization) copyWithout(v sparse.Vector, skipped int, factor float64) sparse.Vector {
	kept := f.memory.take(len(v))
	for _, e := range v {
		if e.Index != skipped {
			kept = append(kept, sparse.Entry{Index: e.Index, Value: factor * e.Value})
		}
	}
	return kept
}

// appendRow borders the basis with a new row, whose logical is basic and whose
// entries in the basic columns are given by position. It becomes the first row
// of U. The result is false if there is no place left for it.
func (f *factorization) appendRow(i int, entries sparse.Vector) bool {
	if f.upper.first == 0 {
		return false
	}
	for _, t := range [2]*triangle{&f.lower, &f.upper} {
		t.first--
		t.pivots[t.first], t.rank = pivot{index: i, inverse: 1}, append(t.rank, int32(t.first))
	}
	p := f.upper.at(i)
	p.lines[row] = append(f.memory.take(len(entries)), entries...)
	f.upper.attach(p, &f.memory)
	f.size += len(entries) + 1
	return true
}

// worn reports that the updates cost more than a fresh factorization would.
func (f *factorization) worn() bool {
	return f.updates >= mostUpdates && f.updates*f.updates >= updatesPerRoot*updatesPerRoot*f.size ||
		f.updates >= leastUpdates && float64(f.fill) > growth*float64(f.size)
}

// refactor factors the basis afresh. Columns that make it singular are
// replaced by logicals, in which case it returns false.
func (lp *LP) refactor() (intact bool) {
	el := &lp.factor.elimination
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
	el.eliminate()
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
	lp.factor.store()
	lp.factored = true
	return true
}

// store copies L and U out of the elimination.
func (f *factorization) store() {
	el, m := &f.elimination, len(f.elimination.order)
	f.memory.reset()
	f.operations.reset(m + mostNewRows)
	f.hasLower, f.updates, f.size, f.fill = false, 0, m, 0
	f.bare = mostNewRows + m - len(el.columns)
	for _, t := range [2]*triangle{&f.lower, &f.upper} {
		t.first, t.pending = mostNewRows, t.pending.reset(mostNewRows+m)
		t.pivots, t.rank = slices.Grow(t.pivots[:0], mostNewRows+m)[:mostNewRows], slices.Grow(t.rank[:0], m)[:m]
	}
	for k, i := range el.order {
		l, u := pivot{index: i, inverse: 1}, pivot{index: i, inverse: 1 / el.rows[i].pivot}
		if j := el.rows[i].pivotColumn; j >= 0 {
			c := &el.columns[j]
			l.lines[column], u.lines[column] = c.entries, append(f.memory.take(len(c.above)), c.above...)
			f.hasLower, f.size = f.hasLower || len(c.entries) > 0, f.size+len(c.entries)+len(c.above)
		}
		f.lower.pivots, f.upper.pivots = append(f.lower.pivots, l), append(f.upper.pivots, u)
		f.lower.rank[i], f.upper.rank[i] = int32(mostNewRows+k), int32(mostNewRows+k)
	}
	if f.upper.transpose(&f.memory, el.scratch); f.hasLower {
		f.lower.transpose(&f.memory, el.scratch)
	}
}
