package table

import (
	"bytes"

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
	var text string
	var err error
	if bytes.HasPrefix(f.Data, []byte(input.ZipSignature)) {
		text, err = t.readWorkbook(f.Data, expected)
	} else {
		text, t.undecoded, err = f.CodePage.Decode(f.Name, f.Data)
	}
	if err == nil {
		err = t.parse(text, expected)
	}
	if err != nil {
		return nil, err
	}
	return t, nil
}
