package epanet

import (
	"cmp"
	"math"
	"strings"

	"github.com/pareto-minlp/pareto/internal/reading/input"
)

// record is a line of a section. It has at least one field.
type record struct {
	at     input.Position
	fields []field
	*mistakes
}

// mistakes keeps the first mistake in any record of a file. What is read after it is not used.
type mistakes struct{ first error }

func (m *mistakes) report(err error) { m.first = cmp.Or(m.first, err) }

type field struct {
	text   string
	column int
}

// text returns a field, or "" if the line ends before it.
func (r record) text(i int) string {
	if i >= len(r.fields) {
		return ""
	}
	return r.fields[i].text
}

func (r record) keyword(i int) string { return strings.ToUpper(r.text(i)) }

func (r record) quoted(i int) string { return input.Quote(r.text(i)) }

// failf reports a mistake at a field, or at the whole line if it ends before it.
func (r record) failf(i int, format string, arguments ...any) {
	err := r.at.Errorf(format, arguments...)
	if i < len(r.fields) {
		err = err.At(r.fields[i].column)
	}
	r.report(err)
}

// expect checks the number of fields. layout names them.
func (r record) expect(least, most int, layout string) {
	switch {
	case len(r.fields) < least:
		r.report(r.at.Errorf("the line is too short; write %s", layout))
	case len(r.fields) > most:
		r.failf(most, "unexpected %s; write %s, with ; before a comment", r.quoted(most), layout)
	}
}

func (r record) number(i int, what string) float64 {
	value, ok := input.ParseNumber(r.text(i))
	switch {
	case !ok && strings.Contains(r.text(i), ","):
		r.failf(i, "the %s %s is not a number; write it with a decimal point and no commas", what, r.quoted(i))
	case !ok:
		r.failf(i, "the %s %s is not a number", what, r.quoted(i))
	case math.Abs(value) > input.MaxMagnitude:
		r.failf(i, "the %s %g is beyond the limit of %g", what, value, input.MaxMagnitude)
	}
	return value
}

// addID records the id in the first field.
func (r record) addID(names input.Names, kind string) {
	switch {
	case len(names) == mostElements:
		r.report(r.at.Errorf("the network has more than %d %ss", mostElements, kind))
	case strings.ContainsRune(r.text(0), '\uFFFD'):
		r.failf(0, `the %s id is in an unknown code page; save the file as UTF-8, or add a key like encoding = "windows-1251" to the TOML file`, kind)
	}
	r.report(names.Add(r.at, kind, r.text(0)))
}
