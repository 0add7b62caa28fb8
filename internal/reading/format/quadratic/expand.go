package quadratic

import (
	"fmt"

	"github.com/pareto-minlp/pareto/internal/expr"
	"github.com/pareto-minlp/pareto/internal/reading/input"
)

// MaxPairs limits the products that multiplying out one expression may give.
const MaxPairs = 10_000_000

// shownLength is how much of a term a message shows.
const shownLength = 120

// Of returns n multiplied out and collected, or an error that names a term of
// n that is neither linear nor quadratic.
func Of(n *expr.Node) (Form, error) {
	var f Form
	err := f.add(1, n)
	f.Collect()
	return f, err
}

// add adds factor*n to f.
func (f *Form) add(factor float64, n *expr.Node) error {
	switch {
	case n.Op == expr.OpConst:
		f.Constant += factor * n.Value
	case n.Op == expr.OpVar:
		f.Linear = append(f.Linear, Term{n.Var, factor})
	case n.Op == expr.OpSum:
		f.Constant += factor * n.Value
		for i, arg := range n.Args {
			if err := f.add(factor*n.Coefs[i], arg); err != nil {
				return err
			}
		}
	case n.Op == expr.OpProduct, n.Op == expr.OpPow && n.Value == 2:
		return f.addProduct(factor, n)
	default:
		return refuse(n, "is neither linear nor quadratic")
	}
	return nil
}

// addProduct adds factor*n for a product or a square.
func (f *Form) addProduct(factor float64, n *expr.Node) error {
	var factors [2]Form
	for i, arg := range n.Args {
		var err error
		if factors[i], err = Of(arg); err != nil {
			return err
		}
	}
	a, b := factors[0], factors[len(n.Args)-1]
	switch {
	case a.degree()+b.degree() > 2:
		return refuse(n, "is neither linear nor quadratic")
	case len(a.Linear) > (MaxPairs-len(f.Quadratic))/max(1, len(b.Linear)):
		return refuse(n, fmt.Sprintf("multiplies out to more than %d products", MaxPairs))
	}
	f.Add(factor*a.Constant, b)
	f.Add(factor*b.Constant, Form{Linear: a.Linear, Quadratic: a.Quadratic})
	for _, s := range a.Linear {
		for _, t := range b.Linear {
			f.Quadratic = append(f.Quadratic, Pair{s.Variable, t.Variable, factor * s.Coef * t.Coef})
		}
	}
	return nil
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
