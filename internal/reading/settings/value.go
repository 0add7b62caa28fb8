package settings

import (
	"math"
	"strconv"
	"strings"

	"github.com/pelletier/go-toml/v2/unstable"

	"github.com/pareto-minlp/pareto/internal/reading/input"
)

// required returns the value at key, or reports it missing and returns nil.
func (s Section) required(key string) *value {
	if !s.Has(key) {
		s.Failf(key, "the key %s is missing %s", key, place(s.heading))
	}
	return s.table.fields[key]
}

// is reports whether v is of the kind, and that it is a mistake if not.
// A nil v has been reported already.
func (s Section) is(v *value, kind unstable.Kind, key, expected string) bool {
	if v != nil && v.kind != kind {
		s.failAt(v.line, "%s must be %s, not %s", key, expected, v.describe())
	}
	return v != nil && v.kind == kind
}

func (v *value) describe() string {
	switch v.kind {
	case unstable.String:
		return "the text " + input.Quote(v.text)
	case unstable.Array:
		return "a list"
	case unstable.Table:
		return "a section"
	default:
		return input.Clip(v.text, 40)
	}
}

// Text returns the string at a key that must be given.
func (s Section) Text(key string) string {
	if v := s.required(key); s.is(v, unstable.String, key, `text in "quotes"`) {
		return v.text
	}
	return ""
}

// Label returns the short line of text at a key, or the fallback if it is not given.
func (s Section) Label(key, fallback string) string {
	if !s.Has(key) {
		return fallback
	}
	return input.Clip(strings.Join(strings.Fields(s.Text(key)), " "), input.MaxNameLength)
}

// Name returns the text at the key "name" and adds it to the names of its kind.
func (s Section) Name(kind string, names input.Names) string {
	name := s.Text("name")
	s.Report(names.Add(s.At("name"), kind, name))
	return name
}

// Flag returns the boolean at a key, or false if it is not given.
func (s Section) Flag(key string) bool {
	v := s.table.fields[key]
	return s.is(v, unstable.Bool, key, "true or false") && v.text == "true"
}

// Number returns the number at a key that must be given. Like every number
// that a Section returns, it is finite and within input.MaxMagnitude.
func (s Section) Number(key string) float64 { return s.number(s.required(key), key) }

// NumberOr returns the number at a key, or the fallback if it is not given.
func (s Section) NumberOr(key string, fallback float64) float64 {
	if !s.Has(key) {
		return fallback
	}
	return s.Number(key)
}

func (s Section) number(v *value, key string) float64 {
	var number float64
	var finite bool
	switch {
	case v != nil && v.kind == unstable.Integer:
		whole, err := strconv.ParseInt(v.text, 0, 64)
		number, finite = float64(whole), err == nil
	case s.is(v, unstable.Float, key, "a number"):
		number, finite = input.ParseNumber(strings.ReplaceAll(v.text, "_", ""))
	default:
		return 0
	}
	switch {
	case !finite:
		s.failAt(v.line, "%s must be a finite number, not %s", key, v.describe())
	case math.Abs(number) > input.MaxMagnitude:
		s.failAt(v.line, "%s is %g, beyond the limit of %g", key, number, input.MaxMagnitude)
	default:
		return number
	}
	return 0
}

// Numbers returns the list of 1 to limit numbers at a key that must be given.
func (s Section) Numbers(key string, limit int) []float64 {
	list := s.required(key)
	if !s.is(list, unstable.Array, key, "a list of numbers in [brackets]") {
		return nil
	}
	if count := len(list.elements); count == 0 || count > limit {
		s.Failf(key, "%s has %d numbers; it needs 1 to %d", key, count, limit)
		return nil
	}
	numbers := make([]float64, len(list.elements))
	for i, element := range list.elements {
		numbers[i] = s.number(element, "each entry of "+key)
	}
	return numbers
}

// Intervals returns the list of at most limit pairs [low, high] with low < high
// at a key, or nil if it is not given.
func (s Section) Intervals(key string, limit int) [][2]float64 {
	const expected = "a list of pairs such as [[24, 33]]"
	list := s.table.fields[key]
	if !s.is(list, unstable.Array, key, expected) {
		return nil
	}
	if len(list.elements) > limit {
		s.Failf(key, "%s has %d intervals, more than the limit of %d", key, len(list.elements), limit)
		return nil
	}
	intervals := make([][2]float64, len(list.elements))
	for i, pair := range list.elements {
		line := pair.line
		if len(pair.elements) > 0 {
			line = pair.elements[0].line
		}
		if len(pair.elements) != 2 {
			s.failAt(line, "%s must be %s", key, expected)
			return nil
		}
		low, high := s.number(pair.elements[0], "each end in "+key), s.number(pair.elements[1], "each end in "+key)
		if low >= high {
			s.failAt(line, "%s has the empty interval [%s, %s]; write the lower end first", key, input.FormatNumber(low), input.FormatNumber(high))
		}
		intervals[i] = [2]float64{low, high}
	}
	return intervals
}
