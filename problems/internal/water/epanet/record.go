package epanet

import (
	"bytes"
	"cmp"
	"maps"
	"math"
	"regexp"
	"slices"
	"strings"
	"unicode"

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

// mostFields limits the values in the sections that are not skipped.
const mostFields = 3_000_000

// isRead tells, for each section that EPANET knows, whether it bears on the
// heads and flows. Curves do so only through pumps, valves and tanks.
var isRead = map[string]bool{
	"[JUNCTIONS]": true, "[RESERVOIRS]": true, "[PIPES]": true, "[DEMANDS]": true, "[STATUS]": true,
	"[PATTERNS]": true, "[OPTIONS]": true, "[TANKS]": true, "[PUMPS]": true, "[VALVES]": true,
	"[EMITTERS]": true, "[LEAKAGE]": true, "[CONTROLS]": true, "[RULES]": true, "[ROUGHNESS]": true,

	"[TITLE]": false, "[CURVES]": false, "[ENERGY]": false, "[QUALITY]": false, "[SOURCES]": false,
	"[REACTIONS]": false, "[MIXING]": false, "[TIMES]": false, "[REPORT]": false, "[TAGS]": false,
	"[COORDINATES]": false, "[VERTICES]": false, "[LABELS]": false, "[BACKDROP]": false, "[END]": false,
}

var opening = regexp.MustCompile(`\A(\s*;.*)*\s*\[[A-Za-z]+\]`)
var elements = regexp.MustCompile(`(?im)^[ \t]*\[(JUNCTIONS|PIPES)\]`)

// IsNetwork reports whether a text looks like an EPANET file.
func IsNetwork(text string) bool { return opening.MatchString(text) && elements.MatchString(text) }

var closing = regexp.MustCompile(`(?im)^[ \t]*\[END\]`)

// Unpadded returns a file without the NUL bytes that some editors leave after [END], and what follows them.
func Unpadded(data []byte) []byte {
	if text, _, padded := bytes.Cut(data, []byte{0}); padded && closing.Match(text) {
		return text
	}
	return data
}

// split returns the records of each section that is read, by its heading in upper case.
func split(file, text string, found *mistakes) (map[string][]record, error) {
	sections, heading := map[string][]record{}, ""
	at, room := input.Position{File: file}, mostFields
	for line := range strings.Lines(text) {
		at.Line++
		line, _, _ = strings.Cut(line, ";")
		switch content := strings.TrimSpace(line); {
		case content == "":
		case content[0] == '[':
			name, err := readHeading(at, content)
			if err != nil || name == "[END]" {
				return sections, err
			}
			heading = name
		case heading == "":
			return nil, at.Errorf("%s comes before any section; an EPANET .inp file starts with one such as [TITLE] or [JUNCTIONS]", input.Quote(content))
		case isRead[heading]:
			fields, err := splitFields(at, line, room)
			if err != nil {
				return nil, err
			}
			sections[heading], room = append(sections[heading], record{at, fields, found}), room-len(fields)
		}
	}
	return sections, nil
}

func readHeading(at input.Position, content string) (string, error) {
	name, rest, _ := strings.Cut(content, "]")
	heading := strings.ToUpper(name) + "]"
	if _, known := isRead[heading]; !known {
		return "", at.Errorf("unknown section %s; %s", input.Quote(content), input.Suggest(heading, slices.Sorted(maps.Keys(isRead))))
	}
	if rest != "" {
		return "", at.Errorf("%s follows the heading %s; move it to a line of its own", input.Quote(strings.TrimSpace(rest)), heading)
	}
	return heading, nil
}

// splitFields cuts a line at its spaces, except those within double quotes.
func splitFields(at input.Position, line string, room int) ([]field, error) {
	var fields []field
	start, startColumn, column, quoted := -1, 0, 0, false
	for i, letter := range line + " " {
		column++
		switch space := unicode.IsSpace(letter); {
		case start < 0 && letter == '"':
			start, startColumn, quoted = i+1, column, true
		case start < 0 && !space:
			start, startColumn = i, column
		case start >= 0 && (quoted && letter == '"' || !quoted && space):
			if len(fields) == room {
				return nil, at.Errorf("the network has more than %d values", mostFields)
			}
			fields = append(fields, field{line[start:i], startColumn})
			start, quoted = -1, false
		}
	}
	if quoted {
		return nil, at.Errorf("the quotation mark is not closed").At(startColumn)
	}
	return fields, nil
}
