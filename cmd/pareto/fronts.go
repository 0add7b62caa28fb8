package main

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/pareto-minlp/pareto/internal/output"
)

// frontFlags say what front files do not, for every command that reads them.
func frontFlags() []cli.Flag {
	return []cli.Flag{
		&cli.StringFlag{Name: "summary", Usage: "take senses and units from the summary `FILE` of a run"},
		&cli.StringSliceFlag{Name: "maximize", Usage: "these objectives are maximized: `a,b`"},
		&cli.StringSliceFlag{Name: "minimize", Usage: "these objectives are minimized: `a,b`"},
		&cli.StringFlag{Name: "labels", Usage: "name the fronts: `a,b` (default: the files' names)"},
	}
}

// frontInputs returns the files that loadFronts reads.
func frontInputs(c *cli.Context) []string { return append(c.Args().Slice(), c.String("summary")) }

// loadFronts reads the fronts that the arguments name, of which there must be one at least.
func loadFronts(c *cli.Context) (output.Fronts, error) {
	labels, err := frontLabels(c, c.Args().Slice())
	if err != nil {
		return output.Fronts{}, err
	}
	fronts, err := output.ReadFronts(c.Args().Slice(), labels)
	if err != nil {
		return fronts, err
	}
	return fronts, settleSenses(c, fronts)
}

// frontLabels returns --labels, or else the files' names, or their paths if names repeat.
func frontLabels(c *cli.Context, paths []string) ([]string, error) {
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
