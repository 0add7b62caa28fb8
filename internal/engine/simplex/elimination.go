package simplex

import (
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/engine/sparse"
	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
)

// elimination is sparse Gaussian elimination with Markowitz's (1957) pivot rule
// and threshold pivoting. Its memory is reused from one basis to the next.
type elimination struct {
	rows    []activeRow
	columns []activeColumn
	order   []int // rows in pivot order

	singleRows []int   // candidates for a pivot without fill
	byLength   [][]int // columns, with stale entries. The last list takes all that are longer.
	scratch    []int   // by row, zero between uses
}

type activeRow struct {
	columns     []int // with an entry in this row, including finished ones
	count       int   // of unfinished ones
	done        bool
	pivotColumn int // -1 for a logical
	pivot       float64
}

type activeColumn struct {
	id       int
	entries  sparse.Vector // in unfinished rows, and once it has a pivot this column of L
	above    sparse.Vector // in finished rows: this column of U
	filed    int           // the list of byLength that has it
	pivotRow int           // -1 until it has one
}

// markowitzCandidates is how many of the shortest columns a pivot search examines.
// Columns are told apart by their length up to longestFiled.
const markowitzCandidates, longestFiled = 4, 40

func (el *elimination) reset(m int) {
	el.rows = slices.Grow(el.rows[:0], m)[:m]
	for i := range el.rows {
		row := &el.rows[i]
		row.columns, row.count, row.done = row.columns[:0], 0, false
	}
	el.scratch = slices.Grow(el.scratch[:0], m)[:m]
	el.columns, el.order = el.columns[:0], el.order[:0]
	el.singleRows, el.byLength = el.singleRows[:0], slices.Grow(el.byLength[:0], longestFiled+1)[:longestFiled+1]
	for length := range el.byLength {
		el.byLength[length] = el.byLength[length][:0]
	}
}

func (el *elimination) pivotLogical(i int) {
	row := &el.rows[i]
	row.done, row.pivotColumn, row.pivot = true, -1, 1
	el.order = append(el.order, i)
}

// addColumn adds a structural column, after all logicals.
func (el *elimination) addColumn(id int, entries sparse.Vector) {
	k := len(el.columns)
	el.columns = slices.Grow(el.columns, 1)[:k+1]
	c := &el.columns[k]
	c.id, c.entries, c.above, c.pivotRow = id, c.entries[:0], c.above[:0], -1
	for _, e := range entries {
		if row := &el.rows[e.Index]; row.done {
			c.above = append(c.above, e)
		} else {
			c.entries = append(c.entries, e)
			row.columns = append(row.columns, k)
			row.count++
		}
	}
	c.filed = -1
	el.file(k)
}

// file lists column k under its present length.
func (el *elimination) file(k int) {
	c := &el.columns[k]
	if length := min(len(c.entries), longestFiled); length != c.filed {
		c.filed, el.byLength[length] = length, append(el.byLength[length], k)
	}
}

// eliminate pivots until no usable entry is left.
func (el *elimination) eliminate() {
	for i := range el.rows {
		if el.rows[i].count == 1 {
			el.singleRows = append(el.singleRows, i)
		}
	}
	for {
		i, k, found := el.singleton()
		if !found {
			if i, k, found = el.markowitz(); !found {
				return
			}
		}
		el.pivot(i, k)
	}
}

// singleton finds a pivot that is alone in its column or row and so changes no other entry.
func (el *elimination) singleton() (i, k int, found bool) {
	for len(el.byLength[1]) > 0 {
		k, el.byLength[1] = pop(el.byLength[1])
		if c := &el.columns[k]; c.pivotRow < 0 && len(c.entries) == 1 && math.Abs(c.entries[0].Value) > tolerance.Singular {
			return c.entries[0].Index, k, true
		}
	}
	for len(el.singleRows) > 0 {
		i, el.singleRows = pop(el.singleRows)
		if row := &el.rows[i]; !row.done && row.count == 1 {
			for _, k := range row.columns {
				if c := &el.columns[k]; c.pivotRow < 0 && math.Abs(c.entries[find(c.entries, i)].Value) > tolerance.Singular {
					return i, k, true
				}
			}
		}
	}
	return 0, 0, false
}

func pop(stack []int) (top int, rest []int) { return stack[len(stack)-1], stack[:len(stack)-1] }

func find(v sparse.Vector, index int) int {
	at := 0
	for v[at].Index != index {
		at++
	}
	return at
}

// markowitz finds a large enough pivot that causes little fill.
func (el *elimination) markowitz() (i, k int, found bool) {
	best, examined := math.MaxInt, 0
	for length := 2; length <= longestFiled && examined == 0; length++ {
		list := &el.byLength[length]
		for at := len(*list) - 1; at >= 0 && best > 1 && examined < markowitzCandidates; at-- {
			candidate := (*list)[at]
			c := &el.columns[candidate]
			if c.pivotRow >= 0 || c.filed != length {
				last := len(*list) - 1
				(*list)[at], *list = (*list)[last], (*list)[:last]
				continue
			}
			if row, fill := el.sparsestPivot(c.entries); row >= 0 {
				if examined++; fill < best {
					i, k, best = row, candidate, fill
				}
			}
		}
	}
	return i, k, examined > 0
}

// sparsestPivot returns the best row for a pivot in the column, or -1 if it is numerically empty.
func (el *elimination) sparsestPivot(column sparse.Vector) (row, fill int) {
	largest := 0.0
	for _, e := range column {
		largest = max(largest, math.Abs(e.Value))
	}
	row, fill = -1, math.MaxInt
	for _, e := range column {
		size := math.Abs(e.Value)
		if size < tolerance.Markowitz*largest || size <= tolerance.Singular {
			continue
		}
		if count := (el.rows[e.Index].count - 1) * (len(column) - 1); count < fill || count == fill && size == largest {
			row, fill = e.Index, count
		}
	}
	return row, fill
}

// pivot eliminates column k with row i.
func (el *elimination) pivot(i, k int) {
	row, c := &el.rows[i], &el.columns[k]
	row.done, row.pivotColumn, row.pivot = true, k, c.take(i)
	c.pivotRow = i
	el.order = append(el.order, i)

	multipliers := c.entries
	for at, e := range multipliers {
		multipliers[at].Value /= row.pivot
		el.rows[e.Index].count--
	}
	for _, other := range row.columns {
		c := &el.columns[other]
		if c.pivotRow >= 0 {
			continue
		}
		value := c.take(i)
		c.above = append(c.above, sparse.Entry{Index: i, Value: value})
		if len(multipliers) > 0 {
			el.subtract(other, value, multipliers)
		}
		el.file(other)
	}
	for _, e := range multipliers {
		if el.rows[e.Index].count == 1 {
			el.singleRows = append(el.singleRows, e.Index)
		}
	}
}

// take removes the entry in row i and returns its value.
func (c *activeColumn) take(i int) float64 {
	at, last := find(c.entries, i), len(c.entries)-1
	value := c.entries[at].Value
	c.entries[at] = c.entries[last]
	c.entries = c.entries[:last]
	return value
}

// subtract takes factor*multipliers from column k, adding fill where needed.
func (el *elimination) subtract(k int, factor float64, multipliers sparse.Vector) {
	c := &el.columns[k]
	for at, e := range c.entries {
		el.scratch[e.Index] = at + 1
	}
	for _, e := range multipliers {
		if at := el.scratch[e.Index]; at > 0 {
			c.entries[at-1].Value -= factor * e.Value
			continue
		}
		c.entries = append(c.entries, sparse.Entry{Index: e.Index, Value: -factor * e.Value})
		row := &el.rows[e.Index]
		row.columns = append(row.columns, k)
		row.count++
	}
	for _, e := range c.entries {
		el.scratch[e.Index] = 0
	}
}
