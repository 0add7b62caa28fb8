package extended

import (
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/engine/domain"
	"github.com/pareto-minlp/pareto/internal/engine/nonconvex"
	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
	"github.com/pareto-minlp/pareto/internal/expr"
)

// Original returns the values of Source's variables at the extended point x.
func (e *Form) Original(x []float64) []float64 {
	original := slices.Clone(x[:e.Declared])
	for _, ex := range e.Expansions {
		for _, taken := range x[ex.First : ex.First+ex.Steps] {
			original[ex.Variable] += taken
		}
	}
	for _, s := range slices.Backward(e.FreeSlacks) {
		original[s.Variable] = e.leastSlack(s, original)
	}
	for _, d := range slices.Backward(e.Definitions) {
		original[d.Variable] = d.Value.Eval(original)
	}
	return original[:len(e.Source.Variables())]
}

// leastSlack returns the value of a free slack that just satisfies its rows.
func (e *Form) leastSlack(s FreeSlack, x []float64) float64 {
	needed := s.Least
	for _, row := range s.Rows {
		rate := s.Direction * row.Entries.At(s.Variable)
		whole, rest := row.Lower, 0.0 // apart, so that a big-M cancels exactly
		if rate < 0 {
			whole = row.Upper
		}
		for _, c := range row.Entries {
			if e.Integer[c.Index] {
				whole -= c.Value * x[c.Index]
			} else if c.Index != s.Variable {
				rest += c.Value * x[c.Index]
			}
		}
		needed = max(needed, (whole-rest)/rate)
	}
	return s.Direction * needed
}

// Complete gives an extended point with whole integers the values that those
// imply: switched variables within their range, steps in order, and each
// auxiliary variable at its term.
func (e *Form) Complete(x []float64) {
	for _, ex := range e.Expansions {
		steps := x[ex.First : ex.First+ex.Steps]
		slices.Sort(steps)
		slices.Reverse(steps)
	}
	for _, set := range e.Sets {
		for place, j := range set.Members {
			if !set.Allows(place, x[set.Selector], x[set.Selector]) {
				x[j] = 0
			}
		}
	}
	for j, s := range e.Switches {
		if s.Share(x[s.Indicator]) == 0 {
			x[j] = s.Off
		} else {
			x[j] = s.On.Clamp(x[j])
		}
	}
	e.stepInside(x)
	e.evaluateTerms(x)
}

func (e *Form) evaluateTerms(x []float64) {
	for k := range e.Parts {
		if value := e.Parts[k].Value(nonconvex.Vector(x)); expr.Finite(value) {
			x[e.Parts[k].Aux] = value
		}
	}
	for i := range e.Terms {
		x[e.Terms[i].Aux] = e.Terms[i].At(x)
	}
	for i := range e.Quadratics {
		x[e.Quadratics[i].Aux] = e.Quadratics[i].At(x)
	}
}

// mostNudges limits the steps that bring one argument back.
const mostNudges = 8

// stepInside moves continuous variables of x so that no root has an argument
// just below zero. A solution on such an edge would otherwise be undefined.
func (e *Form) stepInside(x []float64) {
	if len(e.RootArguments) == 0 {
		return
	}
	original := e.Original(x)[:e.Declared]
	for _, edge := range e.RootArguments {
		for range mostNudges {
			value, moved := edge.Eval(original), false
			if !(value < 0 && value > -tolerance.RootArgument) {
				break
			}
			edge.Walk(func(n *expr.Node) {
				if n.Var == nil || moved || e.Integer[n.Var.Index] {
					return
				}
				j, slope := n.Var.Index, edge.Derivative(n.Var).Eval(original)
				to := math.Nextafter(x[j]-value/slope, slope*math.Inf(1))
				if moved = to >= e.Lower[j] && to <= e.Upper[j] && expr.Finite(to); moved {
					x[j], original[j] = to, to
				}
			})
		}
	}
}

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
	for j, s := range e.StandIns {
		x[j], known[j] = s.Value(solution), true
	}
	for _, d := range e.Definitions {
		x[d.Variable] = 0
	}
	for _, s := range e.FreeSlacks {
		x[s.Variable] = 0
	}
	for _, ex := range e.Expansions {
		for step := ex.First; step < ex.First+ex.Steps; step++ {
			if known[step] = true; x[ex.Variable] > e.Lower[ex.Variable] {
				x[ex.Variable], x[step] = x[ex.Variable]-1, 1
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
		if place := set.First(x); place >= 0 {
			x[set.Selector] = min(place, e.Upper[set.Selector])
		}
	}
	e.evaluateTerms(x)
}
