package main

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/pareto-minlp/pareto/internal/output"
	"github.com/pareto-minlp/pareto/internal/output/figure"
	"github.com/pareto-minlp/pareto/internal/program"
	"github.com/pareto-minlp/pareto/internal/reading/input"
)

const (
	// usualStrips is the most quantities that a schedule shows unless --variables asks for more.
	usualStrips = 6
	// captionDigits is the precision of the objective values above a schedule.
	captionDigits = 6
)

// hydroStrips are the quantities of a hydro plant, in the order of its schedule, with their units.
var hydroStrips = []output.Objective{
	{Name: "price", Unit: "per MWh"}, {Name: "flow", Unit: "m³/s"}, {Name: "power", Unit: "MW"},
	{Name: "spill", Unit: "m³/s"}, {Name: "volume", Unit: "m³"},
}

// chosenPlan is the solutions of the chosen points, arranged.
type chosenPlan struct {
	output.Plan
	solutions []output.Solution
	// schedule is empty without --plot.
	schedule figure.Schedule
}

func loadPlan(c *cli.Context, made *choice) (*chosenPlan, error) {
	file, err := output.ReadSolutions(c.String("solutions"))
	if err != nil {
		return nil, err
	}
	places, err := chosenVariables(c, file.Names)
	if err != nil {
		return nil, err
	}
	plan := &chosenPlan{Plan: output.NewPlan(file.Names, places)}
	for _, number := range made.chosen.Numbers {
		solution, err := file.Find(number)
		if err != nil {
			return nil, err
		}
		plan.solutions = append(plan.solutions, solution)
	}
	if !c.IsSet("plot") {
		return plan, nil
	}
	plan.schedule.Caption = fmt.Sprintf("point %d: %s", made.chosen.Numbers[0], valuesText(made.chosen.Front, 0, captionDigits))
	return plan, plan.fillSchedule(c.IsSet("variables"))
}

// chosenVariables returns the places of the names that --variables lists, in
// full or without their indices, and in its order. The default is all.
func chosenVariables(c *cli.Context, names []string) (places []int, err error) {
	var families []string
	byName := map[string][]int{}
	for place, full := range names {
		family, _ := output.SplitName(full)
		if byName[family] == nil {
			families = append(families, family)
		}
		if byName[family] = append(byName[family], place); family != full {
			byName[full] = append(byName[full], place)
		}
	}
	flags := values{context: c}
	wanted, taken := flags.names("variables"), map[int]bool{}
	if wanted == nil {
		wanted = families
	}
	for _, name := range wanted {
		if byName[name] == nil {
			flags.refuse("variables", fmt.Sprintf("the solutions have no %q; %s", name, input.Suggest(name, families)))
		}
		for _, place := range byName[name] {
			if !taken[place] {
				places, taken[place] = append(places, place), true
			}
		}
	}
	return places, flags.err
}

// fillSchedule gives each name a strip: all of them, or those that tell most.
func (p *chosenPlan) fillSchedule(all bool) error {
	if len(p.solutions) > 1 {
		return errors.New("--plot draws the plan of one point; choose it with --point, or leave out --solutions to draw the points")
	}
	if p.schedule.Periods = p.Periods(); p.schedule.Periods == nil {
		return errors.New("--plot: the plan has no periods, which are two or more numbers in an index, as in volume[3]; " +
			"choose such variables with --variables, or leave out --solutions to draw the point")
	}
	strips := p.strips()
	var hydro []figure.Strip
	for _, quantity := range hydroStrips {
		if i := slices.IndexFunc(strips, func(s figure.Strip) bool { return s.Name == quantity.Name }); i >= 0 {
			hydro = append(hydro, figure.Strip{Name: quantity.Name, Unit: quantity.Unit, Curves: strips[i].Curves})
		}
	}
	switch {
	case len(hydro) == len(hydroStrips) && !all:
		strips = slices.DeleteFunc(hydro, func(s figure.Strip) bool {
			return s.Name == "spill" && slices.Max(s.Curves[0].Values) <= program.Feasibility
		})
	case !all:
		if telling := slices.DeleteFunc(slices.Clone(strips), isSwitchOrFlat); len(telling) > 0 {
			strips = telling
		}
		strips = strips[:min(len(strips), usualStrips)]
	case len(strips) > figure.MaxStrips:
		return fmt.Errorf("--variables: a plot shows at most %d", figure.MaxStrips)
	}
	p.schedule.Strips = strips
	return nil
}

func (p *chosenPlan) strips() (strips []figure.Strip) {
	for _, column := range p.Columns {
		if column.Constant {
			continue
		}
		curve := figure.Curve{Name: strings.Join(column.Indices, ", ")}
		for row := range p.Rows {
			curve.Values = append(curve.Values, column.Value(p.solutions[0], row))
		}
		if len(strips) == 0 || strips[len(strips)-1].Name != column.Name {
			strips = append(strips, figure.Strip{Name: column.Name})
		}
		strips[len(strips)-1].Curves = append(strips[len(strips)-1].Curves, curve)
	}
	return strips
}

// isSwitchOrFlat reports whether a strip has only zeros and ones, or never changes.
func isSwitchOrFlat(s figure.Strip) bool {
	binary, flat := true, true
	for _, curve := range s.Curves {
		values := slices.DeleteFunc(slices.Clone(curve.Values), math.IsNaN)
		binary = binary && !slices.ContainsFunc(values, func(v float64) bool { return min(math.Abs(v), math.Abs(v-1)) > program.Feasibility })
		flat = flat && slices.Min(values) == slices.Max(values)
	}
	return binary || flat
}
