package main

import (
	"cmp"
	"fmt"
	"path/filepath"

	"github.com/urfave/cli/v2"

	"github.com/pareto-minlp/pareto"
	"github.com/pareto-minlp/pareto/internal/output"
	"github.com/pareto-minlp/pareto/internal/output/explorer"
	"github.com/pareto-minlp/pareto/problems"
)

// pageOfRun returns the page that solve --html writes.
func pageOfRun(c *cli.Context, instance *problems.Instance, options pareto.Options, result *pareto.Result) *explorer.Page {
	front := output.FrontOf(result)
	page := &explorer.Page{Objectives: front.Objectives, Fronts: []explorer.Front{{
		Label:   filepath.Base(cmp.Or(c.String("example"), c.Args().First())),
		Numbers: output.RowNumbers(len(front.Points)),
		Points:  front.Points,
		Proof:   output.ProofOf(options, result),
	}}}
	names, values := output.SolutionRows(instance.Model, result.Points)
	addSolutions(page, &page.Fronts[0], names, values)
	return page
}

// pageOfFiles returns the page for fronts, an optional summary, and the solutions of the first few fronts.
func pageOfFiles(fronts output.Fronts, summary string, solutions []string) (*explorer.Page, error) {
	page := &explorer.Page{Objectives: fronts.Objectives}
	for _, series := range fronts.Series {
		page.Fronts = append(page.Fronts, explorer.Front{Label: series.Name, Numbers: series.Numbers, Points: series.Points})
	}
	for i, path := range solutions {
		if err := linkSolutions(page, &page.Fronts[i], fronts.Series[i], path); err != nil {
			return nil, err
		}
	}
	if summary == "" {
		return page, nil
	}
	proof, proven, err := fronts.ReadProof(summary)
	if err != nil {
		return nil, err
	}
	if page.Fronts[proven].Proof = proof; proof == nil {
		addNote(page, "no gap is shown, since no front has the points that "+filepath.Base(summary)+" describes")
	}
	return page, nil
}

// linkSolutions gives each point of a front the solution with its number.
func linkSolutions(page *explorer.Page, front *explorer.Front, series output.Series, path string) error {
	if series.Unnumbered != nil {
		return series.Unnumbered
	}
	solutions, err := output.ReadSolutions(path)
	if err != nil {
		return err
	}
	rows := make([]output.Solution, len(series.Numbers))
	for i, number := range series.Numbers {
		if rows[i], err = solutions.Find(number); err != nil {
			return err
		}
	}
	if len(solutions.Rows) > len(rows) { // Right for a thinned front, and the only sign of a mix-up.
		say(fmt.Sprintf("note: %s has %s for the %s of %s; make sure that they are of the same run",
			path, counted(len(solutions.Rows), "solution"), counted(len(rows), "point"), series.Name))
	}
	addSolutions(page, front, solutions.Names, func(row int) []float64 { return rows[row].Values })
	return nil
}

func addSolutions(page *explorer.Page, front *explorer.Front, names []string, solution func(row int) []float64) {
	var fits bool
	if front.Solutions, fits = explorer.Pack(names, len(front.Points), solution); !fits {
		addNote(page, fmt.Sprintf("the solutions of %s are left out, since they take more than %d MB; explore fewer of its points to see them",
			front.Label, explorer.MaxSolutionBytes/1_000_000))
	}
}

// addNote tells both the user and the readers of the page.
func addNote(page *explorer.Page, note string) {
	say("note: " + note)
	page.Notes = append(page.Notes, note)
}
