package main

import (
	"context"
	"errors"
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/pareto-minlp/pareto"
	"github.com/pareto-minlp/pareto/problems"
)

const (
	maxThreads = 1024
	// roundingTolerance stands for a gap of zero with one continuous objective.
	roundingTolerance = 1e-9
	// signalEcho is the time within which a second signal is taken for a copy of
	// the first: timeout(1) signals both a process and its group.
	signalEcho = 100 * time.Millisecond
)

func solveCommand() *cli.Command {
	return &cli.Command{
		Name:        "solve",
		Usage:       "compute a front, or the optimum of one objective",
		UsageText:   "pareto solve FILE [flags]\npareto solve --example NAME [flags]",
		Description: "Example: pareto solve week.toml --out front.csv --plot front.png",
		Action:      solve,
		Flags: append([]cli.Flag{
			&cli.StringFlag{Name: "out", Usage: "write the front to `FILE` as CSV (default: standard output)"},
			&cli.StringFlag{Name: "solutions", Usage: "write every point's variables to `FILE` as CSV"},
			&cli.StringFlag{Name: "summary", Usage: "write the status and the gap to `FILE` as JSON"},
			&cli.StringFlag{Name: "plot", Usage: "draw the front in `FILE`: .png, .svg or .pdf"},
			&cli.StringFlag{Name: "tolerance", Usage: "the `GAP` to prove, such as 0.001 or 0.1% (default: see pareto check)"},
			&cli.StringFlag{Name: "time-limit", Usage: "stop with the points so far after `TIME`: 90s, 5m, or seconds"},
			&cli.StringFlag{Name: "threads", Usage: "use `N` threads (default: all cores)"},
			&cli.StringFlag{Name: "method", Usage: "the multi-objective `METHOD`: bb"},
			&cli.StringFlag{Name: "refine", Usage: "`HOW` to improve points: local (default) or off"},
			&cli.StringFlag{Name: "perspective", Usage: "`HOW` to relax on/off terms: auto (default), off or cuts"},
			&cli.StringFlag{Name: "algorithm", Usage: "the single-objective `ALGORITHM`: auto (default) or lp-nlp"},
			&cli.BoolFlag{Name: "quiet", Usage: "print no progress", DisableDefaultText: true},
			&cli.BoolFlag{Name: "verbose", Usage: "print the model's size and a line of progress each second", DisableDefaultText: true},
		}, instanceFlags()...),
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
	outputs, err := checkOutputs(c, instance)
	if err != nil {
		return err
	}
	if c.IsSet("tolerance") && options.Tolerance == 0 {
		if options.Tolerance, err = zeroTolerance(instance, options); err != nil {
			return err
		}
	}
	ctx := cancelOnSignal()
	if c.Bool("verbose") {
		structure, err := pareto.Inspect(instance.Model, options)
		if err != nil {
			return instance.Explain(err)
		}
		describe(os.Stderr, instance, structure, true)
	}
	display := newProgress(c.Bool("verbose"))
	if !c.Bool("quiet") {
		options.Progress = display.update
	}
	result, err := pareto.Solve(ctx, instance.Model, options)
	display.clear()
	if err != nil {
		return instance.Explain(err)
	}
	err = writeOutputs(outputs, result)
	if !c.Bool("quiet") || result.Status != pareto.Complete {
		say(closingLine(result))
	}
	if err != nil {
		return err
	}
	return ending(result.Status)
}

func solveOptions(c *cli.Context) (pareto.Options, error) {
	if c.Bool("quiet") && c.Bool("verbose") {
		return pareto.Options{}, errors.New("--quiet and --verbose exclude each other")
	}
	flags := values{context: c}
	flags.choice("method", "bb")
	flags.choice("algorithm", "auto", "lp-nlp")
	options := pareto.Options{
		Tolerance:  flags.fraction("tolerance"),
		TimeLimit:  flags.duration("time-limit"),
		Threads:    flags.count("threads", maxThreads),
		Objectives: flags.names("objectives"),
		Refine:     pareto.Refine(flags.choice("refine", string(pareto.RefineOff), string(pareto.RefineLocal))),
		Perspective: pareto.Perspective(flags.choice("perspective",
			string(pareto.PerspectiveAuto), string(pareto.PerspectiveOff), string(pareto.PerspectiveCuts))),
	}
	return options, flags.err
}

// zeroTolerance returns the value of Options.Tolerance that means "--tolerance 0".
func zeroTolerance(instance *problems.Instance, options pareto.Options) (float64, error) {
	structure, err := pareto.Inspect(instance.Model, options)
	switch {
	case err != nil:
		return 0, instance.Explain(err)
	case structure.Tolerance == 0:
		return 0, nil
	case len(structure.Objectives) == 1:
		return roundingTolerance, nil
	}
	return 0, errors.New("--tolerance 0: a front with continuous objectives has infinitely many points; " +
		"give a positive gap, such as 0.0001")
}

// cancelOnSignal returns a context that Ctrl-C or SIGTERM cancels. A second
// signal has its usual effect and kills the process.
func cancelOnSignal() context.Context {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, func() { time.AfterFunc(signalEcho, stop) })
	return ctx
}
