package main

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/pareto-minlp/pareto"
	"github.com/pareto-minlp/pareto/internal/reading/input"
	"github.com/pareto-minlp/pareto/internal/reporting/compare"
	"github.com/pareto-minlp/pareto/internal/reporting/figure"
	"github.com/pareto-minlp/pareto/problems"
)

// contenderLimit is the default time for each method. The classic one would never end on a large model.
const contenderLimit = 30 * time.Second

func compareCommand() *cli.Command {
	return &cli.Command{
		Name:        "compare",
		Usage:       "run several methods on one model: one table, one plot",
		UsageText:   "pareto compare FILE [DATA-FILE] [flags]\npareto compare --example NAME [flags]",
		Description: "Example: pareto compare day.toml --methods bb,weighted-sum:0.1,classic:eager --plot fronts.png",
		Action:      compareMethods,
		Flags: slices.Concat([]cli.Flag{
			textFlag("methods", "run the methods `a,b`, each optionally with :STEP or :REFINEMENT (default: "+defaultContenders+")"),
			textFlag("out", "also write the table to `FILE` as CSV"),
			textFlag("plot", "overlay the fronts in `FILE`: .png, .svg or .pdf"),
			textFlag("time-limit", fmt.Sprintf("stop each method after `TIME` (default: %v)", contenderLimit)),
		}, searchFlags(), instanceFlags()),
	}
}

func compareMethods(c *cli.Context) error {
	flags := values{context: c}
	shared := searchOptions(&flags)
	shared.TimeLimit = cmp.Or(shared.TimeLimit, contenderLimit)
	contenders := readContenders(&flags, shared)
	if flags.err != nil {
		return flags.err
	}
	instance, err := loadInstance(c)
	if err != nil {
		return err
	}
	outputs, err := compareOutputs(c, instance)
	if err != nil {
		return err
	}
	for i := range contenders {
		options := &contenders[i]
		if err := fitOptions(c, instance, options); err != nil {
			return err
		}
		options.AssumeConvex = assumes(instance, *options)
	}
	interruption := cancelOnSignal()
	if !c.Bool("quiet") {
		say(fmt.Sprintf("%s, for at most %v each (--time-limit)", input.Counted(len(contenders), "method"), shared.TimeLimit))
	}
	runs, err := runContenders(interruption, instance, contenders, c.Bool("quiet"))
	if err != nil {
		return err
	}
	ctx, cancel := context.WithTimeout(context.Background(), hypervolumeLimit)
	defer cancel()
	comparison := compare.Runs(ctx, runs)
	if comparison.Metrics.Unfinished {
		note(fmt.Sprintf("a hypervolume is left out, since it takes more than %v", hypervolumeLimit))
	}
	if err := writeOutputs(outputs, comparison); err != nil {
		return err
	}
	return comparisonEnding(runs, len(contenders))
}

func compareOutputs(c *cli.Context, instance *problems.Instance) ([]writer[compare.Comparison], error) {
	format, err := plotFormat(c)
	if err != nil {
		return nil, err
	}
	outputs, err := checkOutputs(c, instance.Files, []writer[compare.Comparison]{
		{flag: "out", write: func(w io.Writer, compared compare.Comparison) error { return compared.WriteCSV(w) }},
		{flag: "plot", write: func(w io.Writer, compared compare.Comparison) error {
			return noting(figure.Write(w, format, figure.Options{}, compared.Metrics.Fronts...))
		}},
	})
	return withStandardOutput(outputs, asText(compare.Comparison.String)), err
}

// runContenders runs one after another, up to the one during which ctx ends.
func runContenders(ctx context.Context, instance *problems.Instance, contenders []pareto.Options, quiet bool) ([]compare.Run, error) {
	var runs []compare.Run
	for _, options := range contenders {
		name, display := compare.Name(options), newProgress(false)
		if display.label = name + ": "; !quiet {
			options.Progress = display.update
		}
		result, err := pareto.Solve(ctx, instance.Model, options)
		display.clear()
		if err != nil {
			return nil, instance.Explain(err)
		}
		if !quiet {
			say(display.label + closingLine(result, options.AssumeConvex))
		}
		if report := effortReport(instance, result); report != "" {
			fmt.Fprint(os.Stderr, display.label, report)
		}
		runs = append(runs, compare.Run{Name: name, Result: result})
		select {
		case <-ctx.Done():
			return runs, nil
		default:
		}
	}
	return runs, nil
}

// comparisonEnding returns the error that exits with the status for a comparison.
// That a method ran out of time or stalled is a finding, not a failure.
func comparisonEnding(runs []compare.Run, planned int) error {
	if len(runs) < planned || runs[len(runs)-1].Status == pareto.Interrupted {
		say(fmt.Sprintf("interrupted: the table has %d of %s", len(runs), input.Counted(planned, "method")))
		return exitError(exitStopped)
	}
	if slices.ContainsFunc(runs, func(run compare.Run) bool { return hasNoFront(run.Status) }) {
		return exitError(exitNoFront)
	}
	return nil
}

// defaultContenders puts the slowest last, so that Ctrl-C loses least.
const defaultContenders = "bb,epsilon,weighted-sum,lexicographic,classic"

// readContenders reads --methods. The step and the refinement among the shared
// options go to the entries that take one and have none of their own.
func readContenders(flags *values, shared pareto.Options) []pareto.Options {
	entries := flags.names("methods")
	if entries == nil {
		entries = splitNames(defaultContenders)
	}
	var contenders []pareto.Options
	var stepUsed, refineUsed bool
	for _, entry := range entries {
		next, err := parseContender(entry, shared)
		switch {
		case err != nil:
			flags.refuse("methods", err.Error())
		case slices.ContainsFunc(contenders, func(c pareto.Options) bool { return compare.Name(c) == compare.Name(next) }):
			flags.refuse("methods", compare.Name(next)+" is chosen twice")
		case !strings.Contains(entry, ":"):
			stepUsed, refineUsed = stepUsed || next.Step > 0, refineUsed || next.Refine != ""
		}
		contenders = append(contenders, next)
	}
	if !stepUsed {
		flags.refuse("step", "applies to none of the methods; it is for weighted-sum and epsilon without a step of their own")
	}
	if !refineUsed {
		flags.refuse("refine", "applies to none of the methods; it is for bb and classic without a refinement of their own")
	}
	return contenders
}

// parseContender reads METHOD or METHOD:OPTION.
func parseContender(entry string, shared pareto.Options) (pareto.Options, error) {
	method, option, hasOption := strings.Cut(entry, ":")
	c := shared
	c.Method, c.Step, c.Refine = pareto.Method(method), 0, ""
	switch c.Method {
	case pareto.MethodBranchAndBound, pareto.MethodClassic:
		if hasOption && !slices.Contains(refinementNames, option) {
			return c, fmt.Errorf("after %s: want a refinement: %s", method, strings.Join(refinementNames, ", "))
		}
		c.Refine = cmp.Or(pareto.Refine(option), shared.Refine)
	case pareto.MethodWeightedSum, pareto.MethodEpsilon:
		step, ok := parseStep(option)
		if hasOption && !ok {
			return c, fmt.Errorf("after %s: %s", method, wantStep)
		}
		c.Step = cmp.Or(step, shared.Step)
	case pareto.MethodLexicographic:
		if hasOption {
			return c, fmt.Errorf("%s takes no option", method)
		}
	default:
		return c, fmt.Errorf("unknown method %q; %s", method, input.Suggest(method, methodNames))
	}
	return c, nil
}
