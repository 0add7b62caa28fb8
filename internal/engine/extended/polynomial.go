package extended

import (
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/engine/sparse"
	"github.com/pareto-minlp/pareto/internal/engine/symmetric"
	"github.com/pareto-minlp/pareto/internal/expr"
)

// mostProducts limits what multiplying out one quadratic may give.
const mostProducts = 20_000_000

// polynomial is a quadratic as a form in its variables and, in the last place, the constant 1.
type polynomial struct {
	variables []int
	matrix    symmetric.Matrix
}

// affineFactors returns the two factors of a square or a product, if they are affine.
func affineFactors(n *expr.Node) (a, b flat, ok bool) {
	if n.Op != expr.OpProduct && (n.Op != expr.OpPow || n.Value != 2) || !affine(n.Args[0]) || !affine(n.Args[len(n.Args)-1]) {
		return a, b, false
	}
	return flatten(n.Args[0]), flatten(n.Args[len(n.Args)-1]), true
}

// newPolynomial multiplies f out. It fails if f is not quadratic, or too large.
func newPolynomial(f flat) (p polynomial, ok bool) {
	type product struct {
		coef float64
		a, b flat
	}
	products, size := []product{{1, f, flat{constant: 1}}}, 0
	for _, s := range f.summands {
		a, b, ok := affineFactors(s.node)
		if size += len(a.linear) * len(b.linear); !ok || size > mostProducts {
			return p, false
		}
		products = append(products, product{s.coef, a, b})
	}
	for _, product := range products {
		for _, e := range slices.Concat(product.a.linear, product.b.linear) {
			p.variables = append(p.variables, e.Index)
		}
	}
	slices.Sort(p.variables)
	p.variables = slices.Compact(p.variables)
	p.matrix = make(symmetric.Matrix, len(p.variables)+1)
	for _, product := range products {
		right := p.places(product.b)
		for _, a := range p.places(product.a) {
			for _, b := range right {
				p.matrix.Add(a.Index, b.Index, product.coef*a.Value*b.Value)
			}
		}
	}
	p.matrix.Merge()
	return p, true
}

// places returns the linear part of f by the places of the matrix.
func (p polynomial) places(f flat) (v sparse.Vector) {
	for _, e := range f.linear {
		place, _ := slices.BinarySearch(p.variables, e.Index)
		v = append(v, sparse.Entry{Index: place, Value: e.Value})
	}
	if f.constant != 0 {
		v = append(v, sparse.Entry{Index: len(p.variables), Value: f.constant})
	}
	return v
}

// affine is the inverse of places.
func (p polynomial) affine(v sparse.Vector) (f flat) {
	for _, e := range v {
		if e.Index == len(p.variables) {
			f.constant += e.Value
		} else {
			f.addVariable(e.Value, p.variables[e.Index])
		}
	}
	return f
}

// split returns the terms of degree two, and the others.
func (p polynomial) split() (form symmetric.Matrix, lower flat) {
	one := len(p.variables)
	lower.addLinear(2, p.affine(p.matrix[one]))
	lower.constant /= 2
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
