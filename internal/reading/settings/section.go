package settings

import (
	"slices"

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
