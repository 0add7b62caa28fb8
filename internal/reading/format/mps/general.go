package mps

import (
	"slices"
	"strconv"
	"strings"

	"github.com/pareto-minlp/pareto/internal/reading/format/quadratic"
	"github.com/pareto-minlp/pareto/internal/reading/input"
)

// readIndicator reads "IF row column value".
func (r *reader) readIndicator() {
	if len(r.fields) != 4 || !strings.EqualFold(r.fields[0].text, "IF") {
		r.expected("IF, a row, a binary column, and 0 or 1")
		return
	}
	row, c, value := find(r, "row", r.rowNamed, r.fields[1]), find(r, "column", r.columns, r.fields[2]), r.number(r.fields[3])
	switch {
	case r.err != nil:
	case value != 0 && value != 1:
		r.failAt(r.fields[3], "the value of an indicator must be 0 or 1")
	case row.kind == 'N':
		r.failAt(r.fields[1], "an N row cannot have an indicator")
	case row.Indicator != nil:
		r.failAt(r.fields[1], "row %s already has an indicator, on line %d", input.Quote(row.Name), row.Indicator.Line)
	default:
		row.Indicator = &quadratic.Indicator{Column: c.Column, Value: value, Line: r.Line}
	}
}

// readGeneral reads a line of GENCONS. A constraint starts with its kind and name. Then come
// the result and the arguments, one a line, or for a function the line "x y". Its numbers follow.
func (r *reader) readGeneral() {
	first := r.fields[0]
	known := slices.Contains(quadratic.GeneralKinds(), strings.ToUpper(first.text))
	switch {
	case known && (r.columns[first.text] == nil || first.offset <= 1):
		r.beginGeneral()
	case r.general == nil, first.offset == 1 && r.columns[first.text] == nil && !r.isLimit(first) && first.text != "Options":
		r.failAt(first, "the general constraint %s is not supported; the kinds are %s", input.Quote(first.text), strings.Join(quadratic.GeneralKinds(), " "))
	case first.text == "Options" && r.columns[first.text] == nil: // They say how Gurobi is to approximate a function.
	case r.general.Result == nil && len(r.fields) == 2:
		if x, y := find(r, "column", r.columns, first), find(r, "column", r.columns, r.fields[1]); r.err == nil {
			r.general.Args, r.general.Result = []*quadratic.Column{x.Column}, y.Column
		}
	default:
		for _, f := range r.fields {
			r.addOperand(f)
		}
	}
}

func (r *reader) beginGeneral() {
	g := &quadratic.General{Name: "gc" + strconv.Itoa(len(r.model.Generals)+1), Kind: strings.ToUpper(r.fields[0].text), Line: r.Line}
	rest := r.fields[1:]
	if g.Kind == "POLY" {
		r.failAt(r.fields[0], "POLY is not supported in an MPS file; write the model as an LP file")
	}
	if g.Kind == "NORM" && len(rest) > 0 {
		g.Numbers, rest = []float64{r.limit(rest[0])}, rest[1:]
	}
	if len(rest) > 0 {
		g.Name = strings.Clone(rest[0].text)
	}
	r.general, r.model.Generals = g, append(r.model.Generals, g)
}

func (r *reader) addOperand(f field) {
	if r.columns[f.text] == nil && r.isLimit(f) {
		r.general.Numbers = append(r.general.Numbers, r.limit(f))
		return
	}
	switch c := find(r, "column", r.columns, f); {
	case c == nil:
	case r.general.Result == nil:
		r.general.Result = c.Column
	default:
		r.general.Args = append(r.general.Args, c.Column)
	}
}
