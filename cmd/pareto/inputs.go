package main

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/pareto-minlp/pareto/internal/reading/input"
	"github.com/pareto-minlp/pareto/internal/reading/results"
	"github.com/pareto-minlp/pareto/internal/reading/table"
	"github.com/pareto-minlp/pareto/internal/reporting"
	"github.com/pareto-minlp/pareto/problems"
)

// instanceFlags choose the model, for every command that reads one.
func instanceFlags() []cli.Flag {
	return []cli.Flag{
		textFlag("example", "use the embedded example `NAME` instead of a file"),
		textFlag("objectives", "use only these objectives, in this order: `a,b`"),
		textFlag("series", "hydro: read prices and inflows from `FILE`"),
		textFlag("price-column", "hydro: take prices from the column with this `HEADING`"),
		textFlag("inflow-column", "hydro: take inflows from the column with this `HEADING`"),
		textFlag("inflow-series", "hydro: read the inflows from `FILE`, matched by time"),
		textFlag("from", "hydro: start at `TIME`: 2024-05-14 or 2024-05-14T06:00"),
		textFlag("until", "hydro: end before `TIME`"),
		textFlag("periods", "hydro: use the first `N` periods"),
		textFlag("period-hours", "hydro: a period has `HOURS` (default: the step of the times, or 1)"),
		&cli.StringSliceFlag{Name: "rows", Usage: "hydro: keep only the rows of the series with `HEADING=CELL`"},
		&cli.StringSliceFlag{Name: "inflow-rows", Usage: "hydro: keep only the rows of the inflow series with `HEADING=CELL`"},
		textFlag("time-column", "hydro: take times from the column with this `HEADING`, or none"),
		textFlag("date-order", "hydro: read dates such as 01/02/2024 in this `ORDER`: dmy, mdy or ymd"),
	}
}

// loadInstance is readInstance with its notes on standard error.
func loadInstance(c *cli.Context) (*problems.Instance, error) {
	instance, err := readInstance(c)
	if err == nil && !c.Bool("quiet") {
		for _, remark := range instance.Notes {
			note(remark)
		}
	}
	return instance, err
}

// readInstance reads the model that the arguments and instanceFlags name.
func readInstance(c *cli.Context) (*problems.Instance, error) {
	flags := values{context: c}
	options := problems.Options{
		Series:       c.String("series"),
		Periods:      flags.count("periods", table.MaxRows),
		PriceColumn:  c.String("price-column"),
		InflowColumn: c.String("inflow-column"),
		InflowSeries: c.String("inflow-series"),
		From:         c.String("from"),
		Until:        c.String("until"),
		Rows:         strings.Join(c.StringSlice("rows"), "\n"),
		InflowRows:   strings.Join(c.StringSlice("inflow-rows"), "\n"),
		TimeColumn:   c.String("time-column"),
		DateOrder:    c.String("date-order"),
		Root:         c.String(rootFlag),
	}
	if options.PeriodHours, _ = input.ParseNumber(c.String("period-hours")); options.PeriodHours <= 0 {
		flags.refuse("period-hours", "want a number above 0, such as 0.25")
	}
	switch {
	case flags.err != nil:
		return nil, flags.err
	case c.IsSet("example") && c.Args().Present():
		return nil, fmt.Errorf("unexpected argument %q: give a file or --example, not both", c.Args().First())
	case c.IsSet("example"):
		return problems.Example(c.String("example"), options)
	case !c.Args().Present():
		return nil, fmt.Errorf("%s needs a file; to try it without one: pareto %[1]s --example hydro", c.Command.Name)
	}
	if err := atMost(2, c.Args().Slice()); err != nil {
		return nil, fmt.Errorf("%w: %s reads one file, or an AMPL model and its data", err, c.Command.Name)
	}
	options.Data = c.Args().Get(1)
	return problems.Load(c.Args().First(), options)
}

// modelName returns the name of the example or of the first file that readInstance reads.
func modelName(c *cli.Context) string {
	return filepath.Base(cmp.Or(c.String("example"), c.Args().First()))
}

// frontFlags say what front files do not, for every command that reads them.
func frontFlags() []cli.Flag {
	return []cli.Flag{
		textFlag("summary", "take senses and units from the summary `FILE` of a run"),
		&cli.StringSliceFlag{Name: "maximize", Usage: "these objectives are maximized: `a,b`"},
		&cli.StringSliceFlag{Name: "minimize", Usage: "these objectives are minimized: `a,b`"},
		textFlag("labels", "name the fronts: `a,b` (default: the files' names)"),
	}
}

// frontInputs returns the files that loadFronts reads.
func frontInputs(c *cli.Context) []string { return append(c.Args().Slice(), c.String("summary")) }

// loadFronts reads the fronts that the arguments name, of which there must be one at least.
// Their objectives get the senses that the flags state, and those that then follow from the points.
func loadFronts(c *cli.Context) ([]reporting.Front, error) {
	labels, err := frontLabels(c, c.Args().Slice())
	if err != nil {
		return nil, err
	}
	fronts, err := results.ReadFronts(c.Args().Slice(), labels)
	if err == nil && c.IsSet("summary") {
		err = results.ApplySummary(c.String("summary"), fronts)
	}
	if err != nil {
		return nil, err
	}
	objectives, names := fronts[0].Objectives, fronts[0].Names()
	for _, sense := range []reporting.Sense{reporting.Maximize, reporting.Minimize} {
		for _, name := range splitNames(c.StringSlice(sense.Verb())...) {
			k := slices.Index(names, name)
			if k < 0 {
				return nil, fmt.Errorf("--%s: the front has no objective %q; %s", sense.Verb(), name, input.Suggest(name, names))
			}
			if stated := objectives[k].Sense; stated != reporting.UnknownSense && stated != sense {
				return nil, fmt.Errorf("--%s: another flag says to %s %s", sense.Verb(), stated.Verb(), name)
			}
			objectives[k].Sense = sense
		}
	}
	reporting.InferSenses(objectives, fronts)
	return fronts, nil
}

// howToGiveSenses ends a message about unknown senses.
const howToGiveSenses = "; add --summary, --maximize or --minimize"

// noteUnknownSenses is for figures and pages, which are right without the senses.
func noteUnknownSenses(front reporting.Front) {
	if unknown := front.WithoutSense(); unknown != "" {
		note("no sense is shown for " + unknown + howToGiveSenses)
	}
}

// frontLabels returns --labels, or else the files' names, or their paths if names repeat.
func frontLabels(c *cli.Context, paths []string) ([]string, error) {
	if c.IsSet("labels") {
		flags := values{context: c}
		labels := flags.names("labels")
		if len(labels) != len(paths) {
			flags.refuse("labels", "want "+input.Counted(len(paths), "name")+", one for each front")
		}
		return labels, flags.err
	}
	var labels []string
	for _, path := range paths {
		label := strings.TrimSuffix(filepath.Base(path), filepath.Ext(path))
		if slices.Contains(labels, label) {
			return paths, nil
		}
		labels = append(labels, label)
	}
	return labels, nil
}
