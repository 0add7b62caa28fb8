package extended

import (
	"math"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/engine/domain"
	"github.com/pareto-minlp/pareto/internal/engine/nonconvex"
)

// PointOf returns the point of a solution of the source, with its variables embedded.
func (e *Form) PointOf(solution []float64) *front.Point {
	return &front.Point{Objectives: e.Source.Minimized(solution), Variables: e.Embed(solution)}
}

// Embed returns an extended point whose Original is the given solution of the
// source. Added variables get the values that the rows and terms imply, or else
// the nearest to zero, so the point is a start for heuristics and proves nothing.
func (e *Form) Embed(solution []float64) []float64 {
	x := make([]float64, len(e.Lower))
	copy(x, solution)
	known := make([]bool, len(x))
	for j := range solution {
		known[j] = true
	}
	for _, d := range e.definitions {
		x[d.variable] = 0
	}
	for _, ex := range e.expansions {
		for step := ex.first; step < ex.first+ex.steps; step++ {
			if known[step] = true; x[ex.variable] > e.Lower[ex.variable] {
				x[ex.variable], x[step] = x[ex.variable]-1, 1
			}
		}
	}
	if len(x) > len(solution) {
		e.deduce(x, known)
	}
	return x
}

// deduce fills in the values that are not known.
func (e *Form) deduce(x []float64, known []bool) {
	box := e.Domain()
	for j, value := range x {
		if known[j] {
			box.Narrow(domain.Change{Variable: j, Lower: value, Upper: value})
		}
	}
	if box.Propagate() {
		nonconvex.NewHulls(e.Parts).Propagate(box)
	}
	for j := range x {
		if !known[j] {
			x[j] = min(max(0, box.Lower[j]), box.Upper[j])
		}
	}
	for _, set := range e.Sets {
		for place := len(set.Members) - 1; place >= 0; place-- {
			if x[set.Members[place]] != 0 {
				x[set.Selector] = math.Min(float64(place), e.Upper[set.Selector])
			}
		}
	}
	e.evaluateTerms(x)
}
