package piecewise

import (
	"fmt"
	"slices"

	"github.com/pareto-minlp/pareto/internal/expr"
	"github.com/pareto-minlp/pareto/internal/reading/input"
)

// termLength is how much of a term an error shows.
const termLength = 100

// function is the sum of a body's nonlinear summands in the same variables. y is nil if there is only one.
type function struct {
	x, y *expr.Variable
	body *expr.Node
}

func (f function) undefinedAt(x, y float64) error {
	place := fmt.Sprintf("%s = %g", f.x.Name, x)
	if f.y != nil {
		place += fmt.Sprintf(", %s = %g", f.y.Name, y)
	}
	return fmt.Errorf("the term %s has no finite value at the breakpoint %s; tighten the bounds to where it has", brief(f.body), place)
}

func brief(n *expr.Node) string { return input.Clip(n.String(), termLength) }

// Linear reports whether n is a constant plus multiples of variables.
func Linear(n *expr.Node) bool { return n.IsAffine() }

// separate splits a body into its linear part and its functions. A fixed variable counts as its value.
func (a *approximator) separate(body *expr.Node) (f expr.Flat, functions []function, err error) {
	f = expr.Flatten(body.Substitute(func(v *expr.Variable) *expr.Node {
		if e := a.extents[v.Index]; !e.switched && e.on.Width() == 0 {
			return expr.Const(e.on.Lower)
		}
		return nil
	}))
	if !a.node(f).Finite() || !f.Nonlinear().Finite() {
		return f, nil, fmt.Errorf("%s has no finite value where its variables are fixed", brief(body))
	}
	for _, group := range expr.GroupBy(f.Summands, firstVariables) {
		variables := firstVariables(group[0].Node)
		if variables[2] != nil {
			return f, nil, fmt.Errorf("the term %s has more than two variables; give a part of it a variable of its own", brief(group[0].Node))
		}
		functions = append(functions, function{variables[0], variables[1], expr.SumOf(group...)})
	}
	return f, functions, nil
}

// firstVariables returns up to three of the variables in n, in the order of declaration.
func firstVariables(n *expr.Node) (first [3]*expr.Variable) {
	variables := first[:0]
	n.Walk(func(leaf *expr.Node) {
		if leaf.Op == expr.OpVar && len(variables) < len(first) && !slices.Contains(variables, leaf.Var) {
			variables = append(variables, leaf.Var)
		}
	})
	slices.SortFunc(variables, func(a, b *expr.Variable) int { return a.Index - b.Index })
	return first
}

// degree is 0 if n is constant in v, 1 if it is linear in v, and 2 otherwise.
func degree(n *expr.Node, v *expr.Variable) int {
	if n.Var == v {
		return 1
	}
	highest, total := 0, 0
	for _, arg := range n.Args {
		d := degree(arg, v)
		highest, total = max(highest, d), total+d
	}
	switch n.Op {
	case expr.OpSum:
		return highest
	case expr.OpProduct:
		return min(total, 2)
	}
	return min(2*highest, 2)
}
