package table

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/unicode/norm"

	"github.com/pareto-minlp/pareto/internal/reading/input"
)

// Table is a header and its rows. It is not safe for concurrent use.
type Table struct {
	File       string
	Header     []string
	HeaderLine int
	Rows       []Row

	limits    limits
	delimiter rune
	// sheet is the name of a workbook's sheet, and empty for text.
	sheet string
	// uncalculated says that the workbook has formulas without values.
	uncalculated bool
	// undecoded says that the text is in an unknown code page.
	undecoded bool
	// columns holds the columns that have each normalized heading.
	columns map[string][]int
	// marks holds, once a cell has needed it, the decimal marks of each column.
	marks []decimalMarks
	// lines holds the line of each column of a table that [File.Across] has turned.
	// The Line of a row is then the number of its column in the file.
	lines []int
	// stacked says that the columns are those of [Table.Stack], and not the file's.
	stacked bool
}

// Row has one cell for each column of the header, without surrounding space.
type Row struct {
	Line  int
	Cells []string
}

// At returns the position of a line of the table's file.
func (t *Table) At(line int) input.Position {
	if t.lines != nil && line != 0 {
		line = t.HeaderLine
	}
	return input.Position{File: t.File, Line: line}
}

// Find returns the index of the named column, or -1 if there is none. A heading
// that is exactly the name wins over those that equal it under [Normalize].
// Two equally good columns are an error.
func (t *Table) Find(name string) (int, error) {
	matches := t.columns[Normalize(name)]
	if exact := slices.DeleteFunc(slices.Clone(matches), func(column int) bool { return t.Header[column] != name }); len(exact) > 0 {
		matches = exact
	}
	switch len(matches) {
	case 0:
		return -1, nil
	case 1:
		return matches[0], nil
	}
	return -1, t.At(t.HeaderLine).Errorf("columns %d and %d are both named %s; rename or remove one",
		matches[0]+1, matches[1]+1, input.Quote(name))
}

// Column is [Table.Find] for a column that must be there.
func (t *Table) Column(name string) (int, error) {
	column, err := t.Find(name)
	if err != nil || column >= 0 {
		return column, err
	}
	if nearest := t.Nearest(name); nearest != "" {
		return -1, t.Lacks(name, "if "+input.Quote(nearest)+" is meant, rename it")
	}
	return -1, t.Lacks(name, t.Headings())
}

// Lacks returns the error for a missing column, with advice.
func (t *Table) Lacks(name, advice string) error {
	if t.sheet != "" {
		return t.At(t.HeaderLine).Errorf("no column of sheet %s is named %q; %s", input.Quote(t.sheet), name, advice)
	}
	return t.At(t.HeaderLine).Errorf("no column is named %q; %s", name, advice)
}

// Headings lists the columns, for a message.
func (t *Table) Headings() string {
	return "the header is " + input.Clip(strings.Join(t.Header, ", "), 100)
}

// Nearest returns the heading that misspells name or has it among its words, or "" if none does.
func (t *Table) Nearest(name string) string {
	if nearest := input.Nearest(name, t.Header); nearest != "" {
		return nearest
	}
	for _, heading := range t.Header {
		if strings.Contains("_"+Normalize(heading)+"_", "_"+Normalize(name)+"_") {
			return heading
		}
	}
	return ""
}

// Normalize returns a heading in lower case, with one underscore between words.
func Normalize(heading string) string {
	words := strings.FieldsFunc(heading, func(r rune) bool { return isSpace(r) || r == '_' || r == '-' })
	return norm.NFC.String(strings.ToLower(strings.Join(words, "_")))
}

// isSpace includes the invisible characters that come with pasted text.
func isSpace(r rune) bool { return unicode.IsSpace(r) || r == '\u200B' || r == '\uFEFF' }

func isBlank(cells []string) bool { return cmp.Or(cells...) == "" }

// Mistake returns an error about a cell. Its message goes on from the name of
// the column and, in a workbook, that of the cell.
func (t *Table) Mistake(row Row, column int, format string, arguments ...any) error {
	if t.lines != nil {
		at := input.Position{File: t.File, Line: t.lines[column]}
		return at.Errorf("cell %d of row %s %s", row.Line, input.Quote(t.Header[column]), fmt.Sprintf(format, arguments...))
	}
	place := "column " + input.Quote(t.Header[column])
	if cell, err := excelize.CoordinatesToCellName(column+1, row.Line); err == nil && t.sheet != "" && !t.stacked {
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

// HoldsNumbers reports whether any cell of a column is a number.
func (t *Table) HoldsNumbers(column int) bool { return t.holds(column, isNumber) }

// IsNumber reports whether a cell can be read as a number.
func IsNumber(cell string) bool { return isNumber(cell) }

func isNumber(cell string) bool {
	_, _, ok := parseCell(cell)
	return ok
}

func hasDigit(cell string) bool { return strings.ContainsFunc(cell, unicode.IsDigit) }
