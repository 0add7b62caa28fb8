package settings

import (
	"strings"

	"github.com/pelletier/go-toml/v2/unstable"

	"github.com/pareto-minlp/pareto/internal/reading/input"
)

// IsText reports whether a key is given as text, where it may also be a number.
func (s Section) IsText(key string) bool {
	return s.Has(key) && s.table.fields[key].kind == unstable.String
}

// Literal returns the text, number, date or time at a key that must be given, as it is written.
func (s Section) Literal(key string) string {
	v := s.required(key)
	if v == nil {
		return ""
	}
	if v.kind == unstable.Array || v.kind == unstable.Table {
		s.Failf(key, "%s must be one value, not %s", key, v.describe())
	}
	return strings.TrimSpace(v.text)
}

// Texts returns the list of texts at a key, or nil if it is not given.
func (s Section) Texts(key string) (texts []string) {
	list := s.table.fields[key]
	if !s.is(list, unstable.Array, key, `a list of texts such as ["a", "b"]`) {
		return nil
	}
	for _, element := range list.elements {
		if s.is(element, unstable.String, "each entry of "+key, `text in "quotes"`) {
			texts = append(texts, element.text)
		}
	}
	return texts
}

// Pair is two numbers of a list, and where they stand.
type Pair struct {
	X, Y float64
	At   input.Position
}

// Pairs returns the list of at most limit pairs at a key, or nil if it is not given.
// Messages show the example, and call a pair and one of its numbers by the nouns.
func (s Section) Pairs(key string, limit int, example, pairNoun, numberNoun string) []Pair {
	expected := "a list of pairs such as " + example
	list := s.table.fields[key]
	if !s.is(list, unstable.Array, key, expected) {
		return nil
	}
	if len(list.elements) > limit {
		s.Failf(key, "%s has %s, more than the limit of %d", key, input.Counted(len(list.elements), pairNoun), limit)
		return nil
	}
	pairs := make([]Pair, len(list.elements))
	for i, pair := range list.elements {
		line := pair.line
		if len(pair.elements) > 0 {
			line = pair.elements[0].line
		}
		if len(pair.elements) != 2 {
			s.failAt(line, "%s must be %s", key, expected)
			return nil
		}
		each := "each " + numberNoun + " in " + key
		pairs[i] = Pair{s.number(pair.elements[0], each), s.number(pair.elements[1], each), input.Position{File: s.file, Line: line}}
	}
	return pairs
}
