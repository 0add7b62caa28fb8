package syntax

// Limits on brackets, signs, exponents and loops inside one another.
const (
	MaxNesting        = 1000
	MaxFormulaNesting = 100
)

// Parser reads the files of one model, one after the other.
type Parser struct {
	// Each receives the statements that bear on the model.
	Each func(Statement)

	Scanner
	nesting int
	// declared says that a declaration has passed, and shadowed holds the intervalWords that one took as its name.
	declared bool
	shadowed []string
	// solved says that a solve statement has passed, after which the model is final.
	solved bool
}

// ParseFormula reads a [Number], a [Reference] to a bare name, a [Call] of one
// argument, or a [Sum] or [Binary] * / ^ of those, and counts its tokens. The
// column of a mistake counts from the start of the text.
func ParseFormula(text string) (formula Expr, tokens int) {
	p := Parser{Scanner: newScanner("", text, formulaMode)}
	p.advance()
	for counter := p.Scanner; counter.Token.Kind != EndToken; counter.advance() {
		tokens++
	}
	formula = p.expression(orLevel)
	if p.Token.Kind != EndToken {
		p.missingOperator(")")
	}
	return formula, tokens
}

// Parse reads a model file, or one that starts in a data section. It leaves each statement's
// last token unconsumed until it is known by which rules the next must be scanned.
func (p *Parser) Parse(file, text string, isData bool) {
	p.Scanner = newScanner(file, text, modelMode)
	if isData {
		p.mode = dataMode
	}
	for p.advance(); p.Token.Kind != EndToken && !p.atEnd(); p.advance() {
		p.sectionStatement()
	}
}

// atEnd reports whether the next statement is "end", after which nothing is read.
func (p *Parser) atEnd() bool {
	if !p.Token.Is("end") {
		return false
	}
	next := p.peek()
	return next.Is(";") || next.Kind == EndToken
}

// sectionStatement reads a statement of either section. As in AMPL, a data section may hold commands.
func (p *Parser) sectionStatement() {
	section := p.mode
	if section == dataMode {
		if p.Token.Is("set") || p.Token.Is("param") || p.Token.Is("var") {
			keyword := p.Take()
			if p.Each(&Data{keyword.Position, keyword.Text, &p.Scanner}); !p.Token.Is(";") {
				p.Unexpected(`";"`)
			}
			return
		}
		p.mode, p.next = modelMode, p.Token.Position
		p.advance()
	}
	if (p.Token.Is("data") || p.Token.Is("model")) && !p.constraintAhead() {
		p.mode = p.section()
		return
	}
	for _, statement := range p.statement() {
		p.Each(statement)
	}
	p.mode = section
}

func (p *Parser) section() mode {
	keyword := p.Token
	if p.skipBlanks(); p.rest() == "" || p.rest()[0] != ';' {
		keyword.Fail(`a %s statement that names a file is not supported; write "%[1]s;", or give the file on the command line`, keyword.Text)
	}
	p.advance()
	if keyword.Is("data") {
		return dataMode
	}
	return modelMode
}
