package cutting

import (
	"math"

	"github.com/pareto-minlp/pareto/internal/engine/sparse"
	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
)

// knapsack is the sum of weight*distance <= capacity over its items.
type knapsack struct {
	items    []item
	capacity float64
	// size is that of the terms of the capacity.
	size float64
}

// item is the distance sign*(x - origin) of a variable from one of its bounds.
type item struct {
	variable     int
	sign         float64
	origin       link
	weight       float64
	value, width float64 // the distance at the solution, and its largest value
	integer      bool
}

// flip measures an integer item from its other bound.
func (k *knapsack) flip(i int) {
	it := &k.items[i]
	k.capacity -= it.weight * it.width
	it.origin.intercept += it.sign * it.width
	it.sign, it.weight, it.value = -it.sign, -it.weight, it.width-it.value
}

// readLink records a row that bounds a continuous variable by a binary, if that is its nearest such bound.
func (s *Separator) readLink(row sparse.Row) {
	if len(row.Entries) != 2 {
		return
	}
	x, z := row.Entries[0], row.Entries[1]
	if s.Integer[x.Index] {
		x, z = z, x
	}
	if s.Integer[x.Index] || !s.Integer[z.Index] || s.Lower[z.Index] != 0 || s.Upper[z.Index] != 1 {
		return
	}
	v := &s.variables[x.Index]
	for side, limit := range [2]float64{row.Lower, row.Upper} {
		l, known, sign := link{z.Index, limit / x.Value, -z.Value / x.Value}, &v.below, 1.0
		if (side == 1) == (x.Value > 0) {
			known, sign = &v.above, -1
		}
		if !math.IsInf(limit, 0) && (known.slope == 0 || sign*s.at(l) > sign*s.at(*known)) {
			*known = l
		}
	}
}

func (s *Separator) at(l link) float64 { return l.intercept + l.slope*s.X[l.binary] }

// nearest returns variable j as its distance from the nearest bound, which is
// infinite if it has none. Of two equally near it takes the one that gives the
// coefficient a positive weight, since such an item can be dropped.
func (s *Separator) nearest(j int, coefficient float64) item {
	v := &s.variables[j]
	best := item{value: math.Inf(1)}
	first := math.Copysign(1, coefficient)
	for _, sign := range [2]float64{first, -first} {
		origin, variableBound := link{intercept: v.lower}, v.below
		if sign < 0 {
			origin, variableBound = link{intercept: v.upper}, v.above
		}
		width := v.upper - v.lower
		if variableBound.slope != 0 && sign*s.at(variableBound) >= sign*origin.intercept-tolerance.Bound {
			origin, width = variableBound, math.Inf(1)
		}
		if distance := max(sign*(v.value-s.at(origin)), 0); distance < best.value-tolerance.Bound {
			best = item{j, sign, origin, sign * coefficient, distance, width, v.integer}
		}
	}
	return best
}

// knapsack rewrites sign*equation <= 0, without the continuous items that have positive weights.
func (s *Separator) knapsack(equation sparse.Vector, sign float64) (k knapsack, ok bool) {
	shift := func(coefficient float64, it item) {
		k.capacity -= coefficient * it.origin.intercept
		k.size += math.Abs(coefficient * it.origin.intercept)
	}
	for _, e := range equation {
		a, v := sign*e.Value, &s.variables[e.Index]
		switch {
		case v.lower == v.upper:
			shift(a, item{origin: link{intercept: v.lower}})
		case v.integer:
			s.sum.add(e.Index, a)
		default:
			it := s.nearest(e.Index, a)
			if math.IsInf(it.value, 1) {
				s.sum.take()
				return k, false
			}
			shift(a, it)
			if s.sum.add(it.origin.binary, a*it.origin.slope); it.weight < 0 {
				k.items = append(k.items, it)
			}
		}
	}
	for _, e := range s.sum.take() {
		it := s.nearest(e.Index, e.Value)
		if math.IsInf(it.value, 1) {
			return k, false
		}
		shift(e.Value, it)
		k.items, ok = append(k.items, it), ok || it.value > tolerance.Integrality
	}
	return k, ok
}

// restore writes a knapsack row in the variables of the problem.
func (s *Separator) restore(k knapsack) sparse.Row {
	limit, size := k.capacity, k.size+math.Abs(k.capacity)
	for _, it := range k.items {
		a := it.sign * it.weight
		limit, size = limit+a*it.origin.intercept, size+math.Abs(a*it.origin.intercept)
		s.sum.add(it.origin.binary, -a*it.origin.slope)
		if it.variable < len(s.X) {
			s.sum.add(it.variable, a)
			continue
		}
		for _, e := range s.Rows[it.variable-len(s.X)].Entries {
			s.sum.add(e.Index, a*e.Value)
		}
	}
	return sparse.Row{Entries: s.sum.take(), Lower: math.Inf(-1), Upper: limit + tolerance.CutSafety*size}
}
