package table

import (
	"cmp"
	"encoding/csv"
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/pareto-minlp/pareto/internal/input"
)

// Limits on a table, besides input.MaxBytes.
const (
	MaxRows    = 1_000_000
	MaxColumns = 10_000
	MaxCells   = 8_000_000
)

// Read is [Parse] for the file at path.
func Read(path string, expected ...string) (*Table, error) {
	text, err := input.Read(path)
	if err != nil {
		return nil, err
	}
	return Parse(path, text, expected...)
}

// Parse reads a table from decoded text. The header is the first line with the
// most of the expected columns, so that a title above it is skipped, and
// without any the first line that is not blank.
func Parse(file, text string, expected ...string) (*Table, error) {
	t, err := ParseOrHeader(file, text, expected...)
	if err == nil && len(t.Rows) == 0 {
		return nil, t.At(t.HeaderLine).Errorf("the table has a header but no rows")
	}
	return t, err
}

// ParseOrHeader is [Parse], except that it accepts a header without rows.
func ParseOrHeader(file, text string, expected ...string) (*Table, error) {
	start := findHeader(text, expected)
	t := &Table{File: file, delimiter: start.delimiter}
	text = text[start.offset:]
	if strings.Count(text, string(t.delimiter)) > MaxCells {
		return nil, t.At(0).Errorf("the table is larger than the limit of %d cells", MaxCells)
	}
	rows, err := t.readRows(text, start.skippedLines)
	if err != nil {
		return nil, err
	}
	if len(rows) == 0 {
		return nil, t.At(1).Errorf("the table is empty; it needs a header and at least one row")
	}
	t.Header, t.HeaderLine, t.Rows = rows[0].Cells, rows[0].Line, rows[1:]
	if err := cmp.Or(t.square(), t.refuseTotals()); err != nil {
		return nil, err
	}
	t.columns = map[string][]int{}
	for column, heading := range t.Header {
		normal := Normalize(heading)
		t.columns[normal] = append(t.columns[normal], column)
	}
	return t, nil
}

var totalLabels = []string{"total", "totals", "grand_total", "sum", "average"}

// refuseTotals keeps a spreadsheet's closing row of sums from being read as data.
func (t *Table) refuseTotals() error {
	if len(t.Rows) < 2 {
		return nil
	}
	if last := t.Rows[len(t.Rows)-1]; slices.Contains(totalLabels, Normalize(strings.TrimSuffix(last.Cells[0], ":"))) {
		return t.At(last.Line).Errorf("the last row, %s, looks like a summary of the others; delete or rename it", input.Quote(last.Cells[0]))
	}
	return nil
}

func newReader(text string, delimiter rune) *csv.Reader {
	reader := csv.NewReader(strings.NewReader(text))
	reader.Comma = delimiter
	reader.FieldsPerRecord = -1
	reader.TrimLeadingSpace = delimiter != '\t' // It would swallow empty cells.
	return reader
}

func readCells(reader *csv.Reader) ([]string, error) {
	cells, err := reader.Read()
	for i, cell := range cells {
		cells[i] = strings.TrimFunc(cell, isSpace)
	}
	return cells, err
}

// readRows returns the rows that are not blank, the header among them.
func (t *Table) readRows(text string, skippedLines int) ([]Row, error) {
	var rows []Row
	reader := newReader(text, t.delimiter)
	for {
		cells, err := readCells(reader)
		if errors.Is(err, io.EOF) {
			return rows, nil
		}
		if failure, ok := errors.AsType[*csv.ParseError](err); ok {
			return nil, t.At(skippedLines + failure.StartLine).Errorf(
				`a quotation mark is unclosed or misplaced; write a cell that holds one as "5"" pipe"`)
		}
		if isBlank(cells) {
			continue
		}
		line, _ := reader.FieldPos(0)
		line += skippedLines
		if len(rows) > MaxRows || len(cells) > MaxColumns {
			return nil, t.At(line).Errorf("the table is larger than the limit of %d rows and %d columns", MaxRows, MaxColumns)
		}
		rows = append(rows, Row{line, cells})
	}
}

// square drops the empty cells that trailing delimiters leave, and refuses
// ragged rows. A row may be longer than the header's line only if all are
// equally so: otherwise a stray delimiter may have shifted its cells.
func (t *Table) square() error {
	widest := len(t.Header)
	for t.Header[len(t.Header)-1] == "" {
		t.Header = t.Header[:len(t.Header)-1]
	}
	width := len(t.Header)
	if len(t.Rows) > 0 && !slices.ContainsFunc(t.Rows, func(row Row) bool { return len(row.Cells) != len(t.Rows[0].Cells) }) {
		widest = len(t.Rows[0].Cells)
	}
	for i, row := range t.Rows {
		switch count := len(row.Cells); {
		case count < width:
			return t.At(row.Line).Errorf("the row has only %d of the header's %d cells", count, width)
		case count > widest || !isBlank(row.Cells[width:]):
			return t.At(row.Line).Errorf("the row has %d cells but the header names %d; quote a cell that holds %q",
				count, width, t.delimiter)
		}
		t.Rows[i].Cells = row.Cells[:width]
	}
	return nil
}
