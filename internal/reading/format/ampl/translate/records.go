package translate

import (
	"slices"

	"github.com/pareto-minlp/pareto/internal/reading/format/ampl/syntax"
	"github.com/pareto-minlp/pareto/internal/reading/input"
)

// records reads what the data of sets and parameters have in common: templates
// such as [a,*,*], plain records that fill in their stars, and tables.
type records struct {
	dataReader
	name string
	// opening and closing are the brackets of a template.
	opening, closing string
	// plain is called after the symbols of a plain record.
	plain func(at syntax.Position, tuple []atom)
	// cell, if tables are allowed, is called before each entry of one.
	cell func(tuple []atom)

	// tuple is the template, with the components listed in stars still to fill in.
	tuple      []atom
	stars      []int
	transposed bool
}

func newRecords(r dataReader, name string, dimension int, opening, closing string) *records {
	s := &records{dataReader: r, name: name, opening: opening, closing: closing, tuple: make([]atom, dimension)}
	s.starAll()
	return s
}

func (r *records) starAll() {
	r.stars = r.stars[:0]
	for k := range r.tuple {
		r.stars = append(r.stars, k)
	}
}

func (r *records) read() {
	for !r.Token.Is(";") {
		at := r.Token.Position
		switch {
		case r.Accept(":="), r.Accept("="), r.Accept(","):
		case r.atSymbol():
			r.fill(r.stars)
			r.plain(at, r.tuple)
		case r.cell != nil && r.acceptTranspose():
			r.transposed = true
			r.Accept(":")
			r.table(at)
		case r.cell != nil && r.Accept(":"):
			r.table(at)
		case r.Accept(r.opening):
			r.template(at)
		default:
			r.Unexpected(`data for ` + r.name + ` or ";"`)
		}
	}
}

func (r *records) acceptTranspose() bool {
	if !r.Token.Is("(") {
		return false
	}
	ahead := *r.Scanner
	found := ahead.Accept("(") && ahead.Accept("tr") && ahead.Accept(")")
	if found {
		*r.Scanner = ahead
	}
	return found
}

func (r *records) fill(components []int) {
	for _, k := range components {
		r.tuple[k] = r.symbol()
	}
}

func (r *records) template(at syntax.Position) {
	r.stars, r.transposed = r.stars[:0], false
	count := 0
	for ; count < len(r.tuple) && !r.Token.Is(r.closing); count++ {
		if r.Accept("*") {
			r.stars = append(r.stars, count)
			r.Accept(",")
		} else {
			r.tuple[count] = r.symbol()
		}
	}
	if count < len(r.tuple) || !r.Accept(r.closing) {
		at.Fail("expected %s of %s and then %q", input.Counted(len(r.tuple), "component"), r.name, r.closing)
	}
	if len(r.stars) == 0 {
		r.plain(at, r.tuple)
		r.starAll()
	}
}

// table reads "columns := rows". The columns fill in the last star, or the
// first if the table is transposed, and the labels of a row fill in the others.
func (r *records) table(at syntax.Position) {
	if len(r.stars) < 2 {
		at.Fail("a table needs two free subscripts, but %s has %d here", r.name, len(r.stars))
	}
	star := len(r.stars) - 1
	if r.transposed {
		star = 0
	}
	column, labels := r.stars[star], slices.Delete(slices.Clone(r.stars), star, star+1)
	var headings []atom
	for !r.Accept(":=") {
		if !r.atSymbol() {
			r.Unexpected(`a column's label or ":="`)
		}
		headings = append(headings, r.symbol())
	}
	if headings == nil && r.atSymbol() {
		at.Fail("this table has no columns")
	}
	for r.atSymbol() {
		r.fill(labels)
		for _, heading := range headings {
			r.tuple[column] = heading
			r.cell(r.tuple)
		}
	}
}
