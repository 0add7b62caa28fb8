package syntax

import (
	"slices"

	"github.com/pareto-minlp/pareto/internal/reading/input"
)

// attributes lists the phrases that each kind of declaration takes.
var attributes = map[string][]string{
	"set":   {"dimen", "within", "in", ":=", "=", "default", "ordered", "circular"},
	"param": {"integer", "binary", "logical", "symbolic", "default", "in", "within", ":=", "=", "==", "<", "<=", ">=", ">", "<>", "!="},
	"var":   {"integer", "binary", "logical", ">=", "<=", "=", "==", ":=", "default", "in", "within", "coeff", "cover", "obj", "suffix"},
	"arc":   {"integer", "binary", "logical", ">=", "<=", "=", "==", ":=", "default", "in", "within", "coeff", "cover", "obj", "suffix", "from", "to"},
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
	p.Accept(":")
	for p.Accept(","); !p.Token.Is(";"); p.Accept(",") {
		switch t := p.Token; {
		case t.Kind == StringToken || !slices.Contains(attributes[d.Keyword], t.Text):
			p.unknownAttribute(d.Keyword)
		case t.Is("suffix"):
			d.Suffixes = append(d.Suffixes, p.suffixPhrases()...)
		case t.Is("coeff"), t.Is("cover"), t.Is("obj"), t.Is("from"), t.Is("to"):
			d.Coefficients = append(d.Coefficients, p.coefficient())
		default:
			d.Attributes = append(d.Attributes, p.attribute(d.Keyword))
		}
	}
	return d
}

func (p *Parser) attribute(declared string) Attribute {
	t := p.Take()
	a := Attribute{Position: t.Position, Keyword: t.Text}
	if t.Is("within") && declared != "set" {
		a.Keyword = "in"
	}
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

// coefficient reads a phrase such as "coeff {i in I} need[i] a[i,j]". That of cover is 1, as by default that of from and to.
func (p *Parser) coefficient() Coefficient {
	keyword := p.Take()
	c := Coefficient{Position: keyword.Position, Keyword: keyword.Text, Over: p.indexing(), Value: &Number{keyword.Position, 1}}
	c.Target = p.reference(p.name("the name of a row"))
	atNextPhrase := p.Token.Is(",") || p.Token.Is(";") || slices.ContainsFunc(attributes["arc"], p.Token.Is)
	if keyword.Is("coeff") || keyword.Is("obj") || !keyword.Is("cover") && !atNextPhrase {
		c.Value = p.set()
	}
	return c
}

func (p *Parser) suffixPhrases() (phrases []Attribute) {
	for p.Accept(","); p.Accept("suffix"); p.Accept(",") {
		name := p.name("a suffix")
		phrases = append(phrases, Attribute{name.Position, name.Text, p.set()})
	}
	return phrases
}

func (p *Parser) unknownAttribute(declared string) {
	switch t := p.Token; {
	case (declared == "var" || declared == "arc") && (t.Is("<") || t.Is(">")):
		t.Fail("a bound cannot be strict; write %s=", t.Text)
	case t.Is("["):
		t.Fail("a declaration is indexed with braces, as in {1..3}")
	case t.Is("data") && declared == "set":
		t.Fail("the %s phrase of a %s is not supported", t.Text, declared)
	case t.Kind == NameToken && !startsStatement(t.Text):
		t.Fail("%s is not an attribute of a %s; %s", t.Describe(), declared, input.Suggest(t.Text, attributes[declared]))
	}
	p.missingOperator(";")
}

func (p *Parser) objective() Statement {
	o := &Objective{Maximize: p.Take().Text == "maximize"}
	o.Header = p.header()
	if !p.Token.Is(";") && !p.Token.Is("suffix") {
		p.Expect(":")
		o.Body = p.set()
	}
	o.Suffixes = p.suffixPhrases()
	return o
}

func (p *Parser) constraint(isNode bool) Statement {
	c := &Constraint{Header: p.header(), IsNode: isNode}
	for p.Accept(":=") || p.Accept("default") { // A starting value of the dual.
		p.set()
	}
	if !isNode || !p.Token.Is(";") {
		p.Expect(":")
		p.sides(c)
	}
	c.Suffixes = p.suffixPhrases()
	return c
}

func (p *Parser) sides(c *Constraint) {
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
			return
		case binds != relationLevel && len(c.Sides) > 1:
			return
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
