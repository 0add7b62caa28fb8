package singleobj

import (
	"context"
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/engine/sparse"
)

// benders is the generalized Benders decomposition of Geoffrion (1972). The
// master has only the integers y and an estimate of the goal. The duals of the
// program with y fixed give it one row: a bound on the estimate, or on y if that
// program is infeasible. It returns the bound. The form must have no ordered sets.
func (t *search) benders(ctx context.Context) float64 {
	if !t.Restore(nil) || t.Tighten(ctx, math.Inf(1), math.MaxFloat64) != Solved {
		return math.Inf(-1)
	}
	master, integers := t.bendersMaster(t.bound)
	estimate := len(t.form.Lower)
	return t.decompose(ctx, master, Problem{Weights: []float64{1}}, mostMasters, func(y vector) bool {
		if !t.solveFixed(ctx, y) {
			return false
		}
		height, slopes := t.lp.Sensitivity(integers)
		limit := slopes.Dot(y) - height
		if !math.IsInf(t.bound, 1) {
			slopes, limit = append(slopes, sparse.Entry{Index: estimate, Value: -1}), limit-t.constant
		}
		master.Rows = append(master.Rows, withoutDust(sparse.Row{Entries: slopes, Lower: math.Inf(-1), Upper: limit}, master))
		return true
	})
}

// bendersMaster returns the first master, with the rows that hold only integers, and lists those.
func (t *search) bendersMaster(floor float64) (master *extended.Form, integers []int) {
	form := t.form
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

// withoutDust relaxes a row with an upper limit by the entries that are only rounding errors of the duals.
func withoutDust(row sparse.Row, form *extended.Form) sparse.Row {
	const dust = 1e-10
	largest := 0.0
	for _, e := range row.Entries {
		if form.Integer[e.Index] {
			largest = max(largest, math.Abs(e.Value))
		}
	}
	row.Entries = slices.DeleteFunc(row.Entries, func(e sparse.Entry) bool {
		least := min(e.Value*form.Lower[e.Index], e.Value*form.Upper[e.Index])
		if e.Value != 0 && form.Integer[e.Index] && math.Abs(e.Value) < dust*largest && !math.IsInf(least, 0) {
			row.Upper -= least
			return true
		}
		return e.Value == 0
	})
	return row
}
