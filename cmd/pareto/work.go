package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"

	"github.com/urfave/cli/v2"

	"github.com/pareto-minlp/pareto"
	"github.com/pareto-minlp/pareto/internal/running/parts"
	"github.com/pareto-minlp/pareto/model"
)

func workCommand() *cli.Command {
	return &cli.Command{
		Name:        "work",
		Usage:       "solve one part of a split front, or go on with it",
		UsageText:   "pareto work RUN --part K [flags]",
		Description: "Example: pareto work run --part 7 --threads 1",
		Action:      work,
		Flags: append([]cli.Flag{textFlag("part", "solve part `K`, counted from 1")},
			borrowedFlags("time-limit", "memory-limit", "threads", "quiet", "verbose")...),
	}
}

func work(c *cli.Context) error {
	flags := values{context: c}
	part := flags.count("part", parts.Most)
	own, err := solveOptions(c)
	if err = cmp.Or(flags.err, err); err != nil {
		return err
	}
	if part == 0 {
		return errors.New("work needs --part, as in: pareto work run --part 1")
	}
	stored, err := manifestOf(c)
	if err != nil {
		return err
	}
	instance, options, err := stored.load(c.Args().First())
	if err != nil {
		return err
	}
	options.Threads, options.TimeLimit, options.MemoryLimit, options.Statistics = own.Threads, own.TimeLimit, own.MemoryLimit, own.Statistics
	result, err := solveInstance(c, instance, options, func(ctx context.Context, m *model.Model, options pareto.Options) (*pareto.Result, error) {
		return pareto.Work(ctx, m, c.Args().First(), part, options)
	})
	if err != nil {
		return err
	}
	if !c.Bool("quiet") || !finished(result.Status) {
		say(fmt.Sprintf("part %d: %s", part, closingLine(result, false)))
	}
	fmt.Fprint(os.Stderr, effortReport(instance, result))
	return cmp.Or(failed(result.CheckpointError), ending(result.Status))
}
