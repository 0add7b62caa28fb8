package lp

import (
	"strings"
	"unicode/utf8"
)

type kind uint8

const (
	endOfFile kind = iota
	name
	number
	sign
	relation // <=, >= or =, in any spelling
	symbol   // one of : [ ] * ^ / ->
)

type token struct {
	kind kind
	text string
	// first says that no token stands before it on its line.
	first bool
	// offset and lineStart count bytes from the start of the file.
	line, offset, lineStart int
}

func (t token) is(text string) bool { return t.kind == symbol && t.text == text }

func (t token) indentation() int { return t.offset - t.lineStart }

// scanner holds the current token. A copy of it can look ahead.
type scanner struct {
	source string
	token
}

func newScanner(source string) scanner {
	s := scanner{source: source, token: token{line: 1}}
	s.advance()
	s.first = true
	return s
}

func (s *scanner) peek() token {
	ahead := *s
	ahead.advance()
	return ahead.token
}

const noBreakSpace = "\u00A0"

// advance moves to the next token, past blanks and comments.
func (s *scanner) advance() {
	rest, afterBracket := s.source[s.offset+len(s.text):], s.is("]")
	s.first = false
	for ; rest != ""; rest = rest[1:] {
		switch c := rest[0]; {
		case c == '\n' && len(rest) > 1:
			s.line, s.lineStart, s.first = s.line+1, len(s.source)-len(rest)+1, true
		case c == '\\':
			comment, _, _ := strings.Cut(rest, "\n")
			rest = rest[len(comment)-1:]
		case strings.HasPrefix(rest, noBreakSpace):
			rest = rest[1:]
		case c > ' ':
			kind, length := measure(rest, afterBracket)
			s.kind, s.text, s.offset = kind, rest[:length], len(s.source)-len(rest)
			return
		}
	}
	s.kind, s.text, s.offset, s.first = endOfFile, "", len(strings.TrimSuffix(s.source, "\n")), true
}

// measure returns the kind and length of the token that text starts with.
// A slash divides after a bracket, and is a letter elsewhere.
func measure(text string, afterBracket bool) (kind, int) {
	c, next := text[0], byteAt(text, 1)
	switch {
	case c == '-' && next == '>':
		return symbol, 2
	case c == '+' || c == '-':
		return sign, 1
	case (c == '<' || c == '>') && next == '=', c == '=' && (next == '<' || next == '>' || next == '='):
		return relation, 2
	case c == '<' || c == '>' || c == '=':
		return relation, 1
	case c == ':' || c == '[' || c == ']' || c == '*' || c == '^' || c == '/' && afterBracket:
		return symbol, 1
	case isDigit(c) || c == '.' && isDigit(next):
		return number, numberLength(text)
	}
	return name, nameLength(text)
}

func byteAt(text string, i int) byte {
	if i < len(text) {
		return text[i]
	}
	return 0
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

// numberLength takes an "e" for an exponent only if digits follow: 2e3x is 2000 x, and 2ex is 2 ex.
func numberLength(text string) int {
	i := 0
	for isDigit(byteAt(text, i)) || byteAt(text, i) == '.' {
		i++
	}
	if c := byteAt(text, i); c != 'e' && c != 'E' {
		return i
	}
	j := i + 1
	if c := byteAt(text, j); c == '+' || c == '-' {
		j++
	}
	for ; isDigit(byteAt(text, j)); j++ {
		i = j + 1
	}
	return i
}

// maxSubscript is how far the end of a subscript is looked for.
const maxSubscript = 255

// nameLength ends a name at a blank or an operator, except inside a subscript, as in x[-1,a:b].
func nameLength(text string) int {
	for i := 0; i < len(text); i++ {
		switch c := text[i]; c {
		case '+', '-', '*', '^', ':', '<', '>', '=', '\\', ']':
			return i
		case '[':
			length := subscriptLength(text[i:])
			if length == 0 {
				return i
			}
			i += length - 1
		default:
			if c <= ' ' || c >= utf8.RuneSelf && strings.HasPrefix(text[i:], noBreakSpace) {
				return i
			}
		}
	}
	return len(text)
}

// subscriptLength returns the length of the bracket that text starts with, or
// zero if it does not close before a blank.
func subscriptLength(text string) int {
	depth := 0
	for i := 0; i < maxSubscript && byteAt(text, i) > ' '; i++ {
		switch text[i] {
		case '[':
			depth++
		case ']':
			if depth--; depth == 0 {
				return i + 1
			}
		}
	}
	return 0
}
