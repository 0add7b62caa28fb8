package output

import (
	"encoding/csv"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
	"unicode/utf8"
)

// sheet is a small table of text and numbers, for a terminal or a CSV file.
// Its first row names the columns.
type sheet [][]cell

// cell is a value as a CSV file stores it and as a terminal shows it.
type cell struct {
	stored, shown string
	isText        bool
}

func textCell(text string) cell { return cell{guard(text), Printable(text), true} }

func countCell[N int | int64](n N) cell {
	digits := strconv.FormatInt(int64(n), 10)
	return cell{stored: digits, shown: digits}
}

// numberCell returns a cell that is empty unless v is finite.
func numberCell(v float64, show func(float64) string) cell {
	if math.IsNaN(v) || math.IsInf(v, 0) {
		return cell{shown: "-"}
	}
	return cell{stored: string(appendNumber(nil, v)), shown: show(v)}
}

// withDecimals returns a format for numberCell.
func withDecimals(decimals int) func(float64) string {
	return func(v float64) string {
		if math.Abs(v) >= largestPlain {
			return Rounded(v, decimals)
		}
		return strconv.FormatFloat(v, 'f', decimals, 64)
	}
}

func textCells(texts ...string) []cell {
	cells := make([]cell, len(texts))
	for i, text := range texts {
		cells[i] = textCell(text)
	}
	return cells
}

func (s sheet) writeCSV(w io.Writer) error {
	records := make([][]string, len(s))
	for i, row := range s {
		for _, c := range row {
			records[i] = append(records[i], c.stored)
		}
	}
	return csv.NewWriter(w).WriteAll(records)
}

// String aligns columns of text on the left, and columns of numbers on the right.
func (s sheet) String() string {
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
