package singleobj

import (
	"context"
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/engine/relaxation"
	"github.com/pareto-minlp/pareto/internal/engine/sparse"
	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
)

// benders is the generalized Benders decomposition of Geoffrion (1972). The
// master has only the integers y and an estimate of the goal. The duals of the
// program with y fixed give it one row: a bound on the estimate, or on y if that
// program is infeasible. It returns the bound. The form must have no ordered sets.
func (t *search) benders(ctx context.Context) float64 {
	n := t.node
	if !n.Restore(ctx, nil) {
		return math.Inf(1)
	}
	if n.Solve(ctx, math.Inf(1), math.MaxFloat64) != relaxation.Solved {
		return n.Bound
	}
	master, integers := t.bendersMaster(n.Bound)
	estimate := len(n.Form.Lower)
	return t.decompose(ctx, master, Problem{Weights: []float64{1}}, mostMasters, func(y []float64) bool {
		if !t.solveFixed(ctx, y) {
			return false
		}
		height, slopes := n.LP.Sensitivity(integers)
		limit := slopes.Dot(y) - height
		if !math.IsInf(n.Bound, 1) {
			slopes, limit = append(slopes, sparse.Entry{Index: estimate, Value: -1}), limit-n.LP.Constant
		}
		master.Rows = append(master.Rows, withoutNoise(sparse.Row{Entries: slopes, Lower: math.Inf(-1), Upper: limit}, master))
		return true
	})
}

// bendersMaster returns the first master, with the rows that hold only integers, and lists those.
func (t *search) bendersMaster(floor float64) (master *extended.Form, integers []int) {
	form := t.core.Form
	master = &extended.Form{
		Lower: append(slices.Clone(form.Lower), floor), Upper: append(slices.Clone(form.Upper), math.Inf(1)),
		Integer: append(slices.Clone(form.Integer), false), Orderings: form.Orderings, Mixed: true,
		Objectives: []extended.Objective{{Entries: sparse.Vector{{Index: len(form.Lower), Value: 1}}}},
	}
	for j, integer := range form.Integer {
		if integer {
			integers = append(integers, j)
		} else {
			master.Lower[j], master.Upper[j] = 0, 0
		}
	}
	for _, row := range form.Rows {
		if !slices.ContainsFunc(row.Entries, func(e sparse.Entry) bool { return !form.Integer[e.Index] }) {
			master.Rows = append(master.Rows, row)
		}
	}
	return master, integers
}

// withoutNoise relaxes a row with an upper limit by the entries that are only rounding errors of the duals.
func withoutNoise(row sparse.Row, form *extended.Form) sparse.Row {
	largest := 0.0
	for _, e := range row.Entries {
		if form.Integer[e.Index] {
			largest = max(largest, math.Abs(e.Value))
		}
	}
	row.Entries = slices.DeleteFunc(row.Entries, func(e sparse.Entry) bool {
		least := min(e.Value*form.Lower[e.Index], e.Value*form.Upper[e.Index])
		if e.Value != 0 && form.Integer[e.Index] && math.Abs(e.Value) < tolerance.DualNoise*largest && !math.IsInf(least, 0) {
			row.Upper -= least
			return true
		}
		return e.Value == 0
	})
	return row
}
