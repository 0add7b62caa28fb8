package output

import (
	"fmt"
	"io"
	"math"
	"strconv"
	"text/tabwriter"
)

const (
	tableRows = 15
	// tableDigits is how many digits of an objective's range the table resolves.
	tableDigits = 6
	// valueDigits is how many digits the table shows of a value without a range.
	valueDigits = 10
)

// WriteTable writes a short table for a terminal: a small front in full, and of
// a large one evenly spaced rows from the first to the last.
func (f Front) WriteTable(w io.Writer) error {
	if len(f.Points) == 0 {
		return nil
	}
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', tabwriter.AlignRight)
	fmt.Fprint(table, pointColumn, "\t")
	formats := make([]func(float64) string, len(f.Objectives))
	for k, o := range f.Objectives {
		fmt.Fprintf(table, "%s %s\t", o.Sense, o.Title())
		formats[k] = f.columnFormat(k)
	}
	fmt.Fprintln(table)
	shown := min(len(f.Points), tableRows)
	for row := range shown {
		point := row * (len(f.Points) - 1) / max(shown-1, 1)
		fmt.Fprint(table, point+1, "\t")
		for k, v := range f.Points[point] {
			fmt.Fprint(table, formats[k](v), "\t")
		}
		fmt.Fprintln(table)
	}
	if shown < len(f.Points) {
		fmt.Fprintf(table, "%d of %d points shown; --out FILE writes them all\n", shown, len(f.Points))
	}
	return table.Flush()
}

// columnFormat returns a format that gives all values of objective k the same
// number of decimals, so that they line up.
func (f Front) columnFormat(k int) func(float64) string {
	low, high := Range(f.Points, k)
	if high-low < smallestPlain || max(-low, high) >= largestPlain {
		return func(v float64) string { return Rounded(v, valueDigits) }
	}
	decimals := 0
	for _, point := range f.Points {
		if point[k] != math.Trunc(point[k]) {
			decimals = max(0, tableDigits-int(math.Ceil(math.Log10(high-low))))
			break
		}
	}
	return func(v float64) string {
		if math.Abs(v) <= math.Pow10(-decimals)/2 {
			v = 0
		}
		return strconv.FormatFloat(v, 'f', decimals, 64)
	}
}

// Range returns the least and the greatest value of objective k among points.
func Range(points [][]float64, k int) (low, high float64) {
	low, high = math.Inf(1), math.Inf(-1)
	for _, point := range points {
		low, high = min(low, point[k]), max(high, point[k])
	}
	return low, high
}
