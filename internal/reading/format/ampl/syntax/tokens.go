package syntax

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/pareto-minlp/pareto/internal/reading/input"
)

// strayAdvice ends the message about a character that starts no token.
var strayAdvice = map[mode]string{
	formulaMode: "; the operators are + - * / ^ and parentheses",
	dataMode:    "; put a symbol that holds it in quotes",
}

// scan fills in the token with which text starts, and returns its length.
func (s *Scanner) scan(text string) int {
	t := &s.Token
	if s.mode == dataMode {
		if length := wordLength(text, "+-."); length > 0 {
			t.Kind, t.Text = NameToken, text[:length]
			if isNumber(t.Text) {
				t.setNumber(t.Text)
			}
			return length
		}
	}
	first, _ := utf8.DecodeRuneInString(text)
	switch length := numberLength(text); {
	case length > 0:
		t.setNumber(text[:length])
	case s.mode == modelMode && strings.HasPrefix(text, "s.t."):
		t.Kind, t.Text = OperatorToken, "s.t."
	case first == '_' || unicode.IsLetter(first):
		t.Kind, t.Text = NameToken, text[:wordLength(text, "")]
		if s.mode == modelMode && Reserved(t.Text) {
			t.Kind = OperatorToken
		}
	case s.mode != formulaMode && (first == '"' || first == '\''):
		return t.setString(text)
	default:
		t.Kind, t.Text = OperatorToken, text[:operatorLength(text, s.mode)]
	}
	switch {
	case t.Text != "":
	case s.mode == formulaMode && first == ',':
		t.Fail("unexpected ','; numbers take a decimal point, and functions one argument")
	default:
		t.Fail("unexpected %q%s", first, strayAdvice[s.mode])
	}
	return len(t.Text)
}

func (t *Token) setNumber(digits string) {
	value, ok := input.ParseNumber(digits)
	if !ok {
		t.Fail("the number %s is too large", input.Quote(digits))
	}
	t.Kind, t.Text, t.Value = NumberToken, digits, value
}

// setString reads a string, in which a doubled quote stands for one, and returns its length.
func (t *Token) setString(text string) int {
	quote := text[:1]
	for end := 1; end < len(text) && text[end] != '\n'; end++ {
		if text[end] != text[0] {
			continue
		}
		if end++; !strings.HasPrefix(text[end:], quote) {
			t.Kind, t.Text = StringToken, strings.ReplaceAll(text[1:end-1], quote+quote, quote)
			return end
		}
	}
	t.Fail("this string is not closed on its line")
	return 0
}

// wordLength measures a run of letters, digits, underscores and the extra characters.
func wordLength(text, extra string) int {
	for i, r := range text {
		if r != '_' && !unicode.IsLetter(r) && (r < '0' || r > '9') &&
			(r < utf8.RuneSelf || !unicode.IsMark(r)) && !strings.ContainsRune(extra, r) {
			return i
		}
	}
	return len(text)
}

// isNumber reports whether text is a decimal number with an optional sign.
func isNumber(text string) bool {
	if text != "" && (text[0] == '+' || text[0] == '-') {
		text = text[1:]
	}
	return text != "" && numberLength(text) == len(text)
}

// numberLength measures the unsigned number with which text starts: 1 in "1..n".
func numberLength(text string) int {
	digitsFrom := func(i int) int {
		for i < len(text) && '0' <= text[i] && text[i] <= '9' {
			i++
		}
		return i
	}
	end := digitsFrom(0)
	if strings.HasPrefix(text[end:], ".") && !strings.HasPrefix(text[end:], "..") {
		if end = digitsFrom(end + 1); end == 1 {
			return 0
		}
	}
	if end == 0 || end+1 >= len(text) || text[end] != 'e' && text[end] != 'E' {
		return end
	}
	exponent := end + 1
	if text[exponent] == '+' || text[exponent] == '-' {
		exponent++
	}
	if last := digitsFrom(exponent); last > exponent {
		return last
	}
	return end
}

// longOperators has each operator before those that it starts with.
var longOperators = []string{"**", ":=", "..", "<==>", "<==", "==>", "<=", ">=", "==", "<>", "!=", "&&", "||", "<<", ">>"}

func operatorLength(text string, m mode) int {
	long, short := longOperators, "+-*/^()[]{},;:=<>!&.~"
	switch m {
	case formulaMode:
		long, short = []string{"**"}, "+-*/^()"
	case dataMode:
		long, short = []string{":="}, "*()[]{},;:="
	}
	for _, operator := range long {
		if operator[0] == text[0] && strings.HasPrefix(text, operator) {
			return len(operator)
		}
	}
	if strings.IndexByte(short, text[0]) >= 0 {
		return 1
	}
	return 0
}
