package lp

import (
	"strings"

	"github.com/pareto-minlp/pareto/internal/reading/input"
)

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
	"general constraints": unsupported, "general constraint": unsupported, "gencons": unsupported, "g.c.": unsupported,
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

// atSectionEnd reports whether the current token is a heading or the end of the file.
func (p *parser) atSectionEnd() bool {
	next, _ := p.heading()
	return next != none || p.kind == endOfFile
}

// misspeltHeading returns the heading that the current token stands for, if it
// is a word that starts a line like one and names no variable.
func (p *parser) misspeltHeading() string {
	const shortest = 6 // Shorter words are near too much.
	if p.kind != name || !p.first || p.indentation() > p.headingIndentation || len(p.text) < shortest ||
		strings.ContainsAny(p.text, "0123456789_([") || p.columns[p.text] != nil {
		return ""
	}
	if next, _ := p.heading(); next != none {
		return ""
	}
	return input.Nearest(p.restOfLine(), longHeadings)
}
