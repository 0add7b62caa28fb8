package main

import (
	"fmt"
	"math"

	"github.com/urfave/cli/v2"

	"github.com/pareto-minlp/pareto"
	"github.com/pareto-minlp/pareto/internal/reporting"
	"github.com/pareto-minlp/pareto/internal/running/slurm"
	"github.com/pareto-minlp/pareto/output"
)

func mergeCommand() *cli.Command {
	return &cli.Command{
		Name:        "merge",
		Usage:       "join the parts of a split front, finished or not, with one proven gap",
		UsageText:   "pareto merge RUN [flags]",
		Description: "Example: pareto merge run --out front.csv --summary run.json",
		Action:      merge,
		Flags:       append(resultFlags(), borrowedFlags("quiet")...),
	}
}

func merge(c *cli.Context) error {
	stored, err := manifestOf(c)
	if err != nil {
		return err
	}
	instance, options, err := stored.load(c.Args().First())
	if err != nil {
		return err
	}
	instance.Files = append(instance.Files, runFiles(c.Args().First())...)
	outputs, err := solveOutputs(c, stored.Name, instance, options)
	if err != nil {
		return err
	}
	result, err := pareto.Merge(instance.Model, c.Args().First(), options)
	if err != nil {
		return err
	}
	return conclude(c, instance, options, outputs, result)
}

// partsIn returns the numbers of the parts in a state.
func partsIn(all []pareto.Part, state pareto.PartState) (numbers []int) {
	for _, part := range all {
		if part.State == state {
			numbers = append(numbers, part.Number)
		}
	}
	return numbers
}

// noteOpenParts names the parts that keep a merged front from being complete.
func noteOpenParts(all []pareto.Part) {
	for _, kind := range []struct {
		state  pareto.PartState
		advice string
	}{
		{pareto.PartMissing, "the gap there is that of the coarse front"},
		{pareto.PartUnfinished, "pareto work goes on from the checkpoint"},
		{pareto.PartDamaged, "the file is left out, and pareto work replaces it"},
		{pareto.PartOutdated, "the front has turned out narrower than expected, and pareto work proves the rest"},
		{pareto.PartStalled, "more work will not help"},
	} {
		switch numbers := partsIn(all, kind.state); len(numbers) {
		case 0:
		case 1:
			note(fmt.Sprintf("part %d is %s; %s", numbers[0], kind.state, kind.advice))
		default:
			note(fmt.Sprintf("parts %s are %s; %s", slurm.Ranges(numbers, ", "), kind.state, kind.advice))
		}
	}
}

func summaryOfParts(all []pareto.Part) (summary []output.Part) {
	for _, part := range all {
		s := output.Part{Part: part.Number, State: string(part.State), Nodes: part.Nodes, Seconds: reporting.Seconds(part.Elapsed)}
		if part.Gap < math.Inf(1) {
			s.Gap = &part.Gap
		}
		summary = append(summary, s)
	}
	return summary
}
