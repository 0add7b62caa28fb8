package formula

import (
	"fmt"

	"github.com/pareto-minlp/pareto/model"
)

// Limits on a formula.
const (
	// MaxLength counts characters.
	MaxLength = 4000
	// MaxNesting counts parentheses, signs and exponents inside one another.
	MaxNesting = 100
)

// Formula is a parsed formula.
type Formula struct {
	// Names holds each name that is not a function, in order of first use.
	Names []string
	// Size counts numbers, names and symbols, which the cost of Build is proportional to.
	Size int

	root term
}

// term builds a part of a formula from the values of the formula's names.
type term func(values []model.Expr) model.Expr

// Build returns the formula with values[i] in place of Names[i].
func (f *Formula) Build(values []model.Expr) model.Expr { return f.root(values) }

// SyntaxError is a mistake in a formula.
type SyntaxError struct {
	// Column counts characters from 1.
	Column  int
	Message string
}

func (e *SyntaxError) Error() string { return fmt.Sprintf("at character %d: %s", e.Column, e.Message) }

func errorAt(column int, format string, arguments ...any) error {
	return &SyntaxError{column, fmt.Sprintf(format, arguments...)}
}
