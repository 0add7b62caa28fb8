package main

import (
	"errors"
	"fmt"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/pareto-minlp/pareto/internal/output/figure"
)

func exploreCommand() *cli.Command {
	return &cli.Command{
		Name:        "explore",
		Usage:       "write a web page for exploring fronts and their solutions, offline",
		UsageText:   "pareto explore FRONT.csv... --out PAGE.html [flags]",
		Description: "Example: pareto explore front.csv --solutions plans.csv --summary run.json --out front.html",
		Action:      explore,
		Flags: append([]cli.Flag{
			&cli.StringFlag{Name: "out", Usage: "write the page to `FILE`"},
			&cli.StringSliceFlag{Name: "solutions", Usage: "show the solutions in `FILE`; repeat it for further fronts, in their order", KeepSpace: true},
		}, frontFlags()...),
	}
}

func explore(c *cli.Context) error {
	paths, solutions := c.Args().Slice(), c.StringSlice("solutions")
	if len(paths) == 0 || !c.IsSet("out") {
		return errors.New("explore needs a front and a page, as in: pareto explore front.csv --out front.html")
	}
	if len(solutions) > len(paths) {
		return fmt.Errorf("--solutions: %d files for %s; give at most one for each", len(solutions), counted(len(paths), "front"))
	}
	file, err := checkDestination(c, "out", slices.Concat(frontInputs(c), solutions))
	if err != nil {
		return err
	}
	fronts, err := loadFronts(c)
	if err != nil {
		return err
	}
	if count := len(fronts.Objectives); count > figure.MaxObjectives {
		return fmt.Errorf("%s: %d columns; a page shows at most %d objectives, and solutions go after --solutions",
			paths[0], count, figure.MaxObjectives)
	}
	page, err := pageOfFiles(fronts, c.String("summary"), solutions)
	if err != nil {
		return err
	}
	noteUnknownSenses(fronts)
	return failed(file.Write(page.Write))
}
