package formula

import (
	"maps"
	"slices"

	"github.com/pareto-minlp/pareto/internal/input"
	"github.com/pareto-minlp/pareto/model"
)

var functions = map[string]func(model.Expr) model.Expr{
	"exp": model.Exp, "log": model.Log, "sqrt": model.Sqrt, "abs": model.Abs,
}

// Parse reads a formula. An error is a [*SyntaxError].
func Parse(text string) (*Formula, error) {
	tokens, err := scan(text)
	if err != nil {
		return nil, err
	}
	p := parser{tokens: tokens}
	root, err := p.sum()
	if err != nil {
		return nil, err
	}
	if p.tokens[0].kind != endToken {
		return nil, p.missingOperator()
	}
	return &Formula{Names: p.names, Size: len(tokens) - 1, root: root}, nil
}

// parser has a method for each rule of the grammar in the package's comment.
type parser struct {
	tokens  []token
	names   []string
	nesting int
}

// accept consumes the next token if it is one of the symbols, and returns it or "".
func (p *parser) accept(symbols ...string) string {
	next := p.tokens[0].text
	if !slices.Contains(symbols, next) {
		return ""
	}
	p.tokens = p.tokens[1:]
	return next
}

var signs = map[string]float64{"+": 1, "-": -1}

func (p *parser) sum() (term, error) {
	var coefficients []float64
	var summands []term
	for sign := "+"; sign != ""; sign = p.accept("+", "-") {
		summand, err := p.product()
		if err != nil {
			return nil, err
		}
		coefficients, summands = append(coefficients, signs[sign]), append(summands, summand)
	}
	if len(summands) == 1 {
		return summands[0], nil
	}
	return func(values []model.Expr) model.Expr {
		built := make([]model.Expr, len(summands))
		for i, summand := range summands {
			built[i] = summand(values)
		}
		return model.Dot(coefficients, built)
	}, nil
}

func (p *parser) product() (term, error) {
	product, err := p.signed()
	for err == nil {
		operation := model.Expr.Mul
		switch p.accept("*", "/") {
		case "":
			return product, nil
		case "/":
			operation = model.Expr.Div
		}
		var factor term
		factor, err = p.signed()
		product = combine(operation, product, factor)
	}
	return nil, err
}

// signed lies on every cycle of the grammar, so it guards the nesting.
func (p *parser) signed() (term, error) {
	if p.nesting > MaxNesting {
		return nil, errorAt(p.tokens[0].column, "the formula is nested deeper than the limit of %d levels", MaxNesting)
	}
	p.nesting++
	defer func() { p.nesting-- }()
	sign := p.accept("+", "-")
	if sign == "" {
		return p.power()
	}
	operand, err := p.signed()
	return func(values []model.Expr) model.Expr { return operand(values).Times(signs[sign]) }, err
}

func (p *parser) power() (term, error) {
	base, err := p.atom()
	if err != nil || p.accept("^", "**") == "" {
		return base, err
	}
	exponent, err := p.signed()
	return combine(model.Power, base, exponent), err
}

func combine(operation func(a, b model.Expr) model.Expr, left, right term) term {
	return func(values []model.Expr) model.Expr { return operation(left(values), right(values)) }
}

func (p *parser) atom() (term, error) {
	next := p.tokens[0]
	switch {
	case next.kind == numberToken:
		return p.number()
	case next.kind == nameToken && p.tokens[1].text == "(":
		return p.call()
	case next.kind == nameToken:
		return p.name(), nil
	case next.text == "(":
		return p.parenthesized()
	}
	return nil, errorAt(next.column, `expected a number, a name or "(" but found %s`, next)
}

func (p *parser) take() token {
	next := p.tokens[0]
	p.tokens = p.tokens[1:]
	return next
}

func (p *parser) number() (term, error) {
	digits := p.take()
	value, ok := input.ParseNumber(digits.text)
	if !ok {
		return nil, errorAt(digits.column, "the number %s is too large", digits)
	}
	constant := model.Const(value)
	return func([]model.Expr) model.Expr { return constant }, nil
}

func (p *parser) name() term {
	name := p.take().text
	index := slices.Index(p.names, name)
	if index < 0 {
		index, p.names = len(p.names), append(p.names, name)
	}
	return func(values []model.Expr) model.Expr { return values[index] }
}

func (p *parser) call() (term, error) {
	name := p.take()
	function, known := functions[name.text]
	if !known {
		return nil, errorAt(name.column, "unknown function %s (a product needs a *); %s",
			name, input.Suggest(name.text, slices.Sorted(maps.Keys(functions))))
	}
	argument, err := p.parenthesized()
	return func(values []model.Expr) model.Expr { return function(argument(values)) }, err
}

func (p *parser) parenthesized() (term, error) {
	opening := p.take()
	inner, err := p.sum()
	switch {
	case err != nil || p.accept(")") != "":
		return inner, err
	case p.tokens[0].kind == endToken:
		return nil, errorAt(opening.column, `this "(" is never closed`)
	}
	return nil, p.missingOperator()
}

// missingOperator explains a token that follows a complete sum.
func (p *parser) missingOperator() error {
	next := p.tokens[0]
	if next.text == ")" {
		return errorAt(next.column, `this ")" closes nothing`)
	}
	return errorAt(next.column, "expected an operator before %s; a product needs a *", next)
}
