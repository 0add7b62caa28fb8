package compare

import (
	"context"
	"fmt"
	"io"

	"github.com/gocarina/gocsv"

	"github.com/pareto-minlp/pareto"
	"github.com/pareto-minlp/pareto/internal/reporting"
)

// Name returns what a comparison calls a method with its options, such as "bb" or "weighted-sum:0.1".
func Name(options pareto.Options) string {
	switch {
	case options.Step > 0:
		return fmt.Sprintf("%s:%g", options.Method, options.Step)
	case options.Refine != "":
		return fmt.Sprintf("%s:%s", options.Method, options.Refine)
	}
	return string(options.Method)
}

// Run is the result of one method.
type Run struct {
	Name string
	*pareto.Result
}

// Comparison is runs on the same model. Its Metrics have a front for each.
type Comparison struct {
	Runs    []Run
	Metrics Metrics
}

// Runs assesses the fronts of the runs. ctx limits the hypervolumes.
func Runs(ctx context.Context, runs []Run) Comparison {
	var fronts []reporting.Front
	for _, run := range runs {
		fronts = append(fronts, reporting.NewFront(run.Name, run.Front()))
	}
	return Comparison{runs, Assess(ctx, fronts)}
}

type runRow struct {
	Method      reporting.Cell `csv:"method"`
	Status      reporting.Cell `csv:"status"`
	Points      reporting.Cell `csv:"points"`
	Gap         reporting.Cell `csv:"gap"`
	Hypervolume reporting.Cell `csv:"hypervolume"`
	Dominated   reporting.Cell `csv:"dominated"`
	Subproblems reporting.Cell `csv:"subproblems"`
	Nodes       reporting.Cell `csv:"nodes"`
	Seconds     reporting.Cell `csv:"seconds"`
}

func (c Comparison) rows() (rows []runRow) {
	const secondsDecimals = 2
	for i, run := range c.Runs {
		score := c.Metrics.Scores[i]
		rows = append(rows, runRow{
			reporting.Text(run.Name), reporting.Text(string(run.Status)), reporting.Count(len(run.Points)),
			reporting.Number(max(run.Gap, 0), reporting.Percentage), indicator(score.Hypervolume), reporting.Count(score.Dominated),
			reporting.Count(run.Subproblems), reporting.Count(run.Nodes),
			reporting.Number(reporting.Seconds(run.Elapsed), reporting.Decimals(secondsDecimals)),
		})
	}
	return rows
}

// WriteCSV writes a row for each run.
func (c Comparison) WriteCSV(w io.Writer) error { return gocsv.Marshal(c.rows(), w) }

// String returns the same for a terminal, and what the hypervolumes are relative to.
func (c Comparison) String() string { return sheetOf(c.rows()).String() + c.Metrics.normalization() }
