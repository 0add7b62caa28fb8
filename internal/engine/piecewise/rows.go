package piecewise

import (
	"slices"

	"github.com/pareto-minlp/pareto/internal/program"
)

// LinearRows reports whether all constraints of p are linear, so that those of its approximation are the same.
func LinearRows(p *program.Program) bool {
	return !slices.ContainsFunc(p.Constraints(), func(c program.Constraint) bool { return !Linear(c.Body) })
}
