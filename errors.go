package pareto

import (
	"github.com/pareto-minlp/pareto/internal/engine/core"
	"github.com/pareto-minlp/pareto/reform"
)

// NotConvexError describes a term that could not be shown to be convex, and that lacks a finite
// bound to relax it with. Solve does not fail for that. It sets Result.MissingBound if no proof is found.
type NotConvexError struct {
	// Kind is "objective" or "constraint", and Name is its name.
	Kind, Name string
	// Term is the offending term as a formula.
	Term string
	// Needs is "convex", "concave" or "linear": what the term would have to be.
	Needs string
	// Reason says what stood in the way.
	Reason string
	// Variable is the variable that lacks a bound, or the formula that has no limit
	// within the bounds. Bound is what it lacks: "lower bound", "upper bound" or "bounds".
	Variable, Bound string
}

func (e *NotConvexError) Error() string { return e.Unwrap().Error() }

// Unwrap returns the same description as the packages below this one state it.
func (e *NotConvexError) Unwrap() error { return (*reform.NotConvexError)(e) }

// missingBound returns nil if no bound is missing.
func missingBound(c *core.Core) *NotConvexError {
	m := c.MissingBound()
	if m == nil {
		return nil
	}
	return &NotConvexError{Kind: m.Kind, Name: m.Name, Term: m.Term, Needs: m.Needs, Reason: m.Reason, Variable: m.Variable, Bound: m.Bound}
}
