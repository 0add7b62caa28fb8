package output

import (
	"context"
	"io"

	"github.com/pareto-minlp/pareto"
)

// Run is the result of one method.
type Run struct {
	Name string
	*pareto.Result
}

// Comparison sets runs on the same model side by side.
type Comparison struct {
	Runs []Run
	// Metrics has a front for each run.
	Metrics Metrics
}

// Compare assesses the fronts of the runs. ctx limits the hypervolumes.
func Compare(ctx context.Context, runs []Run) Comparison {
	return Comparison{runs, FrontsOf(runs).Assess(ctx)}
}

// FrontsOf returns the fronts of runs on the same model.
func FrontsOf(runs []Run) Fronts {
	var fronts Fronts
	for _, run := range runs {
		front := FrontOf(run.Result)
		fronts.Objectives = front.Objectives
		fronts.Series = append(fronts.Series, Series{Name: run.Name, Points: front.Points})
	}
	return fronts
}

func (c Comparison) sheet() sheet {
	const secondsDecimals = 2
	s := sheet{textCells("method", "status", "points", "gap", "hypervolume", "dominated", "subproblems", "nodes", "seconds")}
	for i, run := range c.Runs {
		score := c.Metrics.Scores[i]
		s = append(s, []cell{
			textCell(run.Name), textCell(string(run.Status)), countCell(len(run.Points)), numberCell(max(run.Gap, 0), Percentage),
			indicatorCell(score.Hypervolume), countCell(score.Dominated), countCell(run.Subproblems), countCell(run.Nodes),
			numberCell(seconds(run.Result), withDecimals(secondsDecimals)),
		})
	}
	return s
}

// WriteCSV writes a row for each run.
func (c Comparison) WriteCSV(w io.Writer) error { return c.sheet().writeCSV(w) }

// WriteTable writes the same for a terminal, and what the hypervolumes are relative to.
func (c Comparison) WriteTable(w io.Writer) error {
	_, err := io.WriteString(w, c.sheet().String()+c.Metrics.normalization())
	return err
}
