package extended

import (
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/engine/sparse"
	"github.com/pareto-minlp/pareto/internal/expr"
	"github.com/pareto-minlp/pareto/internal/program"
)

// mostSteps is the widest range of an integer variable that is expanded.
const mostSteps = 16

// expansion says that a variable is its lower bound plus the binaries first..first+steps-1.
type expansion struct{ variable, first, steps int }

// findDecisive lists the variables of the objectives, and sees whether all are integer.
func (b *builder) findDecisive(objectives []program.Objective) {
	for _, o := range objectives {
		o.Body.EachVariable(func(j int) { b.Decisive = append(b.Decisive, j) })
	}
	slices.Sort(b.Decisive)
	b.Decisive = slices.Compact(b.Decisive)
	b.Discrete = !slices.ContainsFunc(b.Decisive, func(j int) bool { return !b.Integer[j] })
}

// expandSmallIntegers removes the terms of integer variables with few values.
// Such a variable becomes a sum of binaries, one for each step up from its
// lower bound, and each of its terms the sum of the rises over those steps.
// As the rises grow from step to step, this is the convex hull of the term,
// and it takes no rows. The replaced variables stay, fixed at their first values.
func (b *builder) expandSmallIntegers() {
	additions := map[int]sparse.Vector{} // what is to be added to each replaced variable
	inseparable := b.inseparable()
	b.Terms = slices.DeleteFunc(b.Terms, func(term Term) bool {
		j := term.Arg
		steps, expanded := additions[j]
		if !expanded {
			if !b.Integer[j] || b.Upper[j]-b.Lower[j] > mostSteps || b.switches[j] != nil || inseparable[j] {
				return false
			}
			if b.Upper[j]-b.Lower[j] == 1 {
				rise := term.Value(b.Upper[j]) - term.Value(b.Lower[j])
				b.fix(term.Aux, term.Value(b.Lower[j])-rise*b.Lower[j])
				additions[term.Aux] = sparse.Vector{{Index: j, Value: rise}}
				return true
			}
			steps = b.addSteps(j)
			additions[j] = steps
		}
		b.fix(term.Aux, term.Value(b.Lower[j]))
		for k, step := range steps {
			from := b.Lower[j] + float64(k)
			additions[term.Aux] = append(additions[term.Aux], sparse.Entry{Index: step.Index, Value: term.Value(from+1) - term.Value(from)})
		}
		return true
	})
	for i := range b.Rows {
		b.Rows[i].Entries = substitute(b.Rows[i].Entries, additions)
	}
	b.Implications = slices.DeleteFunc(b.Implications, func(row sparse.Row) bool {
		return slices.ContainsFunc(row.Entries, func(e sparse.Entry) bool { return additions[e.Index] != nil })
	})
	for k := range b.Objectives {
		b.Objectives[k].Entries = substitute(b.Objectives[k].Entries, additions)
	}
}

// addSteps fixes j at its lower bound and returns the sum of the binaries that replace it.
func (b *builder) addSteps(j int) (steps sparse.Vector) {
	ex := expansion{variable: j, first: len(b.Lower), steps: int(b.Upper[j] - b.Lower[j])}
	_, decisive := slices.BinarySearch(b.Decisive, j)
	for k := range ex.steps {
		step := b.addVariable(expr.Interval{Lower: 0, Upper: 1}, true)
		steps = append(steps, sparse.Entry{Index: step, Value: 1})
		if decisive {
			b.Decisive = append(b.Decisive, step)
		}
		if k > 0 {
			order := sparse.Vector{{Index: step - 1, Value: -1}, {Index: step, Value: 1}}
			b.Orderings = append(b.Orderings, sparse.Row{Entries: order, Lower: math.Inf(-1), Upper: 0})
		}
	}
	b.expansions = append(b.expansions, ex)
	b.fix(j, b.Lower[j])
	return steps
}

func substitute(v sparse.Vector, additions map[int]sparse.Vector) sparse.Vector {
	extended := v
	for _, e := range v {
		for _, added := range additions[e.Index] {
			extended = append(extended, sparse.Entry{Index: added.Index, Value: e.Value * added.Value})
		}
	}
	return sparse.Merge(extended)
}
