package quadratic

import (
	"cmp"
	"fmt"

	"github.com/pareto-minlp/pareto/internal/expr"
	"github.com/pareto-minlp/pareto/internal/reading/input"
)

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
