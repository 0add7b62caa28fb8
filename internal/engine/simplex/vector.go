package simplex

import (
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/engine/sparse"
	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
)

// vector is a dense vector that knows its nonzeros, so that a sparse one costs no pass over all rows.
type vector struct {
	x []float64
	// entries lists the nonzeros. Before a solve only their indices count, and those may repeat.
	entries sparse.Vector
	// density is the running share of nonzeros after a solve.
	density float64
}

// sparseDensity is the density up to which it pays to follow the nonzeros.
const sparseDensity = 0.2

func (v *vector) resize(m int) {
	v.clear()
	v.x = slices.Grow(v.x[:0], m)[:m]
}

func (v *vector) clear() {
	if v.density > sparseDensity {
		clear(v.x)
	} else {
		for _, e := range v.entries {
			v.x[e.Index] = 0
		}
	}
	v.entries = v.entries[:0]
}

func (v *vector) add(i int, value float64) {
	v.x[i] += value
	v.entries = append(v.entries, sparse.Entry{Index: i})
}

// collect lists the nonzeros anew, from a pass over all of x. It has no branch
// that depends on the values, since none could be predicted.
func (v *vector) collect() {
	entries, count := slices.Grow(v.entries[:0], len(v.x))[:len(v.x)], 0
	for i, value := range v.x {
		bits := math.Float64bits(value)
		kept := (math.Float64bits(tolerance.Drop) - bits&^(1<<63)) >> 63 // 1 if |value| > Drop
		value = math.Float64frombits(bits & -kept)
		v.x[i], entries[count] = value, sparse.Entry{Index: i, Value: value}
		count += int(kept)
	}
	v.entries = entries[:count]
}

func (v *vector) measure() {
	const memory = 0.9
	v.density = memory*v.density + (1-memory)*float64(len(v.entries))/float64(len(v.x))
}

// bitset is a set of small numbers.
type bitset []uint64

func (b bitset) set(i int) { b[i>>6] |= 1 << (i & 63) }

// A bitset is whole blocks of words, which a search for its members can pass at once.
const wordsPerBlock = 8

// emptyBlock reports whether the block of a word has no member.
func (b bitset) emptyBlock(word int) bool {
	w := (*[wordsPerBlock]uint64)(b[word&^(wordsPerBlock-1):])
	return w[0]|w[1]|w[2]|w[3]|w[4]|w[5]|w[6]|w[7] == 0
}

// reset returns an empty set with room for the numbers below n.
func (b bitset) reset(n int) bitset {
	words := n>>6 | (wordsPerBlock - 1) + 1
	b = slices.Grow(b[:0], words)[:words]
	clear(b)
	return b
}

// arena hands out the memory of many short lists that die together.
type arena struct {
	block sparse.Vector
	used  int
}

func (a *arena) reset() { a.used = 0 }

// take returns an empty list with the given capacity.
func (a *arena) take(capacity int) sparse.Vector {
	if a.used+capacity > len(a.block) {
		a.block, a.used = make(sparse.Vector, 2*(len(a.block)+capacity)), 0
	}
	a.used += capacity
	return a.block[a.used-capacity : a.used-capacity : a.used]
}

// push appends to a list, and moves it within the arena if it is full.
func (a *arena) push(list *sparse.Vector, e sparse.Entry) {
	if len(*list) == cap(*list) {
		*list = append(a.take(2*len(*list)+4), *list...)
	}
	*list = append(*list, e)
}
