package translate

import (
	"slices"

	"github.com/pareto-minlp/pareto/internal/expr"
	"github.com/pareto-minlp/pareto/internal/reading/format/ampl/syntax"
	"github.com/pareto-minlp/pareto/internal/reading/format/compose"
	"github.com/pareto-minlp/pareto/internal/reading/input"
)

// piecewise compiles a term with breakpoints b and slopes s that vanishes at z.
func (t *Translator) piecewise(e *syntax.Piecewise) term {
	breakpoints, slopes := t.list(e.Breakpoints), t.list(e.Slopes)
	argument, zero := t.compile(e.Argument), func() float64 { return 0 }
	if e.Zero != nil {
		zero = t.number(e.Zero)
	}
	node := t.asNode(argument)
	build := func() *expr.Node {
		b, s, x, z := breakpoints(), slopes(), node(), zero()
		if len(s) != len(b)+1 {
			e.Fail("this term has %s, so it needs %s, not %d", input.Counted(len(b), "breakpoint"), input.Counted(len(b)+1, "slope"), len(s))
		}
		if !slices.IsSorted(b) {
			e.Fail("the breakpoints of this term must not decrease")
		}
		return compose.Piecewise(s, b, z, x)
	}
	if !inVariables(argument) {
		return term{value: func() atom { return result(e.Position, build().Value) }}
	}
	return t.nonlinear(build)
}

func (t *Translator) list(items []syntax.Item) func() []float64 {
	appends := mapped(items, func(item syntax.Item) func([]float64) []float64 {
		over := t.openIndexing(item.Over)
		defer t.closeIndexing(over)
		number := t.number(item.Value)
		t.cost += 2 * nodeSteps
		return func(list []float64) []float64 {
			over.each(func() { list = append(list, number()) })
			return list
		}
	})
	return func() (list []float64) {
		for _, extend := range appends {
			list = extend(list)
		}
		return list
	}
}
