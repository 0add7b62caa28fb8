package reform

import "fmt"

// NotConvexError describes a term that could not be shown to be convex, and that
// lacks a finite bound to relax it with.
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

func (e *NotConvexError) Error() string {
	fix := "bound it"
	if e.Variable == e.Term {
		fix = "bound its variables away from where it grows without limit"
	}
	return fmt.Sprintf("%s %q is not known to be convex, and relaxing its term %s needs finite bounds, but %s has no %s; "+
		"for a proof, %s", e.Kind, e.Name, e.Term, e.Variable, e.Bound, fix)
}
