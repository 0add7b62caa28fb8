package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/pareto-minlp/pareto/internal/reporting/compare"
)

// hypervolumeLimit is the default time for the hypervolumes of all fronts together.
const hypervolumeLimit = 10 * time.Second

func metricsCommand() *cli.Command {
	return &cli.Command{
		Name:        "metrics",
		Usage:       "print the hypervolume, epsilon indicator, IGD+, spread and coverage of fronts",
		UsageText:   "pareto metrics FRONT.csv... [flags]",
		Description: "Example: pareto metrics exact.csv sampled.csv --summary exact.json",
		Action:      metrics,
		Flags: append([]cli.Flag{
			textFlag("out", "also write the indicators to `FILE` as CSV"),
			textFlag("time-limit", fmt.Sprintf("give up on hypervolumes after `TIME` (default: %v)", hypervolumeLimit)),
		}, frontFlags()...),
	}
}

func metrics(c *cli.Context) error {
	flags := values{context: c}
	limit := cmp.Or(flags.duration("time-limit"), hypervolumeLimit)
	if flags.err != nil {
		return flags.err
	}
	if !c.Args().Present() {
		return errors.New("metrics needs a front, as in: pareto metrics front.csv --summary run.json")
	}
	outputs, err := checkOutputs(c, frontInputs(c), []writer[compare.Metrics]{
		{flag: "out", write: func(w io.Writer, m compare.Metrics) error { return m.WriteCSV(w) }},
	})
	if err != nil {
		return err
	}
	outputs = withStandardOutput(outputs, asText(compare.Metrics.String))
	fronts, err := loadFronts(c)
	if err != nil {
		return err
	}
	if unknown := fronts[0].WithoutSense(); unknown != "" {
		return errors.New("the indicators depend on whether to maximize or minimize " + unknown + howToGiveSenses)
	}
	ctx, cancel := context.WithTimeout(cancelOnSignal(), limit)
	defer cancel()
	assessed := compare.Assess(ctx, fronts)
	if err := writeOutputs(outputs, assessed); err != nil || !assessed.Unfinished {
		return err
	}
	say(fmt.Sprintf("stopped: a hypervolume is unfinished; --time-limit can give it more than %v", limit))
	return exitError(exitStopped)
}
