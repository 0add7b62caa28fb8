package output

import (
	"strings"
	"unicode"
)

// Printable returns text on one line and without anything that a terminal or
// an XML parser would act on: white space becomes a blank, and control
// characters and broken UTF-8 become U+FFFD.
func Printable(text string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case unicode.IsSpace(r):
			return ' '
		case unicode.In(r, unicode.Cc, unicode.Bidi_Control, unicode.Noncharacter_Code_Point):
			return unicode.ReplacementChar
		}
		return r
	}, text)
}

// looksLikeFormula reports whether a spreadsheet would evaluate name. It looks
// past leading apostrophes, so that guard can be undone for every name.
func looksLikeFormula(name string) bool {
	name = strings.TrimLeft(name, "' \t\r\n")
	return name != "" && strings.ContainsRune("=+-@", rune(name[0]))
}

// guard returns name as a CSV cell that a spreadsheet shows as text.
func guard(name string) string {
	if looksLikeFormula(name) {
		return "'" + name
	}
	return name
}

// unguard undoes guard.
func unguard(cell string) string {
	if looksLikeFormula(cell) {
		return strings.TrimPrefix(cell, "'")
	}
	return cell
}
