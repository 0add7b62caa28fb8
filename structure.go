package pareto

import (
	"context"

	"github.com/pareto-minlp/pareto/internal/engine/core"
	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/model"
)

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
	// Indicators counts the binaries that switch terms. Of the switched terms,
	// InvertedTerms are off when their indicator is 1, ShiftedTerms are off at a value
	// other than zero, and ProbedTerms have a switch that no single constraint states.
	Indicators, InvertedTerms, ShiftedTerms, ProbedTerms int
	// Semicontinuous counts the semi-continuous variables, OrderedSets the special ordered sets.
	Semicontinuous, OrderedSets int
	// Convexity lists the reasons why nonlinear parts are convex.
	Convexity []Reason
	// Nonconvex is nil if the model is known to be convex.
	Nonconvex *Nonconvexity
	// MissingBound, if set, is a bound that a nonconvex term lacks. The search may find a proof without it.
	MissingBound *NotConvexError
	// Tolerance is the default tolerance; zero stands for the exact front.
	Tolerance float64
}

// Reason is a rule by which parts of a model are convex.
type Reason struct {
	// Rule describes it in words, and Example is the first part that it applies to, as a formula.
	Rule, Example string
	Count         int
}

// Nonconvexity says why a model is not known to be convex, and what is relaxed for that.
type Nonconvexity struct {
	// Kind, Name, Term, Needs and Reason describe the first term that no rule
	// covers, as they do in a NotConvexError.
	Kind, Name, Term, Needs, Reason string
	// Products counts the products of two variables that get an envelope, and Functions
	// the functions of one. A product that must be zero needs none, and is branched on.
	Products, Functions int
}

// Inspect analyses m without solving it, and fails where Solve would.
func Inspect(m *model.Model, options Options) (Structure, error) {
	source, err := options.source(m)
	if err == nil && options.Approximate != "" {
		source, err = options.approximation(source)
	}
	if err != nil {
		return Structure{}, err
	}
	job, err := newPrepared(context.Background(), source, options)
	if err != nil {
		return Structure{}, err
	}
	form := extended.Of(job.form)
	s := Structure{
		MissingBound:         missingBound(core.Of(job.solver)),
		Objectives:           describeObjectives(source),
		Variables:            len(form.Source.Variables()),
		Constraints:          len(form.Source.Constraints()),
		NonlinearConstraints: form.Census.NonlinearConstraints,
		Semicontinuous:       len(form.Source.Semicontinuous()),
		OrderedSets:          len(form.Source.OrderedSets()),
		Tolerance:            options.tolerance(job.form, 0),
	}
	for _, v := range form.Source.Variables() {
		if v.Integer {
			s.Integers++
			if v.Lower >= 0 && v.Upper <= 1 {
				s.Binaries++
			}
		}
	}
	c := &form.Census
	s.Terms, s.SwitchedTerms = c.Terms, c.SwitchedTerms
	s.Indicators, s.InvertedTerms, s.ShiftedTerms, s.ProbedTerms = c.Indicators, c.Inverted, c.Shifted, c.Probed
	for _, finding := range c.Findings() {
		s.Convexity = append(s.Convexity, Reason{finding.Rule.String(), extended.Brief(finding.Example), finding.Count})
	}
	if d := form.Doubt; d != nil {
		s.Nonconvex = &Nonconvexity{Kind: d.Kind, Name: d.Name, Term: d.Term, Needs: d.Needs, Reason: d.Reason, Products: c.Products, Functions: c.Shapes}
	}
	return s, nil
}
