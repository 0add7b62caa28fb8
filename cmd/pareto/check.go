package main

import (
	"fmt"
	"io"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/pareto-minlp/pareto"
	"github.com/pareto-minlp/pareto/internal/program"
	"github.com/pareto-minlp/pareto/internal/reading/input"
	"github.com/pareto-minlp/pareto/internal/reporting"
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
		Flags:       slices.Concat(approximationFlags(), []cli.Flag{assumeConvexFlag()}, instanceFlags()),
	}
}

func check(c *cli.Context) error {
	flags := values{context: c}
	options := pareto.Options{Objectives: flags.names("objectives"), AssumeConvex: c.Bool("assume-convex")}
	options.Approximate, options.Breakpoints = flags.approximation()
	if flags.err != nil {
		return flags.err
	}
	instance, err := readInstance(c)
	if err != nil {
		return err
	}
	structure, err := pareto.Inspect(instance.Model, options)
	if err != nil {
		return instance.Explain(err)
	}
	return show(func(w io.Writer) { describe(w, instance, structure, options) })
}

// describe lists what the solver sees in a model.
func describe(w io.Writer, instance *problems.Instance, s pareto.Structure, options pareto.Options) {
	row := func(label, text string) { fmt.Fprintf(w, "%-13s%s\n", label, reporting.Printable(text)) }
	row("problem", instance.Kind)
	if instance.Horizon != "" {
		row("series", instance.Horizon)
	}
	for _, remark := range instance.Notes {
		row("", remark)
	}
	for _, o := range s.Objectives {
		row(reporting.SenseOf(o.Maximize).Verb(), reporting.Objective{Name: o.Name, Unit: o.Unit}.Title())
	}
	row("variables", fmt.Sprintf("%d: %d continuous, %d binary, %d other integer",
		s.Variables, s.Variables-s.Integers, s.Binaries, s.Integers-s.Binaries))
	row("constraints", fmt.Sprintf("%d: %d linear, %d nonlinear",
		s.Constraints, s.Constraints-s.NonlinearConstraints, s.NonlinearConstraints))
	if s.Semicontinuous+s.OrderedSets > 0 {
		row("choices", input.Counted(s.Semicontinuous, "semi-continuous variable")+", "+input.Counted(s.OrderedSets, "ordered set"))
	}
	if p := (*program.Program)(instance.Model); p.CountLogic() > 0 {
		row("logic", fmt.Sprintf("conditions or rounding in %d of the constraints and objectives, stated by added integers", p.CountLogic()))
	}
	describeConvexity(row, s, options.AssumeConvex)
	if s.MissingBound != nil {
		row("bounds", instance.Explain(s.MissingBound).Error())
		row("", "the search may find a proof without that, and otherwise ends as heuristic")
	}
	describeSwitches(row, s)
	if s.Tolerance == 0 {
		row("tolerance", "0 by default: the exact front")
	} else {
		row("tolerance", reporting.Percentage(s.Tolerance)+" by default")
	}
	if options.Approximate != "" {
		row("approximated", string(options.Approximate)+": the above is the linear model, whose front proves no gap for the true one")
	}
}

func describeConvexity(row func(label, text string), s pareto.Structure, assumed bool) {
	n := s.Nonconvex
	switch {
	case n != nil:
		row("convexity", "not known to be convex")
		row("", fmt.Sprintf("in %s %q, %s is not known to be %s:", n.Kind, n.Name, input.Clip(n.Term, exampleLength), n.Needs))
		row("", n.Reason)
	case s.Terms == 0:
		row("convexity", "linear")
	default:
		row("convexity", "convex, with "+input.Counted(s.Terms, "nonlinear term"))
	}
	label := ""
	if n != nil {
		label = "convex parts"
	}
	for _, reason := range s.Convexity {
		row(label, fmt.Sprintf("%d x %s: %s", reason.Count, reason.Rule, input.Clip(reason.Example, exampleLength)))
		label = ""
	}
	switch {
	case n == nil:
	case !relaxed(s):
		row("relaxed", "nothing: a product that must be zero is branched on")
	case assumed:
		row("assumed", partsText(n)+" pass for convex, so no gap is proven")
	default:
		row("relaxed", partsText(n))
	}
}

func partsText(n *pareto.Nonconvexity) string {
	return input.Counted(n.Products, "product") + " and " + input.Counted(n.Functions, "function") + " of one variable"
}

func describeSwitches(row func(label, text string), s pareto.Structure) {
	if s.SwitchedTerms == 0 {
		row("on/off", "no nonlinear term is switched by a binary")
		return
	}
	row("on/off", input.Counted(s.SwitchedTerms, "term")+" switched by a binary, for perspective cuts")
	row("", input.Counted(s.Indicators, "indicator"))
	some := func(count int, text string) {
		if count > 0 {
			row("", input.Counted(count, "term")+" "+text)
		}
	}
	some(s.InvertedTerms, "off when the indicator is 1")
	some(s.ShiftedTerms, "off at a value other than zero")
	some(s.ProbedTerms, "switched through several constraints, found by probing")
}
