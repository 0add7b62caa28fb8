package nlp

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
)

const mostRefinements = 3

// An iteration takes perUnknown units of effort for each unknown, and one for flopsPerUnit operations of the factorization.
const perUnknown, flopsPerUnit = 20, 8

// kkt is the symmetric Newton system with its sparse LDL' factors. Unknowns
// 0..primal-1 have positive pivots and the rest negative ones.
type kkt struct {
	primal   int
	diagonal []float64 // by unknown
	values   []float64 // of the entries off the diagonal
	slot     []int     // in values, of each coefficient of the problem and then each coupling
	vector   []float64 // the right side and then the solution, by unknown

	ordering ordering
	// effort sums up cost, which is that of an iteration with the present pattern.
	effort, cost int
	// Everything below is in pivot order. The matrix is stored by row, left of the diagonal.
	rowStart, column []int
	// L is stored by column; pattern lists the columns of each of its rows in an order fit for elimination.
	lowerStart, lowerRow  []int
	lower, inversePivot   []float64
	patternStart, pattern []int

	parent, mark, next      []int
	work, right, correction []float64
}

// analyze orders the unknowns and finds the pattern of the factors. It returns false if those would cost too much.
func (k *kkt) analyze(r *reduced) bool {
	constraints := r.rows[:len(r.rows)-1]
	k.primal = len(r.start)
	size := k.primal + len(constraints)
	for _, v := range []*[]float64{&k.diagonal, &k.vector, &k.inversePivot, &k.work, &k.right, &k.correction} {
		*v = resized(*v, size)
	}
	eachEntry := func(visit func(at, a, b int)) {
		for i, row := range constraints {
			for at := row.start; at < row.end; at++ {
				visit(at, r.entries[at].variable, k.primal+i)
			}
		}
		for at, c := range r.couplings {
			if a, b := r.curves[c.a].variable, r.curves[c.b].variable; a != b {
				visit(len(r.entries)+at, a, b)
			}
		}
	}
	k.ordering.reset(size)
	eachEntry(func(_, a, b int) { k.ordering.connect(a, b) })
	if k.effort += perUnknown * size; !k.ordering.minimumDegree(r.mostCost) {
		k.effort += r.mostCost
		return false
	}

	rank := k.ordering.rank
	k.rowStart, k.slot = resized(k.rowStart, size+1), resized(k.slot, len(r.entries)+len(r.couplings))
	eachEntry(func(_, a, b int) { k.rowStart[max(rank[a], rank[b])+1]++ })
	accumulate(k.rowStart)
	for at := range k.slot {
		k.slot[at] = None
	}
	k.column, k.values = resized(k.column, k.rowStart[size]), resized(k.values, k.rowStart[size])
	k.next = append(k.next[:0], k.rowStart...)
	eachEntry(func(at, a, b int) {
		i := max(rank[a], rank[b])
		k.slot[at], k.column[k.next[i]] = k.next[i], min(rank[a], rank[b])
		k.next[i]++
	})
	k.findPattern(size)
	return k.cost <= r.mostCost
}

func accumulate(counts []int) {
	for i := 1; i < len(counts); i++ {
		counts[i] += counts[i-1]
	}
}

// findPattern finds the nonzeros of each row of L by climbing the elimination
// tree from the nonzeros of the matrix (Liu 1990).
func (k *kkt) findPattern(size int) {
	k.parent, k.mark = resized(k.parent, size), resized(k.mark, size)
	k.lowerStart, k.patternStart, k.pattern = resized(k.lowerStart, size+1), resized(k.patternStart, size+1), k.pattern[:0]
	for i := range size {
		k.parent[i], k.mark[i] = -1, i
		for _, j := range k.column[k.rowStart[i]:k.rowStart[i+1]] {
			for ; k.mark[j] != i; j = k.parent[j] {
				if k.parent[j] < 0 {
					k.parent[j] = i
				}
				k.mark[j] = i
				k.pattern = append(k.pattern, j)
				k.lowerStart[j+1]++
			}
		}
		k.patternStart[i+1] = len(k.pattern)
		slices.Sort(k.pattern[k.patternStart[i]:])
	}
	const overhead = 300
	k.cost = overhead + perUnknown*size + len(k.pattern)
	for _, length := range k.lowerStart {
		k.cost += length * length / flopsPerUnit
	}
	accumulate(k.lowerStart)
	k.lowerRow, k.lower = resized(k.lowerRow, len(k.pattern)), resized(k.lower, len(k.pattern))
}

// factor computes L and D row by row. If the system is known to be quasi-definite it
// forces the signs of the pivots. It reports whether as many are positive as such a system has.
func (k *kkt) factor(definite bool) bool {
	positive := 0
	k.effort += k.cost
	next, row := append(k.next[:0], k.lowerStart...), k.work
	clear(row)
	for i, unknown := range k.ordering.order {
		sign := 1.0
		if unknown >= k.primal {
			sign = -1
		}
		pivot := k.diagonal[unknown] + sign*tolerance.Regularization
		for at := k.rowStart[i]; at < k.rowStart[i+1]; at++ {
			row[k.column[at]] += k.values[at]
		}
		for _, j := range k.pattern[k.patternStart[i]:k.patternStart[i+1]] {
			value := row[j]
			row[j] = 0
			for at := k.lowerStart[j]; at < next[j]; at++ {
				row[k.lowerRow[at]] -= k.lower[at] * value
			}
			multiplier := value * k.inversePivot[j]
			pivot -= multiplier * value
			k.lowerRow[next[j]], k.lower[next[j]] = i, multiplier
			next[j]++
		}
		if sign*pivot < tolerance.Regularization && (definite || math.Abs(pivot) < tolerance.Regularization) {
			pivot = sign * max(math.Abs(pivot), tolerance.Regularization) // cancellation has spoilt it
		}
		if k.inversePivot[i] = 1 / pivot; pivot > 0 {
			positive++
		}
	}
	return positive == k.primal
}

// solve overwrites vector with the solution of the system without regularization, or with it if there are no refinements.
func (k *kkt) solve(refinements int) {
	x, residual, size := k.work, k.correction, 0.0
	for i, unknown := range k.ordering.order {
		k.right[i] = k.vector[unknown]
		size += math.Abs(k.right[i])
	}
	copy(x, k.right)
	k.substitute(x)
	for range refinements {
		if k.residual(x, residual) <= tolerance.Refinement*size {
			break
		}
		k.substitute(residual)
		floats.Add(x, residual)
	}
	for i, unknown := range k.ordering.order {
		k.vector[unknown] = x[i]
	}
}

// substitute overwrites x with the solution of L D L' z = x.
func (k *kkt) substitute(x []float64) {
	start, rows, lower := k.lowerStart[:len(x)+1], k.lowerRow, k.lower[:len(k.lowerRow)]
	for j, value := range x {
		for at, end := start[j], start[j+1]; at < end; at++ {
			x[rows[at]] -= lower[at] * value
		}
	}
	for j := len(x) - 1; j >= 0; j-- {
		value := x[j] * k.inversePivot[j]
		for at, end := start[j], start[j+1]; at < end; at++ {
			value -= lower[at] * x[rows[at]]
		}
		x[j] = value
	}
}

// residual writes right - K x to r and returns its 1-norm.
func (k *kkt) residual(x, r []float64) float64 {
	for i, unknown := range k.ordering.order {
		sum := k.right[i] - k.diagonal[unknown]*x[i]
		for at := k.rowStart[i]; at < k.rowStart[i+1]; at++ {
			sum -= k.values[at] * x[k.column[at]]
			r[k.column[at]] -= k.values[at] * x[i]
		}
		r[i] = sum
	}
	return floats.Norm(r, 1)
}
