package syntax

import (
	"slices"
	"strings"

	"github.com/pareto-minlp/pareto/internal/reading/input"
)

// keywords start the statements that are read or skipped.
var keywords = []string{"set", "param", "var", "minimize", "maximize", "subject", "subj", "check",
	"data", "end", "let", "fix", "solve", "display", "printf", "option", "for", "node", "arc", "suffix"}

// reports are the commands that leave the model as it is.
var reports = []string{"display", "printf", "print", "option", "options", "expand", "show", "xref", "close"}

// refusals has advice on each statement of AMPL and MathProg that is not supported.
var refusals = map[string]string{
	"table":     "give the data in a data section or a .dat file",
	"read":      "give the data in a data section or a .dat file",
	"include":   "paste the file in, or give it on the command line if it holds data",
	"commands":  "paste the file in",
	"objective": "every objective is used unless --objectives chooses some",
	"drop":      "remove the constraint from the model",
	"function":  "only the built-in functions are known",
	"load":      "only the built-in functions are known",
	"problem":   oneModel, "restore": oneModel, "unfix": oneModel, "repeat": oneModel, "reset": oneModel,
	"update": oneModel, "redeclare": oneModel, "delete": oneModel, "purge": oneModel, "environ": oneModel,
	"shell": oneModel, "write": oneModel, "solution": oneModel, "call": oneModel, "cd": oneModel,
	"break": oneModel, "continue": oneModel, "quit": oneModel, "exit": oneModel,
}

const oneModel = "a file must state one model, not a script"

func startsStatement(word string) bool { return slices.Contains(keywords, word) }

// Keyword reports whether word starts a statement.
func Keyword(word string) bool {
	return startsStatement(word) || slices.Contains(reports, word) || refusals[word] != ""
}

// statement reads up to a statement's last token, and returns what in it bears on the model.
func (p *Parser) statement() []Statement {
	switch t := p.Token; {
	case t.Is(";"):
	case t.Is("for"):
		return p.loop()
	case t.Is("if"):
		p.branch()
	case p.skippable():
		p.skipStatement()
	case t.Is("suffix") && !p.constraintAhead():
		p.advance()
		if p.Token.Kind != NameToken {
			p.Unexpected("the name of a suffix")
		}
		declaration := &SuffixDeclaration{t.Position, p.Token.Text}
		p.skipStatement()
		return []Statement{declaration}
	case t.Is("solve"):
		p.solved = true
		p.skipStatement()
	default:
		statement := p.modelStatement()
		if !p.Token.Is(";") {
			p.missingOperator(";")
		}
		return []Statement{statement}
	}
	return nil
}

// skippable reports whether the next statement has no bearing on the model.
// After solve, checks and tables are about the solution.
func (p *Parser) skippable() bool {
	switch t := p.Token; {
	case t.Kind != NameToken:
		return false
	case t.Is("display"), t.Is("printf"), p.solved && (t.Is("check") || t.Is("table")):
		return true
	case t.Is("option") && p.followedBy("relax_integrality") && !p.followedBy("relax_integrality", "0"):
		t.Fail("option relax_integrality is not supported; declare the variables continuous")
	case slices.Contains(reports, t.Text), t.Is("reset") && !p.declared:
		return !p.constraintAhead()
	}
	return false
}

// followedBy reports whether the text after the next token starts with these words.
func (p *Parser) followedBy(words ...string) bool {
	ahead := p.Scanner
	for _, word := range words {
		ahead.skipBlanks()
		if rest := ahead.rest(); !strings.HasPrefix(rest, word) || wordLength(rest, ".") > len(word) {
			return false
		}
		ahead.skip(len(word))
	}
	return true
}

func (p *Parser) modelStatement() Statement {
	t := p.Token
	if p.solved && refusals[t.Text] == "" && !t.Is("set") && !t.Is("param") {
		t.Fail("%s after solve is not supported; %s", t.Describe(), oneModel)
	}
	switch {
	case t.Is("set"), t.Is("param"), t.Is("var"):
		return p.declaration()
	case t.Is("minimize"), t.Is("maximize"):
		return p.objective()
	case t.Is("check"):
		return p.check()
	case p.Accept("s.t."), !p.solved && p.constraintAhead():
		return p.constraint(false)
	case t.Is("arc"):
		return p.declaration()
	case p.Accept("node"):
		return p.constraint(true)
	case p.Accept("subject"), p.Accept("subj"):
		p.Expect("to")
		return p.constraint(false)
	case t.Is("let"), t.Is("fix"):
		return p.assignment()
	case t.Kind != NameToken:
		p.Unexpected("a statement")
	case refusals[t.Text] != "":
		t.Fail("the %s statement is not supported; %s", t.Text, refusals[t.Text])
	}
	t.Fail("unknown statement %s; %s", t.Describe(), input.Suggest(t.Text, keywords))
	return nil
}

// constraintAhead reports whether a header and a colon come next: "subject to"
// is optional, and the names of AMPL's commands are free in MathProg.
func (p *Parser) constraintAhead() bool {
	if p.Token.Kind != NameToken {
		return false
	}
	ahead, found := p.Scanner, false
	// Text that does not scan is no constraint, and is for its own statement to judge.
	_ = Catch(func() {
		if ahead.advance(); ahead.Token.Kind == StringToken {
			ahead.advance()
		}
		for depth := 0; ahead.Token.Is("{") || depth > 0 && !ahead.Token.Is(";") && ahead.Token.Kind != EndToken; ahead.advance() {
			if ahead.Token.Is("{") {
				depth++
			} else if ahead.Token.Is("}") {
				depth--
			}
		}
		found = ahead.Token.Is(":")
	})
	return found || !Keyword(p.Token.Text) && p.followedBy("{")
}

func (p *Parser) check() Statement {
	c := &Check{Position: p.Take().Position}
	if over := p.indexing(); over != nil {
		c.Over = []*Braces{over}
	}
	p.Accept(":")
	c.Condition = p.expression(equivalenceLevel)
	return c
}

func (p *Parser) assignment() Statement {
	keyword := p.Take()
	a := &Assignment{Position: keyword.Position, Keyword: keyword.Text, Over: p.indexing()}
	a.Target = p.reference(p.name("a name"))
	if keyword.Is("fix") && p.Token.Is(";") {
		keyword.Fail(`fix without a value is not supported; add ":= value"`)
	}
	p.Expect(":=")
	a.Value = p.set()
	return a
}

// loop reads a for statement, and returns the checks in it.
func (p *Parser) loop() []Statement {
	p.advance()
	over := p.braces()
	p.Accept(":")
	statements := p.block()
	for _, statement := range statements {
		c, ok := statement.(*Check)
		if !ok {
			statement.At().Fail("a for loop that changes the model is not supported; give the statement an indexing expression")
		}
		c.Over = append([]*Braces{over}, c.Over...)
	}
	return statements
}

// branch skips an if command that only reports.
func (p *Parser) branch() {
	keyword := p.Take()
	p.expression(equivalenceLevel)
	p.Expect("then")
	statements := p.block()
	if next := p.peek(); next.Is("else") {
		p.advance()
		p.advance()
		statements = append(statements, p.block()...)
	}
	if len(statements) > 0 {
		keyword.Fail("an if command that does more than report is not supported; use an if expression")
	}
}

// block reads one statement, or several in braces.
func (p *Parser) block() []Statement {
	p.descend()
	defer p.ascend()
	opening := p.Token
	if !p.Accept("{") {
		return p.statement()
	}
	var statements []Statement
	for ; !p.Token.Is("}"); p.advance() {
		if p.Token.Kind == EndToken {
			opening.Fail(`this "{" is never closed`)
		}
		statements = append(statements, p.statement()...)
	}
	return statements
}
