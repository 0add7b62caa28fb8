package presolve

import (
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/engine/draft"
	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/engine/sparse"
)

// dropFreeSlacks removes the rows of each continuous variable that costs nothing and can grow until they all hold.
// A model has many once an objective is left out, such as distances or excesses that only that one has priced.
func dropFreeSlacks(d *draft.Draft) {
	columns, held := sparse.Columns(d.Rows, len(d.Lower)), d.Entangled()
	for _, o := range d.Objectives {
		for _, e := range o.Entries {
			held[e.Index] = true
		}
	}
	declared, dropped := len(d.Source.Variables()), make([]bool, len(d.Rows))
	for j := range declared {
		if held[j] || d.Integer[j] || d.Switches[j] != nil {
			continue
		}
		column := slices.DeleteFunc(columns[j], func(e sparse.Entry) bool { return dropped[e.Index] })
		for _, direction := range []float64{1, -1} {
			reach := d.Bounds(j).Times(direction)
			blocks := func(e sparse.Entry) bool {
				row := &d.Rows[e.Index]
				return locks(row, direction*e.Value) || slices.ContainsFunc(row.Entries, func(other sparse.Entry) bool { return other.Index >= declared })
			}
			if len(column) == 0 || !math.IsInf(reach.Upper, 1) || slices.ContainsFunc(column, blocks) {
				continue
			}
			slack := extended.FreeSlack{Variable: j, Direction: direction, Least: reach.Lower}
			for _, e := range column {
				slack.Rows = append(slack.Rows, d.Rows[e.Index])
				dropped[e.Index] = true
			}
			d.FreeSlacks = append(d.FreeSlacks, slack)
			d.Fix(j, 0)
		}
	}
	kept := d.Rows[:0]
	for i, row := range d.Rows {
		if !dropped[i] {
			kept = append(kept, row)
		}
	}
	d.Rows = kept
}
