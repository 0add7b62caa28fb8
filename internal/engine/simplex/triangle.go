package simplex

import (
	"math"
	"math/bits"

	"github.com/pareto-minlp/pareto/internal/engine/sparse"
	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
)

// triangle is a triangular matrix, stored both by column and by row without its
// diagonal. Rows and columns keep their indices, and pivots gives their order.
type triangle struct {
	pivots []pivot
	rank   []int32 // the place of each index among the pivots
	first  int     // the places before it are free
	// pending holds the places that a sparse solve has yet to visit. It is empty between solves.
	pending bitset
}

// pivot is a diagonal entry with its column and its row. A vacated place has the index -1.
type pivot struct {
	index   int
	inverse float64
	lines   [2]sparse.Vector
}

// The lines of a pivot.
const (
	column = iota
	row
)

func (t *triangle) at(i int) *pivot { return &t.pivots[t.rank[i]] }

// sweep overwrites x with the solution of the system whose columns are the given
// lines, visiting the pivots from the place first on, in ascending or in descending order.
func (t *triangle) sweep(x []float64, line, first int, descending bool) {
	k, end, step := first, len(t.pivots), 1
	if descending {
		k, end, step = end-1, k-1, -1
	}
	for ; k != end; k += step {
		p := &t.pivots[k]
		if p.index < 0 || x[p.index] == 0 {
			continue
		}
		value := x[p.index]
		if math.Abs(value) < tolerance.Drop {
			x[p.index] = 0
			continue
		}
		value *= p.inverse
		x[p.index] = value
		p.lines[line].AddTo(x, -value)
	}
}

// solve is sweep for a vector. For a sparse one it visits only the pivots that
// its nonzeros reach, which a set of bits keeps in order.
func (t *triangle) solve(v *vector, line, first int, descending bool) {
	if v.density > sparseDensity {
		t.sweep(v.x, line, first, descending)
		return
	}
	x, pending, rank := v.x, t.pending, t.rank
	for _, e := range v.entries {
		pending.set(int(rank[e.Index]))
	}
	entries := v.entries[:0]
	word, end, step, entrance := 0, len(pending), 1, 0
	if descending {
		word, end, step, entrance = end-1, -1, -1, wordsPerBlock-1
	}
	for ; word != end; word += step {
		for word&(wordsPerBlock-1) == entrance && pending.emptyBlock(word) {
			if word += step * wordsPerBlock; word == end {
				v.entries = entries
				return
			}
		}
		for pending[word] != 0 {
			bit := bits.TrailingZeros64(pending[word])
			if descending {
				bit = bits.Len64(pending[word]) - 1
			}
			pending[word] &^= 1 << bit
			p := &t.pivots[word<<6+bit]
			value := x[p.index]
			if math.Abs(value) < tolerance.Drop {
				x[p.index] = 0
				continue
			}
			value *= p.inverse
			x[p.index], entries = value, append(entries, sparse.Entry{Index: p.index, Value: value})
			for _, e := range p.lines[line] {
				x[e.Index] -= value * e.Value
				pending.set(int(rank[e.Index]))
			}
		}
	}
	v.entries = entries
}

// transpose fills the rows from the columns. counts is zero before and after.
func (t *triangle) transpose(memory *arena, counts []int) {
	for k := t.first; k < len(t.pivots); k++ {
		for _, e := range t.pivots[k].lines[column] {
			counts[e.Index]++
		}
	}
	for k := t.first; k < len(t.pivots); k++ {
		p := &t.pivots[k]
		p.lines[row], counts[p.index] = memory.take(counts[p.index]), 0
	}
	for k := t.first; k < len(t.pivots); k++ {
		for _, e := range t.pivots[k].lines[column] {
			line := &t.at(e.Index).lines[row]
			*line = append(*line, sparse.Entry{Index: t.pivots[k].index, Value: e.Value})
		}
	}
}

// detach takes the row and the column of p out of the other pivots' lines.
func (t *triangle) detach(p *pivot) {
	for line, entries := range p.lines {
		for _, e := range entries {
			other := &t.at(e.Index).lines[1-line]
			last := len(*other) - 1
			(*other)[find(*other, p.index)], *other = (*other)[last], (*other)[:last]
		}
	}
}

// attach enters the row and the column of p in the other pivots' lines.
func (t *triangle) attach(p *pivot, memory *arena) {
	for line, entries := range p.lines {
		for _, e := range entries {
			memory.push(&t.at(e.Index).lines[1-line], sparse.Entry{Index: p.index, Value: e.Value})
		}
	}
}
