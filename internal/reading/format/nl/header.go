package nl

import (
	"bytes"

	"github.com/pareto-minlp/pareto/internal/reading/input"
)

const (
	// maxOptions is the most options that the first line can hold.
	maxOptions = 9
	// A second option with this value announces a tolerance after the options.
	withTolerance = 3
)

// bigEndian is a kind of arithmetic in the header. Kind 1 is little-endian, and
// so in practice is kind 0, which means that of the machine.
const bigEndian = 2

// Header is the first ten lines of an .nl file.
type Header struct {
	// options and tolerance mean something to AMPL alone, which wants them back in the .sol file.
	options   []int
	tolerance float64

	variables, constraints, objectives, definitions, logicals int
	// groups are the runs of variables that end in integer ones.
	groups [4]group
	// jacobian and gradient count the entries of the J and G segments.
	jacobian, gradient int
}

// group is a run of variables up to, but without, end. The last of them are integer.
type group struct{ end, integers int }

// ReadHeader reads the header of the .nl file with the given name and contents.
func ReadHeader(file string, data []byte) (*Header, error) {
	header, _, err := open(file, data)
	return header, err
}

// Objectives returns the number of objectives.
func (h *Header) Objectives() int { return h.objectives }

// open reads the header, and returns a scanner for the segments after it.
func open(file string, data []byte) (*Header, *scanner, error) {
	layout, isBinary := layouts[string(bytes.ToLower(data[:min(1, len(data))]))]
	s := &scanner{file: file, line: 1, layout: layout}
	if isBinary {
		s.data = string(data)
	} else if s.data, s.err = input.Decode(file, data); s.err != nil {
		return nil, nil, s.err
	}
	for s.atLineEnd() && s.more() {
		s.skipLine()
	}
	if first := s.letter(); !isBinary && first != 'g' && first != 'G' {
		return nil, nil, input.Position{File: file, Line: s.line}.Errorf("this is not an .nl file, which starts with g or b")
	}
	h := &Header{}
	h.readOptions(s)
	arithmetic := h.readSizes(s)
	if !isBinary {
		s.end()
		return h, s, s.err
	}
	s.refuse(arithmetic > bigEndian, "the numbers are not in IEEE arithmetic; write the file as text")
	s.skipLine()
	s.binary, s.bigEndian = true, arithmetic == bigEndian
	return h, s, s.err
}

func (h *Header) readOptions(s *scanner) {
	if s.atLineEnd() {
		return
	}
	count := s.count()
	if count > maxOptions {
		s.fail("the header has %d options; the most is %d", count, maxOptions)
		return
	}
	h.options = make([]int, count)
	for i := 0; i < count && !s.atLineEnd(); i++ {
		h.options[i] = s.integer()
	}
	if h.hasTolerance() && !s.atLineEnd() {
		h.tolerance = s.number()
	}
}

func (h *Header) hasTolerance() bool { return len(h.options) >= 2 && h.options[1] == withTolerance }

// counts reads the next line of the header. It has at least the given number
// of fields, and later versions of the format have added more.
func (s *scanner) counts(least int) (fields [6]int) {
	s.end()
	for i := 0; s.err == nil && (i < least || !s.atLineEnd()); i++ {
		if n := s.count(); i < len(fields) {
			fields[i] = n
		}
	}
	return fields
}

// refuse fails at the current line of the header if a condition holds.
func (s *scanner) refuse(condition bool, message string) {
	if condition {
		s.failAt(s.place(), "%s", message)
	}
}

// readSizes reads lines 2 to 10, and returns the kind of arithmetic.
func (h *Header) readSizes(s *scanner) (arithmetic int) {
	sizes := s.counts(3)
	h.variables, h.constraints, h.objectives = sizes[0], sizes[1], sizes[2]
	h.logicals = sizes[5]
	s.refuse(max(h.variables, h.constraints, h.objectives, h.logicals) > len(s.data),
		"the header declares more than a file of this size can hold; it may have been cut off")
	nonlinearRows := s.counts(2)
	s.refuse(nonlinearRows[2] > 0 || nonlinearRows[3] > 0, noComplementarity)
	s.counts(2) // Network constraints are ordinary ones.

	// Variables come in this order: nonlinear in both constraints and objectives,
	// in constraints only, in objectives only, and linear. The count for the
	// objectives includes the second group whenever the third is not empty.
	nonlinear := s.counts(3)
	inConstraints, inObjectives, inBoth := nonlinear[0], nonlinear[1], nonlinear[2]
	arithmetic = s.counts(2)[2]
	discrete := s.counts(5)
	h.groups = [...]group{
		{inBoth, discrete[2]},
		{inConstraints, discrete[3]},
		{max(inConstraints, inObjectives), discrete[4]},
		{h.variables, discrete[0] + discrete[1]},
	}
	start := 0
	for _, g := range h.groups {
		s.refuse(g.integers < 0 || g.end-start < g.integers,
			"the counts of nonlinear and integer variables do not fit the number of variables")
		start = g.end
	}

	nonzeros := s.counts(2)
	h.jacobian, h.gradient = nonzeros[0], nonzeros[1]
	s.counts(2) // The lengths of the longest names.
	for _, count := range s.counts(5) {
		s.refuse(count > len(s.data), "the header declares more defined variables than a file of this size can hold")
		h.definitions += count
	}
	return arithmetic
}

func (h *Header) isInteger(variable int) bool {
	for _, g := range h.groups {
		if variable < g.end {
			return variable >= g.end-g.integers
		}
	}
	return false
}
