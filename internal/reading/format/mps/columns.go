package mps

import (
	"math"
	"slices"
	"strings"

	"github.com/pareto-minlp/pareto/internal/reading/format/quadratic"
	"github.com/pareto-minlp/pareto/internal/reading/input"
)

type column struct {
	*quadratic.Column
	// declared is its first line in COLUMNS.
	declared int
	// bounded says that BOUNDS names it, and hasLower that it sets its lower bound.
	bounded, hasLower bool
}

// readColumn reads "column row value [row value]", or a marker.
func (r *reader) readColumn() *input.Error {
	pairs := r.fields
	if count := len(pairs); count >= 2 && isMarker(pairs[count-2].text) && r.rowNamed[pairs[count-2].text] == nil {
		return r.readMarker()
	}
	continued := r.fixed && r.column != nil && pairs[0].offset >= fixedFields[2][0]-1
	if !continued {
		r.enterColumn(pairs[0].text)
		pairs = pairs[1:]
	}
	if len(pairs) != 2 && len(pairs) != 4 {
		return r.expected("a column's name and one or two pairs of a row and a number")
	}
	for ; len(pairs) > 0; pairs = pairs[2:] {
		row, err := find(r, "row", r.rowNamed, pairs[0])
		if err != nil {
			return err
		}
		value, err := r.number(pairs[1])
		if err != nil {
			return err
		}
		row.Linear = append(row.Linear, quadratic.Term{Variable: &r.column.Variable, Coef: value})
	}
	return nil
}

func (r *reader) enterColumn(name string) {
	if r.column != nil && r.column.Name == name {
		return
	}
	if r.column = r.columns[name]; r.column == nil {
		r.column = &column{Column: r.model.AddColumn(strings.Clone(name), r.Line), declared: r.Line}
		r.columns[r.column.Name] = r.column
	}
	r.column.Integer = r.column.Integer || r.integer
	if r.set != nil {
		r.addMember(r.column, float64(len(r.set.Members)))
	}
}

func isMarker(word string) bool { return strings.EqualFold(unquoted(word), "MARKER") }

func unquoted(word string) string {
	if len(word) > 2 && (word[0] == '\'' || word[0] == '"') {
		return word[1 : len(word)-1]
	}
	return word
}

// readMarker reads "[S1|S2] name 'MARKER' kind".
func (r *reader) readMarker() *input.Error {
	kind := r.fields[len(r.fields)-1]
	switch word := strings.ToUpper(unquoted(kind.text)); word {
	case "INTORG", "INTEND":
		r.integer = word == "INTORG"
	case "SOSORG":
		width := 1
		if len(r.fields) > 3 {
			if width = setWidth(r.fields[0].text); width == 0 {
				return r.errorAt(r.fields[0], "unknown type of ordered set %s; the types are S1 and S2", input.Quote(r.fields[0].text))
			}
		}
		r.beginSet(r.fields[max(0, len(r.fields)-3)].text, width)
	case "SOSEND":
		r.set = nil
	default:
		return r.errorAt(kind, "unknown marker %s; %s", input.Quote(word), input.Suggest(word, []string{"INTORG", "INTEND", "SOSORG", "SOSEND"}))
	}
	return nil
}

// checkRepeats refuses two entries of one column in a row, which some readers add and others drop.
func (r *reader) checkRepeats(w *row) *input.Error {
	slices.SortFunc(w.Linear, func(a, b quadratic.Term) int { return a.Variable.Index - b.Variable.Index })
	for i := 1; i < len(w.Linear); i++ {
		if v := w.Linear[i].Variable; v == w.Linear[i-1].Variable {
			at := input.Position{File: r.File, Line: r.columns[v.Name].declared}
			return at.Errorf("column %s has two entries in row %s; give their sum once", input.Quote(v.Name), input.Quote(w.Name))
		}
	}
	return nil
}

// The bound types. The first six need a value.
var boundTypes = []string{"LO", "UP", "FX", "LI", "UI", "SI", "SC", "FR", "MI", "PL", "BV"}

// readBound reads "type [vector] column [value]".
func (r *reader) readBound() *input.Error {
	kind, rest := strings.ToUpper(r.fields[0].text), r.fields[1:]
	place := slices.Index(boundTypes, kind)
	if place < 0 {
		return r.errorAt(r.fields[0], "unknown bound type %s; the types are %s", input.Quote(r.fields[0].text), strings.Join(boundTypes, ", "))
	}
	needsValue := place < slices.Index(boundTypes, "SC")
	if len(rest) == 3 || len(rest) == 2 && r.startsWithVector(rest, needsValue) {
		if err := r.checkVector(rest[0]); err != nil {
			return err
		}
		rest = rest[1:]
	}
	if len(rest) == 0 || len(rest) > 2 || len(rest) == 1 && needsValue {
		return r.expected("a bound's type, a vector's name, a column and a number")
	}
	c, err := find(r, "column", r.columns, rest[0])
	value := math.Inf(1)
	if err == nil && len(rest) == 2 {
		value, err = r.limit(rest[1])
	}
	if err == nil {
		c.Line = r.Line
		c.bound(kind, value)
	}
	return err
}

// startsWithVector tells "vector column" from "column value".
func (r *reader) startsWithVector(two []field, needsValue bool) bool {
	if _, err := r.limit(two[1]); err != nil {
		return r.columns[two[0].text] == nil || r.columns[two[1].text] != nil
	}
	return !needsValue && r.columns[two[1].text] != nil && (r.columns[two[0].text] == nil || two[0].text == r.vectors[r.section])
}

func (c *column) bound(kind string, value float64) {
	c.bounded = true
	switch kind {
	case "LO", "LI":
		c.Lower, c.hasLower = value, true
	case "UP", "UI":
		c.Upper = value
	case "SC", "SI":
		c.Upper, c.Semicontinuous = value, true
	case "FX":
		c.Lower, c.Upper, c.hasLower = value, value, true
	case "FR":
		c.Lower, c.Upper, c.hasLower = math.Inf(-1), math.Inf(1), true
	case "MI":
		c.Lower, c.hasLower = math.Inf(-1), true
	case "PL":
		c.Upper = math.Inf(1)
	case "BV":
		c.Lower, c.Upper, c.hasLower = 0, 1, true
	}
	c.Integer = c.Integer || kind == "LI" || kind == "UI" || kind == "SI" || kind == "BV"
}

// applyDefaults makes an integer without any bound binary, and frees from below
// a column that has only a negative upper bound.
func (c *column) applyDefaults() {
	if c.Integer && !c.bounded {
		c.Upper = 1
	}
	if c.Upper < 0 && !c.hasLower {
		c.Lower = math.Inf(-1)
	}
}
