package nlp

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/pareto-minlp/pareto/internal/engine/sparse"
	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
)

// leastReleased is how many variables a round may free even if few are free yet.
const leastReleased = 4

// workingSet keeps the dense quadratics small. A step costs the cube of their
// free variables, and most of those stay at a bound from one problem to the
// next. So they are held there until their reduced costs say otherwise.
type workingSet struct {
	held          []bool
	gradient, row []float64
}

// begin holds the variables of quadratics that x has at a bound.
func (w *workingSet) begin(p *Problem, x []float64) {
	w.held = resized(w.held, len(x))
	for _, q := range p.Quadratics {
		for _, j := range q.Args {
			w.held[j] = p.Lower[j] < p.Upper[j] && (x[j] <= p.Lower[j] || x[j] >= p.Upper[j])
		}
	}
}

// releaseAll frees every variable, and reports whether one was held.
func (w *workingSet) releaseAll() bool {
	some := slices.Contains(w.held, true)
	clear(w.held)
	return some
}

// release frees the variables that would gain most from leaving their bounds at
// the solution x, and reports whether there was one.
func (w *workingSet) release(p *Problem, s *Solver, x []float64) bool {
	if !slices.Contains(s.presolve.held, true) {
		return false
	}
	w.price(p, &s.method, x)
	var gains sparse.Vector
	largest := 0.0
	for _, e := range p.Costs {
		largest = max(largest, math.Abs(e.Value))
	}
	for j, held := range s.presolve.held {
		gain := w.gradient[j]
		if x[j] <= p.Lower[j] {
			gain = -gain
		}
		if held && gain > tolerance.Release*largest {
			gains = append(gains, sparse.Entry{Index: j, Value: gain})
		}
	}
	slices.SortFunc(gains, func(a, b sparse.Entry) int { return cmp.Compare(b.Value, a.Value) })
	for _, e := range gains[:min(len(gains), max(leastReleased, len(s.presolve.kept)))] {
		w.held[e.Index] = false
	}
	return len(gains) > 0
}

// price computes the gradient of the Lagrangian.
func (w *workingSet) price(p *Problem, ip *interiorPoint, x []float64) {
	w.gradient = resized(w.gradient, len(x))
	p.Costs.AddTo(w.gradient, 1)
	ip.eachDual(func(row int, dual float64) { p.Rows[row].Entries.AddTo(w.gradient, dual) })
	for _, term := range p.Terms {
		if weight := w.gradient[term.Aux]; weight != 0 {
			s, t := term.operands(x)
			byArg, byOver := term.Function.Slope(t), term.Function.Value(t)
			if term.Product {
				byArg *= s
			} else {
				byOver -= t * byArg
			}
			if w.gradient[term.Arg] += weight * byArg; term.Over != None {
				w.gradient[term.Over] += weight * byOver
			}
		}
	}
	for _, q := range p.Quadratics {
		w.row = resized(w.row, len(q.Args))
		for i, j := range q.Args {
			if x[j] != 0 {
				floats.AddScaled(w.row, 2*x[j]*w.gradient[q.Aux], q.Q.RawRowView(i))
			}
		}
		for i, j := range q.Args {
			w.gradient[j] += w.row[i]
		}
	}
}
