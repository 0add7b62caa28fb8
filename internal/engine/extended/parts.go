package extended

import (
	"fmt"
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/engine/domain"
	"github.com/pareto-minlp/pareto/internal/engine/nonconvex"
	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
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

// Usable reports whether both ends of a range can serve an envelope.
func Usable(on expr.Interval) bool { return on.Lower > -LargestBound && on.Upper < LargestBound }

// Wide reports whether a range is unbounded, or so wide that its ends say nothing about the size of the values.
func Wide(on expr.Interval) bool {
	return !(on.Width() < tolerance.WideRange*max(1, math.Abs(on.Clamp(0))))
}

// Lacks reports whether a part lacks a bound in a box that it needs for a relaxation.
func Lacks(part *nonconvex.Part, box *domain.Domain) bool {
	return slices.ContainsFunc(part.Args(), func(j int) bool { return !Usable(box.Range(j)) }) ||
		part.Below && box.Lower[part.Aux] <= -LargestBound || part.Above && box.Upper[part.Aux] >= LargestBound
}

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
		part := &e.Parts[k]
		for _, j := range part.Args() {
			if missing := e.missingBound(j, true, true); missing != "" {
				return e.lacking(k, j, missing)
			}
		}
		if missing := e.missingBound(part.Aux, part.Below, part.Above); missing != "" {
			return e.lacking(k, part.Aux, missing)
		}
	}
	return nil
}

// lacking describes part k, whose variable j lacks a bound.
func (e *Form) lacking(k, j int, bound string) *WrongCurvature {
	described := *e.Origins[k]
	described.Term, described.Variable, described.Bound = Brief(e.Meaning(e.Parts[k].Aux)), Brief(e.Meaning(j)), bound
	return &described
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

// Meaning returns what variable j stands for, in the variables of the source.
func (e *Form) Meaning(j int) *expr.Node {
	if j < len(e.Source.Variables()) {
		return expr.Var(e.Source.Variables()[j])
	}
	n, known := e.Meanings[j]
	if k := slices.IndexFunc(e.Terms, func(t Term) bool { return t.Aux == j }); k >= 0 {
		return e.Terms[k].Formula.Substitute(func(*expr.Variable) *expr.Node { return e.Meaning(e.Terms[k].Arg) })
	}
	if !known {
		return expr.Var(&expr.Variable{Name: "(...)"})
	}
	return n.Substitute(func(v *expr.Variable) *expr.Node { return e.Meaning(v.Index) })
}

// WorstScaled names the constraint whose coefficients span the most decades.
func (e *Form) WorstScaled() string {
	name, widest := "", 0.0
	for i := 0; e.Source != nil && i < len(e.Source.Constraints()); i++ {
		c, smallest, largest := e.Source.Constraints()[i], math.Inf(1), 0.0
		for _, coef := range c.Body.Coefs {
			smallest, largest = min(smallest, math.Abs(coef)), max(largest, math.Abs(coef))
		}
		if largest/smallest > widest {
			name, widest = c.Name, largest/smallest
		}
	}
	if name == "" {
		return "the ranges of the variables may be too wide"
	}
	return fmt.Sprintf("the coefficients differ most in constraint %q, by a factor of %.3g", name, widest)
}
