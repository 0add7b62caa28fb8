package nlp

import (
	"math"

	"github.com/pareto-minlp/pareto/internal/sparse"
)

const (
	// sameValue is the relative distance at which two bounds fix a variable.
	sameValue = 1e-9
	// interiorShare is how far into its scaled range a variable starts.
	interiorShare = 0.01
	// widestScale limits a variable's scale relative to its starting value, since loose bounds say nothing.
	widestScale = 100
)

// presolve removes what fixing the integers leaves without an interior: fixed
// variables, and rows with at most one variable left.
type presolve struct {
	lower, upper []float64
	term         []int // 1 + the term that each variable is the Aux of, or 0
	dropped      []bool

	kept  []int // the variables of the reduced problem
	place []int // of each variable in kept, or of each Aux in the curves
	scale []float64
}

// run tightens the bounds, and moves x within them. It returns false if they cross.
func (ps *presolve) run(p *Problem, x []float64) bool {
	ps.lower, ps.upper = append(ps.lower[:0], p.Lower...), append(ps.upper[:0], p.Upper...)
	ps.term, ps.dropped = resized(ps.term, len(x)), resized(ps.dropped, len(p.Rows))
	for k, term := range p.Terms {
		ps.term[term.Aux] = k + 1
		ps.lower[term.Aux], ps.upper[term.Aux] = math.Inf(-1), math.Inf(1)
	}
	for changed := true; changed; {
		changed = false
		for _, term := range p.Terms {
			if ps.fixed(term.Arg) && !ps.fixed(term.Aux) {
				value := term.Function.Value(ps.lower[term.Arg])
				if !finite(value) {
					return false
				}
				ps.lower[term.Aux], ps.upper[term.Aux] = value, value
			}
		}
		for i := range p.Rows {
			if ps.dropped[i] {
				continue
			}
			fixes, feasible := ps.absorb(i, &p.Rows[i])
			if !feasible {
				return false
			}
			changed = changed || fixes
		}
	}
	for j := range x {
		x[j] = min(max(x[j], ps.lower[j]), ps.upper[j])
	}
	return true
}

func (ps *presolve) fixed(j int) bool { return ps.lower[j] == ps.upper[j] }

// absorb drops row i if it is redundant or a bound. It reports whether that fixed a variable.
func (ps *presolve) absorb(i int, row *sparse.Row) (fixes, feasible bool) {
	var last sparse.Entry
	constant, size, least, most, unfixed := 0.0, 1.0, 0.0, 0.0, 0
	for _, e := range row.Entries {
		low, high := e.Value*ps.lower[e.Index], e.Value*ps.upper[e.Index]
		if low == high {
			constant += low
			size += math.Abs(low)
			continue
		}
		if low > high {
			low, high = high, low
		}
		least, most, last = least+low, most+high, e
		unfixed++
	}
	lower, upper := row.Lower-constant, row.Upper-constant
	if least > upper+sameValue*size || most < lower-sameValue*size {
		return false, false
	}
	ps.dropped[i] = unfixed == 0 || least >= lower && most <= upper
	j := last.Index
	if ps.dropped[i] || unfixed > 1 || ps.term[j] > 0 {
		return false, true
	}
	ps.dropped[i] = true
	if lower, upper = lower/last.Value, upper/last.Value; last.Value < 0 {
		lower, upper = upper, lower
	}
	lower = min(max(lower, ps.lower[j]), ps.upper[j])
	upper = max(min(upper, ps.upper[j]), lower)
	if finite(lower) && upper-lower <= sameValue*math.Abs(lower) {
		upper = lower
	}
	ps.lower[j], ps.upper[j] = lower, upper
	return lower == upper, true
}

// reduce writes the problem that is left to r, scaled so that variables and gradients are near 1.
func (ps *presolve) reduce(p *Problem, x []float64, r *reduced) {
	ps.kept, ps.place, ps.scale = ps.kept[:0], resized(ps.place, len(x)), resized(ps.scale, len(x))
	r.lower, r.upper, r.start = r.lower[:0], r.upper[:0], r.start[:0]
	for j, value := range x {
		if ps.fixed(j) || ps.term[j] > 0 {
			continue
		}
		// A power of two, so that a scaled bound is exactly the bound again.
		scale := max(1, math.Abs(value))
		if span := ps.upper[j] - ps.lower[j]; span < widestScale*scale {
			scale = span
		}
		_, exponent := math.Frexp(scale)
		scale = math.Ldexp(1, exponent-1)
		lower, upper := ps.lower[j]/scale, ps.upper[j]/scale
		ps.place[j], ps.scale[j] = len(ps.kept), scale
		ps.kept = append(ps.kept, j)
		r.lower, r.upper = append(r.lower, lower), append(r.upper, upper)
		r.start = append(r.start, min(max(value/scale, lower+interiorShare), upper-interiorShare))
	}
	r.curves = r.curves[:0]
	for _, term := range p.Terms {
		if !ps.fixed(term.Arg) {
			c := curve{function: term.Function, variable: ps.place[term.Arg], scale: ps.scale[term.Arg]}
			c.evaluate(r.start[c.variable])
			ps.place[term.Aux] = len(r.curves)
			r.curves = append(r.curves, c)
		}
	}
	r.rows, r.entries = r.rows[:0], r.entries[:0]
	for i, row := range p.Rows {
		if !ps.dropped[i] && (finite(row.Lower) || finite(row.Upper)) {
			ps.addRow(row, r)
		}
	}
	ps.addRow(sparse.Row{Entries: p.Costs}, r)
}

func (ps *presolve) addRow(row sparse.Row, r *reduced) {
	start, constant, steepest := len(r.entries), 0.0, 0.0
	for _, e := range row.Entries {
		c := coefficient{variable: ps.place[e.Index], curve: -1, value: e.Value * ps.scale[e.Index]}
		size := math.Abs(c.value)
		if ps.fixed(e.Index) {
			constant += e.Value * ps.lower[e.Index]
			continue
		}
		if ps.term[e.Index] > 0 {
			curve := &r.curves[c.variable]
			c = coefficient{variable: curve.variable, curve: c.variable, value: e.Value}
			// The bend stands in for a slope that happens to vanish at the start.
			size = math.Abs(e.Value) * max(math.Abs(curve.slope), interiorShare*curve.bend)
		}
		steepest = max(steepest, size)
		r.entries = append(r.entries, c)
	}
	if steepest == 0 {
		steepest = 1
	}
	for k := start; k < len(r.entries); k++ {
		r.entries[k].value /= steepest
	}
	r.rows = append(r.rows, reducedRow{start, len(r.entries), (row.Lower - constant) / steepest, (row.Upper - constant) / steepest})
}
