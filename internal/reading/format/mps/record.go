package mps

import (
	"cmp"
	"math"
	"strings"
	"unicode/utf8"

	"github.com/pareto-minlp/pareto/internal/reading/format/quadratic"
	"github.com/pareto-minlp/pareto/internal/reading/input"
)

// maxFields is more than any line has, so that splitting a long one stops early.
const maxFields = 8

// field is a name or a number, and the offset of its first byte in the line.
type field struct {
	text   string
	offset int
}

// record is the line that is being read. It remembers the first error, after which no other line is read.
type record struct {
	input.Position
	text   string
	fields []field
	err    *input.Error
}

// splitFree finds the fields between blanks.
func (r *record) splitFree() {
	r.fields = r.fields[:0]
	for i := 0; i < len(r.text) && len(r.fields) < maxFields; i++ {
		start := i
		for i < len(r.text) && r.text[i] > ' ' {
			i++
		}
		if i > start {
			r.fields = append(r.fields, field{r.text[start:i], start})
		}
	}
}

// fixedFields are the first and last columns of the fields in the fixed layout.
var fixedFields = [...][2]int{{2, 3}, {5, 12}, {15, 22}, {25, 36}, {40, 47}, {50, 61}}

// cardWidth is the last column of the fixed layout; a sequence number may follow.
const cardWidth = 72

// splitFixed finds the fields by their columns, and leaves out the blank ones.
func (r *record) splitFixed() {
	r.fields = r.fields[:0]
	offset, column := 0, 0
	// through returns what is left of the line up to a column, without outer blanks.
	through := func(last int) field {
		start := offset
		for ; column < last && offset < len(r.text); column++ {
			_, size := utf8.DecodeRuneInString(r.text[offset:])
			offset += size
		}
		text := strings.TrimLeft(r.text[start:offset], " ")
		return field{strings.TrimRight(text, " "), offset - len(text)}
	}
	for i, span := range append(fixedFields[:], [2]int{cardWidth + 1, 0}) {
		if gap := through(span[0] - 1); gap.text != "" {
			r.failAt(gap, "%s is outside the fields of the fixed layout, which names with blanks need", input.Quote(gap.text))
		}
		f := through(span[1])
		if (i == 2 || i == 4) && strings.HasPrefix(f.text, "$") {
			break
		}
		if f.text != "" {
			r.fields = append(r.fields, f)
		}
	}
}

func (r *record) fail(err *input.Error) { r.err = cmp.Or(r.err, err) }

func (r *record) failAt(f field, format string, arguments ...any) {
	r.fail(r.Errorf(format, arguments...).At(1 + utf8.RuneCountInString(r.text[:f.offset])))
}

// expected fails at a line with the wrong number of fields.
func (r *record) expected(what string) {
	r.failAt(r.fields[0], "expected %s, found %s", what, input.Quote(strings.Join(strings.Fields(r.text), " ")))
}

var fortranExponent = strings.NewReplacer("D", "e", "d", "e")

// number reads a finite number.
func (r *record) number(f field) float64 {
	value, ok := input.ParseNumber(f.text)
	if !ok {
		value, ok = input.ParseNumber(fortranExponent.Replace(f.text))
	}
	if !ok {
		r.failAt(f, "expected a finite number such as -1.5e3, found %s", input.Quote(f.text))
	}
	return value
}

// limit reads a number that may stand for infinity.
func (r *record) limit(f field) float64 {
	switch strings.ToLower(f.text) {
	case "inf", "+inf", "infinity", "+infinity":
		return math.Inf(1)
	case "-inf", "-infinity":
		return math.Inf(-1)
	}
	return quadratic.Bound(r.number(f))
}

// isLimit reports whether limit can read a field. It fails only a copy of the record.
func (r record) isLimit(f field) bool {
	r.limit(f)
	return r.err == nil
}
