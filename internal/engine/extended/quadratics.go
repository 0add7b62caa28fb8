package extended

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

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

// Quadratic is the constraint x[Aux] >= v'Qv, where v holds the variables Args
// and Q is dense and positive semidefinite. As for a Term, equality may be assumed.
type Quadratic struct {
	Args []int
	Aux  int
	Q    *mat.Dense
}

// Evaluate returns the form at the extended point x, and writes Qv to product.
func (q *Quadratic) Evaluate(x, product []float64) (value float64) {
	clear(product)
	for i, j := range q.Args {
		if x[j] != 0 {
			floats.AddScaled(product, x[j], q.Q.RawRowView(i))
		}
	}
	for i, j := range q.Args {
		value += x[j] * product[i]
	}
	return value
}

// addQuadraticForms moves to the linear part of f the quadratic summands that
// can only be judged together, and takes out and returns all other summands.
func (b *builder) addQuadraticForms(f *expr.Flat, sign float64) (others []expr.Summand, err *WrongCurvature) {
	forms, others := entangled(f.Summands, sign)
	f.Summands = nil
	for _, summands := range forms {
		part, why := b.quadraticForm(summands, sign)
		if why != "" {
			return nil, wrongCurvature(expr.SumOf(summands...), sign, why)
		}
		f.AddLinear(sign, part)
		b.Census.note(Eigenvalues, expr.SumOf(summands...))
	}
	return others, nil
}

// entangled groups the quadratic summands that are linked by their variables. It
// returns the groups in several variables that are not plain sums of squares.
func entangled(summands []expr.Summand, sign float64) (forms [][]expr.Summand, others []expr.Summand) {
	linked, leaders := partition{}, slices.Repeat([]int{None}, len(summands))
	for i, s := range summands {
		if a, b, ok := s.Node.AffineFactors(); ok {
			for _, e := range slices.Concat(a.Linear, b.Linear) {
				leaders[i] = linked.join(e.Index, leaders[i])
			}
		}
	}
	several, crooked, place := map[int]bool{}, map[int]bool{}, map[int]int{}
	for i, s := range summands {
		if leaders[i] != None {
			leaders[i] = linked.find(leaders[i])
			several[leaders[i]] = several[leaders[i]] || s.Node.SoleVariable() == nil
			crooked[leaders[i]] = crooked[leaders[i]] || s.Node.Op == expr.OpProduct || sign*s.Coef <= 0
		}
	}
	for i, s := range summands {
		if !several[leaders[i]] || !crooked[leaders[i]] {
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
	if j = p.find(j); other == None {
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
func (b *builder) quadraticForm(summands []expr.Summand, sign float64) (expr.Flat, doubt) {
	if sign == 0 {
		return expr.Flat{}, notLinear
	}
	p, ok := newPolynomial(expr.Flatten(expr.Scale(sign, expr.SumOf(summands...))))
	if !ok {
		return expr.Flat{}, formTooLarge
	}
	form, f := p.split()
	var parts []expr.Summand
	switched := make([]bool, len(form))
	for i, j := range p.variables {
		switched[i] = b.options.Perspective && b.switches[j] != nil
	}
	if slices.Contains(switched, true) {
		var diagonal []float64
		diagonal, form = form.SplitDiagonal(switched)
		for i, d := range diagonal {
			parts = append(parts, expr.Times(d, expr.Pow(b.node(p.variables[i]), 2)))
		}
	}
	if n := len(form); n > smallForm && float64(form.Nonzeros()) > denseShare*float64(n*n) && b.bounded(p.variables) {
		if !form.Convex() {
			return f, indefinite(form, sign)
		}
		f.AddLinear(1, b.addDense(p.variables, form))
	} else {
		squares, rest, ok := form.Eliminate()
		if !ok {
			return f, formTooLarge
		}
		if rest.Nonzeros() > 0 {
			return f, indefinite(form, sign)
		}
		for _, s := range squares {
			parts = append(parts, expr.Times(s.Weight, expr.Pow(b.expression(p.affine(s.Entries)), 2)))
		}
	}
	rules := b.Census.rules // the squares are ours, not the user's
	squares, why := b.rewritten(expr.SumOf(parts...), 1)
	b.Census.rules = rules
	f.AddLinear(1, squares)
	return f, why
}

func (b *builder) bounded(variables []int) bool {
	return !slices.ContainsFunc(variables, func(j int) bool { return !expr.Finite(b.implied[j].Width()) })
}

const formTooLarge doubt = "the quadratic form is too large to factor"

func indefinite(form symmetric.Matrix, sign float64) doubt {
	if len(form) > largestExplained {
		return "the quadratic form has an eigenvalue of the wrong sign"
	}
	return doubt(fmt.Sprintf("the quadratic form has the eigenvalue %.3g", sign*form.LeastEigenvalue()))
}

// addDense adds a convex form as a Quadratic, scaled to a mean diagonal of 1.
func (b *builder) addDense(args []int, form symmetric.Matrix) expr.Flat {
	q, largest := mat.DenseCopyOf(form.Dense()), 0.0
	size := mat.Trace(q) / float64(len(args))
	q.Scale(1/size, q)
	for i, j := range args {
		if root := math.Sqrt(q.At(i, i)); root > 0 {
			largest += root * max(-b.implied[j].Lower, b.implied[j].Upper)
		}
	}
	aux := b.addVariable(expr.Interval{Lower: 0, Upper: largest * largest}, false)
	b.Quadratics = append(b.Quadratics, Quadratic{Args: args, Aux: aux, Q: q})
	return expr.Multiple(size, aux)
}
