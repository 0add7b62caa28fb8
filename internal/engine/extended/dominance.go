package extended

import (
	"fmt"
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/engine/sparse"
	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
	"github.com/pareto-minlp/pareto/internal/expr"
)

// fixDominated fixes variables whose other values no point of the front needs.
func (b *builder) fixDominated() {
	objectives := make([]sparse.Row, len(b.Objectives))
	for k, o := range b.Objectives {
		objectives[k].Entries = o.Entries
	}
	columns, costs, entangled := sparse.Columns(b.Rows, len(b.Lower)), sparse.Columns(objectives, len(b.Lower)), b.Entangled()
	twins, exclusive := map[string][]int{}, b.exclusive()
	for j := range b.Source.Variables() {
		if entangled[j] || b.Lower[j] == b.Upper[j] || b.fixOneSided(j, columns[j], costs[j]) {
			continue
		}
		if b.Binary(j) && slices.ContainsFunc(columns[j], exclusive) {
			key := fmt.Sprint(columns[j])
			twins[key] = b.keepCheaper(twins[key], j, costs)
		}
	}
}

// fixOneSided moves a variable to a bound if every row and every objective prefers that direction.
func (b *builder) fixOneSided(j int, column, costs sparse.Vector) bool {
	for _, direction := range []float64{-1, 1} {
		end := direction * b.bounds(j).Times(direction).Upper
		costly := func(e sparse.Entry) bool { return direction*e.Value > 0 }
		blocked := func(e sparse.Entry) bool {
			row := &b.Rows[e.Index]
			return costly(e) && expr.Finite(row.Upper) || !costly(e) && expr.Finite(row.Lower)
		}
		if expr.Finite(end) && !slices.ContainsFunc(costs, costly) && !slices.ContainsFunc(column, blocked) {
			b.fix(j, end)
			return true
		}
	}
	return false
}

// exclusive returns a test of whether a row has no room for two binaries with the given entry.
func (b *builder) exclusive() func(sparse.Entry) bool {
	least := make([]float64, len(b.Rows))
	for i, row := range b.Rows {
		least[i] = expr.Activity(row.Entries, b.bounds).Lower
	}
	return func(e sparse.Entry) bool {
		upper := b.Rows[e.Index].Upper
		return e.Value > 0 && least[e.Index]+2*e.Value > upper+tolerance.Strengthening*max(1, math.Abs(upper))
	}
}

// keepCheaper adds the binary j to others that have the same column and exclude
// each other. One that is no better than another in any objective is fixed at zero.
func (b *builder) keepCheaper(twins []int, j int, costs []sparse.Vector) []int {
	noWorse := func(a, c int) bool {
		difference := make([]float64, len(b.Objectives))
		costs[a].AddTo(difference, 1)
		costs[c].AddTo(difference, -1)
		return slices.Max(difference) <= 0
	}
	const mostTwins = 100
	if len(twins) > mostTwins {
		return twins
	}
	if slices.ContainsFunc(twins, func(twin int) bool { return noWorse(twin, j) }) {
		b.fix(j, 0)
		return twins
	}
	return append(slices.DeleteFunc(twins, func(twin int) bool {
		worse := noWorse(j, twin)
		if worse {
			b.fix(twin, 0)
		}
		return worse
	}), j)
}
