package simplex

import (
	"math/bits"
	"slices"
)

// fewestIndexed is the number of rows from which it pays to look up the operations that a sparse vector meets.
const fewestIndexed = 2000

// operations are the row operations of a factorization, in order.
type operations struct {
	list []eta
	// latest[i] is the place in uses of the last operation that reads index i, or zero. It is empty for a small basis.
	latest  []int32
	uses    []use
	pending bitset // of operations, and empty between solves
}

// use is an operation that reads some index, and the place of the one before it that does.
type use struct{ operation, earlier int32 }

// reset forgets all operations. The indices of the next ones are below m.
func (o *operations) reset(m int) {
	o.list, o.uses, o.latest = o.list[:0], append(o.uses[:0], use{}), o.latest[:0]
	if m >= fewestIndexed {
		o.latest = slices.Grow(o.latest, m)[:m]
		clear(o.latest)
	}
}

func (o *operations) add(e eta) {
	k := len(o.list)
	if o.list = append(o.list, e); len(o.latest) == 0 {
		return
	}
	if k>>6 == len(o.pending) {
		o.pending = append(o.pending, 0)
	}
	for _, read := range e.entries {
		o.uses = append(o.uses, use{int32(k), o.latest[read.Index]})
		o.latest[read.Index] = int32(len(o.uses) - 1)
	}
}

// apply carries the operations out on v.
func (o *operations) apply(v *vector) {
	if len(o.latest) == 0 || v.density > sparseDensity || len(v.entries) > len(o.list) {
		for k := range o.list {
			o.list[k].subtractFrom(v)
		}
		return
	}
	for _, e := range v.entries {
		o.wake(e.Index, 0)
	}
	for word := range o.pending {
		for ; o.pending[word] != 0; o.pending[word] &= o.pending[word] - 1 {
			if k := word<<6 + bits.TrailingZeros64(o.pending[word]); o.list[k].subtractFrom(v) {
				o.wake(o.list[k].pivot, k+1)
			}
		}
	}
}

// wake makes the operations from the given one on that read an index pending.
func (o *operations) wake(index, from int) {
	for at := o.latest[index]; at > 0 && int(o.uses[at].operation) >= from; at = o.uses[at].earlier {
		o.pending.set(int(o.uses[at].operation))
	}
}

// subtractFrom carries a row operation out, and reports whether that has changed v.
func (e *eta) subtractFrom(v *vector) bool {
	change := e.entries.Dot(v.x)
	if change != 0 {
		v.add(e.pivot, -change)
	}
	return change != 0
}
