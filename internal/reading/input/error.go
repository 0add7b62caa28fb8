package input

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
)

// Error is a mistake in a user's file.
type Error struct {
	File string
	// Line counts from 1. Zero stands for the file as a whole.
	Line int
	// Column counts characters from 1. Zero stands for the line as a whole.
	Column  int
	Message string
	// Cause is the error that Message explains, if there is one.
	Cause error
}

// Error returns "file:line: message" or "file:line:column: message", always on one line.
func (e *Error) Error() string {
	place := Position{e.File, e.Line}.String()
	if e.Column > 0 {
		place += ":" + strconv.Itoa(e.Column)
	}
	return strings.Map(func(r rune) rune {
		if breaksLine(r) {
			return ' '
		}
		return r
	}, place+": "+e.Message)
}

// Unwrap returns the cause.
func (e *Error) Unwrap() error { return e.Cause }

func breaksLine(r rune) bool { return unicode.In(r, unicode.Cc, unicode.Zl, unicode.Zp) }

// Position is a line of a file, or the whole file if Line is zero.
type Position struct {
	File string
	Line int
}

func (p Position) String() string {
	if p.Line == 0 {
		return p.File
	}
	return p.File + ":" + strconv.Itoa(p.Line)
}

// Errorf returns an error at p, with a message formatted as by fmt.Sprintf.
func (p Position) Errorf(format string, arguments ...any) *Error {
	return &Error{File: p.File, Line: p.Line, Message: fmt.Sprintf(format, arguments...)}
}

// At sets the column of e and returns it.
func (e *Error) At(column int) *Error {
	e.Column = column
	return e
}

// Clip shortens text to at most length characters and an ellipsis.
func Clip(text string, length int) string {
	count := 0
	for offset := range text {
		if count == length {
			return text[:offset] + "..."
		}
		count++
	}
	return text
}

// Quote returns a piece of a user's file as a message should show it.
func Quote(text string) string { return strconv.Quote(Clip(text, 40)) }

// Counted returns "1 point" or "2 points".
func Counted[N int | int64](n N, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
