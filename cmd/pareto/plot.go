package main

import (
	"errors"
	"fmt"
	"io"

	"github.com/urfave/cli/v2"

	"github.com/pareto-minlp/pareto/internal/reporting/figure"
)

func plotCommand() *cli.Command {
	return &cli.Command{
		Name:        "plot",
		Usage:       "draw a front, or several on top of each other",
		UsageText:   "pareto plot FRONT.csv... --out FIGURE.png [flags]",
		Description: "Example: pareto plot april.csv june.csv --summary april.json --out fronts.pdf",
		Action:      plot,
		Flags: append([]cli.Flag{
			textFlag("out", "draw in `FILE`: .png, .svg or .pdf"),
			switchFlag("water-value", "hydro: draw the slope of the front, as a price for each m³ or MWh that is stored"),
		}, frontFlags()...),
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
	if err := checkDrawable(c, fronts[0]); err != nil {
		return err
	}
	if !c.Bool("water-value") {
		noteUnknownSenses(fronts[0])
	}
	for i := 0; i < len(fronts) && c.Bool("water-value"); i++ {
		water := fronts[i].WaterValues()
		if water == nil {
			return fmt.Errorf("%s: --water-value needs a front of just revenue and final_volume or stored_energy, with two points at least", c.Args().Get(i))
		}
		fronts[i] = water.Curve(fronts[i])
	}
	return failed(file.Write(func(w io.Writer) error { return figure.Write(w, format, fronts...) }))
}
