package knapsack

import (
	"math"
	"strings"
	"unicode"

	"github.com/pareto-minlp/pareto/internal/reading/input"
)

// punctuation characters are words of their own in a benchmark file.
const punctuation = "[],"

// scanner reads the words of a benchmark file and skips # comments. It keeps
// its first mistake, after which numbers read as zero. A copy looks ahead.
type scanner struct {
	rest string
	// at is the position of the last word read.
	at  input.Position
	err error
}

func newScanner(file, text string) *scanner {
	return &scanner{rest: text, at: input.Position{File: file, Line: 1}}
}

// next returns the next word, or "" at the end.
func (s *scanner) next() string {
	text := strings.TrimLeftFunc(s.rest, unicode.IsSpace)
	for strings.HasPrefix(text, "#") {
		_, text, _ = strings.Cut(text, "\n")
		text = strings.TrimLeftFunc(text, unicode.IsSpace)
	}
	if text == "" {
		s.rest = ""
		return ""
	}
	s.at.Line += strings.Count(s.rest[:len(s.rest)-len(text)], "\n")
	length := strings.IndexFunc(text, func(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune(punctuation+"#", r) })
	if length < 0 {
		length = len(text)
	}
	length = max(length, 1)
	s.rest = text[length:]
	return text[:length]
}

// peek returns the word that follows the next skipped ones.
func (s *scanner) peek(skipped int) string {
	ahead := *s
	for range skipped {
		ahead.next()
	}
	return ahead.next()
}

// restOfLine returns, without reading them, up to limit words of the line that the next word is on.
func (s *scanner) restOfLine(limit int) []string {
	ahead := *s
	var words []string
	word := ahead.next()
	for line := ahead.at.Line; word != "" && ahead.at.Line == line && len(words) < limit; word = ahead.next() {
		words = append(words, word)
	}
	return words
}

func (s *scanner) failf(format string, arguments ...any) {
	if s.err == nil {
		s.err = s.at.Errorf(format, arguments...)
	}
}

func (s *scanner) unexpected(word, expected string) {
	if word == "" {
		s.failf("expected %s, but the file ends; is it cut short?", expected)
	}
	s.failf("expected %s, but found %s", expected, input.Quote(word))
}

func (s *scanner) expect(symbol, where string) {
	if word := s.next(); word != symbol {
		s.unexpected(word, input.Quote(symbol)+" "+where)
	}
}

// expectLine requires that the next line, if there is one, has count words.
func (s *scanner) expectLine(count int, what string) {
	if found := len(s.restOfLine(count + 1)); found != count && found > 0 {
		s.next()
		s.failf("expected %s on this line: %d in all", what, count)
	}
}

func (s *scanner) expectEnd(items int) {
	if word := s.next(); word != "" {
		s.failf("unexpected %s after the data of %d items; are the sizes at the top right?", input.Quote(word), items)
	}
}

func (s *scanner) number(what string) float64 {
	word := s.next()
	value, ok := input.ParseNumber(word)
	if !ok {
		s.unexpected(word, what)
	} else if math.Abs(value) > input.MaxMagnitude {
		s.failf("%g is beyond the limit of %g", value, input.MaxMagnitude)
	}
	if s.err != nil {
		return 0
	}
	return value
}

// count reads the number of some things, from 1 to limit.
func (s *scanner) count(things string, limit int) int {
	value := s.number("the number of " + things)
	if value < 1 || value > float64(limit) || value != math.Trunc(value) {
		s.failf("the number of %s must be a whole number from 1 to %d, not %s", things, limit, input.FormatNumber(value))
		return 0
	}
	return int(value)
}

func (s *scanner) checkSize(coefficients int) {
	if coefficients > maxCoefficients {
		s.failf("these sizes make %d profits and weights, more than the limit of %d", coefficients, maxCoefficients)
	}
}

func (s *scanner) numbers(count int, what string) []float64 {
	var values []float64
	for len(values) < count && s.err == nil {
		values = append(values, s.number(what))
	}
	return values
}

// list reads count numbers in brackets, with commas between.
func (s *scanner) list(count int, what string) []float64 {
	var values []float64
	s.expect("[", "before "+what)
	between := "and more of " + what
	for len(values) < count && s.err == nil {
		if len(values) > 0 {
			s.expect(",", between)
		}
		values = append(values, s.number(what))
	}
	s.expect("]", "after "+what)
	return values
}
