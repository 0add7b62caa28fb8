package compact

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/pareto-minlp/pareto/internal/engine/sparse"
	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
)

// shrinkFrom makes s a copy of the parent without its fixed columns, and without the rows that the box satisfies by itself.
// It notes the values of those columns in x, by variable of the form.
func (s *node) shrinkFrom(parent *node, x []float64) {
	parent.expelFixed()
	to := resized(s.renumbered, len(parent.place))
	n, m, entries := 0, 0, 0
	for j, column := range parent.columns {
		if to[j] = outside; !parent.fixed(j) || parent.place[j] != outside {
			to[j], n, entries = n, n+1, entries+len(column)
		}
	}
	for i := range parent.least {
		if v := parent.n + i; i < parent.objectives() || parent.place[v] != outside || !parent.redundant(i) {
			to[v], m = n+m, m+1
		} else {
			to[v] = outside
		}
	}
	s.renumbered, s.matrix, s.free = to, &s.own, parent.free
	s.resize(n, m)
	s.takeVariables(parent, to)
	s.takeColumns(parent, to, entries, x)

	s.basic, s.tight = s.basic[:0], s.tight[:0]
	for w, j := range parent.basic {
		s.basic, s.tight = append(s.basic, to[j]), append(s.tight, to[parent.n+parent.tight[w]]-n)
	}
	s.copyInverse(parent)
	s.work += 2*entries + len(to)
}

func (s *node) takeVariables(parent *node, to []int) {
	s.size = s.size[:0]
	for v, u := range to {
		if u == outside {
			continue
		}
		s.lower[u], s.upper[u], s.value[u] = parent.lower[v], parent.upper[v], parent.value[v]
		s.reducedCost[u], s.move[u], s.place[u] = parent.reducedCost[v], parent.move[v], parent.place[v]
		s.weight[u] = parent.weight[v]
		if i := v - parent.n; i >= 0 {
			s.least[u-s.n], s.most[u-s.n], s.size = parent.least[i], parent.most[i], append(s.size, parent.size[i])
		}
	}
}

// takeColumns builds the matrix, and takes the columns that it leaves out off the rows.
func (s *node) takeColumns(parent *node, to []int, entries int, x []float64) {
	m := len(s.least)
	s.storage, s.columns, s.variables = slices.Grow(s.storage[:0], 2*entries), s.columns[:0], s.variables[:0]
	s.constants, s.widest, s.lengths = append(s.constants[:0], parent.constants...), resized(s.widest, m), resized(s.lengths, m)
	clear(s.widest)
	clear(s.lengths)
	rowTo := to[parent.n:]
	for j, column := range parent.columns {
		if to[j] == outside {
			value := parent.lower[j]
			for k := 0; k < len(column) && value != 0; k++ {
				if v := rowTo[column[k].Index]; v != outside {
					s.deduct(v-s.n, column[k].Value*value)
				}
			}
			x[parent.variables[j]] = value
			continue
		}
		first, width := len(s.storage), parent.upper[j]-parent.lower[j]
		for _, e := range column {
			if i := rowTo[e.Index] - s.n; i >= 0 {
				s.storage = append(s.storage, sparse.Entry{Index: i, Value: e.Value})
				if s.lengths[i]++; math.Abs(e.Value)*width > s.widest[i] {
					s.widest[i] = math.Abs(e.Value) * width
				}
			}
		}
		s.columns, s.variables = append(s.columns, s.storage[first:]), append(s.variables, parent.variables[j])
	}
	s.transpose(s.lengths)
}

// deduct takes a constant term out of row i.
func (s *node) deduct(i int, term float64) {
	v := s.n + i
	s.lower[v], s.upper[v], s.value[v] = s.lower[v]-term, s.upper[v]-term, s.value[v]-term
	if s.least[i], s.most[i] = s.least[i]-term, s.most[i]-term; i < s.objectives() {
		s.constants[i] += term
	}
}

// redundant reports whether all of the box satisfies row i.
func (s *node) redundant(i int) bool {
	return s.least[i] >= s.lower[s.n+i]-tolerance.Primal && s.most[i] <= s.upper[s.n+i]+tolerance.Primal
}

// expelFixed pivots the fixed columns out of the basis, as far as it can. The duals stay feasible.
func (s *node) expelFixed() {
	for b := len(s.basic) - 1; b > 0; b-- {
		j := s.basic[b]
		if !s.fixed(j) {
			continue
		}
		s.computePivotRow(j)
		entering := s.ratioTest(1, 0)
		if entering == outside {
			entering = s.ratioTest(-1, 0)
		}
		if entering == outside { // only equalities determine it
			w := floats.MaxIdx(s.byRow)
			if lowest := floats.MinIdx(s.byRow); -s.byRow[lowest] > s.byRow[w] {
				w = lowest
			}
			if entering = s.n + s.tight[w]; math.Abs(s.byRow[w]) < tolerance.DensePivot {
				continue
			}
		}
		s.exchange(j, entering, 0)
	}
}
