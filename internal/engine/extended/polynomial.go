package extended

import (
	"math"
	"slices"
	"sort"

	"github.com/pareto-minlp/pareto/internal/engine/sparse"
	"github.com/pareto-minlp/pareto/internal/engine/symmetric"
	"github.com/pareto-minlp/pareto/internal/expr"
)

// polynomial is a quadratic as a form in its variables and, in the last place, the constant 1.
type polynomial struct {
	variables []int
	matrix    symmetric.Matrix
}

// newPolynomial multiplies f out. It fails if f is not quadratic, or too large.
func newPolynomial(f expr.Flat) (p polynomial, ok bool) {
	for _, e := range f.Linear {
		p.variables = append(p.variables, e.Index)
	}
	for _, s := range f.Summands {
		s.Node.EachVariable(func(j int) { p.variables = append(p.variables, j) })
	}
	slices.Sort(p.variables)
	p.variables = slices.Compact(p.variables)
	p.matrix = make(symmetric.Matrix, len(p.variables)+1)
	refused := f.Expand(func(coef float64, i, j int) {
		p.matrix.Add(sort.SearchInts(p.variables, i), sort.SearchInts(p.variables, j), coef)
	})
	p.matrix.Merge()
	return p, refused == nil
}

// affine returns the expression whose coefficients are given by the places of the matrix.
func (p polynomial) affine(v sparse.Vector) (f expr.Flat) {
	for _, e := range v {
		if e.Index == len(p.variables) {
			f.Constant += e.Value
		} else {
			f.AddVariable(e.Value, p.variables[e.Index])
		}
	}
	return f
}

// split returns the terms of degree two, and the others.
func (p polynomial) split() (form symmetric.Matrix, lower expr.Flat) {
	one := len(p.variables)
	lower.AddLinear(2, p.affine(p.matrix[one]))
	lower.Constant /= 2
	for _, row := range p.matrix[:one] {
		form = append(form, slices.DeleteFunc(slices.Clone(row), func(e sparse.Entry) bool { return e.Index == one }))
	}
	return form, lower
}

// roots returns the affine expressions whose squares are the given ones, but for the signs of their weights.
func (b *builder) roots(p polynomial, squares []symmetric.Square) (roots []*expr.Node) {
	for _, s := range squares {
		roots = append(roots, expr.Scale(math.Sqrt(math.Abs(s.Weight)), b.expression(p.affine(s.Entries))))
	}
	return roots
}
