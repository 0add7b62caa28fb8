package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"slices"
	"strings"
	"syscall"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/pareto-minlp/pareto"
	"github.com/pareto-minlp/pareto/internal/program"
	"github.com/pareto-minlp/pareto/internal/reading/input"
	"github.com/pareto-minlp/pareto/internal/reading/results"
	"github.com/pareto-minlp/pareto/internal/reporting"
	"github.com/pareto-minlp/pareto/internal/reporting/figure"
	"github.com/pareto-minlp/pareto/internal/running/memory"
	"github.com/pareto-minlp/pareto/model"
	"github.com/pareto-minlp/pareto/output"
	"github.com/pareto-minlp/pareto/problems"
)

// signalEcho is the time within which a second signal is taken for a copy of
// the first: timeout(1) signals both a process and its group.
const signalEcho = 100 * time.Millisecond

// launch is when the time limit begins, so that it covers the reading of the model.
var launch = time.Now()

func solveCommand() *cli.Command {
	return &cli.Command{
		Name:      "solve",
		Usage:     "compute a front, or the optimum of one objective",
		UsageText: "pareto solve FILE [DATA-FILE] [flags]\npareto solve --example NAME [flags]",
		Description: "Example: pareto solve week.toml --out front.csv --plot front.png\n" +
			"Example: pareto solve week.toml --where 'final_volume>=2.1e7' --where 'final_volume<=2.2e7' --out part.csv",
		Action: solve,
		Flags: slices.Concat(resultFlags(), []cli.Flag{
			textFlag("checkpoint", "keep saving the search to `FILE`, and go on from it if it exists"),
			textFlag("start", "begin from the solutions in `FILE`, as --solutions writes them; those that no longer fit are repaired or dropped"),
			whereFlag("search"),
			textFlag("time-limit", "stop with the points so far after `TIME`: 90s, 5m, or seconds"),
			textFlag("memory-limit", "search depth-first, and at worst stop with the points so far, to stay within `SIZE`: 500MB, 2GB"),
			textFlag("method", "the `METHOD`: "+strings.Join(methodNames, ", ")+" (default: bb)"),
			switchFlag("vertices", "find the vertices of the front of a linear model without integers; the gap refers to their convex hull"),
		}, approximationFlags(), searchFlags(), []cli.Flag{
			switchFlag("verbose", "print the model's size, a line of progress each second, and statistics of the search"),
		}, instanceFlags(), slurmFlags()),
	}
}

// resultFlags name the files that solveOutputs writes.
func resultFlags() []cli.Flag {
	return []cli.Flag{
		textFlag("out", "write the front to `FILE` as CSV (default: standard output)"),
		textFlag("solutions", "write every point's variables to `FILE` as CSV"),
		textFlag("summary", "write the status and the gap to `FILE` as JSON"),
		textFlag("plot", "draw the front in `FILE`: .png, .svg or .pdf"),
		textFlag("html", "write a web page for exploring the front and its solutions to `FILE`"),
	}
}

func solve(c *cli.Context) error {
	options, err := solveOptions(c)
	if err != nil {
		return err
	}
	instance, err := loadInstance(c)
	if err != nil {
		return err
	}
	options.AssumeConvex = assumes(instance, options)
	if options.Start, err = readStart(c, instance); err != nil {
		return err
	}
	outputs, err := solveOutputs(c, modelName(c), instance, options)
	if err != nil {
		return err
	}
	var result *pareto.Result
	if c.IsSet("slurm") {
		result, err = solveOnCluster(c, instance, options)
	} else if err = refuseSlurmFlags(c); err == nil {
		result, err = solveInstance(c, instance, options, pareto.Solve)
	}
	if err != nil {
		return err
	}
	return conclude(c, instance, options, outputs, result)
}

// conclude writes a result, says how the run has ended, and returns the error for its exit status.
func conclude(c *cli.Context, instance *problems.Instance, options pareto.Options, outputs []writer[*pareto.Result], result *pareto.Result) error {
	err := cmp.Or(writeOutputs(outputs, result), failed(result.CheckpointError))
	if !c.Bool("quiet") || !finished(result.Status) {
		say(closingLineWithin(options, result))
	}
	noteOpenParts(result.Parts)
	if result.Status == pareto.Infeasible {
		explainInfeasible(instance, options)
	}
	if options.Start != nil && result.Parts == nil && !c.Bool("quiet") {
		note(input.Counted(len(options.Start), "solution") + " to start from gave " + input.Counted(result.Started, "point"))
	}
	if options.Approximate != "" && finished(result.Status) && len(result.Points) == 0 {
		note(noPointsNote)
	}
	fmt.Fprint(os.Stderr, effortReport(instance, result))
	return cmp.Or(err, ending(result.Status))
}

// explainInfeasible says which of a plant's limits conflict, as far as it finds out in a short time.
func explainInfeasible(instance *problems.Instance, options pareto.Options) {
	allowed := 30 * time.Second
	if options.TimeLimit > 0 {
		allowed = min(allowed, options.TimeLimit-time.Since(launch))
	}
	ctx, cancel := context.WithTimeout(cancelOnSignal(), allowed)
	defer cancel()
	if reason := instance.WhyInfeasible(ctx); reason != nil {
		say(reason.Error())
	}
}

// solver is pareto.Solve, or a step of a run in parts.
type solver func(context.Context, *model.Model, pareto.Options) (*pareto.Result, error)

// solveInstance runs a solver, with its progress on standard error.
func solveInstance(c *cli.Context, instance *problems.Instance, options pareto.Options, solve solver) (*pareto.Result, error) {
	if c.IsSet("tolerance") && options.Tolerance == 0 {
		if err := fitOptions(c, instance, &options); err != nil {
			return nil, err
		}
	}
	if !c.Bool("quiet") {
		note(constantObjectiveNote(instance, options))
	}
	ctx := cancelOnSignal()
	if c.Bool("verbose") {
		structure, err := pareto.Inspect(instance.Model, options)
		if err != nil {
			return nil, explain(instance, options, err)
		}
		describe(os.Stderr, instance, structure, options)
	}
	display := newProgress(c.Bool("verbose"))
	if !c.Bool("quiet") {
		options.Progress = display.update
	}
	if options.TimeLimit > 0 {
		options.TimeLimit = max(options.TimeLimit-time.Since(launch), 1)
	}
	result, err := solve(ctx, instance.Model, options)
	display.clear()
	if err != nil {
		return nil, explain(instance, options, err)
	}
	return result, nil
}

func solveOptions(c *cli.Context) (pareto.Options, error) {
	if c.Bool("quiet") && c.Bool("verbose") {
		return pareto.Options{}, errors.New("--quiet and --verbose exclude each other")
	}
	flags := values{context: c}
	options := searchOptions(&flags)
	method := pareto.MethodBranchAndBound
	if options.Vertices = c.Bool("vertices"); options.Vertices {
		method = pareto.MethodWeightedSum
	}
	options.Method = cmp.Or(pareto.Method(flags.choice("method", methodNames)), method)
	options.Approximate, options.Breakpoints = flags.approximation()
	options.MemoryLimit, options.Statistics = flags.size("memory-limit"), c.Bool("verbose")
	memory.Confine(options.MemoryLimit) // before the model is read
	limits, err := readLimits(c)
	options.Where, options.Checkpoint = limits, c.String("checkpoint")
	return options, cmp.Or(flags.err, err)
}

// readStart returns the solutions of --start, or nil.
func readStart(c *cli.Context, instance *problems.Instance) ([][]float64, error) {
	if !c.IsSet("start") {
		return nil, nil
	}
	var names []string
	for _, v := range (*program.Program)(instance.Model).Variables() {
		names = append(names, v.Name)
	}
	solutions, missing, err := results.ReadStart(c.String("start"), names)
	if len(missing) > 0 {
		note(fmt.Sprintf("%s has no column for %s, such as %s, which start at zero", c.String("start"), input.Counted(len(missing), "variable"), input.Quote(missing[0])))
	}
	return solutions, err
}

func solveOutputs(c *cli.Context, name string, instance *problems.Instance, options pareto.Options) ([]writer[*pareto.Result], error) {
	format, err := plotFormat(c)
	if err != nil {
		return nil, err
	}
	writeFront := func(w io.Writer, result *pareto.Result) error { return output.WriteFront(w, result.Front()) }
	summarize := func(result *pareto.Result) output.Summary {
		s := summaryOf(options, result)
		s.Model, s.Kind = name, instance.Kind
		return s
	}
	outputs, err := checkOutputs(c, instance.Files, []writer[*pareto.Result]{
		{flag: "checkpoint"}, // the solver writes it, but it must clash with no other file
		{flag: "out", write: writeFront},
		{flag: "summary", write: func(w io.Writer, result *pareto.Result) error {
			return output.WriteSummary(w, summarize(result))
		}},
		{flag: "solutions", write: func(w io.Writer, result *pareto.Result) error {
			return output.WriteSolutions(w, instance.Model, result.Front())
		}},
		{flag: "plot", write: func(w io.Writer, result *pareto.Result) error {
			return noting(figure.Write(w, format, figure.Options{}, reporting.NewFront("", result.Front())))
		}},
		{flag: "html", write: func(w io.Writer, result *pareto.Result) error {
			return noting(output.WritePage(w, output.Series{Name: name, Front: result.Front()}, instance.Model, new(summarize(result))))
		}},
	})
	outputs = slices.DeleteFunc(outputs, func(o writer[*pareto.Result]) bool { return o.write == nil })
	excerpt := func(result *pareto.Result) string { return reporting.NewFront("", result.Front()).Excerpt() }
	return unlessOut(c, outputs, writeFront, excerpt), err
}

// cancelOnSignal returns a context that Ctrl-C or SIGTERM cancels. A second
// signal has its usual effect and kills the process.
func cancelOnSignal() context.Context {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, func() { time.AfterFunc(signalEcho, stop) })
	return ctx
}
