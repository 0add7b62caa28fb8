package compare

import (
	"context"
	"encoding/csv"
	"fmt"
	"io"
	"reflect"
	"slices"

	"github.com/gocarina/gocsv"

	"github.com/pareto-minlp/pareto"
	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/reporting"
)

// Metrics are fronts with their quality indicators.
type Metrics struct {
	Fronts []reporting.Front
	front.Assessment
}

// Assess computes the indicators. The senses must be known. ctx limits the hypervolumes.
func Assess(ctx context.Context, fronts []reporting.Front) Metrics {
	minimized := make([][]*front.Point, len(fronts))
	for i, f := range fronts {
		minimized[i] = f.Minimized()
	}
	return Metrics{fronts, front.Assess(ctx, minimized)}
}

type indicatorRow struct {
	Front       reporting.Cell `csv:"front"`
	Points      reporting.Cell `csv:"points"`
	Dominated   reporting.Cell `csv:"dominated"`
	Hypervolume reporting.Cell `csv:"hypervolume"`
	Epsilon     reporting.Cell `csv:"epsilon"`
	IGDPlus     reporting.Cell `csv:"igd_plus"`
	Spread      reporting.Cell `csv:"spread"`
	Coverage    reporting.Cell `csv:"coverage"`
}

// indicator returns the cell of a normalized value.
func indicator(v float64) reporting.Cell {
	return reporting.Number(v, reporting.Decimals(reporting.TableDigits))
}

func (m Metrics) rows() (rows []indicatorRow) {
	for i, score := range m.Scores {
		rows = append(rows, indicatorRow{
			reporting.Text(m.Fronts[i].Name), reporting.Count(len(m.Fronts[i].Points)), reporting.Count(score.Dominated),
			indicator(score.Hypervolume), indicator(score.Epsilon), indicator(score.IGDPlus),
			indicator(score.Spread), reporting.Number(score.Coverage, reporting.Percentage),
		})
	}
	return rows
}

// withCoverage adds a column for each front to a sheet that has a row for each.
func (m Metrics) withCoverage(s reporting.Sheet, heading string) reporting.Sheet {
	for j, f := range m.Fronts {
		s[0] = append(s[0], reporting.Text(fmt.Sprintf(heading, f.Name)))
		for i, score := range m.Scores {
			s[1+i] = append(s[1+i], reporting.Number(score.Covers[j], reporting.Percentage))
		}
	}
	return s
}

// WriteCSV writes a row of indicators for each front.
func (m Metrics) WriteCSV(w io.Writer) error {
	coverage := m.withCoverage(make(reporting.Sheet, 1+len(m.Fronts)), "covers[%s]")
	return gocsv.MarshalCSV(m.rows(), &widened{csv.NewWriter(w), coverage.Records()})
}

// String returns the indicators for a terminal, and what they are relative to.
func (m Metrics) String() string {
	text := sheetOf(m.rows()).String()
	if len(m.Fronts) > 1 {
		names := reporting.Sheet{reporting.Texts("row covers column")}
		for _, f := range m.Fronts {
			names = append(names, reporting.Texts(f.Name))
		}
		text += "\n" + m.withCoverage(names, "%s").String()
	}
	return text + m.normalization()
}

// normalization describes the reference set and the reference point in the objectives' own units.
func (m Metrics) normalization() string {
	if m.ReferenceSize == 0 {
		return ""
	}
	s := reporting.Sheet{reporting.Texts("objective", "ideal", "nadir", "reference point")}
	for k, o := range m.Fronts[0].Objectives {
		row := reporting.Texts(o.Sense.Verb() + " " + o.Title())
		for _, v := range []float64{m.Ideal[k], m.Nadir[k], m.Ideal[k] + front.ReferenceLevel*m.Scale[k]} {
			row = append(row, reporting.Number(o.Sense.Sign()*v, reporting.Significant(reporting.ValueDigits)))
		}
		s = append(s, row)
	}
	return fmt.Sprintf("\nNormalized on the nondominated points of all fronts (%d): ideal 0, reference point %g.\n%s",
		m.ReferenceSize, front.ReferenceLevel, s)
}

// sheetOf lays out rows that are structs of cells, under the headings in their csv tags.
func sheetOf[Row any](rows []Row) reporting.Sheet {
	s := make(reporting.Sheet, 1+len(rows))
	for _, field := range reflect.VisibleFields(reflect.TypeFor[Row]()) {
		s[0] = append(s[0], reporting.Text(field.Tag.Get("csv")))
		for i, row := range rows {
			s[1+i] = append(s[1+i], reflect.ValueOf(row).FieldByIndex(field.Index).Interface().(reporting.Cell))
		}
	}
	return s
}

// widened ends each row that gocsv writes with the next row of columns that no struct can list.
type widened struct {
	*csv.Writer
	more [][]string
}

func (w *widened) Write(row []string) error {
	row, w.more = slices.Concat(row, w.more[0]), w.more[1:]
	return w.Writer.Write(row)
}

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
