package model

import (
	"math"

	"github.com/pareto-minlp/pareto/internal/expr"
)

// Constraint is a relation between expressions, to be passed to [Model.Require].
type Constraint struct {
	body         Expr
	lower, upper float64
}

// AtMost states e <= other.
func (e Expr) AtMost(other Expr) Constraint {
	if e.tree().Op == expr.OpConst && other.tree().Op != expr.OpConst {
		return other.AtLeast(e)
	}
	body, bound := e.against(other)
	return body.Between(math.Inf(-1), bound)
}

// AtLeast states e >= other.
func (e Expr) AtLeast(other Expr) Constraint {
	if e.tree().Op == expr.OpConst && other.tree().Op != expr.OpConst {
		return other.AtMost(e)
	}
	body, bound := e.against(other)
	return body.Between(bound, math.Inf(1))
}

// Equals states e = other.
func (e Expr) Equals(other Expr) Constraint {
	body, bound := e.against(other)
	return body.Between(bound, bound)
}

// Between states lower <= e <= upper. Either bound may be infinite.
func (e Expr) Between(lower, upper float64) Constraint { return Constraint{e, lower, upper} }

// against keeps a constant side as the bound, which feasibility is relative to.
func (e Expr) against(other Expr) (body Expr, bound float64) {
	if tree := other.tree(); tree.Op == expr.OpConst {
		return e, tree.Value
	}
	return e.Minus(other), 0
}
