package lp

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/pareto-minlp/pareto/internal/reading/format/quadratic"
	"github.com/pareto-minlp/pareto/internal/reading/input"
)

var attributes = []string{"Priority", "Weight", "AbsTol", "RelTol"}

// objective reads "[name:] {attribute=number} sum". A negative weight reverses the sense.
func (p *parser) objective() {
	row := &quadratic.Row{Line: p.line, Maximize: p.section == maximize}
	if row.Name = p.label(); row.Name == "" {
		row.Name = "obj"
		if count := len(p.model.Objectives); count > 0 {
			row.Name += strconv.Itoa(count + 1)
		}
	}
	for p.err == nil && p.kind == name && p.peek().text == "=" {
		key := p.token
		if !slices.ContainsFunc(attributes, func(known string) bool { return strings.EqualFold(known, key.text) }) {
			p.failAt(key, "unknown attribute %s of an objective; %s", input.Quote(key.text), input.Suggest(key.text, attributes))
		}
		p.advance()
		p.advance()
		if value := p.side(); strings.EqualFold(key.text, "Weight") {
			row.Maximize = (p.section == maximize) != (value < 0)
		}
	}
	row.Form = p.sum(false)
	switch p.admitHeading(); {
	case p.kind == relation:
		p.failAt(p.token, `an objective cannot hold %s; start the constraints with "Subject To"`, input.Quote(p.text))
	case !p.atSectionEnd() && (!p.first || !p.atLabel()):
		p.expected(`"+" or "-", or the next section`)
	}
	p.model.Objectives = append(p.model.Objectives, row)
}

// interval is the bounds of a constraint or a variable.
type interval struct{ lower, upper *float64 }

// restrict applies "body direction value", where direction is '<', '>' or '='.
func (i interval) restrict(direction byte, value float64) {
	if direction != '<' {
		*i.lower = value
	}
	if direction != '>' {
		*i.upper = value
	}
}

// direction reads a relation and returns '<', '>' or '='.
func (p *parser) direction() byte {
	if p.kind != relation {
		if p.section == bounds {
			p.expected(`"<=", ">=", "=" or "free"`)
		}
		p.expected(`"+", "-", "<=", ">=" or "="`)
		return '='
	}
	direction := cmp.Or(strings.Trim(p.text, "="), "=")[0]
	p.advance()
	return direction
}

// side reads the number after a relation.
func (p *parser) side() float64 {
	value, ok := p.limit()
	if !ok {
		p.expected("a number, with the variables on the left")
	}
	return value
}

// comparison reads "body relation number", "number relation body" or both sides
// at once, and applies them to the interval that body returns.
func (p *parser) comparison(body func() interval) {
	start := p.scanner
	left, hasLeft := p.limit()
	var leftDirection byte
	if hasLeft = hasLeft && p.kind == relation; hasLeft {
		leftDirection = p.direction()
		hasLeft = !p.atLastSide()
	}
	if !hasLeft {
		p.scanner = start
	}
	limits := body()
	if p.err != nil {
		return
	}
	if hasLeft {
		limits.restrict(map[byte]byte{'<': '>', '>': '<', '=': '='}[leftDirection], left)
		if p.kind != relation {
			return
		}
	}
	at := p.token
	direction := p.direction()
	if hasLeft && (direction != leftDirection || direction == '=') {
		p.failAt(at, `a range needs "<=" twice or ">=" twice`)
	}
	limits.restrict(direction, p.side())
}

// atLastSide reports whether a lone number ends the line, as in the constraint "0 >= -1".
func (p *parser) atLastSide() bool {
	start := p.scanner
	_, ok := p.limit()
	ok = ok && p.first
	p.scanner = start
	return ok
}

func (p *parser) constraint() {
	if p.peek().first {
		p.refuseMisspeltHeading()
	}
	row := &quadratic.Row{Line: p.line, Lower: math.Inf(-1), Upper: math.Inf(1)}
	if row.Name = p.label(); row.Name == "" {
		row.Name = "c" + strconv.Itoa(len(p.model.Constraints)+1)
	}
	row.Indicator = p.indicator()
	p.comparison(func() interval {
		row.Form = p.sum(false)
		return interval{&row.Lower, &row.Upper}
	})
	switch p.admitHeading(); {
	case p.is("->") || p.text == "<" && strings.HasPrefix(p.restOfLine(), "<-"):
		p.failAt(p.token, indicatorForm)
	case !p.first && !p.atLabel():
		p.expected("the end of the line after the right-hand side, which is one number")
	}
	row.MoveConstant()
	p.model.Constraints = append(p.model.Constraints, row)
}

func (p *parser) bound() {
	bounded := func() interval {
		line := p.line
		c := p.column()
		if c == nil {
			return interval{}
		}
		c.Line = line
		if p.kind != relation && p.kind != name && !p.first {
			p.expected(`a bound on one variable, such as "x <= 4" or "x free"`)
		}
		return interval{&c.Lower, &c.Upper}
	}
	if p.kind != name || !strings.EqualFold(p.peek().text, "free") {
		p.comparison(bounded)
	} else if limits := bounded(); p.err == nil {
		*limits.lower, *limits.upper = math.Inf(-1), math.Inf(1)
		p.advance()
	}
}

// listed reads a variable in a list of generals, binaries or semi-continuous variables.
func (p *parser) listed() {
	switch c := p.column(); {
	case c == nil:
	case p.section == semis:
		c.Semicontinuous = true
	case p.section == binaries:
		c.Integer, p.binaries = true, append(p.binaries, c)
	default:
		c.Integer = true
	}
}

// setWidth returns 1 if the scanner is at "S1::", 2 at "S2::", and otherwise 0.
func setWidth(s scanner) int {
	width := 1 + slices.Index([]string{"S1", "S2"}, strings.ToUpper(s.text))
	if s.advance(); !s.is(":") || !s.peek().is(":") {
		return 0
	}
	return width
}

// orderedSet reads "[name:] S1|S2:: {variable:weight}".
func (p *parser) orderedSet() {
	set := &quadratic.Set{Name: "sos" + strconv.Itoa(len(p.model.Sets)+1), Line: p.line}
	if setWidth(p.scanner) == 0 {
		set.Name = p.label()
	}
	if set.Width = setWidth(p.scanner); set.Width == 0 {
		p.expected(`"S1::" or "S2::"`)
	}
	p.label()
	p.advance()
	for p.err == nil && !p.atSectionEnd() && !p.atSet() {
		member := quadratic.Member{Column: p.column()}
		if !p.accept(":") {
			p.expected(`":" and the variable's weight`)
		}
		member.Weight = p.signs() * p.number()
		set.Members = append(set.Members, member)
	}
	p.model.Sets = append(p.model.Sets, set)
}

func (p *parser) atSet() bool {
	ahead := p.scanner
	ahead.advance()
	ahead.advance()
	return setWidth(p.scanner) != 0 || setWidth(ahead) != 0 && p.atLabel()
}
