package output

import (
	"slices"

	"github.com/pareto-minlp/pareto/internal/reading/table"
)

// findPointColumn returns the column that numbers the points, or -1. Unless it
// is the first, it must hold their numbers: an objective may have its name.
func findPointColumn(t *table.Table) int {
	for column, heading := range t.Header {
		isUnnumbered := func(row table.Row) bool { return pointNumber(t, row, column) == 0 }
		if table.Normalize(heading) == pointColumn && (column == 0 || !slices.ContainsFunc(t.Rows, isUnnumbered)) {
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
