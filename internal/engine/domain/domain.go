// Package domain keeps the bounds of variables in a search tree: it tightens
// them by what linear rows imply, and undoes that on backtracking.
package domain

import (
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/engine/sparse"
	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
	"github.com/pareto-minlp/pareto/internal/expr"
)

const (
	// widenings is how many such errors may lie between bounds that stand for zero.
	widenings = 3
	// leastGain is the share of its range that a continuous variable must lose
	// for a new bound to count. It ends chains of ever smaller steps.
	leastGain = 0.05
	// visitsPerRow limits one propagation, which need not end for unbounded integers.
	visitsPerRow = 20
	// mostOutwardSteps limits how often one propagation moves a bound towards a missing one.
	// Rows that contradict each other could otherwise push it out until nothing else counts beside it.
	mostOutwardSteps = 8
)

// Change gives a variable the bounds Lower and Upper.
type Change struct {
	Variable     int
	Lower, Upper float64
}

// Domain is a box that shrinks and grows back.
type Domain struct {
	// Lower and Upper are the current bounds. Only the methods may modify them.
	Lower, Upper []float64

	integer []bool
	rows    []sparse.Row
	sums    []Sum // by row
	columns []sparse.Vector
	// leastSize is the size of each row's terms that tolerances refer to even when
	// the bounds are near zero, since those may carry errors from other rows.
	leastSize []float64
	trail     []Change // the bounds that each change replaced
	shortened []*Sum   // in the order in which they gained a level
	pending   []int    // rows to look at
	queued    []bool
	work      int
	outward   map[int]int // the steps of this propagation, by variable
}

// New returns the given box, with every row waiting for Propagate.
// It copies the bounds and keeps the rest.
func New(lower, upper []float64, integer []bool, rows []sparse.Row) *Domain {
	d := &Domain{
		Lower: slices.Clone(lower), Upper: slices.Clone(upper),
		integer: integer, rows: rows, columns: sparse.Columns(rows, len(lower)),
		queued: make([]bool, len(rows)), outward: map[int]int{},
	}
	for i, row := range rows {
		size := 0.0
		for _, e := range row.Entries {
			size += math.Abs(e.Value) * min(1, max(-lower[e.Index], upper[e.Index]))
		}
		d.leastSize, d.sums = append(d.leastSize, size), append(d.sums, NewSum(row.Entries))
		d.enqueue(i)
	}
	return d
}

// Fixed reports whether the bounds of j coincide.
func (d *Domain) Fixed(j int) bool { return d.Lower[j] == d.Upper[j] }

// Work counts the entries of rows and columns that have been visited.
func (d *Domain) Work() int { return d.work }

// Trail lists the changes so far, each with the bounds that it replaced.
// Its length is a mark for Undo.
func (d *Domain) Trail() []Change { return d.trail }

// Undo takes back all but the first mark changes.
func (d *Domain) Undo(mark int) {
	for _, old := range slices.Backward(d.trail[mark:]) {
		d.Lower[old.Variable], d.Upper[old.Variable] = old.Lower, old.Upper
	}
	for last := len(d.shortened) - 1; last >= 0 && d.shortened[last].terms().mark > mark; last-- {
		s := d.shortened[last]
		s.levels, d.shortened = s.levels[:len(s.levels)-1], d.shortened[:last]
	}
	d.trail = d.trail[:mark]
	d.dropPending(0)
}

// Narrow intersects a variable's bounds with those of c. If nothing would be
// left, it changes nothing and returns false.
func (d *Domain) Narrow(c Change) bool {
	j := c.Variable
	lower, upper := d.Lower[j], d.Upper[j]
	if c.Lower > upper || c.Upper < lower {
		return false
	}
	raised, lowered := c.Lower > lower, c.Upper < upper
	if !raised && !lowered {
		return true
	}
	d.trail = append(d.trail, Change{j, lower, upper})
	if raised {
		d.Lower[j] = c.Lower
	}
	if lowered {
		d.Upper[j] = c.Upper
	}
	d.work += len(d.columns[j])
	for _, e := range d.columns[j] {
		if d.queued[e.Index] {
			continue
		}
		leastRose, mostFell := raised, lowered
		if e.Value < 0 {
			leastRose, mostFell = lowered, raised
		}
		if row := &d.rows[e.Index]; leastRose && row.Upper < math.MaxFloat64 || mostFell && row.Lower > -math.MaxFloat64 {
			d.enqueue(e.Index)
		}
	}
	return true
}

// Confine is Narrow for bounds that were derived, and so carry rounding errors.
// It skips a change that gains little.
func (d *Domain) Confine(j int, lower, upper float64) bool {
	if lower <= d.Lower[j] && upper >= d.Upper[j] {
		return true
	}
	if d.integer[j] {
		return math.Ceil(lower-tolerance.Integrality) <= math.Floor(upper+tolerance.Integrality) &&
			d.Narrow(Change{j, math.Ceil(lower - tolerance.Integrality), math.Floor(upper + tolerance.Integrality)})
	}
	c := Change{j, max(lower, d.Lower[j]), min(upper, d.Upper[j])}
	if c.Lower > c.Upper {
		touch := min(c.Lower, d.Upper[j])
		return c.Lower-c.Upper <= tolerance.Propagation*(1+math.Abs(touch)) && d.Narrow(Change{j, touch, touch})
	}
	if c.Lower > math.MaxFloat64 || c.Upper < -math.MaxFloat64 || d.Upper[j]-d.Lower[j] < tolerance.Propagation*math.Abs(c.Lower) {
		return true
	}
	return !d.gains(c) || d.Narrow(c)
}

func (d *Domain) enqueue(i int) {
	d.queued[i] = true
	d.pending = append(d.pending, i)
}

func (d *Domain) dropPending(from int) {
	for _, i := range d.pending[from:] {
		d.queued[i] = false
	}
	d.pending = d.pending[:0]
}

// Propagate tightens bounds until the rows imply nothing new. It returns false
// if some row cannot be satisfied.
func (d *Domain) Propagate() bool {
	feasible, next := true, 0
	clear(d.outward)
	for ; feasible && next < min(len(d.pending), visitsPerRow*len(d.rows)); next++ {
		i := d.pending[next]
		d.queued[i] = false
		row := &d.rows[i]
		feasible = d.propagateSide(&d.sums[i], 1, row.Upper, d.leastSize[i]) && d.propagateSide(&d.sums[i], -1, -row.Lower, d.leastSize[i])
	}
	d.dropPending(next)
	return feasible
}

// Impose draws, once, the conclusions of sum <= limit, whose terms have at
// least the given size. It returns false if that cannot hold. Propagate should follow.
func (d *Domain) Impose(sum *Sum, limit, leastSize float64) bool {
	return d.propagateSide(sum, 1, limit, leastSize)
}

// propagateSide draws the conclusions of sign*sum <= limit.
func (d *Domain) propagateSide(sum *Sum, sign, limit, leastSize float64) bool {
	if limit > math.MaxFloat64 {
		return true
	}
	t := sum.terms()
	entries, fixed := t.free, 0
	d.work += len(entries)
	least, size, widest, unbounded := sign*t.fixed, t.size+leastSize+math.Abs(limit), 0.0, -1
	lower, upper := d.Lower, d.Upper[:len(d.Lower)]
	for k, e := range entries {
		a := sign * e.Value
		low, high := a*lower[e.Index], a*upper[e.Index]
		if a < 0 {
			low, high = high, low
		}
		if low < -math.MaxFloat64 {
			if unbounded >= 0 {
				return true
			}
			unbounded = k
			continue
		}
		least += low
		size += math.Abs(low)
		if high-low > widest {
			widest = high - low
		} else if high == low {
			fixed++
		}
	}
	if len(entries) >= longSum && 2*fixed > len(entries) {
		d.shorten(sum)
	}
	room := limit - least
	switch {
	case unbounded >= 0:
		e := entries[unbounded]
		return d.limit(e.Index, sign*e.Value, room, size)
	case room < -tolerance.Propagation*size:
		return false
	case room >= widest:
		return true
	}
	room = max(room, 0)
	for _, e := range entries {
		j, a := e.Index, sign*e.Value
		if math.Abs(a)*(upper[j]-lower[j]) > room && !d.limit(j, a, room+min(a*lower[j], a*upper[j]), size) {
			return false
		}
	}
	return true
}

// limit imposes a*x_j <= b, if that gains enough. b comes from a sum of terms of the given size.
func (d *Domain) limit(j int, a, b, size float64) bool {
	c, bound, slack := Change{j, d.Lower[j], d.Upper[j]}, b/a, tolerance.Propagation*size/math.Abs(a)
	if a < 0 && math.IsInf(c.Upper, 1) && bound > max(c.Lower, 0) || a > 0 && math.IsInf(c.Lower, -1) && bound < min(c.Upper, 0) {
		if d.outward[j]++; d.outward[j] > mostOutwardSteps {
			return true
		}
	}
	if d.integer[j] {
		if a > 0 {
			c.Upper = math.Floor(bound + slack + tolerance.Integrality)
		} else {
			c.Lower = math.Ceil(bound - slack - tolerance.Integrality)
		}
		return d.Narrow(c)
	}
	if d.Upper[j]-d.Lower[j] < slack {
		return true // this row cannot tell the variable's values apart, but another may
	}
	// A bound that reaches the other one fixes the variable. One that only comes close must not:
	// the other may have been widened for rounding, and then the true value lies between them.
	noise := tolerance.SumRoundoff * size / math.Abs(a)
	if a > 0 {
		if c.Upper = bound + noise; bound <= c.Lower && bound > c.Lower-slack {
			c.Upper = c.Lower
		}
	} else if c.Lower = bound - noise; bound >= c.Upper && bound < c.Upper+slack {
		c.Lower = c.Upper
	}
	// Bounds that are only rounding errors around zero mean that the variable is off.
	width, blur := c.Upper-c.Lower, widenings*noise
	if 0 <= width && width < blur && math.Abs(c.Lower) <= blur && d.Lower[j] <= 0 && d.Upper[j] >= 0 {
		c.Lower, c.Upper = 0, 0
	}
	return c.Lower < c.Upper && !d.gains(c) || d.Narrow(c)
}

// gains reports whether c is much tighter than the current bounds.
func (d *Domain) gains(c Change) bool {
	lower, upper := d.Lower[c.Variable], d.Upper[c.Variable]
	span := upper - lower
	if span > math.MaxFloat64 {
		span = math.Abs(c.Lower)
		if c.Upper != upper {
			span = math.Abs(c.Upper)
		}
	}
	// A range that loses zero may lose a pole with it.
	return lower <= 0 && c.Lower > tolerance.Feasibility*span || upper >= 0 && c.Upper < -tolerance.Feasibility*span ||
		c.Lower > lower+leastGain*span || c.Upper < upper-leastGain*span
}

// Range returns the current bounds of j.
func (d *Domain) Range(j int) expr.Interval {
	return expr.Interval{Lower: d.Lower[j], Upper: d.Upper[j]}
}
