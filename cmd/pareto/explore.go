package main

import (
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/pareto-minlp/pareto/internal/reading/input"
	"github.com/pareto-minlp/pareto/internal/reading/results"
	"github.com/pareto-minlp/pareto/internal/reading/table"
	"github.com/pareto-minlp/pareto/internal/reporting"
	"github.com/pareto-minlp/pareto/internal/reporting/explorer"
	"github.com/pareto-minlp/pareto/internal/reporting/figure"
)

func exploreCommand() *cli.Command {
	return &cli.Command{
		Name:        "explore",
		Usage:       "write a web page for exploring fronts and their solutions, offline",
		UsageText:   "pareto explore FRONT.csv... --out PAGE.html [flags]",
		Description: "Example: pareto explore front.csv --solutions plans.csv --summary run.json --out front.html",
		Action:      explore,
		Flags: append([]cli.Flag{
			textFlag("out", "write the page to `FILE`"),
			&cli.StringSliceFlag{Name: "solutions", Usage: "show the solutions in `FILE`; repeat it for further fronts, in their order", KeepSpace: true},
			textFlag("title", "head the page with `TEXT` (default: the model and its objectives)"),
			textFlag("points", "show up to `N` points of each front, or all (default: as many as keep the page smooth and under 5 MB)"),
		}, frontFlags()...),
	}
}

func explore(c *cli.Context) error {
	paths, solutions := c.Args().Slice(), c.StringSlice("solutions")
	if len(paths) == 0 || !c.IsSet("out") {
		return errors.New("explore needs a front and a page, as in: pareto explore front.csv --out front.html")
	}
	if len(solutions) > len(paths) {
		return fmt.Errorf("--solutions: %d files for %s; give at most one for each", len(solutions), input.Counted(len(paths), "front"))
	}
	file, err := checkPath(c.String("out"), "out", slices.Concat(frontInputs(c), solutions))
	if err != nil {
		return err
	}
	fronts, err := loadFronts(c)
	if err != nil {
		return err
	}
	if count := len(fronts[0].Objectives); count > figure.MaxObjectives {
		return fmt.Errorf("%s: %d columns; a page shows at most %d objectives, and solutions go after --solutions",
			paths[0], count, figure.MaxObjectives)
	}
	page, flags := explorer.New(fronts...), values{context: c}
	page.Title, page.MostPoints = c.String("title"), table.MaxRows
	if c.String("points") != "all" {
		page.MostPoints = flags.count("points", table.MaxRows)
	}
	if flags.err != nil {
		return fmt.Errorf("%w, or all", flags.err)
	}
	for i, path := range solutions {
		if err := linkSolutions(page, i, path); err != nil {
			return err
		}
	}
	if c.IsSet("summary") && !slices.ContainsFunc(fronts, func(f reporting.Front) bool { return f.Proof != nil }) {
		remark := "no gap is shown, since no front has the points that " + filepath.Base(c.String("summary")) + " describes"
		page.Notes = append(page.Notes, remark)
		note(remark)
	}
	noteUnknownSenses(fronts[0])
	return failed(file.Write(func(w io.Writer) error {
		remarks, err := page.Write(w)
		for _, remark := range remarks {
			note(remark)
		}
		return err
	}))
}

// linkSolutions gives each point of the page's front with an index the solution with its number.
func linkSolutions(page *explorer.Page, index int, path string) error {
	front := page.Fronts[index]
	if front.Unnumbered != nil {
		return front.Unnumbered
	}
	solutions, err := results.ReadSolutions(path)
	if err != nil {
		return err
	}
	rows, err := solutions.Find(front.Numbers...)
	if err != nil {
		return err
	}
	if len(solutions.Rows) > len(rows) { // Right for a thinned front, and the only sign of a mix-up.
		note(fmt.Sprintf("%s has %s for the %s of %s; make sure that they are of the same run",
			path, input.Counted(len(solutions.Rows), "solution"), input.Counted(len(rows), "point"), front.Name))
	}
	page.AddSolutions(index, solutions.Names, func(row int) []float64 { return rows[row].Values })
	return nil
}
