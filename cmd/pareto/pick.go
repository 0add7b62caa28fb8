package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/pareto-minlp/pareto/internal/reading/results"
	"github.com/pareto-minlp/pareto/internal/reporting"
	"github.com/pareto-minlp/pareto/internal/reporting/figure"
	"github.com/pareto-minlp/pareto/internal/reporting/pick"
	"github.com/pareto-minlp/pareto/internal/reporting/plan"
)

func pickCommand() *cli.Command {
	return &cli.Command{
		Name:      "pick",
		Usage:     "choose a point of a front and write its plan, or choose a few that stand for all",
		UsageText: "pareto pick FRONT.csv [RULE] [flags]",
		Description: "Example: pareto pick front.csv --summary run.json --count 10\n" +
			"Example: pareto pick front.csv --summary run.json --where 'final_volume>=2.1e7' --solutions plans.csv --out plan.csv --plot plan.png",
		Action: pickPoints,
		Flags: slices.Concat([]cli.Flag{
			switchFlag("knee", "rule: the point where the front bends most (the default without --where)"),
			switchFlag("balanced", "rule: the point that is least far from the best in every objective"),
			textFlag("weights", "rule: the best sum of the scaled objectives with `WEIGHTS`: 2,1 or cost=2,risk=1"),
			textFlag("target", "rule: the point nearest to `VALUES`: 1500,0.2 or cost=1500"),
			textFlag("count", "rule: `N` points that represent the front evenly"),
			textFlag("point", "rule: the point with `NUMBER`"),
			whereFlag("choose"),
			textFlag("solutions", "write the chosen plan instead of the point, from the solutions in `FILE`"),
			textFlag("variables", "put only these in the plan and its plot: `a,b`"),
			textFlag("out", "write the points or the plan to `FILE` as CSV (default: standard output)"),
			textFlag("plot", "draw the choice on the front, or the plan over time, in `FILE`: .png, .svg or .pdf"),
			switchFlag("quiet", "do not say what was chosen"),
		}, slices.DeleteFunc(frontFlags(), func(flag cli.Flag) bool { return isFlag("--labels", flag) })),
	}
}

// choice is the result of pick.
type choice struct {
	front, chosen reporting.Front
	// remarks say what was chosen and why.
	remarks []string
	// plan is the solutions of the chosen points, and nil without --solutions. With --plot they have a schedule.
	plan     reporting.Sheet
	schedule figure.Schedule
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
	made, err := choose(c, fronts[0])
	switch {
	case err != nil:
	case c.IsSet("solutions"):
		err = made.loadPlan(c)
	case c.IsSet("plot"):
		err = checkDrawable(c, made.front)
	}
	if errors.Is(err, pick.ErrNoPoint) {
		say(err.Error())
		return exitError(exitNoFront)
	} else if err != nil {
		return err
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
	write := func(w io.Writer, made *choice) error {
		return made.sheet(func(o reporting.Objective) string { return o.Name }).WriteCSV(w)
	}
	outputs, err := checkOutputs(c, append(frontInputs(c), c.String("solutions")), []writer[*choice]{
		{flag: "out", write: write},
		{flag: "plot", write: func(w io.Writer, made *choice) error {
			if made.plan != nil {
				return figure.WriteSchedule(w, format, made.schedule)
			}
			made.front.Name, made.chosen.Name = "front", "chosen"
			return figure.Write(w, format, made.front, made.chosen)
		}},
	})
	return unlessOut(c, outputs, write, func(made *choice) string { return made.sheet(reporting.Objective.Title).String() }), err
}

// sheet returns the plan, or else the chosen points under the given headings.
func (made *choice) sheet(heading func(reporting.Objective) string) reporting.Sheet {
	if made.plan != nil {
		return made.plan
	}
	return made.chosen.Sheet(heading)
}

// loadPlan arranges the --variables of the chosen points' --solutions.
func (made *choice) loadPlan(c *cli.Context) error {
	file, err := results.ReadSolutions(c.String("solutions"))
	if err != nil {
		return err
	}
	flags := values{context: c}
	places, err := plan.Places(file.Names, flags.names("variables"))
	if err != nil {
		flags.refuse("variables", err.Error())
	}
	solutions, err := file.Find(made.chosen.Numbers...)
	if err := cmp.Or(flags.err, err); err != nil {
		return err
	}
	arranged := plan.New(file.Names, places)
	made.plan = arranged.Sheet(solutions)
	switch {
	case !c.IsSet("plot"):
		return nil
	case len(solutions) > 1:
		return errors.New("--plot draws the plan of one point; choose it with --point, or leave out --solutions to draw the points")
	}
	made.schedule, err = arranged.Schedule(solutions[0], c.IsSet("variables"))
	made.schedule.Caption = fmt.Sprintf("point %d: %s", made.chosen.Numbers[0], made.chosen.Describe(0, reporting.TableDigits))
	return err
}
