package main

import (
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/pareto-minlp/pareto/internal/output"
	"github.com/pareto-minlp/pareto/internal/output/figure"
)

func plotCommand() *cli.Command {
	return &cli.Command{
		Name:        "plot",
		Usage:       "draw a front, or several on top of each other",
		UsageText:   "pareto plot FRONT.csv... --out FIGURE.png [flags]",
		Description: "Example: pareto plot april.csv june.csv --summary april.json --out fronts.pdf",
		Action:      plot,
		Flags: []cli.Flag{
			&cli.StringFlag{Name: "out", Usage: "draw in `FILE`: .png, .svg or .pdf"},
			&cli.StringFlag{Name: "summary", Usage: "take senses and units from the summary `FILE` of a run"},
			&cli.StringSliceFlag{Name: "maximize", Usage: "these objectives are maximized: `a,b`"},
			&cli.StringSliceFlag{Name: "minimize", Usage: "these objectives are minimized: `a,b`"},
			&cli.StringFlag{Name: "labels", Usage: "name the fronts in the legend: `a,b` (default: the files' names)"},
		},
	}
}

func plot(c *cli.Context) error {
	paths := c.Args().Slice()
	if len(paths) == 0 || !c.IsSet("out") {
		return errors.New("plot needs a front and a figure, as in: pareto plot front.csv --out front.png")
	}
	format, err := figure.FormatOf(c.String("out"))
	if err != nil {
		return err
	}
	file, err := checkDestination(c, "out", append([]string{c.String("summary")}, paths...))
	if err != nil {
		return err
	}
	labels, err := legendLabels(c, paths)
	if err != nil {
		return err
	}
	first, series, err := readFronts(paths, labels)
	if err != nil {
		return err
	}
	if err := settleSenses(c, first); err != nil {
		return err
	}
	return failed(file.Write(func(w io.Writer) error { return figure.Write(w, format, first.Objectives, series) }))
}

// readFronts returns the first front, and all of them with their objectives in its order.
func readFronts(paths, labels []string) (first output.Front, series []figure.Series, err error) {
	if first, err = output.ReadFront(paths[0]); err != nil {
		return first, nil, err
	}
	if len(first.Objectives) > figure.MaxObjectives {
		return first, nil, fmt.Errorf("%s: %d columns; a plot shows at most %d objectives",
			paths[0], len(first.Objectives), figure.MaxObjectives)
	}
	series = []figure.Series{{Name: labels[0], Points: first.Points}}
	for i := 1; i < len(paths); i++ {
		front, err := output.ReadFront(paths[i])
		if err != nil {
			return first, nil, err
		}
		points, same := front.Reordered(first.Names())
		if !same {
			return first, nil, fmt.Errorf("%s: has the objectives %s, but %s has %s", paths[i],
				strings.Join(front.Names(), ", "), paths[0], strings.Join(first.Names(), ", "))
		}
		series = append(series, figure.Series{Name: labels[i], Points: points})
	}
	return first, series, nil
}

// legendLabels returns --labels, or else the files' names, or their paths if names repeat.
func legendLabels(c *cli.Context, paths []string) ([]string, error) {
	if c.IsSet("labels") {
		flags := values{context: c}
		labels := flags.names("labels")
		if len(labels) != len(paths) {
			flags.refuse("labels", "want "+counted(len(paths), "name")+", one for each front")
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
