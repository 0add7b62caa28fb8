package pareto

import "fmt"

// NotConvexError refuses a model that could not be shown to be convex.
type NotConvexError struct {
	// Kind is "objective" or "constraint", and Name is its name.
	Kind, Name string
	// Term is the offending term as a formula.
	Term string
	// Needs is "convex", "concave" or "linear": what the term would have to be.
	Needs string
	// Reason says what stood in the way.
	Reason string
}

func (e *NotConvexError) Error() string {
	return fmt.Sprintf("%s %q: the term %s cannot be shown to be %s (%s); only convex models are solved",
		e.Kind, e.Name, e.Term, e.Needs, e.Reason)
}
