package nlp

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/pareto-minlp/pareto/internal/engine/sparse"
	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
	"github.com/pareto-minlp/pareto/internal/expr"
)

// None stands for no variable.
const None = -1

// Term defines x[Aux] as f(x[Arg]), or as s*f(x[Arg]/s) for s = x[Over] unless
// Over is None, or as s*f(x[Arg]) if Product is set. With a Factor g, that s is g(x[Over]). The bounds of Aux are ignored.
type Term struct {
	Arg, Over, Aux   int
	Function, Factor expr.Univariate
	Product          bool
}

// operands returns s, and where f is taken.
func (t Term) operands(x []float64) (s, at float64) {
	switch {
	case t.Over == None:
		return 1, x[t.Arg]
	case t.Factor != nil:
		return t.Factor.Value(x[t.Over]), x[t.Arg]
	case t.Product:
		return x[t.Over], x[t.Arg]
	}
	s = max(x[t.Over], tolerance.Denominator)
	return s, x[t.Arg] / s
}

func (t Term) value(x []float64) float64 {
	s, at := t.operands(x)
	return s * t.Function.Value(at)
}

// Quadratic defines x[Aux] as v'Qv, where v holds the variables Args.
type Quadratic struct {
	Args []int
	Aux  int
	Q    *mat.Dense
}

func (q Quadratic) value(x []float64) (sum float64) {
	for i, j := range q.Args {
		if x[j] != 0 {
			for k, entry := range q.Q.RawRowView(i) {
				sum += x[j] * entry * x[q.Args[k]]
			}
		}
	}
	return sum
}

// Problem is to minimize Costs.x subject to the rows, bounds and terms. Unless it is marked
// Nonconvex, the terms must be convex and enter rows and costs with the signs that keep them so.
type Problem struct {
	Lower, Upper []float64
	Costs        sparse.Vector
	Rows         []sparse.Row
	Terms        []Term
	Quadratics   []Quadratic
	// Nonconvex makes a solution one that is only locally optimal.
	Nonconvex bool
	// FirstNonconvex, if positive, says that the terms before it and the quadratics are as in a convex problem.
	FirstNonconvex int
	// Warm says that the start solves a similar problem. A nonconvex one then stays nearer to it.
	Warm bool
	// MostEffort, if positive, makes the solver give up at once if a typical number of iterations would take more.
	MostEffort int
}

// Solver keeps its memory from one problem to the next. The zero value is ready.
// It is not safe for concurrent use.
type Solver struct {
	working  workingSet
	presolve presolve
	method   interiorPoint
	effort   int // of the presolves
}

// Effort measures the work so far, in the units of simplex.LP.Effort.
func (s *Solver) Effort() int { return s.effort + s.method.kkt.effort }

// Solve starts near x and overwrites it with an optimal solution. It returns
// false, and leaves x undefined, if it finds none: the problem is infeasible or
// unbounded, the iteration failed, or ctx ended.
func (s *Solver) Solve(ctx context.Context, p *Problem, x []float64) bool {
	s.working.begin(p, x)
	for {
		if !s.solveWorkingSet(ctx, p, x) {
			if ctx.Err() != nil || !s.working.releaseAll() {
				return false
			}
		} else if !s.working.release(p, s, x) {
			return true
		}
	}
}

// Prices is Solve for a problem without quadratics that also returns the rate at
// which the optimum rises with the binding side of each row, or nil if it finds
// no solution. It keeps every row that has a variable left, so that each has its price.
func (s *Solver) Prices(ctx context.Context, p *Problem, x []float64) []float64 {
	s.presolve.keepRows = true
	defer func() { s.presolve.keepRows = false }()
	if !s.Solve(ctx, p, x) {
		return nil
	}
	prices := make([]float64, len(p.Rows))
	s.method.eachDual(func(row int, dual float64) { prices[row] = -dual })
	return prices
}

func (s *Solver) solveWorkingSet(ctx context.Context, p *Problem, x []float64) bool {
	s.effort += 4 * (len(x) + len(p.Rows))
	if !s.presolve.run(p, x, s.working.held) {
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
		x[term.Aux] = term.value(x)
	}
	for _, q := range p.Quadratics {
		x[q.Aux] = q.value(x)
	}
	return true
}

// resized returns n zero values in the memory of buffer.
func resized[T float64 | int | bool | variable | constraint](buffer []T, n int) []T {
	buffer = slices.Grow(buffer[:0], n)[:n]
	clear(buffer)
	return buffer
}
