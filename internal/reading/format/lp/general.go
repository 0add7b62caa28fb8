package lp

import (
	"slices"
	"strconv"
	"strings"

	"github.com/pareto-minlp/pareto/internal/reading/format/quadratic"
	"github.com/pareto-minlp/pareto/internal/reading/input"
)

// indicator reads "binary = value ->" if that comes next. CPLEX's "<->" says that the row holds only then.
func (p *parser) indicator() *quadratic.Indicator {
	ahead := p.scanner
	ahead.advance()
	if p.kind != name || ahead.kind != relation {
		return nil
	}
	relation := ahead.token
	ahead.advance()
	value := ahead.token
	ahead.advance()
	onlyThen := ahead.text == "<" && ahead.peek().is("->")
	if !onlyThen && !ahead.is("->") {
		return nil
	}
	number, ok := input.ParseNumber(value.text)
	if strings.Trim(relation.text, "=") != "" || !ok || number != 0 && number != 1 {
		p.failAt(relation, indicatorForm)
	}
	indicator := &quadratic.Indicator{Line: p.line, Column: p.column(), Value: number, OnlyThen: onlyThen}
	if p.scanner = ahead; onlyThen {
		p.advance()
	}
	p.advance()
	return indicator
}

const indicatorForm = `an indicator constraint starts with a binary variable, "= 0" or "= 1", and "->"`

// general reads "[name:] [(options)] y = KIND ( arguments )". Blanks surround the parentheses and commas of a list.
func (p *parser) general() {
	g := &quadratic.General{Line: p.line}
	if g.Name = p.label(); g.Name == "" {
		g.Name = "gc" + strconv.Itoa(len(p.model.Generals)+1)
	}
	if p.text == "(" { // The options say how Gurobi is to approximate a function.
		for p.kind != endOfFile && p.text != ")" {
			p.advance()
		}
		p.word(")")
	}
	g.Result = p.column()
	p.word("=")
	p.generalKind(g)
	if g.Kind == "NORM" {
		p.word("(")
		g.Numbers = append(g.Numbers, p.side())
		p.word(")")
	}
	p.word("(")
	p.generalArguments(g)
	if p.word(")"); g.Kind == "PWL" {
		p.word(":")
		p.points(g)
	}
	p.model.Generals = append(p.model.Generals, g)
}

// word reads a token with the given text.
func (p *parser) word(text string) {
	if p.text != text {
		p.expected(input.Quote(text) + " between blanks")
	}
	p.advance()
}

func (p *parser) generalKind(g *quadratic.General) {
	g.Kind = strings.ToUpper(p.text)
	digits, logarithm := strings.CutPrefix(g.Kind, "LOG_")
	base, numeric := input.ParseNumber(digits)
	switch {
	case logarithm && numeric:
		g.Kind, g.Numbers = "LOGA", []float64{base}
	case strings.Contains(g.Kind, "("):
		p.failAt(p.token, "a general constraint needs blanks around its parentheses and commas, as in MAX ( x , y )")
	case !slices.Contains(quadratic.GeneralKinds(), g.Kind):
		p.failAt(p.token, "the general constraint %s is not supported; the kinds are %s", input.Quote(p.text), strings.Join(quadratic.GeneralKinds(), " "))
	}
	p.advance()
}

func (p *parser) generalArguments(g *quadratic.General) {
	if g.Kind == "POLY" {
		p.polynomial(g)
		return
	}
	for p.err == nil {
		if value, ok := p.limit(); ok {
			g.Numbers = append(g.Numbers, value)
		} else {
			g.Args = append(g.Args, p.column())
		}
		// The base of EXPA comes before its "^", and the exponent of POW after it.
		if p.text != "," && (!p.is("^") || g.Kind != "EXPA" && g.Kind != "POW") {
			return
		}
		p.advance()
	}
}

// polynomial reads a sum such as "5 x ^ 3 - x + 2".
func (p *parser) polynomial(g *quadratic.General) {
	for more := true; more && p.err == nil; more = p.kind == sign {
		coef, power, constant := p.signs(), 0.0, false
		if p.kind == number {
			coef *= p.number()
			constant = p.kind == sign || p.text == ")"
		}
		if !constant {
			if c := p.column(); !slices.Contains(g.Args, c) {
				g.Args = append(g.Args, c)
			}
			if power = 1; p.accept("^") {
				power = p.number()
			}
		}
		g.Numbers = append(g.Numbers, coef, power)
	}
}

// points reads "(x, y) (x, y) ...". It takes them from the text, since "(1," would be a name.
func (p *parser) points(g *quadratic.General) {
	for p.err == nil && strings.HasPrefix(p.text, "(") {
		inside, _, closed := strings.Cut(p.source[p.offset+1:], ")")
		first, second, _ := strings.Cut(inside, ",")
		x, okX := input.ParseNumber(strings.TrimSpace(first))
		y, okY := input.ParseNumber(strings.TrimSpace(second))
		if !closed || !okX || !okY {
			if len(g.Numbers) == 0 || !strings.Contains(inside, "=") { // or else the options of the next constraint
				p.expected("a point such as (1, 2.5)")
			}
			return
		}
		g.Numbers = append(g.Numbers, x, y)
		closing := p.offset + 1 + len(inside)
		for p.offset+len(p.text) <= closing && p.kind != endOfFile {
			p.advance()
		}
		p.text = p.source[p.offset : closing+1]
		p.advance()
	}
}
