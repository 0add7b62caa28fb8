package syntax

import (
	"strings"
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
