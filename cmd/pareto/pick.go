package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/pareto-minlp/pareto/internal/reading/input"
	"github.com/pareto-minlp/pareto/internal/reading/results"
	"github.com/pareto-minlp/pareto/internal/reading/table"
	"github.com/pareto-minlp/pareto/internal/reporting"
	"github.com/pareto-minlp/pareto/internal/reporting/figure"
	"github.com/pareto-minlp/pareto/internal/reporting/pick"
	"github.com/pareto-minlp/pareto/internal/reporting/plan"
	"github.com/pareto-minlp/pareto/internal/reporting/regret"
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
			textFlag("value", "rule: the best point when the other objectives have `PRICES` in units of the first: final_volume=0.013"),
			textFlag("target", "rule: the point nearest to `VALUES`: 1500,0.2 or cost=1500"),
			textFlag("count", "rule: `N` points that represent the front evenly"),
			textFlag("point", "rule: the point with `NUMBER`"),
			whereFlag("choose"),
			textFlag("solutions", "write the chosen plan instead of the point, from the solutions in `FILE`"),
			textFlag("variables", "put only these in the plan and its plot: `a,b`"),
			textFlag("out", "write the points or the plan to `FILE` as CSV (default: standard output)"),
			textFlag("plot", "draw the choice on the front, or the plan over time, in `FILE`: .png, .svg or .pdf"),
			switchFlag("quiet", "do not say what was chosen"),
		}, figureFlags(), slices.DeleteFunc(frontFlags(), func(flag cli.Flag) bool { return isFlag("--labels", flag) })),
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
	// look is how --plot draws the choice on the front.
	look figure.Options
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
	for _, flag := range figureFlags() {
		if name := flag.Names()[0]; c.IsSet(name) && (!c.IsSet("plot") || c.IsSet("solutions")) {
			return fmt.Errorf("--%s is for a plot of the front, so it needs --plot and no --solutions", name)
		}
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
		made.look, err = figureOptions(c, made.front)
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
				return noting(figure.WriteSchedule(w, format, made.schedule))
			}
			made.front.Name, made.chosen.Name = "front", "chosen"
			if names := made.front.Names(); len(names) > 2 { // as for the front alone
				made.look.Colour = cmp.Or(made.look.Colour, names[2])
			}
			return noting(figure.Write(w, format, made.look, made.front, made.chosen))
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
	places, err := plan.Places(file.Names, made.front.Kind, flags.names("variables"))
	if err != nil {
		flags.refuse("variables", err.Error())
	}
	solutions, err := file.Find(made.chosen.Numbers...)
	if err := cmp.Or(flags.err, err); err != nil {
		return err
	}
	arranged := plan.New(file.Names, made.front.Kind, places)
	arranged.Currency = made.front.Currency()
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

// choose applies the flags of pick to a front.
func choose(c *cli.Context, front reporting.Front) (*choice, error) {
	rule, err := ruleOf(c)
	if err := cmp.Or(front.Unnumbered, err); err != nil {
		return nil, err
	}
	candidates, err := candidatesOf(c, front, rule)
	if err != nil {
		return nil, err
	}
	flags, made := &values{context: c}, &choice{front: front}
	if rule != "count" {
		index, reason := chooseOne(flags, candidates, rule)
		if flags.err != nil {
			return nil, flags.err
		}
		made.chosen = candidates.Only(index)
		made.remarks = []string{fmt.Sprintf("point %d is %s %s: %s",
			made.chosen.Numbers[0], reason, candidates, made.chosen.Describe(0, reporting.ValueDigits))}
		if water := front.WaterValues(); water != nil && water.Describe(made.chosen.Points[0]) != "" {
			made.remarks = append(made.remarks, water.Describe(made.chosen.Points[0]))
		}
		return made, nil
	}
	count := flags.count("count", table.MaxRows)
	if flags.err != nil {
		return nil, flags.err
	}
	indices, gap := regret.New(candidates.Front).Thin(count)
	made.chosen = candidates.Only(indices...)
	made.remarks = []string{fmt.Sprintf("%d %s: thinning costs a gap of %s", len(indices), candidates, reporting.Percentage(gap))}
	if c.IsSet("summary") {
		made.remarks = append(made.remarks, candidates.Proven(front, gap))
	}
	return made, nil
}

// ruleOf returns the flag that names the rule, or "" for the default.
func ruleOf(c *cli.Context) (string, error) {
	given := slices.DeleteFunc([]string{"knee", "balanced", "weights", "value", "target", "count", "point"},
		func(flag string) bool { return !c.IsSet(flag) || c.Value(flag) == false })
	if len(given) > 1 {
		return "", fmt.Errorf("--%s and --%s are two rules; give one", given[0], given[1])
	}
	return append(given, "")[0], nil
}

// candidatesOf returns the points within --where. A rule that knows the senses gets only nondominated ones.
func candidatesOf(c *cli.Context, front reporting.Front, rule string) (*pick.Candidates, error) {
	candidates := &pick.Candidates{Front: front}
	switch unknown := front.WithoutSense(); {
	case len(front.Points) == 0:
		return nil, fmt.Errorf("%s: the front has no points", c.Args().First())
	case rule == "point":
	case unknown == "":
		candidates.Front = front.Only(regret.Nondominated(front)...)
	case rule != "target" && len(front.Points) > 1:
		return nil, errors.New("the choice depends on whether to maximize or minimize " + unknown + howToGiveSenses)
	}
	if dropped := len(front.Points) - len(candidates.Points); dropped > 0 {
		note("ignoring " + input.Counted(dropped, "point") + " that others dominate or repeat; are the senses right?")
	}
	limits, err := readLimits(c)
	if err != nil {
		return nil, err
	}
	return candidates, candidates.Limit(limits)
}

// chooseOne returns the index of the candidate that a rule chooses, and what that point is.
func chooseOne(flags *values, candidates *pick.Candidates, rule string) (index int, reason string) {
	switch regrets := regret.New(candidates.Front); rule {
	case "knee":
		return regrets.Knee(), "the knee"
	case "balanced":
		return regrets.Balanced(), "the most balanced"
	case "weights":
		weights := flags.vector("weights", candidates.Names(), 0)
		if slices.Min(weights) < 0 || slices.Max(weights) == 0 {
			flags.refuse("weights", "no weight may be negative, and one must be positive; the senses already say which way is better")
			return 0, ""
		}
		return regrets.Weighted(weights), "the best under the weights"
	case "value":
		prices := flags.prices("value", candidates.Names())
		if flags.err != nil {
			return 0, ""
		}
		return regrets.Priced(prices), "the best at that value"
	case "target":
		return regrets.Nearest(flags.vector("target", candidates.Names(), math.NaN())), "the nearest to the target"
	case "point":
		if index = slices.Index(candidates.Numbers, flags.count("point", math.MaxInt32)); index < 0 {
			flags.refuse("point", "it is not one "+candidates.String())
		}
		return index, "one"
	}
	return candidates.Default()
}

// prices reads what a unit of each objective but the first is worth, and gives the first the price 1.
func (v *values) prices(flag string, names []string) []float64 {
	isFirst := func(entry string) bool {
		name, _, _ := strings.Cut(entry, "=")
		return strings.TrimSpace(name) == names[0]
	}
	if len(names) == 1 || slices.ContainsFunc(v.names(flag), isFirst) {
		v.refuse(flag, "prices are in units of the first objective, "+names[0]+", and for the others")
		return nil
	}
	prices := append([]float64{1}, v.vector(flag, names[1:], 0)...)
	if slices.Min(prices) < 0 {
		v.refuse(flag, "no price may be negative; the senses already say which way is better")
	}
	return prices
}

// vector reads a number for each objective, as "2,1", or for some, as "cost=2".
// The others are then the fallback.
func (v *values) vector(flag string, names []string, fallback float64) []float64 {
	entries := v.names(flag)
	vector, given := slices.Repeat([]float64{fallback}, len(names)), map[int]bool{}
	named := strings.Contains(v.context.String(flag), "=")
	for k, entry := range entries {
		cut := strings.LastIndex(entry, "=")
		name := strings.TrimSpace(entry[:max(cut, 0)])
		value, isNumber := input.ParseNumber(strings.TrimSpace(entry[cut+1:]))
		if named {
			k = slices.Index(names, name)
		}
		switch {
		case !isNumber || named != (cut >= 0) || !named && len(entries) != len(names):
			v.refuse(flag, "want a number for each of "+strings.Join(names, ", ")+", or NAME=NUMBER for some")
		case k < 0:
			v.refuse(flag, fmt.Sprintf("the front has no objective %q; %s", name, input.Suggest(name, names)))
		case given[k]:
			v.refuse(flag, name+" is given twice")
		default:
			vector[k], given[k] = value, true
		}
	}
	return vector
}
