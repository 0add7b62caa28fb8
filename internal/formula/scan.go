package formula

import (
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/pareto-minlp/pareto/internal/input"
)

type tokenKind uint8

const (
	endToken tokenKind = iota
	numberToken
	nameToken
	symbolToken
)

type token struct {
	kind   tokenKind
	text   string
	column int
}

func (t token) String() string {
	if t.kind == endToken {
		return "the end"
	}
	return input.Quote(t.text)
}

var patterns = []struct {
	kind    tokenKind
	pattern *regexp.Regexp
}{
	{numberToken, regexp.MustCompile(`^(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?`)},
	{nameToken, regexp.MustCompile(`^[\pL_][\pL\pM\d_]*`)},
	{symbolToken, regexp.MustCompile(`^(\*\*|[-+*/^()])`)},
}

// scan splits text into tokens, of which the last is an endToken.
func scan(text string) ([]token, error) {
	length := utf8.RuneCountInString(text)
	if length > MaxLength {
		return nil, errorAt(MaxLength+1, "the formula is longer than the limit of %d characters", MaxLength)
	}
	var tokens []token
	for {
		text = strings.TrimLeftFunc(text, unicode.IsSpace)
		next := token{column: 1 + length - utf8.RuneCountInString(text)}
		if text == "" {
			return append(tokens, next), nil
		}
		for _, candidate := range patterns {
			if match := candidate.pattern.FindString(text); match != "" {
				next.kind, next.text = candidate.kind, match
			}
		}
		if next.text == "" {
			return nil, strayCharacter(next.column, text)
		}
		tokens = append(tokens, next)
		text = text[len(next.text):]
	}
}

func strayCharacter(column int, rest string) error {
	character, _ := utf8.DecodeRuneInString(rest)
	if character == ',' {
		return errorAt(column, "unexpected ','; numbers take a decimal point, and functions one argument")
	}
	return errorAt(column, "unexpected %q; the operators are + - * / ^ and parentheses", character)
}
