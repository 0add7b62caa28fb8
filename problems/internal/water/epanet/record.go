package epanet

import (
	"math"
	"strings"

	"github.com/pareto-minlp/pareto/internal/reading/input"
)

// record is a line of a section. It has at least one field.
type record struct {
	at     input.Position
	fields []field
}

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

// errorf returns an error at a field, or at the whole line if it ends before it.
func (r record) errorf(i int, format string, arguments ...any) error {
	err := r.at.Errorf(format, arguments...)
	if i < len(r.fields) {
		return err.At(r.fields[i].column)
	}
	return err
}

// expect checks the number of fields. layout names them.
func (r record) expect(least, most int, layout string) error {
	switch {
	case len(r.fields) < least:
		return r.at.Errorf("the line is too short; write %s", layout)
	case len(r.fields) > most:
		return r.errorf(most, "unexpected %s; write %s, with ; before a comment", r.quoted(most), layout)
	}
	return nil
}

func (r record) number(i int, what string) (float64, error) {
	value, ok := input.ParseNumber(r.text(i))
	switch {
	case !ok && strings.Contains(r.text(i), ","):
		return 0, r.errorf(i, "the %s %s is not a number; write it with a decimal point and no commas", what, r.quoted(i))
	case !ok:
		return 0, r.errorf(i, "the %s %s is not a number", what, r.quoted(i))
	case math.Abs(value) > input.MaxMagnitude:
		return 0, r.errorf(i, "the %s %g is beyond the limit of %g", what, value, input.MaxMagnitude)
	}
	return value, nil
}

// addID records the id in the first field.
func (r record) addID(names input.Names, kind string) error {
	switch {
	case len(names) == mostElements:
		return r.at.Errorf("the network has more than %d %ss", mostElements, kind)
	case strings.ContainsRune(r.text(0), '\uFFFD'):
		return r.errorf(0, `the %s id is in an unknown code page; save the file as UTF-8, or add a key like encoding = "windows-1251" to the TOML file`, kind)
	}
	return names.Add(r.at, kind, r.text(0))
}
