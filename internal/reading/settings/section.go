package settings

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/pelletier/go-toml/v2/unstable"

	"github.com/pareto-minlp/pareto/internal/reading/input"
)

// document is what the sections of one file share.
type document struct {
	file string
	err  error
}

// Section is a table of a TOML file, however it is written: under a [heading],
// inline, or with dotted keys.
type Section struct {
	*document
	table *value
	// heading is "[reservoir]" or "[[units]]", and empty at the top of the file.
	heading string
}

// Err returns the first mistake found in any section of the file.
func (d *document) Err() error { return d.err }

// Report keeps err, unless it is nil or there has been a mistake already.
func (d *document) Report(err error) {
	if d.err == nil {
		d.err = err
	}
}

func (d *document) failAt(line int, format string, arguments ...any) {
	d.Report(input.Position{File: d.file, Line: line}.Errorf(format, arguments...))
}

// Has reports whether the key is given.
func (s Section) Has(key string) bool { return s.table.fields[key] != nil }

// Keys returns the keys that are given, in the file's order.
func (s Section) Keys() []string { return s.table.keys }

// At returns the position of a key, or of the section if the key is not given.
func (s Section) At(key string) input.Position {
	if s.Has(key) {
		return input.Position{File: s.file, Line: s.table.fields[key].line}
	}
	return input.Position{File: s.file, Line: s.table.line}
}

// Failf reports a mistake at a key, formatted as by fmt.Sprintf.
func (s Section) Failf(key, format string, arguments ...any) {
	s.failAt(s.At(key).Line, format, arguments...)
}

// Layout lists the keys that a kind of file may have, by the heading of their
// section: "" for the top of the file, "[name]" or "[[name]]".
type Layout []struct {
	Heading string
	Keys    []string
}

// Allow reports a key that the layout does not list for this section, with the
// section it belongs in or else the nearest known key.
func (s Section) Allow(layout Layout) {
	var known []string
	homes := map[string]string{}
	for _, section := range layout {
		if section.Heading == s.heading {
			known = section.Keys
		}
		for _, key := range section.Keys {
			homes[key] = section.Heading
		}
	}
	for _, key := range s.table.keys {
		switch home, elsewhere := homes[key]; {
		case slices.Contains(known, key):
		case elsewhere:
			s.Failf(key, "%s belongs %s, not %s", key, place(home), place(s.heading))
		default:
			s.Failf(key, "unknown key %s %s; %s", input.Quote(key), place(s.heading), input.Suggest(key, known))
		}
	}
}

func place(heading string) string {
	if heading == "" {
		return "at the top of the file"
	}
	return "in " + heading
}

// Section returns the table at a key that must be given.
func (s Section) Section(key string) Section {
	section := Section{s.document, &value{line: s.table.line}, "[" + key + "]"}
	switch table := s.table.fields[key]; {
	case table == nil:
		s.Failf(key, "the section %s is missing", section.heading)
	case table.kind != unstable.Table:
		s.Failf(key, "%s must be one section, headed %s", key, section.heading)
	default:
		section.table = table
	}
	return section
}

// Sections returns the array of at most limit tables at a key that must be given.
func (s Section) Sections(key string, limit int) []Section {
	heading := "[[" + key + "]]"
	array := s.table.fields[key]
	switch {
	case array == nil:
		s.Failf(key, "there is no section %s", heading)
		return nil
	case array.kind != unstable.Array || slices.ContainsFunc(array.elements, func(v *value) bool { return v.kind != unstable.Table }):
		s.Failf(key, "%s must be a list of sections, each headed %s", key, heading)
		return nil
	case len(array.elements) > limit:
		s.failAt(array.elements[limit].line, "there are %d %s, more than the limit of %d", len(array.elements), key, limit)
		return nil
	}
	sections := make([]Section, len(array.elements))
	for i, table := range array.elements {
		sections[i] = Section{s.document, table, heading}
	}
	return sections
}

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
func (s Section) Intervals(key string, limit int) (intervals [][2]float64) {
	for _, pair := range s.Pairs(key, limit, "[[24, 33]]", "interval", "end") {
		if pair.X >= pair.Y {
			s.failAt(pair.At.Line, "%s has the empty interval [%s, %s]; write the lower end first", key, input.FormatNumber(pair.X), input.FormatNumber(pair.Y))
		}
		intervals = append(intervals, [2]float64{pair.X, pair.Y})
	}
	return intervals
}
