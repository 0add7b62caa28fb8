package lp

import (
	"math"
	"strings"

	"github.com/pareto-minlp/pareto/internal/reading/format/quadratic"
	"github.com/pareto-minlp/pareto/internal/reading/input"
)

// sum reads a sum, which may be empty. It ends where no sign follows a term.
func (p *parser) sum(inBracket bool) (f quadratic.Form) {
	for more := p.kind == sign || p.is("[") || p.kind == number && !p.atLabel() || p.atVariable(); more && p.err == nil; more = p.kind == sign {
		coef := p.signs()
		hasNumber := p.kind == number
		if hasNumber {
			coef *= p.number()
			if p.accept("*") {
				hasNumber = false // A factor must follow.
			}
		}
		switch {
		case p.is("[") && !inBracket:
			p.bracket(&f, coef)
		case hasNumber && !p.atVariable():
			f.Constant += coef
		default:
			p.product(&f, coef, inBracket)
		}
	}
	return f
}

func (p *parser) atVariable() bool {
	return p.kind == name && (!p.first || !p.atSectionEnd() && !p.atLabel())
}

// product reads "x", "x * y" or "x ^ 2", and in a bracket also "x y".
func (p *parser) product(f *quadratic.Form, coef float64, inBracket bool) {
	first := p.column()
	second := first
	switch {
	case p.accept("*"), inBracket && p.atVariable():
		second = p.column()
	case p.accept("^"):
		if at := p.token; p.number() != 2 {
			p.failAt(at, "the only power in an LP file is 2; state the model in a .mod or .nl file")
		}
	case first != nil:
		f.Linear = append(f.Linear, quadratic.Term{Variable: &first.Variable, Coef: coef})
		return
	}
	if p.is("*") || p.is("^") || inBracket && p.atVariable() {
		p.failAt(p.token, "a term of an LP file has at most two factors; state the model in a .mod or .nl file")
	}
	if p.err == nil {
		f.Quadratic = append(f.Quadratic, quadratic.Pair{First: &first.Variable, Second: &second.Variable, Coef: coef})
	}
}

// bracket reads "[ sum ] / 2". An objective must have the division, since some
// readers imply it there and others do not.
func (p *parser) bracket(f *quadratic.Form, factor float64) {
	p.advance()
	inner := p.sum(true)
	closing := p.token
	switch {
	case !p.accept("]"):
		p.expected(`"+", "-" or "]"`)
	case p.accept("/"):
		if at := p.token; p.number() != 2 {
			p.failAt(at, "a bracket can be divided by 2 only")
		}
		factor /= 2
	case p.section != constraints:
		p.failAt(closing, `in an objective a bracket ends with "] / 2"; add that and double its coefficients`)
	}
	f.Add(factor, inner)
}

// signs reads any number of signs and returns their product.
func (p *parser) signs() float64 {
	product := 1.0
	for ; p.kind == sign; p.advance() {
		if p.text == "-" {
			product = -product
		}
	}
	return product
}

// number reads a finite number without a sign.
func (p *parser) number() float64 {
	value, ok := input.ParseNumber(p.text)
	if !ok {
		p.expected("a finite number")
	}
	p.advance()
	return value
}

// limit reads a signed number or infinity, if that is what comes.
func (p *parser) limit() (value float64, ok bool) {
	start := p.scanner
	factor := p.signs()
	switch {
	case p.kind == number:
		return quadratic.Bound(factor * p.number()), true
	case strings.EqualFold(p.text, "inf"), strings.EqualFold(p.text, "infinity"):
		p.advance()
		return factor * math.Inf(1), true
	}
	p.scanner = start
	return 0, false
}
