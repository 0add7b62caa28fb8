package syntax

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/reading/input"
)

// operandLevels says how far the operand of each iterated operator reaches.
var operandLevels = map[string]level{
	"sum": productLevel, "prod": productLevel, "min": productLevel, "max": productLevel,
	"forall": andLevel, "exists": andLevel, "count": signLevel, "alldiff": sumLevel, "setof": joinLevel, "union": interLevel, "inter": crossLevel,
}

func (p *Parser) primary() Expr {
	switch t := p.Token; {
	case t.Kind == NumberToken:
		return &Number{p.Take().Position, t.Value}
	case t.Kind == StringToken:
		return &String{p.Take().Position, t.Text}
	case t.Kind == NameToken:
		return p.named()
	case t.Is("("):
		return p.parenthesized()
	case t.Is("{"):
		return p.braces()
	case t.Is("if"):
		return p.conditional()
	case t.Is("Infinity"):
		return &Number{p.Take().Position, math.Inf(1)}
	case t.Is("not"), t.Is("!"):
		return &Not{p.Take().Position, p.expression(relationLevel)}
	case t.Is("union"), t.Is("inter"):
		return p.iterated(p.Take())
	case t.Is("["):
		return p.interval(t)
	case t.Is("<<"):
		return p.piecewise()
	}
	p.Unexpected(`a number, a name or "("`)
	return nil
}

func (p *Parser) named() Expr {
	if p.intervalAhead() {
		return p.interval(p.Take())
	}
	name := p.Take()
	switch {
	case countRelations[name.Text] != "" && p.mode == modelMode && (p.Token.Kind == NumberToken || p.Token.Kind == NameToken):
		return p.counted(name)
	case name.Is("numberof") && p.mode == modelMode && (p.Token.Kind == NumberToken || p.Token.Kind == NameToken || p.Token.Kind == StringToken):
		return p.numberOf(name.Position)
	case p.Token.Is("{") && name.Is("card"):
		return &Call{name.Position, name.Text, []Expr{p.braces()}}
	case p.Token.Is("{"):
		return p.iterated(name)
	case p.Token.Is("("):
		return &Call{name.Position, name.Text, p.list(")")}
	}
	return p.reference(name)
}

var countRelations = map[string]string{"atleast": ">=", "atmost": "<=", "exactly": "="}

// counted reads what follows the operator in "atmost k {i in I} (condition)".
func (p *Parser) counted(operator Token) Expr {
	var limit Expr
	if p.Token.Kind == NameToken {
		limit = p.reference(p.Take())
	} else {
		limit = p.primary()
	}
	count := &Iterated{operator.Position, "count", p.braces(), p.expression(signLevel)}
	return &Binary{operator.Position, countRelations[operator.Text], count, limit}
}

// numberOf reads what follows the operator in "numberof k in ({i in I} x[i], y)".
func (p *Parser) numberOf(at Position) Expr {
	wanted, sum := p.expression(sumLevel), &Sum{Position: at}
	p.Expect("in")
	p.Expect("(")
	for _, item := range p.items(")") {
		count := &Iterated{at, "count", cmp.Or(item.Over, &Braces{Position: at}), &Binary{at, "=", item.Value, wanted}}
		sum.Terms = append(sum.Terms, Summand{1, count})
	}
	return sum
}

func (p *Parser) reference(name Token) *Reference {
	r := &Reference{Position: name.Position, Name: name.Text}
	if p.Token.Is("[") {
		r.Subscripts = p.list("]")
	}
	if p.Accept(".") {
		r.Suffix = p.name("a suffix").Text
	}
	return r
}

func (p *Parser) name(what string) Token {
	if p.Token.Kind == OperatorToken && Reserved(p.Token.Text) {
		p.Token.Fail("%s is a reserved word; choose another name", p.Token.Describe())
	}
	if p.Token.Kind != NameToken {
		p.Unexpected(what)
	}
	return p.Take()
}

// list reads the expressions between the bracket that comes next and its partner.
func (p *Parser) list(closing string) []Expr {
	opening := p.Take()
	var items []Expr
	for more := !p.Token.Is(closing) || p.mode == formulaMode; more; more = p.Accept(",") {
		items = append(items, p.expression(equivalenceLevel))
	}
	p.close(opening, closing)
	return items
}

func (p *Parser) close(opening Token, closing string) {
	switch {
	case p.Accept(closing):
	case p.Token.Kind == EndToken || p.Token.Is(";"):
		opening.Fail("this %s is never closed", opening.Describe())
	default:
		p.missingOperator(closing)
	}
}

// missingOperator explains a token that follows a complete expression in place of the wanted one.
func (p *Parser) missingOperator(wanted string) {
	switch t := p.Token; {
	case t.Is(")") && p.nesting == 0:
		t.Fail(`this ")" closes nothing`)
	case t.Is("complements"):
		t.Fail("complementarity constraints (complements) are not supported")
	case wanted == ";" && t.Kind != EndToken && (t.Is("s.t.") || startsStatement(t.Text)):
		t.Fail(`expected ";" before %s`, t.Describe())
	case t.Kind == NameToken || t.Kind == NumberToken || t.Is("("):
		t.Fail("expected an operator before %s; a product needs a *", t.Describe())
	}
	p.Unexpected(input.Quote(wanted))
}

func (p *Parser) parenthesized() Expr {
	at := p.Token.Position
	items := p.list(")")
	switch len(items) {
	case 0:
		at.Fail("these parentheses are empty")
	case 1:
		return items[0]
	}
	return &Tuple{at, items}
}

func (p *Parser) conditional() Expr {
	c := &Conditional{Position: p.Take().Position}
	c.Condition = p.expression(equivalenceLevel)
	p.Expect("then")
	c.Then = p.set()
	if p.Accept("else") {
		c.Else = p.set()
	}
	return c
}

func (p *Parser) iterated(operator Token) Expr {
	reach, known := operandLevels[operator.Text]
	if !known {
		operator.Fail("%s is not a supported iterated operator; %s", operator.Describe(),
			input.Suggest(operator.Text, slices.Sorted(maps.Keys(operandLevels))))
	}
	over := p.braces()
	return &Iterated{operator.Position, operator.Text, over, p.expression(reach)}
}

func (p *Parser) piecewise() Expr {
	e := &Piecewise{Position: p.Take().Position}
	e.Breakpoints, e.Slopes = p.items(";"), p.items(">>")
	p.descend()
	defer p.ascend()
	e.Argument = p.primary()
	if pair, ok := e.Argument.(*Tuple); ok && len(pair.Components) == 2 {
		e.Argument, e.Zero = pair.Components[0], pair.Components[1]
	}
	return e
}

func (p *Parser) items(closing string) []Item {
	var items []Item
	for more := !p.Token.Is(closing); more; more = p.Accept(",") {
		var item Item
		if p.Token.Is("{") {
			item.Over = p.braces()
		}
		item.Value = p.expression(sumLevel)
		items = append(items, item)
	}
	p.Expect(closing)
	return items
}

// set reads an expression that stops before a relation.
func (p *Parser) set() Expr { return p.expression(unionLevel) }

// intervalWords start an interval if a bracket follows. They are not reserved, so a model may declare them.
var intervalWords = []string{"interval", "integer"}

func (p *Parser) intervalAhead() bool {
	if !slices.Contains(intervalWords, p.Token.Text) || p.mode != modelMode || slices.Contains(p.shadowed, p.Token.Text) {
		return false
	}
	next := p.peek()
	return next.Is("[") || next.Is("(")
}

func (p *Parser) interval(keyword Token) Expr {
	r := &Interval{Position: keyword.Position, Integer: keyword.Is("integer"), OpenLower: p.Token.Is("(")}
	opening := p.Take()
	r.Lower = p.expression(joinLevel)
	p.Expect(",")
	r.Upper = p.expression(joinLevel)
	if r.OpenUpper = p.Accept(")"); !r.OpenUpper {
		p.close(opening, "]")
	}
	return r
}

func (p *Parser) braces() *Braces {
	opening := p.Token
	p.Expect("{")
	b := &Braces{Position: opening.Position}
	for more := !p.Token.Is("}"); more; more = p.Accept(",") {
		b.Entries = append(b.Entries, p.entry())
	}
	if p.Accept(":") {
		b.Condition = p.expression(equivalenceLevel)
	}
	p.close(opening, "}")
	return b
}

// indexing reads the braces of a statement, if it has any. AMPL's {if condition}
// is an indexing expression without entries.
func (p *Parser) indexing() *Braces {
	if !p.Token.Is("{") {
		return nil
	}
	if next := p.peek(); next.Is("if") {
		start := p.Scanner
		p.advance()
		p.advance()
		if condition := p.expression(equivalenceLevel); p.Accept("}") {
			return &Braces{Position: start.Token.Position, Condition: condition}
		}
		p.Scanner = start
	}
	return p.braces()
}

func (p *Parser) entry() Entry {
	first := p.set()
	if !p.Accept("in") {
		return Entry{Value: first}
	}
	if tuple, ok := first.(*Tuple); ok {
		return Entry{tuple.Components, p.set()}
	}
	return Entry{[]Expr{first}, p.set()}
}
