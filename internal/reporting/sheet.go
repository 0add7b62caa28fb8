package reporting

import (
	"encoding/csv"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
	"unicode/utf8"
)

// Sheet is a small table of text and numbers, for a terminal or a CSV file.
// Its first row names the columns.
type Sheet [][]Cell

// Cell is a value as a CSV file stores it and as a terminal shows it.
type Cell struct {
	stored, shown string
	isText        bool
}

// MarshalCSV returns what a CSV file stores.
func (c Cell) MarshalCSV() (string, error) { return c.stored, nil }

// Text returns a cell that no spreadsheet or terminal acts on.
func Text(text string) Cell { return Cell{Guard(text), Printable(text), true} }

// Numeral returns the cell of a number that is written out already.
func Numeral(digits string) Cell { return Cell{stored: digits, shown: digits} }

// Count returns the cell of a whole number.
func Count[N int | int64](n N) Cell { return Numeral(fmt.Sprint(n)) }

// Number returns a cell that is empty unless v is finite.
func Number(v float64, show func(float64) string) Cell {
	if math.IsNaN(v) || math.IsInf(v, 0) {
		return Cell{shown: "-"}
	}
	return Cell{stored: string(AppendNumber(nil, v)), shown: show(v)}
}

// Decimals returns a format for Number.
func Decimals(decimals int) func(float64) string {
	return func(v float64) string {
		if math.Abs(v) >= largestPlain {
			return Rounded(v, decimals)
		}
		return strconv.FormatFloat(v, 'f', decimals, 64)
	}
}

// Significant returns a format for Number that rounds to so many digits.
func Significant(digits int) func(float64) string {
	return func(v float64) string { return Rounded(v, digits) }
}

// Texts returns a row of text.
func Texts(texts ...string) []Cell {
	cells := make([]Cell, len(texts))
	for i, text := range texts {
		cells[i] = Text(text)
	}
	return cells
}

// WriteCSV writes the values in full.
func (s Sheet) WriteCSV(w io.Writer) error { return csv.NewWriter(w).WriteAll(s.Records()) }

// Records returns the rows as a CSV file stores them.
func (s Sheet) Records() [][]string {
	records := make([][]string, len(s))
	for i, row := range s {
		for _, c := range row {
			records[i] = append(records[i], c.stored)
		}
	}
	return records
}

// String aligns columns of text on the left, and columns of numbers on the right.
func (s Sheet) String() string {
	widths := make([]int, len(s[0]))
	for _, row := range s {
		for j, c := range row {
			widths[j] = max(widths[j], utf8.RuneCountInString(c.shown))
		}
	}
	var text strings.Builder
	for _, row := range s {
		line := make([]string, len(row))
		for j, c := range row {
			format := "%*s"
			if s[len(s)-1][j].isText {
				format = "%-*s"
			}
			line[j] = fmt.Sprintf(format, widths[j], c.shown)
		}
		fmt.Fprintln(&text, strings.Join(line, "  "))
	}
	return text.String()
}
