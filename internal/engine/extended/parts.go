package extended

import (
	"slices"

	"github.com/pareto-minlp/pareto/internal/engine/domain"
	"github.com/pareto-minlp/pareto/internal/expr"
)

// WrongCurvature names a term that could not be shown to bend the right way.
type WrongCurvature struct {
	// Kind is "objective" or "constraint", and Name is its name.
	Kind, Name string
	// Term is a formula, and Needs is "convex", "concave" or "linear".
	Term, Needs string
	// Reason says what stood in the way.
	Reason string
	// Variable is what has no finite Bound to relax the term with: "lower bound", "upper bound" or "bounds".
	Variable, Bound string
}

// Brief prints as much of an expression as suits a message.
func Brief(n *expr.Node) string {
	const longest, digits = 120, 6
	if n.Op == expr.OpSum && len(n.Args) > longest {
		n = expr.Sum(n.Value, n.Coefs[:longest], n.Args[:longest])
	}
	text := n.Text(digits)
	if runes := []rune(text); len(runes) > longest {
		return string(runes[:longest]) + "..."
	}
	return text
}

// LargestBound is the size from which a bound is of no use for an envelope, and counts as none.
const LargestBound = 1e20

// PartVariables lists the arguments and the values of the parts.
func (e *Form) PartVariables() (variables []int) {
	for k := range e.Parts {
		variables = append(append(variables, e.Parts[k].Args()...), e.Parts[k].Aux)
	}
	return variables
}

// Within returns a copy of the form whose parts have the bounds of a box that holds
// every solution. A nil box stands for none, and makes the copy Infeasible.
func (e *Form) Within(box *domain.Domain) *Form {
	within := *e
	if within.Infeasible = e.Infeasible || box == nil; within.Infeasible {
		return &within
	}
	within.Lower, within.Upper = slices.Clone(e.Lower), slices.Clone(e.Upper)
	for _, j := range e.PartVariables() {
		within.Lower[j], within.Upper[j] = box.Lower[j], box.Upper[j]
	}
	return &within
}

// Unbounded names what keeps a part from having a relaxation, or returns nil.
func (e *Form) Unbounded() *WrongCurvature {
	for k := 0; k < len(e.Parts) && !e.Infeasible; k++ {
		part, refusal := &e.Parts[k], *e.Origins[k]
		refusal.Term = Brief(e.meaning(part.Aux))
		for _, j := range part.Args() {
			if missing := e.missingBound(j, true, true); missing != "" {
				refusal.Variable, refusal.Bound = Brief(e.meaning(j)), missing
				return &refusal
			}
		}
		if missing := e.missingBound(part.Aux, part.Below, part.Above); missing != "" {
			refusal.Variable, refusal.Bound = refusal.Term, missing
			return &refusal
		}
	}
	return nil
}

func (e *Form) missingBound(j int, lower, upper bool) string {
	switch lower, upper = lower && e.Lower[j] <= -LargestBound, upper && e.Upper[j] >= LargestBound; {
	case lower && upper:
		return "bounds"
	case lower:
		return "lower bound"
	case upper:
		return "upper bound"
	}
	return ""
}

// meaning returns what variable j stands for, in the variables of the source.
func (e *Form) meaning(j int) *expr.Node {
	if j < len(e.Source.Variables()) {
		return expr.Var(e.Source.Variables()[j])
	}
	n, known := e.Meanings[j]
	if !known {
		return expr.Var(&expr.Variable{Name: "(...)"})
	}
	return n.Substitute(func(v *expr.Variable) *expr.Node { return e.meaning(v.Index) })
}
