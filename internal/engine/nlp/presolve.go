package nlp

import (
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/engine/sparse"
	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
	"github.com/pareto-minlp/pareto/internal/expr"
)

// presolve removes what fixing the integers leaves without an interior: fixed
// variables, and rows with at most one variable left.
type presolve struct {
	lower, upper []float64
	auxiliary    []bool // the variable is the Aux of a term or a quadratic
	held         []bool // it is fixed only because it is not in the working set
	dropped      []bool
	keepRows     bool // that could be bounds

	kept  []int // the variables of the reduced problem
	place []int // of each variable in kept, or of each Aux in the functions
	scale []float64
}

// run tightens the bounds, fixes the variables to hold, and moves x within the
// bounds. It returns false if they cross.
func (ps *presolve) run(p *Problem, x []float64, hold []bool) bool {
	ps.lower, ps.upper = append(ps.lower[:0], p.Lower...), append(ps.upper[:0], p.Upper...)
	ps.auxiliary, ps.held, ps.dropped = resized(ps.auxiliary, len(x)), resized(ps.held, len(x)), resized(ps.dropped, len(p.Rows))
	for _, term := range p.Terms {
		ps.free(term.Aux)
	}
	for _, q := range p.Quadratics {
		ps.free(q.Aux)
	}
	if !ps.propagate(p) {
		return false
	}
	for j, wanted := range hold {
		if wanted && !ps.fixed(j) && (x[j] <= ps.lower[j] && ps.lower[j] == p.Lower[j] || x[j] >= ps.upper[j] && ps.upper[j] == p.Upper[j]) {
			x[j] = min(max(x[j], ps.lower[j]), ps.upper[j])
			ps.held[j], ps.lower[j], ps.upper[j] = true, x[j], x[j]
		}
	}
	// The rows stay as they are from here on, since their duals price what is held.
	if !ps.fixFunctions(p) {
		return false
	}
	for j := range x {
		x[j] = min(max(x[j], ps.lower[j]), ps.upper[j])
	}
	return true
}

func (ps *presolve) free(aux int) {
	ps.auxiliary[aux], ps.lower[aux], ps.upper[aux] = true, math.Inf(-1), math.Inf(1)
}

func (ps *presolve) propagate(p *Problem) bool {
	for changed := true; changed; {
		changed = false
		if !ps.fixFunctions(p) {
			return false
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
	return true
}

// fixFunctions fixes the functions of fixed variables. It returns false if one is undefined.
func (ps *presolve) fixFunctions(p *Problem) bool {
	for _, term := range p.Terms {
		if !ps.fixed(term.Aux) && term.Product && term.Over != None && ps.vanishes(term) {
			ps.lower[term.Aux], ps.upper[term.Aux] = 0, 0
		}
		if !ps.fixed(term.Aux) && ps.fixed(term.Arg) && (term.Over == None || ps.fixed(term.Over)) {
			value := term.value(ps.lower)
			if !expr.Finite(value) {
				return false
			}
			ps.lower[term.Aux], ps.upper[term.Aux] = value, value
		}
	}
	for _, q := range p.Quadratics {
		if !ps.fixed(q.Aux) && !slices.ContainsFunc(q.Args, func(j int) bool { return !ps.fixed(j) }) {
			value := q.value(ps.lower)
			ps.lower[q.Aux], ps.upper[q.Aux] = value, value
		}
	}
	return true
}

// vanishes reports whether a factor of a product is fixed at zero.
func (ps *presolve) vanishes(term Term) bool {
	return term.Factor == nil && ps.fixed(term.Over) && ps.lower[term.Over] == 0 || ps.fixed(term.Arg) && term.Function.Value(ps.lower[term.Arg]) == 0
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
	if least > upper+tolerance.Bound*size || most < lower-tolerance.Bound*size {
		return false, false
	}
	ps.dropped[i] = unfixed == 0 || least >= lower && most <= upper
	j := last.Index
	if ps.dropped[i] || unfixed > 1 || ps.auxiliary[j] || ps.keepRows {
		return false, true
	}
	ps.dropped[i] = true
	if lower, upper = lower/last.Value, upper/last.Value; last.Value < 0 {
		lower, upper = upper, lower
	}
	lower = min(max(lower, ps.lower[j]), ps.upper[j])
	upper = max(min(upper, ps.upper[j]), lower)
	if expr.Finite(lower) && upper-lower <= tolerance.Bound*math.Abs(lower) {
		upper = lower
	}
	ps.lower[j], ps.upper[j] = lower, upper
	return lower == upper, true
}
