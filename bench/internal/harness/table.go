package harness

import (
	"encoding/csv"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/gocarina/gocsv"

	"github.com/pareto-minlp/pareto/internal/reporting"
)

// Unknown fills a cell that has no value.
const Unknown = "-"

// Table prints a Markdown table, a row as soon as it is known.
type Table struct {
	w       io.Writer
	columns int
}

// NewTable prints the header. The first columns hold labels and the rest numbers.
func NewTable(w io.Writer, labels int, header ...string) Table {
	t := Table{w, len(header)}
	t.Row(header...)
	fmt.Fprintln(w, "|"+strings.Repeat(" --- |", labels)+strings.Repeat(" ---: |", len(header)-labels))
	return t
}

// Row prints a row. Cells that are missing at its end stay empty.
func (t Table) Row(cells ...string) {
	for _, cell := range cells {
		fmt.Fprintf(t.w, "| %s ", strings.ReplaceAll(reporting.Printable(cell), "|", `\|`))
	}
	fmt.Fprintln(t.w, strings.Repeat("| ", t.columns-len(cells))+"|")
}

// Header returns the csv tags of a struct of strings, for [NewTable].
func Header[Row any]() []string { return records(*new(Row))[0] }

// Cells returns the fields of such a struct, for [Table.Row].
func Cells[Row any](row Row) []string { return records(row)[1] }

func records[Row any](row Row) [][]string {
	text, _ := gocsv.MarshalString([]Row{row}) // Strings always marshal, and read back.
	all, _ := csv.NewReader(strings.NewReader(text)).ReadAll()
	return all
}

// Number prints a measurement to the two digits that are likely to repeat.
func Number(value float64) string {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(value, 'g', 2, 64), 64)
	if rounded >= 10 {
		return Count(int64(rounded))
	}
	return strconv.FormatFloat(rounded, 'f', -1, 64)
}

// Count prints a number that is not negative, with commas between its thousands.
func Count[N int | int64](n N) string {
	if n < 1000 {
		return fmt.Sprint(n)
	}
	return fmt.Sprintf("%s,%03d", Count(n/1000), n%1000)
}

// Megabytes prints a peak memory.
func Megabytes(bytes int64) string {
	if bytes == 0 {
		return Unknown
	}
	return Count((bytes + 500_000) / 1_000_000)
}

// Ratio prints a/b. A value that is marked as cut is only a lower bound.
func Ratio(a float64, aCut bool, b float64, bCut bool) string {
	switch {
	case a == 0 || b == 0 || aCut && bCut:
		return Unknown
	case aCut:
		return "> " + Number(a/b)
	case bCut:
		return "< " + Number(a/b)
	}
	return Number(a / b)
}
