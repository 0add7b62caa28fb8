package table

import (
	"slices"
	"strings"
	"unicode"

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
}

// Row has one cell for each column of the header, without surrounding space.
type Row struct {
	Line  int
	Cells []string
}

// At returns the position of a line of the table's file.
func (t *Table) At(line int) input.Position { return input.Position{File: t.File, Line: line} }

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

func isBlank(cells []string) bool {
	return !slices.ContainsFunc(cells, func(cell string) bool { return cell != "" })
}
