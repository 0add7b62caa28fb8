package knapsack

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode"

	"github.com/pareto-minlp/pareto/internal/reading/input"
	"github.com/pareto-minlp/pareto/model"
)

// maxCoefficients limits the profits and weights of a benchmark together.
const maxCoefficients = 2_000_000

// benchmark is a linear knapsack of binary items, with a row for each objective and limit.
type benchmark struct {
	profits, weights [][]float64
	capacities       []float64
}

// IsBenchmark reports whether text starts, after comments, with a line of one or
// two numbers, as the benchmark layouts do and no TOML file does.
func IsBenchmark(text string) bool {
	s := newScanner("", text)
	first := s.restOfLine(3)
	for _, word := range first {
		if _, ok := input.ParseNumber(word); !ok {
			return false
		}
	}
	return len(first) == 1 || len(first) == 2
}

// ReadBenchmark returns the model of a text for which [IsBenchmark] holds.
func ReadBenchmark(file, text string) (*model.Model, error) {
	s := newScanner(file, text)
	var b benchmark
	switch {
	case len(s.restOfLine(2)) == 2:
		b = readByItem(s)
	case s.peek(3) == "[":
		b = readBracketed(s)
	default:
		b = readByObjective(s)
	}
	if s.err != nil {
		return nil, s.err
	}
	return b.model(), nil
}

// readByItem reads the layout of mobkp-*.in: the numbers of items and objectives,
// the capacity, and a line for each item with its weight and profits. A front
// may follow, headed by its number of points.
func readByItem(s *scanner) benchmark {
	items, objectives := s.count("items", maxItems), s.count("objectives", maxObjectives)
	s.checkSize(items * (objectives + 1))
	s.expectLine(1, "the capacity")
	b := benchmark{make([][]float64, objectives), make([][]float64, 1), []float64{s.number("the capacity")}}
	for i := 1; i <= items && s.err == nil; i++ {
		what := fmt.Sprintf("the weight and profits of item %d of %d", i, items)
		s.expectLine(1+objectives, what)
		b.weights[0] = append(b.weights[0], s.number(what))
		for k := range b.profits {
			b.profits[k] = append(b.profits[k], s.number(what))
		}
	}
	if len(s.restOfLine(2)) > 1 {
		s.expectEnd(items)
	}
	return b
}

// readByObjective reads the layout of 2KP*.dat: the numbers of items, objectives
// and limits, each objective's profits, and each limit's weights and capacity.
func readByObjective(s *scanner) benchmark {
	items, objectives, limits := s.count("items", maxItems), s.count("objectives", maxObjectives), s.count("limits", maxLimits)
	s.checkSize(items * (objectives + limits))
	var b benchmark
	for k := 1; k <= objectives; k++ {
		b.profits = append(b.profits, s.numbers(items, fmt.Sprintf("the %d profits of objective %d", items, k)))
	}
	for k := 1; k <= limits; k++ {
		b.weights = append(b.weights, s.numbers(items, fmt.Sprintf("the %d weights of limit %d", items, k)))
		b.capacities = append(b.capacities, s.number(fmt.Sprintf("the capacity of limit %d", k)))
	}
	s.expectEnd(items)
	return b
}

// readBracketed reads the layout of MOKP_*.dat: the numbers of objectives and
// items, the capacity, the profits as a list of lists, and the weights as a list.
func readBracketed(s *scanner) benchmark {
	objectives, items := s.count("objectives", maxObjectives), s.count("items", maxItems)
	s.checkSize(items * (objectives + 1))
	b := benchmark{capacities: []float64{s.number("the capacity")}}
	s.expect("[", "before the profits")
	for k := 1; k <= objectives; k++ {
		if k > 1 {
			s.expect(",", fmt.Sprintf("before the profits of objective %d of %d", k, objectives))
		}
		b.profits = append(b.profits, s.list(items, fmt.Sprintf("the %d profits of objective %d", items, k)))
	}
	s.expect("]", fmt.Sprintf("after the profits of %d objectives", objectives))
	b.weights = append(b.weights, s.list(items, fmt.Sprintf("the %d weights", items)))
	s.expectEnd(items)
	return b
}

func (b benchmark) model() *model.Model {
	m := model.New()
	x := make([]model.Expr, len(b.weights[0]))
	for i := range x {
		x[i] = m.Binary(variableName(strconv.Itoa(i + 1)))
	}
	for k, profits := range b.profits {
		m.Maximize("profit"+strconv.Itoa(k+1), model.Dot(profits, x))
	}
	for k, weights := range b.weights {
		m.Require("weight"+strconv.Itoa(k+1), model.Dot(weights, x).Between(math.Inf(-1), b.capacities[k]))
	}
	return m
}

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
