package results

import (
	"cmp"
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/reading/input"
	"github.com/pareto-minlp/pareto/internal/reading/table"
	"github.com/pareto-minlp/pareto/internal/reporting"
)

// Table is a file with a numbered row for each point.
type Table struct {
	// Header is the place of the Names, which are those of objectives, or of variables as in flow[francis,3].
	Header input.Position
	Names  []string
	Rows   []Row
	// unnumbered says why the numbers of the points cannot link a front to its solutions.
	unnumbered error
}

// Row has a value for each of the table's names.
type Row struct {
	Point, Line int
	Values      []float64
}

// ReadSolutions reads a solutions file. Without a column called "point", its rows are numbered from 1.
func ReadSolutions(path string) (*Table, error) {
	t, err := read(path, "solutions file", "variable")
	if err != nil {
		return nil, err
	}
	return t, t.unnumbered
}

// Find returns the row of each of the points with the given numbers.
func (t *Table) Find(points ...int) (rows []Row, err error) {
	for _, point := range points {
		i := point - 1
		if i < 0 || i >= len(t.Rows) || t.Rows[i].Point != point {
			i = slices.IndexFunc(t.Rows, func(row Row) bool { return row.Point == point })
		}
		if i < 0 {
			return nil, input.Position{File: t.Header.File}.Errorf("has no point %d; are these the solutions of another run?", point)
		}
		rows = append(rows, t.Rows[i])
	}
	return rows, nil
}

// read reads a kind of file that has a column for each of a kind of name.
func read(path, fileKind, nameKind string) (*Table, error) {
	t, err := table.ReadResult(path, reporting.PointColumn)
	if err != nil {
		return nil, err
	}
	header, point := t.At(t.HeaderLine), findPointColumn(t)
	columns := valueColumns(t, point)
	if len(columns) == 0 {
		return nil, header.Errorf("no column besides %q; a %s has one for each %s", reporting.PointColumn, fileKind, nameKind)
	}
	if !slices.ContainsFunc(t.Header, func(cell string) bool { _, number := input.ParseNumber(cell); return !number }) {
		return nil, header.Errorf("the first row must name the %ss", nameKind)
	}
	result, names, lines := &Table{Header: header}, input.Names{}, map[int]int{}
	for _, column := range columns {
		heading, err := t.Heading(column)
		name := reporting.Unguard(heading)
		if err := cmp.Or(err, names.Add(header, nameKind, name)); err != nil {
			return nil, err
		}
		result.Names = append(result.Names, name)
	}
	for i, row := range t.Rows {
		number, values := i+1, make([]float64, len(columns))
		for k, column := range columns {
			if values[k], err = t.Number(row, column); err != nil {
				return nil, err
			}
		}
		if point >= 0 {
			number = pointNumber(t, row, point)
		}
		switch at := t.At(row.Line); {
		case result.unnumbered != nil:
		case number == 0:
			result.unnumbered = at.Errorf("the point's number is %s; want a whole number from 1", input.Quote(row.Cells[point]))
		case lines[number] != 0:
			result.unnumbered = at.Errorf("point %d is also on line %d; each needs its own number", number, lines[number])
		}
		result.Rows, lines[number] = append(result.Rows, Row{number, row.Line, values}), row.Line
	}
	return result, nil
}

// pointNumber returns the number in a cell, or 0 if there is none.
func pointNumber(t *table.Table, row table.Row, column int) int {
	v, err := t.Number(row, column)
	if err != nil || v < 1 || v > math.MaxInt32 || v != math.Trunc(v) {
		return 0
	}
	return int(v)
}

// findPointColumn returns the column that numbers the points, or -1. Unless it
// is the first, it must hold their numbers: an objective may have its name.
func findPointColumn(t *table.Table) int {
	for column, heading := range t.Header {
		isUnnumbered := func(row table.Row) bool { return pointNumber(t, row, column) == 0 }
		if table.Normalize(heading) == reporting.PointColumn && (column == 0 || !slices.ContainsFunc(t.Rows, isUnnumbered)) {
			return column
		}
	}
	return -1
}

// valueColumns returns the columns of objectives or variables. It leaves out
// remarks, and the unnamed row numbers that R and pandas add.
func valueColumns(t *table.Table, point int) []int {
	var columns, remarks []int
	for column, heading := range t.Header {
		isIndex := (heading == "" || heading == "Unnamed: 0") && t.CountsRows(column)
		switch {
		case column == point || isIndex || t.IsUnused(column):
		case len(t.Rows) > 0 && t.IsRemarks(column) || t.IsText(column):
			remarks = append(remarks, column)
		default:
			columns = append(columns, column)
		}
	}
	if len(columns) == 0 {
		return remarks // Reading them says best what is wrong.
	}
	return columns
}
