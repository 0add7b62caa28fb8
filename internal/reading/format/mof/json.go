package mof

import (
	"encoding/json"
	"errors"
	"iter"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/pareto-minlp/pareto/internal/reading/input"
)

// document is valid JSON with an index of its values, which encoding/json does
// not give: it lets every error have a line and a column. After the first error,
// values read as zero and lists as empty.
type document struct {
	file, text string
	// spans lists all values and keys in the order in which they start.
	spans      []span
	lineStarts []int
	err        error
}

// span is text[start:end]. The span with the index next is the first that is not inside it.
type span struct{ start, end, next int32 }

// value is a place in a document.
type value struct {
	*document
	index int32
}

func parse(file, text string) (value, error) {
	d := &document{file: file, text: text, lineStarts: []int{0}}
	if len(text) > math.MaxInt32 {
		return value{}, input.Position{File: file}.Errorf("is larger than the limit of 2 GiB")
	}
	for line := range strings.Lines(text) {
		d.lineStarts = append(d.lineStarts, d.lineStarts[len(d.lineStarts)-1]+len(line))
	}
	if data := []byte(text); !json.Valid(data) {
		return value{}, d.explain(json.Unmarshal(data, new(json.RawMessage)))
	}
	d.findSpans()
	return value{d, 0}, nil
}

func (d *document) explain(err error) error {
	offset := 0
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		offset = max(int(syntax.Offset)-1, 0)
	}
	switch message := err.Error(); {
	case strings.Contains(message, "unexpected end"):
		return d.errorAt(offset, "the file ends too early; it may have been cut off")
	case strings.Contains(message, "max depth"):
		return d.errorAt(offset, "the JSON is nested more than 10000 levels deep; put subexpressions in node_list")
	}
	return d.errorAt(offset, "this is not valid JSON: %v", err)
}

func (d *document) findSpans() {
	var open []int
	for at := 0; at < len(d.text); at++ {
		start := at
		switch d.text[at] {
		case ' ', '\t', '\r', '\n', ',', ':':
			continue
		case '}', ']':
			closed := &d.spans[open[len(open)-1]]
			closed.end, closed.next, open = int32(at+1), int32(len(d.spans)), open[:len(open)-1]
			continue
		case '{', '[':
			open = append(open, len(d.spans))
		case '"':
			for at++; d.text[at] != '"'; at++ {
				if d.text[at] == '\\' {
					at++
				}
			}
		default:
			for at+1 < len(d.text) && strings.IndexByte(" \t\r\n,]}", d.text[at+1]) < 0 {
				at++
			}
		}
		d.spans = append(d.spans, span{int32(start), int32(at + 1), int32(len(d.spans) + 1)})
	}
}

func (d *document) position(offset int) input.Position {
	line, _ := slices.BinarySearch(d.lineStarts, offset+1)
	return input.Position{File: d.file, Line: line}
}

func (d *document) errorAt(offset int, format string, arguments ...any) error {
	at := d.position(offset)
	return at.Errorf(format, arguments...).At(1 + utf8.RuneCountInString(d.text[d.lineStarts[at.Line-1]:offset]))
}

func (v value) start() int { return int(v.spans[v.index].start) }

func (v value) raw() string { return v.text[v.start():v.spans[v.index].end] }

func (v value) line() int { return v.position(v.start()).Line }

func (v value) fail(format string, arguments ...any) {
	if v.err == nil {
		v.err = v.errorAt(v.start(), format, arguments...)
	}
}

// The kinds of value, as messages call them.
const (
	anObject = "an object"
	aList    = "a list"
	aString  = "a string"
	aNumber  = "a number"
)

func (v value) kind() string {
	switch v.text[v.start()] {
	case '{':
		return anObject
	case '[':
		return aList
	case '"':
		return aString
	case 't', 'f', 'n':
		return v.raw()
	}
	return aNumber
}

// is reports whether v is of a kind, and fails if not.
func (v value) is(kind string) bool {
	if v.kind() != kind {
		v.fail("want %s, not %s", kind, v.kind())
	}
	return v.err == nil
}

func (v value) string() string {
	if !v.is(aString) {
		return ""
	}
	raw := v.raw()
	text := raw[1 : len(raw)-1]
	if strings.Contains(text, `\`) {
		var unescaped string
		v.err = json.Unmarshal([]byte(raw), &unescaped)
		return unescaped
	}
	return text
}

func (v value) number() float64 {
	if !v.is(aNumber) {
		return 0
	}
	x, err := strconv.ParseFloat(v.raw(), 64)
	if err != nil {
		v.fail("the number %s is too large", input.Clip(v.raw(), 40))
	}
	return x
}

// ordinal reads the number of one of count things, from 1, and returns its index from 0.
func (v value) ordinal(count int) (index int, ok bool) {
	x := v.number()
	if x < 1 || x > float64(count) || x != math.Trunc(x) {
		v.fail("want a whole number from 1 to %d, not %s", count, input.FormatNumber(x))
	}
	return int(x) - 1, v.err == nil
}

// items yields the values in a list, up to the first error.
func (v value) items() iter.Seq[value] {
	return func(yield func(value) bool) {
		for i := v.index + 1; v.is(aList) && i < v.spans[v.index].next && yield(value{v.document, i}); {
			i = v.spans[i].next
		}
	}
}

// collect reads each value in a list.
func collect[T any](list value, read func(value) T) []T {
	var all []T
	for item := range list.items() {
		all = append(all, read(item))
	}
	return all
}

// members yields the keys of an object with their values.
func (v value) members(yield func(string, value) bool) {
	for i := v.index + 1; v.is(anObject) && i < v.spans[v.index].next; i = v.spans[i+1].next {
		if !yield(value{v.document, i}.string(), value{v.document, i + 1}) {
			return
		}
	}
}

// find returns the value of an optional key.
func (v value) find(key string) (found value, ok bool) {
	for name, member := range v.members {
		if name == key && ok {
			member.fail("the key %q is given twice", key)
		} else if name == key {
			found, ok = member, true
		}
	}
	return found, ok
}

// get returns the value of a required key.
func (v value) get(key string) value {
	found, ok := v.find(key)
	if ok {
		return found
	}
	var present []string
	for name := range v.members {
		present = append(present, name)
	}
	if typed := input.Nearest(key, present); typed != "" {
		v.fail("the key %q is missing; is %s meant for it?", key, input.Quote(typed))
	}
	v.fail("the key %q is missing", key)
	return v
}

// typeName returns the key that says what an object is. Version 0.4 calls it head.
func (v value) typeName() string {
	if head, ok := v.find("head"); ok {
		return head.string()
	}
	return v.get("type").string()
}
