package nlp

import (
	"context"
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/sparse"
)

// Function is a convex function of one variable with its derivatives.
type Function interface {
	Value(x float64) float64
	Slope(x float64) float64
	Bend(x float64) float64
}

// Term defines x[Aux] as Function(x[Arg]). The bounds of Aux are ignored.
type Term struct {
	Arg, Aux int
	Function Function
}

// Problem is to minimize Costs.x subject to the rows, bounds and terms. The
// variables of terms must enter rows and costs with the signs that keep it convex.
type Problem struct {
	Lower, Upper []float64
	Costs        sparse.Vector
	Rows         []sparse.Row
	Terms        []Term
}

// Solver keeps its memory from one problem to the next. The zero value is ready.
// It is not safe for concurrent use.
type Solver struct {
	presolve presolve
	method   interiorPoint
}

// Solve starts near x and overwrites it with an optimal solution. It returns
// false, and leaves x undefined, if it finds none: the problem is infeasible or
// unbounded, the iteration failed, or ctx ended.
func (s *Solver) Solve(ctx context.Context, p *Problem, x []float64) bool {
	if !s.presolve.run(p, x) {
		return false
	}
	s.presolve.reduce(p, x, &s.method.reduced)
	if !s.method.solve(ctx) {
		return false
	}
	for k, j := range s.presolve.kept {
		x[j] = min(max(s.method.variables[k].value*s.presolve.scale[j], s.presolve.lower[j]), s.presolve.upper[j])
	}
	for _, term := range p.Terms {
		x[term.Aux] = term.Function.Value(x[term.Arg])
	}
	return true
}

// reduced is a presolved and scaled problem. Its last row is the objective.
type reduced struct {
	lower, upper, start []float64
	rows                []reducedRow
	entries             []coefficient
	curves              []curve
}

// reducedRow is lower <= the sum of entries[start:end] <= upper.
type reducedRow struct {
	start, end   int
	lower, upper float64
}

// coefficient multiplies a variable, or a curve of that variable.
type coefficient struct {
	variable int
	curve    int // -1 for the variable itself
	value    float64
}

// curve is function(scale*x) for a scaled variable x, with its values at the current point.
type curve struct {
	function           Function
	variable           int
	scale              float64
	value, slope, bend float64
}

func (c *curve) evaluate(x float64) {
	x *= c.scale
	c.value, c.slope, c.bend = c.function.Value(x), c.function.Slope(x)*c.scale, c.function.Bend(x)*c.scale*c.scale
}

func finite(v float64) bool { return math.Abs(v) <= math.MaxFloat64 }

// resized returns n zero values in the memory of buffer.
func resized[T float64 | int | bool | variable | constraint](buffer []T, n int) []T {
	buffer = slices.Grow(buffer[:0], n)[:n]
	clear(buffer)
	return buffer
}
