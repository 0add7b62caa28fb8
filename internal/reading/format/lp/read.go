package lp

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/pareto-minlp/pareto/internal/program"
	"github.com/pareto-minlp/pareto/internal/reading/format/quadratic"
	"github.com/pareto-minlp/pareto/internal/reading/input"
)

// Read returns the model in the text of an LP file. An error is an *input.Error.
func Read(file, text string) (*program.Program, error) {
	p := &parser{scanner: newScanner(text), file: file, columns: map[string]*quadratic.Column{}}
	for p.err == nil && p.section != end {
		if next, after := p.heading(); next != none {
			p.begin(next, after)
		} else {
			p.statement()
			p.admitHeading()
		}
	}
	if p.kind != endOfFile {
		p.failAt(p.token, "%s stands after End; a file holds one model", input.Quote(p.text))
	}
	if p.err != nil {
		return nil, p.err
	}
	for _, c := range p.binaries {
		c.Lower, c.Upper = max(c.Lower, 0), min(c.Upper, 1)
	}
	return p.model.Program(file)
}

// parser remembers its first error. Every loop ends once there is one.
type parser struct {
	scanner
	file string
	err  *input.Error

	section            section
	headingIndentation int

	model    quadratic.Model
	columns  map[string]*quadratic.Column
	binaries []*quadratic.Column
}

func (p *parser) begin(next section, after scanner) {
	inList := generals <= p.section && p.section <= semis
	switch {
	case next == unsupported:
		p.failAt(p.token, "the section %s is not supported; state the model with ordered sets, or in a .mod or .nl file", input.Quote(p.restOfLine()))
	case inList && p.columns[p.text] != nil && after.kind != endOfFile:
		p.failAt(p.token, "%s is both a variable and a heading; rename the variable", input.Quote(p.text))
	}
	p.section, p.headingIndentation, p.scanner = next, p.indentation(), after
	if (next == minimize || next == maximize) && strings.EqualFold(p.text, "multi") {
		after.advance()
		if word := after.peek().text; after.text == "-" && strings.EqualFold(strings.TrimRight(word, "sS"), "objective") {
			after.advance()
			after.advance()
			p.scanner = after
		}
	}
}

func (p *parser) restOfLine() string {
	line, _, _ := strings.Cut(p.source[p.offset:], "\n")
	return strings.TrimSpace(line)
}

func (p *parser) statement() {
	if p.kind == endOfFile {
		p.failAt(p.token, "the file ends without End; it may have been cut short")
		return
	}
	switch p.section {
	case minimize, maximize:
		p.objective()
	case constraints:
		if p.atSet() { // JuMP used to list ordered sets here.
			p.orderedSet()
		} else {
			p.constraint()
		}
	case bounds:
		p.bound()
	case sets:
		p.orderedSet()
	case generalConstraints:
		p.general()
	case generals, binaries, semis:
		p.listed()
	default:
		p.refuseOpening()
	}
}

func (p *parser) refuseOpening() {
	if strings.HasPrefix(p.text, "/") || p.peek().is(":") && strings.Contains(p.source, ";") {
		p.failAt(p.token, "this is the LP format of lp_solve, not that of CPLEX; have lp_solve write an MPS file, with -wfmps")
	}
	p.expected("Minimize or Maximize")
}

func (p *parser) failAt(t token, format string, arguments ...any) {
	if p.err == nil {
		column := 1 + utf8.RuneCountInString(p.source[t.lineStart:t.offset])
		p.err = input.Position{File: p.file, Line: t.line}.Errorf(format, arguments...).At(column)
	}
}

// expected fails at the current token.
func (p *parser) expected(what string) {
	if p.kind == endOfFile {
		p.failAt(p.token, "expected %s, but the file ends; it may have been cut short", what)
	}
	p.refuseMisspeltHeading()
	p.failAt(p.token, "expected %s, found %s", what, input.Quote(p.text))
}

// accept moves past the current token if it is the given symbol.
func (p *parser) accept(text string) bool {
	found := p.is(text)
	if found {
		p.advance()
	}
	return found
}

func (p *parser) atLabel() bool { return (p.kind == name || p.kind == number) && p.peek().is(":") }

// label reads "name:" if it is there.
func (p *parser) label() string {
	if !p.atLabel() {
		return ""
	}
	label := strings.Clone(p.text)
	p.advance()
	p.advance()
	return label
}

// column reads a variable's name, and declares it if it is new. It returns nil after an error.
func (p *parser) column() *quadratic.Column {
	if p.kind != name || p.atSectionEnd() {
		p.expected("a variable")
		return nil
	}
	c := p.columns[p.text]
	if c == nil {
		p.checkNewName()
		c = p.model.AddColumn(strings.Clone(p.text), p.line)
		p.columns[c.Name] = c
	}
	p.advance()
	return c
}

// checkNewName refuses what the rules allow as a name but is meant as something else.
func (p *parser) checkNewName() {
	switch start := p.text[:1]; {
	case start == "," || start == "/":
		p.failAt(p.token, "a name cannot start with %q; write decimals with a point, and no fractions", start)
	case start == "(" && !strings.Contains(p.text, ")"):
		p.failAt(p.token, "an LP file has no parentheses; multiply them out")
	case p.section > constraints && p.peek().first:
		p.refuseMisspeltHeading()
	}
}

type section uint8

// The sections. Those from generals to semis are lists of variables.
const (
	none section = iota
	minimize
	maximize
	constraints
	bounds
	generals
	binaries
	semis
	sets
	generalConstraints
	unsupported
	end
)

// headings holds the headings in lower case.
var headings = map[string]section{
	"minimize": minimize, "minimise": minimize, "minimum": minimize, "min": minimize,
	"maximize": maximize, "maximise": maximize, "maximum": maximize, "max": maximize,
	"subject to": constraints, "such that": constraints, "st": constraints, "s.t.": constraints, "st.": constraints,
	"lazy constraints": constraints, "user cuts": constraints, "bounds": bounds, "bound": bounds,
	"generals": generals, "general": generals, "gen": generals, "integers": generals, "integer": generals, "int": generals,
	"binaries": binaries, "binary": binaries, "bin": binaries,
	"semi-continuous": semis, "semis": semis, "semi": semis, "sos": sets, "end": end,
	"general constraints": generalConstraints, "general constraint": generalConstraints, "gencons": generalConstraints, "g.c.": generalConstraints,
	"pwlobj": unsupported, "pwl": unsupported, "scenario": unsupported, "semi-integer": unsupported,
}

// longHeadings are those that messages suggest.
var longHeadings = []string{"Minimize", "Maximize", "Subject To", "Bounds", "Generals", "Binaries", "Semi-Continuous"}

// heading returns the section whose heading is the current token, and a scanner past it.
//
// A heading starts its line. The same word is a name where it is used as one: before
// a colon or an operator, or indented below a heading if a variable has that name.
func (p *parser) heading() (section, scanner) {
	if p.kind != name || !p.first {
		return none, p.scanner
	}
	after, word := p.scanner, strings.ToLower(p.text)
	after.advance()
	found := headings[word]
	switch {
	case after.first:
	case after.kind == name && headings[word+" "+strings.ToLower(after.text)] != none:
		found = headings[word+" "+strings.ToLower(after.text)]
		if after.advance(); after.is(":") || word == "lazy" && after.kind == number && !after.first && after.peek().first {
			after.advance() // Gurobi adds a level of laziness.
		}
		return found, after
	case word == "semi" && after.text == "-":
		after.advance()
		found = headings["semi-"+strings.ToLower(after.text)]
		after.advance()
		return found, after
	case after.kind == relation || after.kind == symbol && !after.is("[") || strings.EqualFold(after.text, "free"):
		return none, p.scanner
	}
	if found != none && p.columns[p.text] != nil && p.indentation() > p.headingIndentation {
		return none, p.scanner
	}
	return found, after
}

// admitHeading lets a heading follow a statement on the same line, if it is too long to be anything else.
func (p *parser) admitHeading() {
	if !p.first && p.kind == name && p.columns[p.text] == nil {
		p.first = slices.ContainsFunc(inlineHeadings, func(word string) bool { return strings.EqualFold(word, p.text) })
		p.first = p.first && p.atSectionEnd()
	}
}

var inlineHeadings = []string{"subject", "such", "bounds", "generals", "binaries", "end"}

// atSectionEnd reports whether the current token is a heading or the end of the file.
func (p *parser) atSectionEnd() bool {
	next, _ := p.heading()
	return next != none || p.kind == endOfFile
}

// refuseMisspeltHeading fails if the current token is a word that starts a line
// like a heading, is near one, and names no variable.
func (p *parser) refuseMisspeltHeading() {
	const shortest = 6 // Shorter words are near too much.
	if p.kind != name || !p.first || p.indentation() > p.headingIndentation || len(p.text) < shortest ||
		strings.ContainsAny(p.text, "0123456789_([") || p.columns[p.text] != nil || p.atSectionEnd() {
		return
	}
	if meant := input.Nearest(p.restOfLine(), longHeadings); meant != "" {
		p.failAt(p.token, "unknown section %s; did you mean %q?", input.Quote(p.restOfLine()), meant)
	}
}
