package input

import (
	"math"
	"strconv"
	"strings"
	"unicode/utf8"
)

// MaxMagnitude limits the numbers of an instance. Whole numbers are exact up to
// it, and products of a few such numbers do not overflow.
const MaxMagnitude = 1e15

// MaxNameLength limits names, which are repeated in every variable they index.
const MaxNameLength = 200

// ParseNumber reads a finite number such as -1.5e3. Unlike strconv.ParseFloat
// it refuses NaN, infinities, hexadecimals and underscores.
func ParseNumber(text string) (value float64, ok bool) {
	value, err := strconv.ParseFloat(text, 64)
	if err != nil || strings.TrimLeft(text, "0123456789+-.eE") != "" {
		return 0, false
	}
	return value, true
}

// FormatNumber prints a number as a user would type it: 21080000, not 2.108e+07.
func FormatNumber(value float64) string {
	if size := math.Abs(value); size >= 1 && size < MaxMagnitude {
		return strconv.FormatFloat(value, 'f', -1, 64)
	}
	return strconv.FormatFloat(value, 'g', -1, 64)
}

// Names are the names of one kind of thing, each with the line that gave it.
type Names map[string]int

// Add records the name of a thing of the given kind, such as "unit". It refuses
// a name that is blank, too long, not on one line, or already taken.
func (n Names) Add(at Position, kind, name string) error {
	first, taken := n[name]
	switch {
	case strings.TrimSpace(name) == "":
		return at.Errorf("the %s has no name", kind)
	case utf8.RuneCountInString(name) > MaxNameLength:
		return at.Errorf("the %s name %s is longer than %d characters", kind, Quote(name), MaxNameLength)
	case strings.ContainsFunc(name, breaksLine):
		return at.Errorf("the %s name %s holds a line break or control character", kind, Quote(name))
	case taken:
		return at.Errorf("the %s name %s is already used on line %d", kind, Quote(name), first)
	}
	n[name] = at.Line
	return nil
}
