package compose

import "github.com/pareto-minlp/pareto/internal/expr"

// Relation returns the operator for <=, >=, =, <, > or !=.
func Relation(relation string) Operator {
	return Dyadic(func(a, b *expr.Node) *expr.Node { return expr.Relation(a, relation, b) })
}

// Triadic returns an operator of three arguments.
func Triadic(f func(a, b, c *expr.Node) *expr.Node) Operator {
	return Operator{3, func(args ...*expr.Node) *expr.Node { return f(args[0], args[1], args[2]) }}
}

// Count returns the number of conditions that hold.
func Count(conditions ...*expr.Node) *expr.Node {
	ones := make([]*expr.Node, len(conditions))
	for i, condition := range conditions {
		ones[i] = expr.If(condition, expr.Const(1), expr.Const(0))
	}
	return Sum(ones...)
}

// AllDifferent returns the condition that no two arguments are equal.
func AllDifferent(args ...*expr.Node) *expr.Node {
	var pairs []*expr.Node
	for i, a := range args {
		for _, b := range args[:i] {
			pairs = append(pairs, expr.Relation(b, "!=", a))
		}
	}
	return expr.And(pairs...)
}

// ToDecimals makes a rounding function keep a number of decimal places.
func ToDecimals(round func(*expr.Node) *expr.Node) func(a, places *expr.Node) *expr.Node {
	return func(a, places *expr.Node) *expr.Node {
		scale := expr.Power(expr.Const(10), places)
		return expr.Quotient(round(expr.Product(a, scale)), scale)
	}
}

// Div returns a/b without its fraction.
func Div(a, b *expr.Node) *expr.Node { return expr.Trunc(expr.Quotient(a, b)) }

// Remainder returns a - b*round(a/b) for a rounding function.
func Remainder(round func(*expr.Node) *expr.Node) func(a, b *expr.Node) *expr.Node {
	return func(a, b *expr.Node) *expr.Node {
		return expr.Difference(a, expr.Product(b, round(expr.Quotient(a, b))))
	}
}

// Logistic returns 1/(1 + exp(-a)).
func Logistic(a *expr.Node) *expr.Node {
	return expr.Pow(expr.Sum(1, []float64{1}, []*expr.Node{expr.Apply(expr.OpExp, expr.Scale(-1, a))}), -1)
}
