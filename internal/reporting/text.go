package reporting

import (
	"math"
	"strconv"
	"strings"
	"time"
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
// past leading apostrophes, so that Guard can be undone for every name.
func looksLikeFormula(name string) bool {
	name = strings.TrimLeft(name, "' \t\r\n")
	return name != "" && strings.ContainsRune("=+-@", rune(name[0]))
}

// Guard returns name as a CSV cell that a spreadsheet shows as text.
func Guard(name string) string {
	if looksLikeFormula(name) {
		return "'" + name
	}
	return name
}

// Unguard undoes Guard.
func Unguard(cell string) string {
	if looksLikeFormula(cell) {
		return strings.TrimPrefix(cell, "'")
	}
	return cell
}

// ValueDigits is how many digits a message or a table shows of a value without a range.
const ValueDigits = 10

// Numbers in [smallestPlain, largestPlain) are written without an exponent.
const (
	smallestPlain = 1e-6
	largestPlain  = 1e15
)

// AppendNumber appends the shortest text that reads back as v. Minus zero is 0.
func AppendNumber(text []byte, v float64) []byte {
	switch size := math.Abs(v); {
	case size < largestPlain && v == math.Trunc(v):
		return strconv.AppendInt(text, int64(v), 10)
	case size < largestPlain && size >= smallestPlain:
		return strconv.AppendFloat(text, v, 'f', -1, 64)
	}
	return strconv.AppendFloat(text, v, 'e', -1, 64)
}

// Rounded returns v for people to read: to so many significant digits, except
// that digits before the decimal point are kept.
func Rounded(v float64, digits int) string {
	if size := math.Abs(v); size >= math.Pow10(digits) && size < largestPlain {
		v = math.Round(v)
	} else if short, err := strconv.ParseFloat(strconv.FormatFloat(v, 'e', digits-1, 64), 64); err == nil {
		v = short
	}
	return string(AppendNumber(nil, v))
}

// Percentage returns a fraction for people to read, as in "0.0987%".
func Percentage(fraction float64) string {
	const digits = 3
	return Rounded(100*fraction, digits) + "%"
}

// Sequence returns so many consecutive numbers: indices from 0, or numbers of rows from 1.
func Sequence(first, count int) []int {
	numbers := make([]int, count)
	for i := range numbers {
		numbers[i] = first + i
	}
	return numbers
}

// Seconds returns a time to the microsecond.
func Seconds(d time.Duration) float64 { return float64(d.Microseconds()) / 1e6 }
