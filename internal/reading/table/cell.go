package table

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"

	"github.com/pareto-minlp/pareto/internal/reading/input"
)

// Mistake returns an error about a cell. Its message goes on from the name of
// the column and, in a workbook, that of the cell.
func (t *Table) Mistake(row Row, column int, format string, arguments ...any) error {
	place := "column " + input.Quote(t.Header[column])
	if cell, err := excelize.CoordinatesToCellName(column+1, row.Line); err == nil && t.sheet != "" {
		place += fmt.Sprintf(" (cell %s of sheet %s)", cell, input.Quote(t.sheet))
	}
	return t.At(row.Line).Errorf("%s %s", place, fmt.Sprintf(format, arguments...))
}

// formulaError matches what a spreadsheet shows for a formula that fails.
var formulaError = regexp.MustCompile(`^#(N/A|NV|NAME\?|DIV/0!|\p{Lu}{3,}!)$`)

// checkValue refuses a cell whose formula failed or was never calculated.
func (t *Table) checkValue(row Row, column int) error {
	switch cell := row.Cells[column]; {
	case t.uncalculated && (cell == "" || cell == unsavedValue):
		return t.Mistake(row, column, "is empty, or holds a formula whose value was not saved; open the workbook in a spreadsheet and save it again")
	case formulaError.MatchString(cell):
		return t.Mistake(row, column, "holds the error %s; correct its formula", cell)
	}
	return nil
}

// Name returns a cell that names something. It must be legible.
func (t *Table) Name(row Row, column int) (string, error) {
	name := row.Cells[column]
	if t.undecoded && strings.ContainsRune(name, utf8.RuneError) {
		return "", t.At(row.Line).Errorf(`column %d is neither UTF-8 nor Windows-1252 text; save the file as UTF-8, `+
			`or name a problem's code page in its TOML file, as in encoding = "windows-1251"`, column+1)
	}
	return name, t.checkValue(row, column)
}

// Heading is [Table.Name] for a cell of the header.
func (t *Table) Heading(column int) (string, error) {
	return t.Name(Row{t.HeaderLine, t.Header}, column)
}

// holes are what spreadsheets, data vendors, R and pandas write for a missing value.
var holes = []string{"", "-", "–", "—", "--", ".", "?", "na", "n/a", "n/e", "n.a.", "#n/a", "#n/a n/a", "#nv", "<na>", "nan", "null", "none"}

// IsHole reports whether a cell stands for a missing value.
func IsHole(cell string) bool { return slices.Contains(holes, strings.ToLower(cell)) }

var remarksHeading = regexp.MustCompile(`(^|_)(notes?|remarks?|comments?|description|memo|bemerkung(en)?|kommentare?|notas?|commentaires?|remarques?)$`)

// IsRemarks reports whether a column is headed like remarks and holds no number.
func (t *Table) IsRemarks(column int) bool {
	return !t.holds(column, isNumber) && remarksHeading.MatchString(Normalize(t.Header[column]))
}

// IsText reports whether a column holds words: no number, and more cells without
// a digit than with one. Holes, infinities and failed formulas are not words.
func (t *Table) IsText(column int) bool {
	lead := 0
	for _, row := range t.Rows {
		cell := row.Cells[column]
		_, notFloat := strconv.ParseFloat(cell, 64)
		switch {
		case isNumber(cell):
			return false
		case hasDigit(cell):
			lead--
		case notFloat != nil && !IsHole(cell) && cell[0] != '#' && strings.ContainsFunc(cell, unicode.IsLetter):
			lead++
		}
	}
	return lead > 0
}

// IsUnused reports whether a column has neither a heading nor cells.
func (t *Table) IsUnused(column int) bool {
	return t.Header[column] == "" && !t.holds(column, func(cell string) bool { return cell != "" })
}

// CountsRows reports whether a column holds 0, 1, 2 and so on, or 1, 2, 3 and so on.
func (t *Table) CountsRows(column int) bool {
	start := 0
	for i, row := range t.Rows {
		if i == 0 && row.Cells[column] == "1" {
			start = 1
		}
		if row.Cells[column] != strconv.Itoa(start+i) {
			return false
		}
	}
	return true
}

// holds reports whether any cell of a column is of a kind.
func (t *Table) holds(column int, isOfKind func(cell string) bool) bool {
	return slices.ContainsFunc(t.Rows, func(row Row) bool { return isOfKind(row.Cells[column]) })
}

func isNumber(cell string) bool {
	_, _, ok := parseCell(cell)
	return ok
}

func hasDigit(cell string) bool { return strings.ContainsFunc(cell, unicode.IsDigit) }
