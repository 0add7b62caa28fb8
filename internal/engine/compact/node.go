package compact

import (
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/engine/sparse"
)

// outside is the place of a column that is not basic, and of a row that is not tight.
const outside = -1

// node is a box with a basis of its relaxation. Its variables are the n columns, and then the activity of each row.
type node struct {
	*matrix
	n    int
	free int // columns, without that of the goal

	// By variable. move is the direction in which a nonbasic one can leave its bound, and zero for a basic or fixed one.
	// weight is the squared length of a basic one's row of the inverse.
	lower, upper, value, reducedCost, move, weight []float64
	// By row: the range of its activity in the box.
	least, most []float64
	numbers     []float64 // holds all of the above

	// The basic columns begin with the goal's. As many rows are tight, which means that their activities are not basic.
	basic, tight []int
	place        []int32 // by variable, in one of those two lists
	// inverse[w][b] is the rate at which basic[b] moves with the activity of tight[w].
	inverse [][]float64

	own matrix // the memory for shrinking
	*workspace
}

// workspace is shared by the nodes of a tree.
type workspace struct {
	pending []int // rows to propagate
	queued  []bool
	// The rates of the leaving variable by tight row and by column, and those of the basic columns.
	byRow, byColumn, change []float64
	ray                     sparse.Entry // the leaving variable of a Farkas ray, with its multiplier
	work                    int          // the entries that have been visited

	overlap             []float64
	byActivity          [][2]float64
	entries             sparse.Vector
	breakpoints         []breakpoint
	renumbered, lengths []int
}

// resize makes room for n columns and m rows.
func (s *node) resize(n, m int) {
	size := 6*(n+m) + 2*m
	s.n, s.numbers, s.place = n, resized(s.numbers, size), resized(s.place, n+m)
	rest := s.numbers
	for _, list := range [...]*[]float64{&s.lower, &s.upper, &s.value, &s.reducedCost, &s.move, &s.weight} {
		*list, rest = rest[:n+m:n+m], rest[n+m:]
	}
	s.least, s.most = rest[:m:m], rest[m:]
}

// resized keeps the memory of a list, and what that holds.
func resized[T float64 | int | int32 | breakpoint | [2]float64 | []float64](list []T, length int) []T {
	return slices.Grow(list[:cap(list)], max(length-cap(list), 0))[:length]
}

func (s *node) copyFrom(parent *node) {
	s.matrix, s.free = parent.matrix, parent.free
	s.resize(parent.n, len(parent.least))
	copy(s.numbers, parent.numbers)
	copy(s.place, parent.place)
	s.basic, s.tight = append(s.basic[:0], parent.basic...), append(s.tight[:0], parent.tight...)
	s.copyInverse(parent)
}

func (s *node) copyInverse(parent *node) {
	s.inverse = resized(s.inverse, len(parent.inverse))
	for w, rates := range parent.inverse {
		s.inverse[w] = append(s.inverse[w][:0], rates...)
	}
	s.work += (len(s.numbers) + len(s.basic)*len(s.basic)) / denseSpeed
}

// start makes s the root for a box of the form. Only the goal is basic, and the first objective's row is tight.
func (s *node) start(whole *matrix, rows []sparse.Row, lower, upper []float64) {
	s.matrix, s.free = whole, 0
	s.resize(len(whole.columns), len(rows))
	clear(s.numbers)
	for v := range s.place {
		s.place[v], s.weight[v] = outside, 1
	}
	for i, row := range rows {
		s.lower[s.n+i], s.upper[s.n+i] = row.Lower, row.Upper
	}
	dual := 1 / whole.columns[goalColumn][0].Value
	for j := goalColumn + 1; j < s.n; j++ {
		low, high := lower[j-1], upper[j-1]
		if s.lower[j], s.upper[j] = low, high; low == 0 && high == 0 {
			continue
		}
		s.reducedCost[j] = -dual * s.columns[j].At(0)
		for _, e := range s.columns[j] {
			s.least[e.Index] += min(e.Value*low, e.Value*high)
			s.most[e.Index] += max(e.Value*low, e.Value*high)
		}
		if low < high {
			s.free, s.move[j] = s.free+1, math.Copysign(1, s.reducedCost[j])
		}
		s.shift(j, s.bound(j))
	}
	s.lower[goalColumn], s.upper[goalColumn] = math.Inf(-1), math.Inf(1)
	s.basic, s.tight, s.inverse = append(s.basic[:0], goalColumn), append(s.tight[:0], 0), [][]float64{{dual}}
	s.place[goalColumn], s.place[s.n], s.move[s.n], s.reducedCost[s.n] = 0, 0, -1, dual
	s.work += s.n
}

// bound returns where a nonbasic variable belongs.
func (s *node) bound(v int) float64 {
	if s.move[v] < 0 {
		return s.upper[v]
	}
	return s.lower[v]
}

// shift moves a column, and the activities with it.
func (s *node) shift(j int, amount float64) {
	s.value[j] += amount
	s.columns[j].AddTo(s.value[s.n:], amount)
	s.work += len(s.columns[j])
}

func (s *node) fixed(v int) bool { return s.lower[v] == s.upper[v] }
