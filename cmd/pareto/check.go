package main

import (
	"errors"
	"fmt"
	"io"

	"github.com/urfave/cli/v2"

	"github.com/pareto-minlp/pareto"
	"github.com/pareto-minlp/pareto/internal/input"
	"github.com/pareto-minlp/pareto/internal/output"
	"github.com/pareto-minlp/pareto/problems"
)

// exampleLength is how much of a formula check shows.
const exampleLength = 50

func checkCommand() *cli.Command {
	return &cli.Command{
		Name:        "check",
		Usage:       "say what was read: sizes, senses, convexity, on/off structure",
		UsageText:   "pareto check FILE [DATA-FILE] [flags]\npareto check --example NAME [flags]",
		Description: "Example: pareto check week.toml --periods 24",
		Action:      check,
		Flags:       append(approximationFlags(), instanceFlags()...),
	}
}

func check(c *cli.Context) error {
	flags := values{context: c}
	options := pareto.Options{Objectives: flags.names("objectives")}
	options.Approximate, options.Breakpoints = flags.approximation()
	if flags.err != nil {
		return flags.err
	}
	instance, err := loadInstance(c)
	if err != nil {
		return err
	}
	structure, err := pareto.Inspect(instance.Model, options)
	if err == nil {
		return show(func(w io.Writer) {
			describe(w, instance, structure, true)
			describeApproximation(w, options)
		})
	}
	if _, notConvex := errors.AsType[*pareto.NotConvexError](err); notConvex {
		if err := show(func(w io.Writer) { describe(w, instance, structure, false) }); err != nil {
			return err
		}
	}
	return instance.Explain(err)
}

// describe lists what the solver sees in a model.
func describe(w io.Writer, instance *problems.Instance, s pareto.Structure, convex bool) {
	row := func(label, text string) { fmt.Fprintf(w, "%-13s%s\n", label, output.Printable(text)) }
	row("problem", instance.Kind)
	for _, o := range s.Objectives {
		objective := output.ObjectiveOf(o)
		row(objective.Sense.Verb(), objective.Title())
	}
	row("variables", fmt.Sprintf("%d: %d continuous, %d binary, %d other integer",
		s.Variables, s.Variables-s.Integers, s.Binaries, s.Integers-s.Binaries))
	row("constraints", fmt.Sprintf("%d: %d linear, %d nonlinear",
		s.Constraints, s.Constraints-s.NonlinearConstraints, s.NonlinearConstraints))
	if s.Semicontinuous+s.OrderedSets > 0 {
		row("choices", counted(s.Semicontinuous, "semi-continuous variable")+", "+counted(s.OrderedSets, "ordered set"))
	}
	switch {
	case !convex:
		row("convexity", "not shown to be convex")
		return
	case s.Terms == 0:
		row("convexity", "linear")
	default:
		row("convexity", "convex, with "+counted(s.Terms, "nonlinear term"))
	}
	for _, reason := range s.Convexity {
		row("", fmt.Sprintf("%d x %s: %s", reason.Count, reason.Rule, input.Clip(reason.Example, exampleLength)))
	}
	describeSwitches(row, s)
	if s.Tolerance == 0 {
		row("tolerance", "0 by default: the exact front")
	} else {
		row("tolerance", output.Percentage(s.Tolerance)+" by default")
	}
}

func describeSwitches(row func(label, text string), s pareto.Structure) {
	if s.SwitchedTerms == 0 {
		row("on/off", "no nonlinear term is switched by a binary")
		return
	}
	row("on/off", counted(s.SwitchedTerms, "term")+" switched by a binary, for perspective cuts")
	row("", counted(s.Indicators, "indicator"))
	for _, kind := range []struct {
		count int
		text  string
	}{
		{s.InvertedTerms, "off when the indicator is 1"},
		{s.ShiftedTerms, "off at a value other than zero"},
		{s.ProbedTerms, "switched through several constraints, found by probing"},
	} {
		if kind.count > 0 {
			row("", counted(kind.count, "term")+" "+kind.text)
		}
	}
}
