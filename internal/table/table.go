package table

import (
	"slices"
	"strings"
	"unicode"

	"github.com/pareto-minlp/pareto/internal/input"
)

// Table is a header and at least one row. It is not safe for concurrent use.
type Table struct {
	File       string
	Header     []string
	HeaderLine int
	Rows       []Row

	delimiter rune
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
	at := t.At(t.HeaderLine)
	if nearest := input.Nearest(name, t.Header); nearest != "" {
		return -1, at.Errorf("no column is named %q; if %s is meant, rename it", name, input.Quote(nearest))
	}
	return -1, at.Errorf("no column is named %q; the header is %s", name, input.Clip(strings.Join(t.Header, ", "), 100))
}

// Normalize returns a heading in lower case, with one underscore between words.
func Normalize(heading string) string {
	words := strings.FieldsFunc(heading, func(r rune) bool { return isSpace(r) || r == '_' || r == '-' })
	return strings.ToLower(strings.Join(words, "_"))
}

// isSpace includes the invisible characters that come with pasted text.
func isSpace(r rune) bool { return unicode.IsSpace(r) || r == '\u200B' || r == '\uFEFF' }

func isBlank(cells []string) bool {
	return !slices.ContainsFunc(cells, func(cell string) bool { return cell != "" })
}
