package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/pareto-minlp/pareto/internal/reporting"
	"github.com/pareto-minlp/pareto/internal/reporting/figure"
)

func plotCommand() *cli.Command {
	return &cli.Command{
		Name:      "plot",
		Usage:     "draw a front, or several on top of each other",
		UsageText: "pareto plot FRONT.csv... --out FIGURE.png [flags]",
		Description: "Example: pareto plot april.csv june.csv --summary april.json --out fronts.pdf\n" +
			"Example: pareto plot front.csv --view parallel --colour risk --log cost --out front.svg",
		Action: plot,
		Flags: slices.Concat([]cli.Flag{
			textFlag("out", "draw in `FILE`: .png, .svg or .pdf"),
			switchFlag("water-value", "hydro: draw the slope of the front, as a price for each m³ or MWh that is stored"),
		}, figureFlags(), frontFlags()),
	}
}

func plot(c *cli.Context) error {
	if !c.Args().Present() || !c.IsSet("out") {
		return errors.New("plot needs a front and a figure, as in: pareto plot front.csv --out front.png")
	}
	format, err := figure.FormatOf(c.String("out"))
	if err != nil {
		return err
	}
	file, err := checkPath(c.String("out"), "out", frontInputs(c))
	if err != nil {
		return err
	}
	fronts, err := loadFronts(c)
	if err != nil {
		return err
	}
	for i := 0; i < len(fronts) && c.Bool("water-value"); i++ {
		water := fronts[i].WaterValues()
		if water == nil {
			return fmt.Errorf("%s: --water-value needs a front of just revenue and final_volume or stored_energy, with two points at least", c.Args().Get(i))
		}
		fronts[i] = water.Curve(fronts[i])
	}
	options, err := figureOptions(c, fronts...)
	if err != nil {
		return err
	}
	if !c.Bool("water-value") {
		noteUnknownSenses(fronts[0])
	}
	return failed(file.Write(func(w io.Writer) error { return noting(figure.Write(w, format, options, fronts...)) }))
}

var viewNames = []string{figure.Scatter, figure.Pairs, figure.Parallel}

// figureFlags say how a front is drawn.
func figureFlags() []cli.Flag {
	return []cli.Flag{
		textFlag("view", "the `VIEW`: scatter, pairs or parallel (default: scatter for one front of three objectives, else pairs)"),
		textFlag("colour", "colour the points by this `OBJECTIVE`, or none (default for one front: the third)"),
		&cli.StringSliceFlag{Name: "log", Usage: "give these objectives logarithmic axes: `a,b`"},
	}
}

// figureOptions reads figureFlags, and checks that the fronts can be drawn so.
func figureOptions(c *cli.Context, fronts ...reporting.Front) (figure.Options, error) {
	if count := len(fronts[0].Objectives); count > figure.MaxObjectives {
		return figure.Options{}, fmt.Errorf("%s: %d columns; a plot shows at most %d objectives", c.Args().First(), count, figure.MaxObjectives)
	}
	flags := values{context: c}
	options := figure.Options{
		View:        flags.choice("view", viewNames),
		Colour:      c.String("colour"),
		Logarithmic: splitNames(c.StringSlice("log")...),
	}
	return options, cmp.Or(flags.err, options.Check(fronts...))
}
