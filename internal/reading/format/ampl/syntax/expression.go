package syntax

import "cmp"

// level is how tightly an operator binds, as in chapter 3 of the MathProg reference.
type level uint8

const (
	noLevel level = iota
	equivalenceLevel
	implicationLevel
	orLevel
	andLevel
	relationLevel
	unionLevel
	interLevel
	crossLevel
	rangeLevel
	joinLevel
	sumLevel
	productLevel
	signLevel
)

var infixLevels = map[string]level{
	"*": productLevel, "/": productLevel, "div": productLevel, "mod": productLevel,
	"+": sumLevel, "-": sumLevel, "less": sumLevel,
	"&": joinLevel, "..": rangeLevel, "cross": crossLevel, "inter": interLevel,
	"union": unionLevel, "diff": unionLevel, "symdiff": unionLevel,
	"<": relationLevel, "<=": relationLevel, "=": relationLevel, ">=": relationLevel, ">": relationLevel,
	"<>": relationLevel, "in": relationLevel, "within": relationLevel, "not": relationLevel,
	"and": andLevel, "or": orLevel, "==>": implicationLevel, "<==": implicationLevel, "<==>": equivalenceLevel,
}

var usualSpellings = map[string]string{"==": "=", "!=": "<>", "!": "not", "&&": "and", "||": "or"}

// infix returns the next token's usual spelling and level as a binary operator.
func (p *Parser) infix() (string, level) {
	if p.Token.Kind != OperatorToken {
		return "", noLevel
	}
	text := cmp.Or(usualSpellings[p.Token.Text], p.Token.Text)
	return text, infixLevels[text]
}

// expression reads operands joined by operators of the given level or tighter.
func (p *Parser) expression(loosest level) Expr {
	left := p.signed()
	var last *Binary // the comparison that chain ends with
	var chain Expr
	for {
		operator, binds := p.infix()
		if binds < loosest {
			return left
		}
		switch operator {
		case "+", "-":
			left = p.sum(left)
		case "..":
			left = p.steps(left)
		case "not":
			at := p.Take().Position
			if !p.Token.Is("in") && !p.Token.Is("within") {
				p.Unexpected(`"in" or "within"`)
			}
			operator = p.Take().Text
			left = &Not{at, &Binary{at, operator, left, p.expression(binds + 1)}}
		case "==>":
			left = p.implication(left)
		case "<==":
			at := p.Take().Position
			left = &Conditional{at, p.expression(binds + 1), asCondition(left), &Number{at, 1}}
		case "<", "<=", ">=", ">":
			at := p.Take().Position
			next := &Binary{at, operator, left, p.expression(binds + 1)}
			if left = next; last != nil && chain == next.Left { // a <= b < c
				if last.Operator[0] != operator[0] {
					at.Fail("a chain of comparisons must run one way; join them with and")
				}
				next.Left, left = last.Right, &Binary{at, "and", chain, next}
			}
			last, chain = next, left
		default:
			at := p.Take().Position
			left = &Binary{at, operator, left, p.expression(binds + 1)}
		}
	}
}

// implication reads what follows the condition in "a ==> b else c". It is an if between conditions.
func (p *Parser) implication(condition Expr) Expr {
	p.descend()
	defer p.ascend()
	at := p.Take().Position
	c := &Conditional{at, condition, asCondition(p.expression(implicationLevel)), &Number{at, 1}}
	if p.Accept("else") {
		c.Else = p.expression(implicationLevel)
	}
	return c
}

// asCondition makes a number the condition that it is not zero.
func asCondition(e Expr) Expr { return &Not{e.At(), &Not{e.At(), e}} }

// isCondition reports whether an expression is a condition by its form.
func isCondition(e Expr) bool {
	switch e := e.(type) {
	case *Binary:
		return infixLevels[e.Operator] != noLevel && infixLevels[e.Operator] <= relationLevel
	case *Iterated:
		return e.Operator == "forall" || e.Operator == "exists" || e.Operator == "alldiff"
	case *Conditional:
		return isCondition(e.Then)
	}
	_, negation := e.(*Not)
	return negation
}

// sign returns 1 if the next token is a plus, -1 if it is a minus, and otherwise 0.
func (p *Parser) sign() float64 {
	switch {
	case p.Token.Is("+"):
		return 1
	case p.Token.Is("-"):
		return -1
	}
	return 0
}

func (p *Parser) sum(first Expr) Expr {
	sum := &Sum{p.Token.Position, []Summand{{1, first}}}
	for sign := p.sign(); sign != 0; sign = p.sign() {
		p.advance()
		sum.Terms = append(sum.Terms, Summand{sign, p.expression(productLevel)})
	}
	return sum
}

func (p *Parser) steps(from Expr) Expr {
	r := &Range{Position: p.Take().Position, From: from}
	r.To = p.expression(joinLevel)
	if p.Accept("by") {
		r.Step = p.expression(joinLevel)
	}
	return r
}

// signed reads an operand with its signs and exponents: -x^2 is -(x^2), and
// 2^3^2 is 2^(3^2). It lies on every cycle of the grammar, so it guards the nesting.
func (p *Parser) signed() Expr {
	p.descend()
	defer p.ascend()
	if sign := p.sign(); sign != 0 {
		at := p.Take().Position
		return &Sum{at, []Summand{{sign, p.signed()}}}
	}
	base := p.primary()
	if !p.Token.Is("^") && !p.Token.Is("**") {
		return base
	}
	at := p.Take().Position
	return &Binary{at, "^", base, p.signed()}
}

func (p *Parser) descend() {
	what, limit := "statement", MaxNesting
	if p.mode == formulaMode {
		what, limit = "formula", MaxFormulaNesting
	}
	if p.nesting > limit {
		p.Token.Fail("the %s is nested deeper than the limit of %d levels", what, limit)
	}
	p.nesting++
}

func (p *Parser) ascend() { p.nesting-- }
