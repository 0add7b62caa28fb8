package reform

import (
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/engine/sparse"
	"github.com/pareto-minlp/pareto/internal/expr"
)

// mostSteps is the widest range of an integer variable that is expanded.
const mostSteps = 16

// expandSmallIntegers removes the terms of integer variables with few values.
// Such a variable becomes a sum of binaries, one for each step up from its
// lower bound, and each of its terms the sum of the rises over those steps.
// As the rises grow from step to step, this is the convex hull of the term,
// and it takes no rows. The replaced variables stay, fixed at their first values.
func (b *builder) expandSmallIntegers() {
	additions := map[int]sparse.Vector{} // what is to be added to each replaced variable
	inseparable := b.Inseparable()
	b.Terms = slices.DeleteFunc(b.Terms, func(term extended.Term) bool {
		j := term.Arg
		steps, expanded := additions[j]
		if !expanded {
			if !b.Integer[j] || b.Upper[j]-b.Lower[j] > mostSteps || b.Switches[j] != nil || inseparable[j] {
				return false
			}
			if b.Upper[j]-b.Lower[j] == 1 {
				rise := term.Value(b.Upper[j]) - term.Value(b.Lower[j])
				b.Fix(term.Aux, term.Value(b.Lower[j])-rise*b.Lower[j])
				additions[term.Aux] = sparse.Vector{{Index: j, Value: rise}}
				return true
			}
			steps = b.addSteps(j)
			additions[j] = steps
		}
		b.Fix(term.Aux, term.Value(b.Lower[j]))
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
	ex := extended.Expansion{Variable: j, First: len(b.Lower), Steps: int(b.Upper[j] - b.Lower[j])}
	_, decisive := slices.BinarySearch(b.Decisive, j)
	for k := range ex.Steps {
		step := b.AddVariable(expr.Interval{Lower: 0, Upper: 1}, true, func(x []float64) float64 { return oneIf(x[j] > b.Lower[j]+float64(k)) })
		steps = append(steps, sparse.Entry{Index: step, Value: 1})
		if decisive {
			b.Decisive = append(b.Decisive, step)
		}
		if k > 0 {
			order := sparse.Vector{{Index: step - 1, Value: -1}, {Index: step, Value: 1}}
			b.Orderings = append(b.Orderings, sparse.Row{Entries: order, Lower: math.Inf(-1), Upper: 0})
		}
	}
	b.Expansions = append(b.Expansions, ex)
	b.Fix(j, b.Lower[j])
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

// fewestCounted is the smallest group of integers that gets a count.
const fewestCounted = 3

// addCounts adds an integer variable for the sum of each group of bounded integers
// that have the same coefficient in an objective. Branching on one of them only
// moves a fraction to the next; branching on their sum removes it.
func (b *builder) addCounts() {
	var added [][]int
	columns := sparse.Columns(b.Rows, len(b.Lower))
	for _, o := range b.Objectives {
		for _, group := range b.alikeIntegers(b.throughEqualities(o.Entries, columns)) {
			if !slices.ContainsFunc(added, func(other []int) bool { return slices.Equal(group, other) }) {
				added = append(added, group)
			}
		}
	}
	for _, group := range added {
		var sum expr.Flat
		for _, j := range group {
			sum.AddVariable(1, j)
		}
		b.DefineInteger(sum, expr.Activity(sum.Linear, b.Bounds))
	}
}

// throughEqualities returns the coefficients of an objective after replacing
// continuous variables by the equalities that define them, as the final stock
// of a store is replaced by all that went in and out.
func (b *builder) throughEqualities(objective sparse.Vector, columns []sparse.Vector) []float64 {
	coefs := make([]float64, len(b.Lower))
	objective.AddTo(coefs, 1)
	used := make([]bool, len(b.Rows))
	for pending := slices.Clone(objective); len(pending) > 0; pending = pending[1:] {
		j := pending[0].Index
		if b.Integer[j] || coefs[j] == 0 {
			continue
		}
		for _, e := range columns[j] {
			if row := b.Rows[e.Index]; row.Lower == row.Upper && !used[e.Index] {
				used[e.Index] = true
				row.Entries.AddTo(coefs, -coefs[j]/e.Value)
				coefs[j] = 0
				pending = append(pending, row.Entries...)
				break
			}
		}
	}
	return coefs
}

// alikeIntegers groups the bounded integers by their coefficients. It returns nothing
// unless the groups are few and large: chance coincidences are not worth a row.
func (b *builder) alikeIntegers(coefs []float64) (groups [][]int) {
	place, members := map[float32]int{}, 0
	for j, coef := range coefs {
		if !b.Integer[j] || b.Lower[j] == b.Upper[j] || !expr.Finite(b.Bounds(j).Width()) || coef == 0 {
			continue
		}
		key := float32(coef) // without the rounding errors of the substitutions
		if _, seen := place[key]; !seen {
			place[key] = len(groups)
			groups = append(groups, nil)
		}
		groups[place[key]] = append(groups[place[key]], j)
		members++
	}
	if float64(len(groups)) > math.Sqrt(float64(members)) {
		return nil
	}
	return slices.DeleteFunc(groups, func(group []int) bool { return len(group) < fewestCounted })
}
