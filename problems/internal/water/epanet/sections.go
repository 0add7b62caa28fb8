package epanet

import (
	"maps"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/pareto-minlp/pareto/internal/reading/input"
)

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
