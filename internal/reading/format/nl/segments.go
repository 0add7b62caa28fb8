package nl

import (
	"math"

	"github.com/pareto-minlp/pareto/internal/expr"
	"github.com/pareto-minlp/pareto/internal/reading/input"
)

const noComplementarity = "complementarity constraints are not supported; state them with binary variables"

// The kinds of bounds in the r and b segments.
const (
	boundsBoth = '0' + iota
	boundsUpper
	boundsLower
	boundsNone
	boundsEqual
	boundsComplement
)

// entry is a value that belongs to the thing with the given number.
type entry struct {
	index int
	value float64
}

// row is a constraint, an objective or a defined variable.
type row struct {
	at     place
	linear []entry
	// formula is the nonlinear part, or nil until its segment has been read.
	formula  []token
	maximize bool
}

// bounds is a record of the r or b segment.
type bounds struct {
	expr.Interval
	at place
}

// segments is what a file holds, with all numbers of variables and rows in range.
type segments struct {
	*Header
	*scanner
	constraintRows, objectiveRows, definitionRows, logicalRows map[int]*row
	// pairs counts those that alldiff compares.
	pairs int
	// definitionOrder numbers the defined variables as they come, each after those it uses.
	definitionOrder                  []int
	variableBounds, constraintBounds []bounds
	starts                           []entry
	// suffixes holds those that have a meaning, by name.
	suffixes map[string]suffix
}

func readSegments(file string, data []byte) (*segments, error) {
	header, scan, err := open(file, data)
	if err != nil {
		return nil, err
	}
	s := &segments{
		Header: header, scanner: scan, suffixes: map[string]suffix{},
		constraintRows: map[int]*row{}, objectiveRows: map[int]*row{}, definitionRows: map[int]*row{}, logicalRows: map[int]*row{},
	}
	for s.more() {
		s.readSegment()
	}
	s.checkComplete()
	return s, s.err
}

func (s *segments) readSegment() {
	switch letter := s.letter(); letter {
	case 'C':
		s.readFormula(s.row(s.constraintRows, "constraint", s.constraints))
	case 'O':
		objective := s.row(s.objectiveRows, "objective", s.objectives)
		objective.maximize = s.index("sense", 2) == 1
		s.readFormula(objective)
	case 'V':
		s.readDefinition()
	case 'J':
		s.readLinear(s.row(s.constraintRows, "constraint", s.constraints))
	case 'G':
		s.readLinear(s.row(s.objectiveRows, "objective", s.objectives))
	case 'r':
		s.readBounds(&s.constraintBounds, s.constraints)
	case 'b':
		s.readBounds(&s.variableBounds, s.variables)
	case 'S':
		s.readSuffix()
	case 'x': // Starting values.
		s.starts = append(s.starts, s.entries(s.count(), "variable", s.variables+s.definitions, s.number)...)
	case 'd': // Starting values of the duals.
		s.entries(s.count(), "constraint", s.constraints, s.number)
	case 'k', 'K': // The lengths of the columns, which follow from the J segments.
		count := s.count()
		for s.end(); count > 0 && s.err == nil; count-- {
			s.count()
			s.end()
		}
	case 'F':
		_, _, _ = s.integer(), s.integer(), s.integer() // Its number, kind and arity.
		s.fail("the imported function %s is not supported", input.Quote(s.name()))
	case 'L':
		s.readFormula(s.row(s.logicalRows, "logical constraint", s.logicals))
	default:
		s.fail("unknown segment %s; a count before it may be wrong", input.Quote(string([]byte{letter})))
	}
}

// row reads the number of one of count rows, and returns that row.
func (s *segments) row(rows map[int]*row, thing string, count int) *row {
	i := s.index(thing, count)
	if rows[i] == nil {
		rows[i] = &row{}
	}
	return rows[i]
}

// entries ends a record, and reads count more with the number of a thing and a value.
func (s *segments) entries(count int, thing string, things int, value func() float64) []entry {
	var entries []entry
	for s.end(); len(entries) < count && s.err == nil; s.end() {
		entries = append(entries, entry{s.index(thing, things), value()})
	}
	return entries
}

func (s *segments) readLinear(r *row) {
	if r.linear != nil {
		s.fail("this linear part is given twice")
	}
	r.linear = s.entries(s.count(), "variable", s.variables, s.number)
}

func (s *segments) readDefinition() {
	i := s.index("variable", s.variables+s.definitions) - s.variables
	if i < 0 || s.definitionRows[i] != nil {
		s.fail("variable %d exists already and cannot be defined", i+s.variables)
	}
	definition := &row{at: s.place()}
	terms := s.count()
	s.integer() // Where it is used.
	definition.linear = s.entries(terms, "variable", s.variables+s.definitions, s.number)
	definition.formula = s.tokens()
	s.definitionRows[i] = definition
	s.definitionOrder = append(s.definitionOrder, i)
}

func (s *segments) readFormula(r *row) {
	if r.formula != nil {
		s.fail("this expression is given twice")
	}
	r.at = s.place()
	s.end()
	r.formula = s.tokens()
}

func (s *segments) readBounds(list *[]bounds, count int) {
	if *list != nil {
		s.fail("these bounds are given twice")
	}
	for s.end(); len(*list) < count && s.err == nil; s.end() {
		kind := s.letter()
		b := bounds{expr.Interval{Lower: math.Inf(-1), Upper: math.Inf(1)}, s.place()}
		switch kind {
		case boundsBoth:
			b.Lower, b.Upper = s.number(), s.number()
		case boundsUpper:
			b.Upper = s.number()
		case boundsLower:
			b.Lower = s.number()
		case boundsNone:
		case boundsEqual:
			b.Lower = s.number()
			b.Upper = b.Lower
		case boundsComplement:
			s.fail(noComplementarity)
		default:
			s.fail("want bounds of a kind from 0 to 4; the header declares %d of them, and %d are here", count, len(*list))
		}
		*list = append(*list, b)
	}
}

// checkComplete notices a file that was cut off between two segments.
func (s *segments) checkComplete() {
	constraints, jacobian := measure(s.constraintRows)
	objectives, gradient := measure(s.objectiveRows)
	s.field = len(s.data)
	for _, part := range []struct {
		things          string
		found, declared int
	}{
		{"defined variables", len(s.definitionRows), s.definitions},
		{"constraints", constraints, s.constraints},
		{"logical constraints", len(s.logicalRows), s.logicals},
		{"objectives", objectives, s.objectives},
		{"bounds of constraints", len(s.constraintBounds), s.constraints},
		{"bounds of variables", len(s.variableBounds), s.variables},
		{"coefficients of constraints", jacobian, s.jacobian},
		{"coefficients of objectives", gradient, s.gradient},
	} {
		if part.found < part.declared {
			s.fail("the file has %d of its %d %s; it may have been cut off", part.found, part.declared, part.things)
		}
	}
}

func measure(rows map[int]*row) (formulas, coefficients int) {
	for _, r := range rows {
		if r.formula != nil {
			formulas++
		}
		coefficients += len(r.linear)
	}
	return formulas, coefficients
}
