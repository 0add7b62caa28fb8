package nlp

import (
	"cmp"
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/engine/sparse"
	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
	"github.com/pareto-minlp/pareto/internal/expr"
)

const (
	// interiorShare is how far into its scaled range a variable starts.
	interiorShare = 0.01
	// A warm start of a nonconvex problem has warmMargin and warmGap in place of that and of startingGap.
	warmMargin, warmGap = 1e-3, 1e-4
	typicalIterations   = 30
	// widestScale limits a variable's scale relative to its starting value, since loose bounds say nothing.
	widestScale = 100
)

// reduced is a presolved and scaled problem. Its last row is the objective.
type reduced struct {
	lower, upper, start []float64
	rows                []reducedRow
	entries             []coefficient
	functions           []function
	curves              []curve
	couplings           []coupling
	nonconvex           bool
	// firstGap and firstMargin are startingGap and interiorShare, or less for a warm start.
	firstGap, firstMargin float64
	mostCost              int // of an iteration
}

// reducedRow is lower <= the sum of entries[start:end] <= upper.
// It is a row of the problem divided by size.
type reducedRow struct {
	start, end   int
	lower, upper float64
	source       int
	size         float64
}

// coefficient multiplies a variable, or a curve of that variable.
type coefficient struct {
	variable int
	curve    int // None for the variable itself
	value    float64
}

// reduce writes the problem that is left to r, scaled so that variables and gradients are near 1.
func (ps *presolve) reduce(p *Problem, x []float64, r *reduced) {
	ps.kept, ps.place, ps.scale = ps.kept[:0], resized(ps.place, len(x)), resized(ps.scale, len(x))
	r.lower, r.upper, r.start, r.nonconvex = r.lower[:0], r.upper[:0], r.start[:0], ps.leavesNonconvex(p)
	r.mostCost = cmp.Or(p.MostEffort, math.MaxInt) / typicalIterations
	if r.firstGap, r.firstMargin = startingGap, interiorShare; p.Warm && r.nonconvex {
		r.firstGap, r.firstMargin = warmGap, warmMargin
	}
	for j, value := range x {
		if !ps.fixed(j) && !ps.auxiliary[j] {
			ps.addVariable(j, value, r)
		}
	}
	r.functions, r.curves, r.couplings = r.functions[:0], r.curves[:0], r.couplings[:0]
	for _, term := range p.Terms {
		if !ps.fixed(term.Aux) {
			ps.addTerm(term, r)
		}
	}
	for _, q := range p.Quadratics {
		if !ps.fixed(q.Aux) {
			ps.addQuadratic(q, r)
		}
	}
	r.evaluateCurves(func(variable int) float64 { return r.start[variable] })
	r.rows, r.entries = r.rows[:0], r.entries[:0]
	for i, row := range p.Rows {
		if !ps.dropped[i] && (expr.Finite(row.Lower) || expr.Finite(row.Upper)) {
			ps.addRow(i, row, r)
		}
	}
	ps.addRow(None, sparse.Row{Entries: p.Costs}, r)
}

// leavesNonconvex reports whether what is left of a problem may be nonconvex.
func (ps *presolve) leavesNonconvex(p *Problem) bool {
	return p.Nonconvex && (p.FirstNonconvex == 0 || slices.ContainsFunc(p.Terms[p.FirstNonconvex:], func(t Term) bool { return !ps.fixed(t.Aux) }))
}

func (ps *presolve) addVariable(j int, value float64, r *reduced) {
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
	r.start = append(r.start, min(max(value/scale, lower+r.firstMargin), upper-r.firstMargin))
}

func (ps *presolve) addTerm(term Term, r *reduced) {
	operandOf := func(j int) operand {
		switch {
		case j == None:
			return operand{None, 1}
		case ps.fixed(j):
			return operand{None, ps.lower[j]}
		}
		r.curves = append(r.curves, curve{variable: ps.place[j]})
		return operand{len(r.curves) - 1, ps.scale[j]}
	}
	f := function{first: len(r.curves), coupling: len(r.couplings), term: term.Function, factor: term.Factor, product: term.Product}
	f.arg, f.over = operandOf(term.Arg), operandOf(term.Over)
	if !term.Product {
		f.over.scale = max(f.over.scale, tolerance.Denominator)
	}
	if f.end = len(r.curves); f.end-f.first == 2 {
		r.couplings = append(r.couplings, coupling{a: f.first, b: f.first + 1})
	}
	ps.place[term.Aux], r.functions = len(r.functions), append(r.functions, f)
}

func (ps *presolve) addQuadratic(q Quadratic, r *reduced) {
	f := function{first: len(r.curves), coupling: len(r.couplings)}
	var free []int
	var fixed sparse.Vector
	for i, j := range q.Args {
		if !ps.fixed(j) {
			free = append(free, i)
		} else if ps.lower[j] != 0 {
			fixed = append(fixed, sparse.Entry{Index: i, Value: ps.lower[j]})
		}
	}
	for _, e := range fixed {
		f.quadratic.constant += e.Value * fixed.Dot(q.Q.RawRowView(e.Index))
	}
	f.quadratic.x, f.quadratic.q = make([]float64, len(free)), make([]float64, 0, len(free)*len(free))
	for a, i := range free {
		row, scale := q.Q.RawRowView(i), ps.scale[q.Args[i]]
		f.quadratic.linear = append(f.quadratic.linear, 2*scale*fixed.Dot(row))
		r.curves = append(r.curves, curve{variable: ps.place[q.Args[i]], bend: 2 * row[i] * scale * scale})
		for b, k := range free {
			entry := row[k] * scale * ps.scale[q.Args[k]]
			if f.quadratic.q = append(f.quadratic.q, entry); b < a {
				r.couplings = append(r.couplings, coupling{f.first + a, f.first + b, 2 * entry})
			}
		}
	}
	f.end = len(r.curves)
	ps.place[q.Aux], r.functions = len(r.functions), append(r.functions, f)
}

func (ps *presolve) addRow(source int, row sparse.Row, r *reduced) {
	start, constant, steepest := len(r.entries), 0.0, 0.0
	for _, e := range row.Entries {
		switch j := e.Index; {
		case ps.fixed(j):
			constant += e.Value * ps.lower[j]
		case ps.auxiliary[j]:
			f := &r.functions[ps.place[j]]
			for k := f.first; k < f.end; k++ {
				c := &r.curves[k]
				r.entries = append(r.entries, coefficient{c.variable, k, e.Value})
				// The bend stands in for a slope that happens to vanish at the start.
				steepest = max(steepest, math.Abs(e.Value)*max(math.Abs(c.slope), interiorShare*math.Abs(c.bend)))
			}
		default:
			r.entries = append(r.entries, coefficient{ps.place[j], None, e.Value * ps.scale[j]})
			steepest = max(steepest, math.Abs(e.Value*ps.scale[j]))
		}
	}
	if steepest == 0 {
		steepest = 1
	}
	for k := start; k < len(r.entries); k++ {
		r.entries[k].value /= steepest
	}
	r.rows = append(r.rows, reducedRow{start, len(r.entries), (row.Lower - constant) / steepest, (row.Upper - constant) / steepest, source, steepest})
}
