package mps

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/pareto-minlp/pareto/internal/reading/format/quadratic"
	"github.com/pareto-minlp/pareto/internal/reading/input"
)

// setWidth returns 1 for S1, 2 for S2, and otherwise 0.
func setWidth(word string) int {
	switch word {
	case "S1", "s1":
		return 1
	case "S2", "s2":
		return 2
	}
	return 0
}

func (r *reader) beginSet(name string, width int) {
	r.set = &quadratic.Set{Name: cmp.Or(strings.Clone(name), "sos"+strconv.Itoa(len(r.model.Sets)+1)), Width: width, Line: r.Line}
	r.model.Sets = append(r.model.Sets, r.set)
}

func (r *reader) addMember(c *column, weight float64) {
	r.set.Members = append(r.set.Members, quadratic.Member{Column: c.Column, Weight: weight})
}

// readSetLine reads a header "S1|S2 [SOS] [name] [priority]" or a member
// "[set] column [weight]", in which a colon may stand before the weight.
func (r *reader) readSetLine() *input.Error {
	fields := r.fields
	if r.isSetHeader() {
		name, rest := "", fields[1:]
		if len(rest) > 1 && rest[0].text == "SOS" {
			rest = rest[1:]
		}
		if len(rest) > 0 {
			name = rest[0].text
		}
		r.beginSet(name, setWidth(fields[0].text))
		return nil
	}
	if r.set == nil {
		return r.expected("S1 or S2 and the name of an ordered set")
	}
	last := fields[len(fields)-1]
	if colon := strings.LastIndexByte(last.text, ':'); colon >= 0 && r.columns[last.text] == nil {
		fields = append(fields[:len(fields)-1], field{last.text[:colon], last.offset}, field{last.text[colon+1:], last.offset + colon + 1})
	}
	if len(fields) == 3 && (fields[0].text == r.set.Name || fields[0].text == "SOS") {
		fields = fields[1:]
	}
	if len(fields) > 2 {
		return r.expected("a column of ordered set " + input.Quote(r.set.Name) + " and its weight")
	}
	c, err := find(r, "column", r.columns, fields[0])
	weight := float64(len(r.set.Members) + 1)
	if err == nil && len(fields) == 2 {
		weight, err = r.number(fields[1])
	}
	if err == nil {
		r.addMember(c, weight)
	}
	return err
}

// isSetHeader tells a header from a member whose column or set is called S1 or S2.
func (r *reader) isSetHeader() bool {
	first := r.fields[0]
	switch {
	case setWidth(first.text) == 0:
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
