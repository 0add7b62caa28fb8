package nl

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/pareto-minlp/pareto/internal/reading/input"
)

const truncated = "the file ends too early; it may have been cut off"

// scanner reads the fields of records. A record is a line of a text file; a
// binary file has the same fields without separators. After the first error
// every field reads as zero.
type scanner struct {
	file, data string
	// offset is the next byte, and field is where the last field began.
	offset, field int
	line          int
	// binary is false for text, and so for every header.
	binary bool
	layout
	err error
}

// layout says how a binary file stores its numbers.
type layout struct {
	bigEndian                 bool
	integerBytes, opcodeBytes int
}

// layouts holds those that a file's first letter stands for.
var layouts = map[string]layout{
	"b": {integerBytes: 4, opcodeBytes: 4},
	"z": {integerBytes: 4, opcodeBytes: 2},
	"h": {integerBytes: 8, opcodeBytes: 2},
}

// place is a line of a text file, or the offset of a byte in a binary one.
type place int32

func (s *scanner) place() place {
	if s.binary {
		return place(s.field)
	}
	return place(s.line)
}

// lineOf returns the line that a place stands for, or zero in a binary file.
func (s *scanner) lineOf(at place) int {
	if s.binary {
		return 0
	}
	return int(at)
}

// failAt records an error at a place, unless there is one already.
func (s *scanner) failAt(at place, format string, arguments ...any) {
	if s.err != nil {
		return
	}
	if s.binary {
		format = fmt.Sprintf("byte %d: %s", at, format)
	}
	s.err = input.Position{File: s.file, Line: s.lineOf(at)}.Errorf(format, arguments...)
}

// fail records an error in the last field.
func (s *scanner) fail(format string, arguments ...any) {
	if s.err == nil && !s.binary {
		column := s.field - strings.LastIndexByte(s.data[:s.field], '\n')
		s.err = input.Position{File: s.file, Line: s.line}.Errorf(format, arguments...).At(column)
	}
	s.failAt(s.place(), format, arguments...)
}

func isBlank(c byte) bool { return c == ' ' || c == '\t' || c == '\r' }

// atLineEnd skips blanks, and reports whether at most a comment is left on the line.
func (s *scanner) atLineEnd() bool {
	for s.offset < len(s.data) && isBlank(s.data[s.offset]) {
		s.offset++
	}
	return s.offset == len(s.data) || s.data[s.offset] == '\n' || s.data[s.offset] == '#'
}

// skipLine moves to the start of the next line.
func (s *scanner) skipLine() {
	if end := strings.IndexByte(s.data[s.offset:], '\n'); end >= 0 {
		s.offset += end + 1
		s.line++
	} else {
		s.offset = len(s.data)
	}
}

// end finishes a record, and skips the empty lines after it.
func (s *scanner) end() {
	if s.binary || s.err != nil {
		return
	}
	if !s.atLineEnd() {
		s.fail("unexpected %s at the end of the line", input.Quote(s.word()))
	}
	for s.atLineEnd() && s.offset < len(s.data) {
		s.skipLine()
	}
}

// more reports whether another record follows.
func (s *scanner) more() bool { return s.err == nil && s.offset < len(s.data) }

// take returns the next bytes, or "" if there are too few.
func (s *scanner) take(count int) string {
	s.field = s.offset
	if count > len(s.data)-s.offset {
		s.fail(truncated)
	}
	if s.err != nil {
		return ""
	}
	s.offset += count
	return s.data[s.field:s.offset]
}

// word returns the next field of a line.
func (s *scanner) word() string {
	ended := s.atLineEnd()
	s.field = s.offset
	switch {
	case s.offset == len(s.data):
		s.fail(truncated)
	case ended:
		s.fail("the line has too few fields")
	}
	for s.offset < len(s.data) && !isBlank(s.data[s.offset]) && s.data[s.offset] != '\n' && s.data[s.offset] != '#' {
		s.offset++
	}
	return s.data[s.field:s.offset]
}

// letter returns the character that says what kind of record follows.
func (s *scanner) letter() byte {
	if c := s.take(1); c != "" {
		return c[0]
	}
	return 0
}

// signed returns a binary integer of 2, 4 or 8 bytes.
func (s *scanner) signed(size int) int64 {
	var buffer [8]byte
	if s.bigEndian {
		copy(buffer[:], s.take(size))
		return int64(binary.BigEndian.Uint64(buffer[:])) >> (64 - 8*size)
	}
	copy(buffer[8-size:], s.take(size))
	return int64(binary.LittleEndian.Uint64(buffer[:])) >> (64 - 8*size)
}

// whole returns an integer that takes size bytes in a binary file.
func (s *scanner) whole(size int) int {
	var n int64
	var err error
	if s.binary {
		n = s.signed(size)
	} else if n, err = strconv.ParseInt(s.word(), 10, 64); errors.Is(err, strconv.ErrSyntax) {
		s.fail("want a whole number, not %s", input.Quote(s.data[s.field:s.offset]))
	}
	if n != int64(int32(n)) {
		s.fail("a whole number is beyond the limit of %d", math.MaxInt32)
	}
	if s.err != nil {
		return 0
	}
	return int(n)
}

func (s *scanner) integer() int { return s.whole(s.integerBytes) }

// count returns an integer that is not negative.
func (s *scanner) count() int {
	n := s.integer()
	if n < 0 {
		s.fail("the count %d is negative", n)
	}
	return max(n, 0)
}

// index returns the number of one of count things.
func (s *scanner) index(thing string, count int) int {
	i := s.integer()
	if i < 0 || i >= count {
		s.fail("there is no %s %d; the header declares %d, numbered from 0", thing, i, count)
	}
	return i
}

// number returns a real number, which may be infinite.
func (s *scanner) number() float64 {
	if s.binary {
		return math.Float64frombits(uint64(s.signed(8)))
	}
	word := s.word()
	x, err := strconv.ParseFloat(word, 64)
	if err != nil || strings.Contains(word, "_") {
		s.fail("want a number, not %s", input.Quote(word))
	}
	return x
}

// name returns a word, which a binary file stores after its length.
func (s *scanner) name() string {
	if s.binary {
		return s.take(max(s.whole(4), 0))
	}
	return s.word()
}
