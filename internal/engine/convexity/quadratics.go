package convexity

import (
	"fmt"
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/mat"

	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/engine/sparse"
	"github.com/pareto-minlp/pareto/internal/engine/symmetric"
	"github.com/pareto-minlp/pareto/internal/expr"
)

const (
	// A form in more than smallForm bounded variables is kept whole if more than
	// denseShare of its entries are set, since its squares would fill the LP.
	smallForm, denseShare = 12, 0.25
	// largestExplained is the size up to which a refusal states an eigenvalue.
	largestExplained = 500
)

// addQuadraticForms moves to the linear part of f the quadratic summands that
// can only be judged together, and takes out and returns all other summands.
func (r Rules) addQuadraticForms(f *expr.Flat, sign float64) (others []expr.Summand, err *extended.WrongCurvature) {
	forms, others := QuadraticForms(f.Summands, sign)
	f.Summands = nil
	for _, summands := range forms {
		part, why := r.quadraticForm(summands, sign)
		if why != "" {
			return nil, wrongCurvature(expr.SumOf(summands...), sign, why)
		}
		f.AddLinear(sign, part)
		r.Census.Note(extended.Eigenvalues, expr.SumOf(summands...))
	}
	return others, nil
}

// QuadraticForms groups the quadratic summands that are linked by their variables. It
// returns the groups in several variables that are not plain sums of squares.
func QuadraticForms(summands []expr.Summand, sign float64) (forms [][]expr.Summand, others []expr.Summand) {
	linked, leaders := partition{}, slices.Repeat([]int{extended.None}, len(summands))
	for i, s := range summands {
		if a, b, ok := s.Node.AffineFactors(); ok {
			for _, e := range slices.Concat(a.Linear, b.Linear) {
				leaders[i] = linked.join(e.Index, leaders[i])
			}
		}
	}
	several, mixed, place := map[int]bool{}, map[int]bool{}, map[int]int{}
	for i, s := range summands {
		if leaders[i] != extended.None {
			leaders[i] = linked.find(leaders[i])
			several[leaders[i]] = several[leaders[i]] || s.Node.SoleVariable() == nil
			mixed[leaders[i]] = mixed[leaders[i]] || s.Node.Op == expr.OpProduct || sign*s.Coef <= 0
		}
	}
	for i, s := range summands {
		if !several[leaders[i]] || !mixed[leaders[i]] {
			others = append(others, s)
			continue
		}
		if _, seen := place[leaders[i]]; !seen {
			place[leaders[i]], forms = len(forms), append(forms, nil)
		}
		forms[place[leaders[i]]] = append(forms[place[leaders[i]]], s)
	}
	return forms, others
}

// partition is a union-find structure: the parent of each member that is not a leader.
type partition map[int]int

func (p partition) find(j int) int {
	for parent, ok := p[j]; ok; parent, ok = p[j] {
		if grandparent, ok := p[parent]; ok {
			p[j] = grandparent
		}
		j = parent
	}
	return j
}

// join unites the sets of j and of other, which may be None, and returns the leader.
func (p partition) join(j, other int) int {
	if j = p.find(j); other == extended.None {
		return j
	}
	if other = p.find(other); other != j {
		p[j] = other
	}
	return other
}

// quadraticForm linearizes sign times the summands from above. The diagonal that
// can be spared for switched variables gets terms of its own, and so perspective
// cuts (Frangioni and Gentile 2007).
func (r Rules) quadraticForm(summands []expr.Summand, sign float64) (expr.Flat, doubt) {
	if sign == 0 {
		return expr.Flat{}, notLinear
	}
	p, ok := newPolynomial(expr.Flatten(expr.Scale(sign, expr.SumOf(summands...))))
	if !ok {
		return expr.Flat{}, formTooLarge
	}
	form, f := p.split()
	var parts []expr.Summand
	diagonal, form := p.splitDiagonal(form, func(j int) bool { return r.Perspective && r.Switches[j] != nil })
	for _, e := range diagonal {
		parts = append(parts, expr.Times(e.Value, expr.Pow(r.Node(e.Index), 2)))
	}
	if n := len(form); n > smallForm && float64(form.Nonzeros()) > denseShare*float64(n*n) && r.bounded(p.variables) {
		if !form.Convex() {
			return f, indefinite(form, sign)
		}
		f.AddLinear(1, r.addDense(p.variables, form))
	} else {
		squares, rest, ok := form.Eliminate()
		if !ok {
			return f, formTooLarge
		}
		if rest.Nonzeros() > 0 {
			return f, indefinite(form, sign)
		}
		for _, s := range squares {
			parts = append(parts, expr.Times(s.Weight, expr.Pow(r.Expression(p.affine(s.Entries)), 2)))
		}
	}
	census := r.Census // the squares are ours, not the user's
	squares, why := r.rewritten(expr.SumOf(parts...), 1)
	r.Census = census
	f.AddLinear(1, squares)
	return f, why
}

func (r Rules) bounded(variables []int) bool {
	return !slices.ContainsFunc(variables, func(j int) bool { return !expr.Finite(r.Implied[j].Width()) })
}

const formTooLarge doubt = "the quadratic form is too large to factor"

func indefinite(form symmetric.Matrix, sign float64) doubt {
	if len(form) > largestExplained {
		return "the quadratic form has an eigenvalue of the wrong sign"
	}
	return doubt(fmt.Sprintf("the quadratic form has the eigenvalue %.3g", sign*form.LeastEigenvalue()))
}

// addDense adds a convex form as a Quadratic, scaled to a mean diagonal of 1.
func (r Rules) addDense(args []int, form symmetric.Matrix) expr.Flat {
	q, largest := mat.DenseCopyOf(form.Dense()), 0.0
	size := mat.Trace(q) / float64(len(args))
	q.Scale(1/size, q)
	for i, j := range args {
		if root := math.Sqrt(q.At(i, i)); root > 0 {
			largest += root * max(-r.Implied[j].Lower, r.Implied[j].Upper)
		}
	}
	dense := extended.Quadratic{Args: args, Q: q}
	dense.Aux = r.AddVariable(expr.Interval{Lower: 0, Upper: largest * largest}, false, dense.At)
	r.Quadratics = append(r.Quadratics, dense)
	return expr.Multiple(size, dense.Aux)
}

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
func (r Rules) roots(p polynomial, squares []symmetric.Square) (roots []*expr.Node) {
	for _, s := range squares {
		roots = append(roots, expr.Scale(math.Sqrt(math.Abs(s.Weight)), r.Expression(p.affine(s.Entries))))
	}
	return roots
}

// splitDiagonal takes from a form in p's variables the squares of the wanted ones that it can spare and stay convex.
func (p polynomial) splitDiagonal(form symmetric.Matrix, wanted func(j int) bool) (diagonal sparse.Vector, rest symmetric.Matrix) {
	marks := make([]bool, len(form))
	for i, j := range p.variables {
		marks[i] = wanted(j)
	}
	if !slices.Contains(marks, true) {
		return nil, form
	}
	spare, rest := form.SplitDiagonal(marks)
	for i, d := range spare {
		if d > 0 {
			diagonal = append(diagonal, sparse.Entry{Index: p.variables[i], Value: d})
		}
	}
	return diagonal, rest
}

// SpareDiagonal returns the multiples of the wanted variables' squares that a convex quadratic can lose and stay convex.
func SpareDiagonal(quadratic *expr.Node, wanted func(j int) bool) (diagonal sparse.Vector) {
	if p, ok := newPolynomial(expr.Flatten(quadratic)); ok {
		form, _ := p.split()
		diagonal, _ = p.splitDiagonal(form, wanted)
	}
	return diagonal
}
