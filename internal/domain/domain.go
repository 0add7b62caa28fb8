// Package domain keeps the bounds of variables in a search tree: it tightens
// them by what linear rows imply, and undoes that on backtracking.
package domain

import (
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/sparse"
)

const (
	// rowTolerance widens each row, relative to its terms, so that rounding removes no solution.
	rowTolerance = 1e-9
	// integerTolerance is how close to a whole number a derived bound is taken to be it.
	integerTolerance = 1e-6
	// leastGain is the share of its range that a continuous variable must lose
	// for a new bound to count. It ends chains of ever smaller steps.
	leastGain = 0.05
	// visitsPerRow limits one propagation, which need not end for unbounded integers.
	visitsPerRow = 20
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
	columns []sparse.Vector
	trail   []Change // the bounds that each change replaced
	pending []int    // rows to look at
	queued  []bool
}

// New returns the given box, with every row waiting for Propagate.
// It copies the bounds and keeps the rest.
func New(lower, upper []float64, integer []bool, rows []sparse.Row) *Domain {
	d := &Domain{
		Lower: slices.Clone(lower), Upper: slices.Clone(upper),
		integer: integer, rows: rows, columns: sparse.Columns(rows, len(lower)),
		queued: make([]bool, len(rows)),
	}
	for i := range rows {
		d.enqueue(i)
	}
	return d
}

// Fixed reports whether the bounds of j coincide.
func (d *Domain) Fixed(j int) bool { return d.Lower[j] == d.Upper[j] }

// Trail lists the changes so far, each with the bounds that it replaced.
// Its length is a mark for Undo.
func (d *Domain) Trail() []Change { return d.trail }

// Undo takes back all but the first mark changes.
func (d *Domain) Undo(mark int) {
	for _, old := range slices.Backward(d.trail[mark:]) {
		d.Lower[old.Variable], d.Upper[old.Variable] = old.Lower, old.Upper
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
	for ; feasible && next < min(len(d.pending), visitsPerRow*len(d.rows)); next++ {
		i := d.pending[next]
		d.queued[i] = false
		row := &d.rows[i]
		feasible = d.propagateSide(row.Entries, 1, row.Upper) && d.propagateSide(row.Entries, -1, -row.Lower)
	}
	d.dropPending(next)
	return feasible
}

// propagateSide draws the conclusions of sign*entries.x <= limit.
func (d *Domain) propagateSide(entries sparse.Vector, sign, limit float64) bool {
	if limit > math.MaxFloat64 {
		return true
	}
	least, size, widest, unbounded := 0.0, math.Abs(limit), 0.0, -1
	for k, e := range entries {
		a := sign * e.Value
		low, high := a*d.Lower[e.Index], a*d.Upper[e.Index]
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
		}
	}
	room := limit - least + rowTolerance*size
	switch {
	case unbounded >= 0:
		e := entries[unbounded]
		return d.limit(e.Index, sign*e.Value, room)
	case room < 0:
		return false
	case room >= widest:
		return true
	}
	for _, e := range entries {
		j, a := e.Index, sign*e.Value
		if math.Abs(a)*(d.Upper[j]-d.Lower[j]) > room && !d.limit(j, a, room+min(a*d.Lower[j], a*d.Upper[j])) {
			return false
		}
	}
	return true
}

// limit imposes a*x_j <= b, if that gains enough.
func (d *Domain) limit(j int, a, b float64) bool {
	c := Change{j, d.Lower[j], d.Upper[j]}
	switch bound := b / a; {
	case d.integer[j] && a > 0:
		c.Upper = math.Floor(bound + integerTolerance)
	case d.integer[j]:
		c.Lower = math.Ceil(bound - integerTolerance)
	case a > 0:
		c.Upper = bound
	default:
		c.Lower = bound
	}
	if !d.integer[j] && c.Lower <= c.Upper && !d.gains(c) {
		return true
	}
	return d.Narrow(c)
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
	return c.Lower > lower+leastGain*span || c.Upper < upper-leastGain*span
}
