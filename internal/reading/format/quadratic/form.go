package quadratic

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/pareto-minlp/pareto/internal/expr"
	"github.com/pareto-minlp/pareto/internal/reading/input"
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

// shownLength is how much of a term a message shows.
const shownLength = 120

// Of returns n multiplied out and collected, or an error that names a term of
// n that is neither linear nor quadratic.
func Of(n *expr.Node) (f Form, err error) {
	flat, variables := expr.Flatten(n), map[int]*expr.Variable{}
	n.Walk(func(leaf *expr.Node) {
		if leaf.Var != nil {
			variables[leaf.Var.Index] = leaf.Var
		}
	})
	summands := flat.Summands
	flat.Summands = nil
	for _, s := range summands {
		if s.Node, err = collectFactors(s.Node); err != nil {
			return f, err
		}
		flat.Add(s.Coef, s.Node)
	}
	if refused := flat.Expand(func(coef float64, i, j int) {
		switch first, second := variables[min(i, j)], variables[max(i, j)]; {
		case first == nil:
			f.Constant += coef
		case second == nil:
			f.Linear = append(f.Linear, Term{first, coef})
		default:
			f.Quadratic = append(f.Quadratic, Pair{first, second, coef})
		}
	}); refused != nil {
		return f, refuse(refused, fmt.Sprintf("multiplies out to more than %d products", expr.MaxProducts))
	}
	f.Collect()
	return f, nil
}

// collectFactors adds up like terms in the factors of n, which must leave a degree of two at most.
func collectFactors(n *expr.Node) (*expr.Node, error) {
	if n.HasTwoFactors() {
		a, errA := Of(n.Args[0])
		b, errB := Of(n.Args[len(n.Args)-1])
		if err := cmp.Or(errA, errB); err != nil || a.degree()+b.degree() <= 2 {
			return expr.Product(a.node(expr.Var), b.node(expr.Var)), err
		}
	}
	return nil, refuse(n, "is neither linear nor quadratic")
}

func (f Form) degree() int {
	if len(f.Quadratic) > 0 {
		return 2
	}
	return min(len(f.Linear), 1)
}

func refuse(term *expr.Node, reason string) error {
	return fmt.Errorf("the term %s %s", input.Clip(term.String(), shownLength), reason)
}
