package quadratic

import (
	"cmp"
	"slices"

	"github.com/pareto-minlp/pareto/internal/expr"
)

// Term is Coef * Variable.
type Term struct {
	Variable *expr.Variable
	Coef     float64
}

// Pair is Coef * First * Second.
type Pair struct {
	First, Second *expr.Variable
	Coef          float64
}

// Form is the sum of a constant, terms and pairs.
type Form struct {
	Constant  float64
	Linear    []Term
	Quadratic []Pair
}

// Add adds factor*g to f.
func (f *Form) Add(factor float64, g Form) {
	if factor == 0 {
		return
	}
	f.Constant += factor * g.Constant
	for _, t := range g.Linear {
		f.Linear = append(f.Linear, Term{t.Variable, factor * t.Coef})
	}
	for _, p := range g.Quadratic {
		f.Quadratic = append(f.Quadratic, Pair{p.First, p.Second, factor * p.Coef})
	}
}

// Collect adds up like terms, drops those that are zero, and orders the rest by
// the indices of their variables, with First.Index <= Second.Index.
func (f *Form) Collect() {
	for i, pair := range f.Quadratic {
		if pair.First.Index > pair.Second.Index {
			f.Quadratic[i].First, f.Quadratic[i].Second = pair.Second, pair.First
		}
	}
	f.Linear = collect(f.Linear, func(t *Term) *float64 { return &t.Coef }, func(a, b Term) int {
		return a.Variable.Index - b.Variable.Index
	})
	f.Quadratic = collect(f.Quadratic, func(p *Pair) *float64 { return &p.Coef }, func(a, b Pair) int {
		return cmp.Or(a.First.Index-b.First.Index, a.Second.Index-b.Second.Index)
	})
}

func collect[Summand any](summands []Summand, coef func(*Summand) *float64, compare func(a, b Summand) int) []Summand {
	if !slices.IsSortedFunc(summands, compare) {
		slices.SortFunc(summands, compare)
	}
	kept := summands[:0]
	for i := 0; i < len(summands); {
		sum := &summands[i]
		for i++; i < len(summands) && compare(*sum, summands[i]) == 0; i++ {
			*coef(sum) += *coef(&summands[i])
		}
		if *coef(sum) != 0 {
			kept = append(kept, *sum)
		}
	}
	return kept
}

// Node returns f as an expression. leaves holds the node of each variable, by
// index, so that all the expressions of a model share them.
func (f Form) Node(leaves []*expr.Node) *expr.Node {
	return f.node(func(v *expr.Variable) *expr.Node { return leaves[v.Index] })
}

func (f Form) node(leaf func(*expr.Variable) *expr.Node) *expr.Node {
	size := len(f.Linear) + len(f.Quadratic)
	coefs, args := make([]float64, 0, size), make([]*expr.Node, 0, size)
	for _, t := range f.Linear {
		coefs, args = append(coefs, t.Coef), append(args, leaf(t.Variable))
	}
	for _, p := range f.Quadratic {
		coefs, args = append(coefs, p.Coef), append(args, expr.Product(leaf(p.First), leaf(p.Second)))
	}
	return expr.Sum(f.Constant, coefs, args)
}
