package mps

import (
	"cmp"
	"math"
	"slices"
	"strconv"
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
func (r *reader) readColumn() {
	pairs := r.fields
	if count := len(pairs); count >= 2 && isMarker(pairs[count-2].text) && r.rowNamed[pairs[count-2].text] == nil {
		r.readMarker()
		return
	}
	continued := r.fixed && r.column != nil && pairs[0].offset >= fixedFields[2][0]-1
	if !continued {
		r.enterColumn(pairs[0].text)
		pairs = pairs[1:]
	}
	if len(pairs) != 2 && len(pairs) != 4 {
		r.expected("a column's name and one or two pairs of a row and a number")
	}
	for ; len(pairs) > 0 && r.err == nil; pairs = pairs[2:] {
		if row := find(r, "row", r.rowNamed, pairs[0]); row != nil {
			row.Linear = append(row.Linear, quadratic.Term{Variable: &r.column.Variable, Coef: r.number(pairs[1])})
		}
	}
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
func (r *reader) readMarker() {
	kind := r.fields[len(r.fields)-1]
	switch word := strings.ToUpper(unquoted(kind.text)); word {
	case "INTORG", "INTEND":
		r.integer = word == "INTORG"
	case "SOSORG":
		width := 1
		if len(r.fields) > 3 {
			if width = setWidths[r.fields[0].text]; width == 0 {
				r.failAt(r.fields[0], "unknown type of ordered set %s; the types are S1 and S2", input.Quote(r.fields[0].text))
			}
		}
		r.beginSet(r.fields[max(0, len(r.fields)-3)].text, width)
	case "SOSEND":
		r.set = nil
	default:
		r.failAt(kind, "unknown marker %s; %s", input.Quote(word), input.Suggest(word, []string{"INTORG", "INTEND", "SOSORG", "SOSEND"}))
	}
}

// checkRepeats refuses two entries of one column in a row, which some readers add and others drop.
func (r *reader) checkRepeats(w *row) {
	slices.SortFunc(w.Linear, func(a, b quadratic.Term) int { return a.Variable.Index - b.Variable.Index })
	for i := 1; i < len(w.Linear) && r.err == nil; i++ {
		if v := w.Linear[i].Variable; v == w.Linear[i-1].Variable {
			at := input.Position{File: r.File, Line: r.columns[v.Name].declared}
			r.fail(at.Errorf("column %s has two entries in row %s; give their sum once", input.Quote(v.Name), input.Quote(w.Name)))
		}
	}
}

// The bound types. The first six need a value.
var boundTypes = []string{"LO", "UP", "FX", "LI", "UI", "SI", "SC", "FR", "MI", "PL", "BV"}

// readBound reads "type [vector] column [value]".
func (r *reader) readBound() {
	kind, rest := strings.ToUpper(r.fields[0].text), r.fields[1:]
	place := slices.Index(boundTypes, kind)
	if place < 0 {
		r.failAt(r.fields[0], "unknown bound type %s; the types are %s", input.Quote(r.fields[0].text), strings.Join(boundTypes, ", "))
	}
	needsValue := place < slices.Index(boundTypes, "SC")
	if len(rest) == 3 || len(rest) == 2 && r.startsWithVector(rest, needsValue) {
		r.checkVector(rest[0])
		rest = rest[1:]
	}
	if len(rest) == 0 || len(rest) > 2 || len(rest) == 1 && needsValue {
		r.expected("a bound's type, a vector's name, a column and a number")
	} else if c := find(r, "column", r.columns, rest[0]); c != nil {
		value := math.Inf(1)
		if len(rest) == 2 {
			value = r.limit(rest[1])
		} else if kind == "SC" {
			value = c.Upper
		}
		c.Line = r.Line
		c.bound(kind, value)
	}
}

// startsWithVector tells "vector column" from "column value".
func (r *reader) startsWithVector(two []field, needsValue bool) bool {
	if !r.isLimit(two[1]) {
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
		c.Lower, c.Upper, c.hasLower = max(c.Lower, 0), min(c.Upper, 1), true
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

// setWidths holds the types of ordered sets.
var setWidths = map[string]int{"S1": 1, "s1": 1, "S2": 2, "s2": 2}

func (r *reader) beginSet(name string, width int) {
	r.set = &quadratic.Set{Name: cmp.Or(strings.Clone(name), "sos"+strconv.Itoa(len(r.model.Sets)+1)), Width: width, Line: r.Line}
	r.model.Sets = append(r.model.Sets, r.set)
}

func (r *reader) addMember(c *column, weight float64) {
	r.set.Members = append(r.set.Members, quadratic.Member{Column: c.Column, Weight: weight})
}

// readSetLine reads a header "S1|S2 [SOS] [name] [priority]" or a member
// "[set] column [weight]", in which a colon may stand before the weight.
func (r *reader) readSetLine() {
	fields := r.fields
	if r.isSetHeader() {
		name, rest := "", fields[1:]
		if len(rest) > 1 && rest[0].text == "SOS" {
			rest = rest[1:]
		}
		if len(rest) > 0 {
			name = rest[0].text
		}
		r.beginSet(name, setWidths[fields[0].text])
		return
	}
	if r.set == nil {
		r.expected("S1 or S2 and the name of an ordered set")
		return
	}
	last := fields[len(fields)-1]
	if colon := strings.LastIndexByte(last.text, ':'); colon >= 0 && r.columns[last.text] == nil {
		fields = append(fields[:len(fields)-1], field{last.text[:colon], last.offset}, field{last.text[colon+1:], last.offset + colon + 1})
	}
	if len(fields) == 3 && (fields[0].text == r.set.Name || fields[0].text == "SOS") {
		fields = fields[1:]
	}
	if len(fields) > 2 {
		r.expected("a column of ordered set " + input.Quote(r.set.Name) + " and its weight")
	}
	c, weight := find(r, "column", r.columns, fields[0]), float64(len(r.set.Members)+1)
	if len(fields) == 2 {
		weight = r.number(fields[1])
	}
	if c != nil {
		r.addMember(c, weight)
	}
}

// isSetHeader tells a header from a member whose column or set is called S1 or S2.
func (r *reader) isSetHeader() bool {
	first := r.fields[0]
	switch {
	case setWidths[first.text] == 0:
		return false
	case r.set == nil || len(r.fields) == 1:
		return true
	case len(r.fields) == 2 && r.columns[first.text] != nil:
		_, isWeight := input.ParseNumber(r.fields[1].text)
		return !isWeight
	}
	// A member that starts with the name of its set has a weight.
	name, _, colon := strings.Cut(r.fields[1].text, ":")
	return first.text != r.set.Name || r.columns[name] == nil || len(r.fields) == 2 && !colon
}
