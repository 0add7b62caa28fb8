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

// Heading returns the cell of a name, which a terminal shows with its unit.
func Heading(name, unit string) Cell {
	return Cell{Guard(name), Printable(Objective{Name: name, Unit: unit}.Title()), true}
}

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

const (
	// PointColumn heads the column that links a front to its solutions.
	PointColumn = "point"
	// TableDigits is how many digits of an objective's range a table resolves.
	TableDigits = 6
	excerptRows = 15
)

// Sheet returns a row for each point, and heads the column of each objective as given.
func (f Front) Sheet(heading func(Objective) string) Sheet {
	s := Sheet{Texts(PointColumn)}
	for _, number := range f.Numbers {
		s = append(s, []Cell{Count(number)})
	}
	for k, o := range f.Objectives {
		s[0] = append(s[0], Text(heading(o)))
		show := f.columnFormat(k)
		for i, point := range f.Points {
			s[i+1] = append(s[i+1], Number(point[k], show))
		}
	}
	return s
}

// Excerpt returns an indented table for a terminal: a small front in full, and of
// a large one evenly spaced rows from the first to the last.
func (f Front) Excerpt() string {
	if len(f.Points) == 0 {
		return ""
	}
	all, shown := f.Sheet(func(o Objective) string { return string(o.Sense) + " " + o.Title() }), min(len(f.Points), excerptRows)
	if water := f.WaterValues(); water != nil {
		all[0] = append(all[0], Text(water.Objective.Title()))
		for i, point := range f.Points {
			all[i+1] = append(all[i+1], Number(water.At(point), Significant(PriceDigits)))
		}
	}
	s := Sheet{append(Texts(""), all[0]...)}
	for row := range shown {
		s = append(s, append(Texts(""), all[1+row*(len(f.Points)-1)/max(shown-1, 1)]...))
	}
	if shown == len(f.Points) {
		return s.String()
	}
	return fmt.Sprintf("%s%d of %d points shown; --out FILE writes them all\n", s, shown, len(f.Points))
}

// columnFormat returns a format that gives all values of objective k the same
// number of decimals, so that they line up.
func (f Front) columnFormat(k int) func(float64) string {
	low, high := Range(f.Points, k)
	if high-low < smallestPlain || max(-low, high) >= largestPlain {
		return Significant(ValueDigits)
	}
	decimals := 0
	if !AreWhole(f.Points, k) {
		decimals = max(0, TableDigits-int(math.Ceil(math.Log10(high-low))))
	}
	return func(v float64) string {
		if math.Abs(v) <= math.Pow10(-decimals)/2 {
			v = 0
		}
		return strconv.FormatFloat(v, 'f', decimals, 64)
	}
}
