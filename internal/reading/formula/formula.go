package formula

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"unicode/utf8"

	"github.com/pareto-minlp/pareto/internal/reading/format/ampl/syntax"
	"github.com/pareto-minlp/pareto/internal/reading/input"
	"github.com/pareto-minlp/pareto/model"
)

// MaxLength limits the characters of a formula.
const MaxLength = 4000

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

// Parse reads a formula. An error names the character, counting from 1, at which the mistake is.
func Parse(text string) (*Formula, error) {
	if utf8.RuneCountInString(text) > MaxLength {
		return nil, fmt.Errorf("at character %d: the formula is longer than the limit of %d characters", MaxLength+1, MaxLength)
	}
	f := &Formula{}
	err := syntax.Catch(func() {
		tree, tokens := syntax.ParseFormula(text)
		f.root, f.Size = f.compile(tree), tokens
	})
	if mistake, failed := errors.AsType[*input.Error](err); failed {
		return nil, fmt.Errorf("at character %d: %s", mistake.Column, mistake.Message)
	}
	return f, nil
}

var (
	operations = map[string]func(a, b model.Expr) model.Expr{"*": model.Expr.Mul, "/": model.Expr.Div, "^": model.Power}
	functions  = map[string]func(model.Expr) model.Expr{
		"exp": model.Exp, "log": model.Log, "sqrt": model.Sqrt, "abs": model.Abs, "sin": model.Sin, "cos": model.Cos,
		"asin": model.Asin, "acos": model.Acos, "atan": model.Atan, "asinh": model.Asinh, "acosh": model.Acosh, "atanh": model.Atanh,
		"floor": model.Floor, "ceil": model.Ceil, "round": model.Round, "trunc": model.Trunc,
	}
)

func (f *Formula) compile(e syntax.Expr) term {
	switch e := e.(type) {
	case *syntax.Number:
		constant := model.Const(e.Value)
		return func([]model.Expr) model.Expr { return constant }
	case *syntax.Reference:
		return f.name(e.Name)
	case *syntax.Sum:
		return f.sum(e)
	case *syntax.Binary:
		operation, left, right := operations[e.Operator], f.compile(e.Left), f.compile(e.Right)
		return func(values []model.Expr) model.Expr { return operation(left(values), right(values)) }
	}
	return f.call(e.(*syntax.Call))
}

func (f *Formula) name(name string) term {
	index := slices.Index(f.Names, name)
	if index < 0 {
		index, f.Names = len(f.Names), append(f.Names, name)
	}
	return func(values []model.Expr) model.Expr { return values[index] }
}

func (f *Formula) sum(e *syntax.Sum) term {
	signs, summands := make([]float64, len(e.Terms)), make([]term, len(e.Terms))
	for i, summand := range e.Terms {
		signs[i], summands[i] = summand.Sign, f.compile(summand.Operand)
	}
	return func(values []model.Expr) model.Expr {
		built := make([]model.Expr, len(summands))
		for i, summand := range summands {
			built[i] = summand(values)
		}
		return model.Dot(signs, built)
	}
}

func (f *Formula) call(e *syntax.Call) term {
	function, known := functions[e.Function]
	if !known {
		e.Fail("unknown function %s (a product needs a *); %s",
			input.Quote(e.Function), input.Suggest(e.Function, slices.Sorted(maps.Keys(functions))))
	}
	argument := f.compile(e.Arguments[0])
	return func(values []model.Expr) model.Expr { return function(argument(values)) }
}
