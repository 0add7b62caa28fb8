package presolve

import (
	"fmt"
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/engine/draft"
	"github.com/pareto-minlp/pareto/internal/engine/sparse"
	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
	"github.com/pareto-minlp/pareto/internal/expr"
)

// fixDominated fixes variables whose other values no point of the front needs.
func fixDominated(d *draft.Draft) {
	objectives := make([]sparse.Row, len(d.Objectives))
	for k, o := range d.Objectives {
		objectives[k].Entries = o.Entries
	}
	columns, costs, entangled := sparse.Columns(d.Rows, len(d.Lower)), sparse.Columns(objectives, len(d.Lower)), d.Entangled()
	parallel, exclusive := map[string][]int{}, exclusive(d)
	for j := range d.Source.Variables() {
		if entangled[j] || d.Lower[j] == d.Upper[j] || fixByLocks(d, j, columns[j], costs[j]) {
			continue
		}
		if d.Binary(j) && slices.ContainsFunc(columns[j], exclusive) {
			key := fmt.Sprint(columns[j])
			parallel[key] = keepCheaper(d, parallel[key], j, costs)
		}
	}
}

// fixByLocks is dual fixing: it moves a variable to a bound if no row and no objective locks that direction.
func fixByLocks(d *draft.Draft, j int, column, costs sparse.Vector) bool {
	for _, direction := range []float64{-1, 1} {
		end := direction * d.Bounds(j).Times(direction).Upper
		costly := func(e sparse.Entry) bool { return direction*e.Value > 0 }
		blocked := func(e sparse.Entry) bool { return locks(&d.Rows[e.Index], direction*e.Value) }
		if expr.Finite(end) && !slices.ContainsFunc(costs, costly) && !slices.ContainsFunc(column, blocked) {
			d.Fix(j, end)
			return true
		}
	}
	return false
}

// locks reports whether a row limits a move that changes its activity at the given rate.
func locks(row *sparse.Row, rate float64) bool {
	if rate > 0 {
		return expr.Finite(row.Upper)
	}
	return expr.Finite(row.Lower)
}

// exclusive returns a test of whether a row has no room for two binaries with the given entry.
func exclusive(d *draft.Draft) func(sparse.Entry) bool {
	least := make([]float64, len(d.Rows))
	for i, row := range d.Rows {
		least[i] = expr.Activity(row.Entries, d.Bounds).Lower
	}
	return func(e sparse.Entry) bool {
		upper := d.Rows[e.Index].Upper
		return e.Value > 0 && least[e.Index]+2*e.Value > upper+tolerance.Strengthening*max(1, math.Abs(upper))
	}
}

// keepCheaper adds the binary j to others that have the same column and exclude
// each other. One that is no better than another in any objective is fixed at zero.
func keepCheaper(d *draft.Draft, parallel []int, j int, costs []sparse.Vector) []int {
	noWorse := func(a, c int) bool {
		difference := make([]float64, len(d.Objectives))
		costs[a].AddTo(difference, 1)
		costs[c].AddTo(difference, -1)
		return slices.Max(difference) <= 0
	}
	const mostParallel = 100
	if len(parallel) > mostParallel {
		return parallel
	}
	if k := slices.IndexFunc(parallel, func(other int) bool { return noWorse(other, j) }); k >= 0 {
		replace(d, j, parallel[k])
		return parallel
	}
	return append(slices.DeleteFunc(parallel, func(other int) bool {
		worse := noWorse(j, other)
		if worse {
			replace(d, other, j)
		}
		return worse
	}), j)
}

// replace fixes a binary at zero. A solution that has it takes the better one instead.
func replace(d *draft.Draft, worse, better int) {
	for _, p := range d.Debug.Within(nil, nil) {
		p.Variables[better] += p.Variables[worse]
	}
	d.Fix(worse, 0)
}
