package syntax

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/pareto-minlp/pareto/internal/reading/input"
)

type source struct{ name, text string }

// Position is the place of a token in a file.
type Position struct {
	source       *source
	offset, line int32
}

// At returns p, so that whatever embeds a position can report it.
func (p Position) At() Position { return p }

// Line counts from 1.
func (p Position) Line() int { return int(p.line) }

// String returns "file:line".
func (p Position) String() string { return p.place().String() }

func (p Position) place() input.Position { return input.Position{File: p.source.name, Line: p.Line()} }

func (p Position) column() int {
	before := p.source.text[:p.offset]
	if p.line > 1 {
		before = before[strings.LastIndexByte(before, '\n')+1:]
	}
	return 1 + utf8.RuneCountInString(before)
}

type failure struct{ err *input.Error }

// Fail abandons the work under the nearest [Catch] with a mistake at p.
func (p Position) Fail(format string, arguments ...any) {
	panic(failure{p.place().Errorf(format, arguments...).At(p.column())})
}

// Catch runs work and returns the [*input.Error] with which it fails, if it does.
func Catch(work func()) (err error) {
	defer func() {
		switch thrown := recover().(type) {
		case nil:
		case failure:
			err = thrown.err
		default:
			panic(thrown)
		}
	}()
	work()
	return nil
}

// Kind is the class of a token.
type Kind uint8

// The classes of tokens.
const (
	EndToken Kind = iota
	NumberToken
	NameToken // in data, any unquoted symbol
	StringToken
	OperatorToken // punctuation and reserved words
)

// Token is a word of the language. The Text of a string has no quotes.
type Token struct {
	Position
	Kind  Kind
	Text  string
	Value float64
}

// Is reports whether t is the given operator or unquoted word.
func (t *Token) Is(text string) bool { return t.Text == text && t.Kind != StringToken }

// Describe returns t as a message shows it.
func (t *Token) Describe() string {
	if t.Kind == EndToken {
		return "the end"
	}
	return input.Quote(t.Text)
}

// mode selects the rules by which text falls into tokens.
type mode uint8

const (
	modelMode   mode = iota
	dataMode         // symbols such as San-Diego and 1st need no quotes
	formulaMode      // one line of arithmetic, without comments or reserved words
)

var reserved = strings.Fields("and by cross diff div else if in Infinity inter less mod not or symdiff then union within")

// Reserved reports whether word is an operator, and so cannot name anything.
func Reserved(word string) bool { return slices.Contains(reserved, word) }

// Scanner splits text into tokens. A copy of it is a bookmark.
type Scanner struct {
	// Token is the next token to be consumed.
	Token Token

	next Position
	mode mode
}

func newScanner(file, text string, m mode) Scanner {
	return Scanner{next: Position{source: &source{file, text}, line: 1}, mode: m}
}

// Take consumes a token and returns it.
func (s *Scanner) Take() Token {
	token := s.Token
	s.advance()
	return token
}

// Accept consumes the next token if it is the given operator or word.
func (s *Scanner) Accept(text string) bool {
	found := s.Token.Is(text)
	if found {
		s.advance()
	}
	return found
}

// Expect consumes the given operator or word, which must come next.
func (s *Scanner) Expect(text string) {
	if !s.Accept(text) {
		s.Unexpected(input.Quote(text))
	}
}

// Unexpected fails at the next token, which is not what was wanted.
func (s *Scanner) Unexpected(wanted string) {
	s.Token.Fail("expected %s but found %s", wanted, s.Token.Describe())
}

func (s *Scanner) peek() Token {
	ahead := *s
	ahead.advance()
	return ahead.Token
}

func (s *Scanner) rest() string { return s.next.source.text[s.next.offset:] }

// skip moves over text that may hold line ends.
func (s *Scanner) skip(length int) {
	if s.mode != formulaMode {
		s.next.line += int32(strings.Count(s.rest()[:length], "\n"))
	}
	s.next.offset += int32(length)
}

func (s *Scanner) advance() {
	end := s.next
	s.skipBlanks()
	rest := s.rest()
	if rest == "" {
		if s.mode == formulaMode {
			end = s.next
		}
		s.Token = Token{Position: end}
		return
	}
	s.Token = Token{Position: s.next}
	s.next.offset += int32(s.scan(rest))
}

func (s *Scanner) skipBlanks() {
	for {
		rest := s.rest()
		first, width := utf8.DecodeRuneInString(rest)
		switch {
		case first == ' ':
			s.next.offset++
		case unicode.IsSpace(first):
			s.skip(width)
		case s.mode == formulaMode:
			return
		case first == '#':
			comment, _, _ := strings.Cut(rest, "\n")
			s.next.offset += int32(len(comment))
		case strings.HasPrefix(rest, "/*"):
			comment, _, closed := strings.Cut(rest[2:], "*/")
			if !closed {
				s.next.Fail("this comment is never closed with */")
			}
			s.skip(len(comment) + 4)
		default:
			return
		}
	}
}

// skipStatement moves to the next semicolon outside strings and comments. What
// lies between need not be made of tokens: options hold paths, for one.
func (s *Scanner) skipStatement() {
	for {
		s.skipBlanks()
		switch rest := s.rest(); {
		case rest == "":
			s.Token.Fail(`this %s statement is never closed with ";"`, s.Token.Text)
		case rest[0] == ';':
			s.advance()
			return
		case rest[0] == '"' || rest[0] == '\'':
			inner, _, closed := strings.Cut(rest[1:], rest[:1])
			if !closed {
				s.next.Fail("this string is never closed")
			}
			s.skip(len(inner) + 2)
		default:
			s.next.offset++
		}
	}
}
