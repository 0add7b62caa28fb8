package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"
	"golang.org/x/term"

	"github.com/pareto-minlp/pareto/internal/output"
	"github.com/pareto-minlp/pareto/internal/output/figure"
)

// pointDigits is the precision of objective values in a message.
const pointDigits = 10

func pickCommand() *cli.Command {
	return &cli.Command{
		Name:      "pick",
		Usage:     "choose a point of a front and write its plan, or choose a few that stand for all",
		UsageText: "pareto pick FRONT.csv [RULE] [flags]",
		Description: "Example: pareto pick front.csv --summary run.json --count 10\n" +
			"Example: pareto pick front.csv --summary run.json --where 'final_volume>=2.1e7' --solutions plans.csv --out plan.csv --plot plan.png",
		Action: pickPoints,
		Flags: slices.Concat([]cli.Flag{
			&cli.BoolFlag{Name: "knee", Usage: "rule: the point where the front bends most (the default without --where)", DisableDefaultText: true},
			&cli.BoolFlag{Name: "balanced", Usage: "rule: the point that is least far from the best in every objective", DisableDefaultText: true},
			&cli.StringFlag{Name: "weights", Usage: "rule: the best sum of the scaled objectives with `WEIGHTS`: 2,1 or cost=2,risk=1"},
			&cli.StringFlag{Name: "target", Usage: "rule: the point nearest to `VALUES`: 1500,0.2 or cost=1500"},
			&cli.StringFlag{Name: "count", Usage: "rule: `N` points that represent the front evenly"},
			&cli.StringFlag{Name: "point", Usage: "rule: the point with `NUMBER`"},
			whereFlag("choose"),
			&cli.StringFlag{Name: "solutions", Usage: "write the chosen plan instead of the point, from the solutions in `FILE`"},
			&cli.StringFlag{Name: "variables", Usage: "put only these in the plan and its plot: `a,b`"},
			&cli.StringFlag{Name: "out", Usage: "write the points or the plan to `FILE` as CSV (default: standard output)"},
			&cli.StringFlag{Name: "plot", Usage: "draw the choice on the front, or the plan over time, in `FILE`: .png, .svg or .pdf"},
			&cli.BoolFlag{Name: "quiet", Usage: "do not say what was chosen", DisableDefaultText: true},
		}, slices.DeleteFunc(frontFlags(), func(flag cli.Flag) bool { return isFlag("--labels", flag) })),
	}
}

// choice is the result of pick.
type choice struct {
	front, chosen output.Selection
	// remarks say what was chosen and why.
	remarks []string
	// plan is nil without --solutions.
	plan *chosenPlan
}

func pickPoints(c *cli.Context) error {
	switch {
	case !c.Args().Present():
		return errors.New("pick needs a front, as in: pareto pick front.csv --summary run.json")
	case c.NArg() > 1:
		return fmt.Errorf("%w: pick reads one front; its solutions follow --solutions", atMost(1, c.Args().Slice()))
	case c.IsSet("variables") && !c.IsSet("solutions"):
		return errors.New("--variables needs --solutions")
	}
	outputs, err := pickOutputs(c)
	if err != nil {
		return err
	}
	fronts, err := loadFronts(c)
	if err != nil {
		return err
	}
	made, err := choose(c, fronts)
	if err != nil {
		return err
	}
	if c.IsSet("solutions") {
		if made.plan, err = loadPlan(c, made); err != nil {
			return err
		}
	} else if count := len(fronts.Objectives); c.IsSet("plot") && count > figure.MaxObjectives {
		return fmt.Errorf("%s: %d columns; a plot shows at most %d objectives", c.Args().First(), count, figure.MaxObjectives)
	}
	err = writeOutputs(outputs, made)
	if !c.Bool("quiet") {
		for _, remark := range made.remarks {
			say(remark)
		}
	}
	return err
}

func pickOutputs(c *cli.Context) ([]writer[*choice], error) {
	format, err := plotFormat(c)
	if err != nil {
		return nil, err
	}
	outputs, err := checkOutputs(c, append(frontInputs(c), c.String("solutions")), []writer[*choice]{
		{flag: "out", write: writeChoiceCSV},
		{flag: "plot", write: func(w io.Writer, made *choice) error {
			if made.plan != nil {
				return figure.WriteSchedule(w, format, made.plan.schedule)
			}
			return figure.Write(w, format, made.front.Objectives,
				[]output.Series{{Name: "front", Points: made.front.Points}, {Name: "chosen", Points: made.chosen.Points}})
		}},
	})
	switch {
	case err != nil || c.IsSet("out"):
		return outputs, err
	case term.IsTerminal(int(os.Stdout.Fd())):
		return withStandardOutput(outputs, writeChoiceTable), nil
	}
	return withStandardOutput(outputs, writeChoiceCSV), nil
}

func writeChoiceCSV(w io.Writer, made *choice) error {
	if made.plan != nil {
		return made.plan.WriteCSV(w, made.plan.solutions)
	}
	return made.chosen.WriteCSV(w)
}

func writeChoiceTable(w io.Writer, made *choice) error {
	if made.plan != nil {
		return made.plan.WriteTable(w, made.plan.solutions)
	}
	return made.chosen.WriteTable(w)
}

// valuesText returns "a = 1, b = 2" for the point with an index.
func valuesText(front output.Front, index, digits int) string {
	var values []string
	for k, objective := range front.Objectives {
		values = append(values, output.Printable(objective.Name)+" = "+output.Rounded(front.Points[index][k], digits))
	}
	return strings.Join(values, ", ")
}

func maximized(objectives []output.Objective) []bool {
	maximize := make([]bool, len(objectives))
	for k, o := range objectives {
		maximize[k] = o.Sense == output.Maximize
	}
	return maximize
}
