package extended

import (
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/engine/sparse"
	"github.com/pareto-minlp/pareto/internal/expr"
)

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
			if slices.ContainsFunc(added, func(other []int) bool { return slices.Equal(group, other) }) {
				continue
			}
			added = append(added, group)
		}
	}
	for _, group := range added {
		var sum expr.Flat
		for _, j := range group {
			sum.AddVariable(1, j)
		}
		sum.AddVariable(-1, b.addVariable(expr.Activity(sum.Linear, b.bounds), true))
		b.addRow(sum, 0, 0)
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
		if !b.Integer[j] || b.Lower[j] == b.Upper[j] || !expr.Finite(b.bounds(j).Width()) || coef == 0 {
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
