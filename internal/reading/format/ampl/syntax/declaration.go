package syntax

import (
	"slices"

	"github.com/pareto-minlp/pareto/internal/reading/input"
)

// attributes lists the phrases that each kind of declaration takes.
var attributes = map[string][]string{
	"set":   {"dimen", "within", "in", ":=", "=", "default", "ordered", "circular"},
	"param": {"integer", "binary", "logical", "symbolic", "default", "in", ":=", "=", "==", "<", "<=", ">=", ">", "<>", "!="},
	"var":   {"integer", "binary", "logical", ">=", "<=", "=", "==", ":=", "default", "in"},
}

func (p *Parser) header() Header {
	name := p.name("a name")
	h := Header{Position: name.Position, Name: name.Text}
	if p.Token.Kind == StringToken {
		h.Alias = p.Take().Text
	}
	h.Over = p.indexing()
	return h
}

func (p *Parser) declaration() Statement {
	d := &Declaration{Keyword: p.Take().Text, AfterSolve: p.solved}
	d.Header = p.header()
	p.declared = true
	if slices.Contains(intervalWords, d.Name) && !slices.Contains(p.shadowed, d.Name) {
		p.shadowed = append(p.shadowed, d.Name)
	}
	for p.Accept(","); !p.Token.Is(";"); p.Accept(",") {
		d.Attributes = append(d.Attributes, p.attribute(d.Keyword))
	}
	return d
}

func (p *Parser) attribute(declared string) Attribute {
	t := p.Token
	if t.Kind == StringToken || !slices.Contains(attributes[declared], t.Text) {
		p.unknownAttribute(declared)
	}
	p.advance()
	a := Attribute{Position: t.Position, Keyword: t.Text}
	switch t.Text {
	case "integer", "binary", "logical", "symbolic":
	case "ordered", "circular":
		if p.Token.Is("by") {
			t.Fail("%s by is not supported; list the members in order and drop the by phrase", t.Text)
		}
	default:
		a.Value = p.set()
	}
	return a
}

func (p *Parser) unknownAttribute(declared string) {
	switch t := p.Token; {
	case declared == "var" && (t.Is("<") || t.Is(">")):
		t.Fail("a bound cannot be strict; write %s=", t.Text)
	case t.Is("["):
		t.Fail("a declaration is indexed with braces, as in {1..3}")
	case t.Is("coeff"), t.Is("obj"), t.Is("cover"), t.Is("suffix"), t.Is("data") && declared == "set":
		t.Fail("the %s phrase of a %s is not supported", t.Text, declared)
	case t.Kind == NameToken && !startsStatement(t.Text):
		t.Fail("%s is not an attribute of a %s; %s", t.Describe(), declared, input.Suggest(t.Text, attributes[declared]))
	}
	p.missingOperator(";")
}

func (p *Parser) objective() Statement {
	o := &Objective{Maximize: p.Take().Text == "maximize"}
	o.Header = p.header()
	p.Expect(":")
	o.Body = p.set()
	return o
}

func (p *Parser) constraint() Statement {
	c := &Constraint{Header: p.header()}
	p.Expect(":")
	start := p.Scanner
	c.Sides = []Expr{p.set()}
	for {
		p.Accept(",")
		relation, binds := p.infix()
		switch {
		case binds != noLevel && binds < relationLevel, relation == "<", relation == ">", relation == "<>",
			len(c.Sides) == 1 && isCondition(c.Sides[0]):
			p.Scanner = start
			c.Relation, c.Sides = "", []Expr{p.expression(equivalenceLevel)}
			return c
		case binds != relationLevel && len(c.Sides) > 1:
			return c
		case binds != relationLevel && p.Token.Is(";"):
			p.Unexpected("<=, >= or =")
		case binds != relationLevel:
			p.missingOperator("<=")
		case relation != "<=" && relation != ">=" && relation != "=":
			p.Token.Fail("a constraint with %s is not supported; use a comparison, such as <=", p.Token.Describe())
		case len(c.Sides) > 2 || len(c.Sides) == 2 && (relation != c.Relation || relation == "="):
			p.Token.Fail("a double inequality reads a <= b <= c or a >= b >= c")
		}
		p.advance()
		c.Relation, c.Sides = relation, append(c.Sides, p.set())
	}
}
