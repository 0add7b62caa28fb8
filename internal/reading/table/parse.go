package table

import (
	"bytes"
	"cmp"
	"encoding/csv"
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/pareto-minlp/pareto/internal/reading/input"
)

// MaxRows limits the rows of any table.
const MaxRows = 1_000_000

// limits bound the other dimensions of a table.
type limits struct {
	bytes, columns, cells int
	// headerBytes is how much of the text is searched for the header.
	headerBytes int
}

var (
	dataLimits = limits{bytes: input.MaxBytes, columns: 10_000, cells: 8_000_000, headerBytes: 1 << 18}
	// A solutions file has a column for each variable of a model.
	resultLimits = limits{bytes: input.MaxModelBytes, columns: 1_000_000, cells: 64_000_000, headerBytes: 1 << 25}
)

// File is a table as it was saved: text in any encoding, or a workbook.
type File struct {
	Name string
	Data []byte
	// CodePage is the encoding of text that is not Unicode, if the user has named it.
	CodePage input.CodePage
}

// Table reads a table that has at least one row. The header is the first line
// with the most of the expected columns, so that a title above it is skipped.
// Of a workbook's sheets, the first with the most of them is read.
func (f File) Table(expected ...string) (*Table, error) {
	t, err := f.read(dataLimits, expected)
	if err == nil && len(t.Rows) == 0 {
		return nil, t.At(t.HeaderLine).Errorf("the table has a header but no rows")
	}
	return t, err
}

// ReadResult is [File.Table] for a front or its solutions, which may be far
// larger than a problem's data, or have no rows at all.
func ReadResult(path string, expected ...string) (*Table, error) {
	data, err := input.ReadBytes(path, resultLimits.bytes)
	if err != nil {
		return nil, err
	}
	return File{Name: path, Data: data}.read(resultLimits, expected)
}

func (f File) read(most limits, expected []string) (*Table, error) {
	t := &Table{File: f.Name, limits: most}
	text, err := t.decode(f, expected)
	if err == nil {
		err = t.parse(text, expected)
	}
	if err != nil {
		return nil, err
	}
	return t, nil
}

// decode returns the text of a file, or of the sheet that it chooses.
func (t *Table) decode(f File, expected []string) (text string, err error) {
	if bytes.HasPrefix(f.Data, []byte(input.ZipSignature)) {
		return t.readWorkbook(f.Data, expected)
	}
	text, t.undecoded, err = f.CodePage.Decode(f.Name, f.Data)
	return text, err
}

// parse fills the table from decoded text.
func (t *Table) parse(text string, expected []string) error {
	start := t.findHeader(text, expected)
	t.delimiter, text = start.delimiter, text[start.offset:]
	if strings.Count(text, string(t.delimiter)) > t.limits.cells {
		return t.At(0).Errorf("the table is larger than the limit of %d cells", t.limits.cells)
	}
	rows, err := t.readRows(text, start.skippedLines)
	if err != nil {
		return err
	}
	if len(rows) == 0 {
		return t.At(1).Errorf("the table is empty; it needs a header and at least one row")
	}
	t.Header, t.HeaderLine, t.Rows = rows[0].Cells, rows[0].Line, rows[1:]
	if err := cmp.Or(t.square(), t.refuseTotals()); err != nil {
		return err
	}
	t.indexColumns()
	return nil
}

func (t *Table) indexColumns() {
	t.columns = map[string][]int{}
	for column, heading := range t.Header {
		normal := Normalize(heading)
		t.columns[normal] = append(t.columns[normal], column)
	}
}

var totalLabels = []string{"total", "totals", "grand_total", "sum", "average"}

// refuseTotals keeps a spreadsheet's closing row of sums from being read as data.
func (t *Table) refuseTotals() error {
	if len(t.Rows) < 2 {
		return nil
	}
	last := t.Rows[len(t.Rows)-1]
	label := cmp.Or(last.Cells...) // A sheet need not start in its first column.
	if slices.Contains(totalLabels, Normalize(strings.TrimSuffix(label, ":"))) {
		return t.At(last.Line).Errorf("the last row, %s, looks like a summary of the others; delete or rename it", input.Quote(label))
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
		if len(rows) > MaxRows || len(cells) > t.limits.columns {
			return nil, t.At(line).Errorf("the table is larger than the limit of %d rows and %d columns", MaxRows, t.limits.columns)
		}
		rows = append(rows, Row{line, cells})
	}
}

// biddingZone starts the last heading of an ENTSO-E export, which has no cells below it.
const biddingZone = "BZN|"

// square gives every row the header's length, and refuses ragged rows. A row may
// be longer than the header's line only if all are equally so: otherwise a stray
// delimiter may have shifted its cells.
func (t *Table) square() error {
	width, shortest, longest := filledWidth(t.Header), filledWidth(t.Header), len(t.Header)
	if len(t.Rows) > 0 && !slices.ContainsFunc(t.Rows, func(row Row) bool { return len(row.Cells) != len(t.Rows[0].Cells) }) {
		longest = len(t.Rows[0].Cells)
		switch {
		case longest == width-1 && strings.HasPrefix(t.Header[longest], biddingZone):
			shortest = longest
		case longest == len(t.Header):
			width = t.widthWithSideNotes(width)
		}
	}
	t.Header = t.Header[:width]
	for i, row := range t.Rows {
		switch count := len(row.Cells); {
		case count < shortest:
			return t.At(row.Line).Errorf("the row has only %d of the header's %d cells", count, width)
		case count < width:
			row.Cells = append(row.Cells, "")
		case count > longest || !isBlank(row.Cells[width:]):
			return t.At(row.Line).Errorf("the row has %d cells but the header names %d; quote a cell that holds %q",
				count, width, t.delimiter)
		}
		t.Rows[i].Cells = row.Cells[:width]
	}
	return nil
}

// widthWithSideNotes extends the named columns by the unnamed ones to their right
// that hold anything, unless a decimal comma may have pushed a number there.
func (t *Table) widthWithSideNotes(named int) int {
	if named < len(t.Header) && t.delimiter == ',' && t.holds(named, isNumber) {
		return named
	}
	width := named
	for _, row := range t.Rows {
		width = max(width, filledWidth(row.Cells))
	}
	return width
}
