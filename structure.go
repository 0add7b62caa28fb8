package pareto

import "github.com/pareto-minlp/pareto/model"

// Structure is what the solver sees in a model.
type Structure struct {
	Objectives []Objective
	// Variables counts all variables, Integers the integer ones among them,
	// and Binaries those among the integers that lie in [0, 1].
	Variables, Integers, Binaries int
	// Constraints counts all constraints, NonlinearConstraints those with a nonlinear term.
	Constraints, NonlinearConstraints int
	// Terms counts the distinct nonlinear terms, SwitchedTerms those that a
	// binary variable turns off and that therefore get perspective cuts.
	Terms, SwitchedTerms int
	// Tolerance is the default tolerance; zero stands for the exact front.
	Tolerance float64
}

// Inspect analyses m without solving it, and fails where Solve would. With a
// *NotConvexError the Structure is still filled in, except for its terms.
func Inspect(m *model.Model, options Options) (Structure, error) {
	form, err := prepare(m, &options)
	if form == nil {
		return Structure{}, err
	}
	s := Structure{
		Objectives:           describeObjectives(form),
		Variables:            len(form.Source.Variables()),
		Constraints:          len(form.Source.Constraints()),
		NonlinearConstraints: form.Census.NonlinearConstraints,
		Tolerance:            options.defaultTolerance(form),
	}
	for _, v := range form.Source.Variables() {
		if v.Integer {
			s.Integers++
			if v.Lower >= 0 && v.Upper <= 1 {
				s.Binaries++
			}
		}
	}
	if err == nil {
		s.Terms, s.SwitchedTerms = form.Census.Terms, form.Census.SwitchedTerms
	}
	return s, err
}
