package compact

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/engine/goal"
	"github.com/pareto-minlp/pareto/internal/engine/sparse"
	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
)

// goalColumn is that of t in the relaxation: minimize t subject to y <= target + t*direction.
const goalColumn = 0

// matrix holds the rows that are left at a node, the objectives first. The nodes below share it until they shrink.
type matrix struct {
	rows, columns []sparse.Vector
	variables     []int // of the form, by column
	// By row: the most that one variable can add, and the size of all terms, which bounds the rounding errors.
	widest, size []float64
	// constants are what the objectives exceed their rows by, in the units of those.
	constants []float64

	storage sparse.Vector
}

// newMatrix returns that of a form with the bounds of its rows, each row divided by its largest entry, and the divisors of the objectives.
func newMatrix(form *extended.Form, rows []sparse.Row, direction []float64) (m *matrix, scaled []sparse.Row, units []float64) {
	m = &matrix{variables: []int{extended.None}}
	for j := range form.Lower {
		m.variables = append(m.variables, j)
	}
	for i, row := range slices.Concat((&goal.Goal{Form: form}).Rows(), rows) {
		largest, size := 0.0, 0.0
		for _, e := range row.Entries {
			largest, size = max(largest, math.Abs(e.Value)), size+math.Abs(e.Value)*max(-form.Lower[e.Index], form.Upper[e.Index])
		}
		_, exponent := math.Frexp(cmp.Or(largest, 1) * (1 - tolerance.Tie))
		unit := math.Ldexp(1, exponent) // which rounds nothing
		row = sparse.Row{Entries: row.Entries.Times(1 / unit), Lower: row.Lower / unit, Upper: row.Upper / unit}
		for k := range row.Entries {
			row.Entries[k].Index++
		}
		if i < len(direction) {
			units, m.constants = append(units, unit), append(m.constants, form.Objectives[i].Constant/unit)
			size += math.Abs(form.Objectives[i].Constant)
		}
		scaled, m.size = append(scaled, row), append(m.size, size/unit)
	}
	steps := floats.DivTo(make([]float64, len(units)), direction, units)
	for k, step := range steps {
		scaled[k].Entries = append(scaled[k].Entries, sparse.Entry{Index: goalColumn, Value: -step / floats.Max(steps)})
	}
	m.columns = sparse.Columns(scaled, len(m.variables))
	return m, scaled, units
}

// objectives returns their number.
func (m *matrix) objectives() int { return len(m.constants) }

// transpose fills the rows from the columns, given their lengths. The storage must have room for them.
func (m *matrix) transpose(lengths []int) {
	m.rows = m.rows[:0]
	for _, length := range lengths {
		at := len(m.storage)
		m.rows, m.storage = append(m.rows, m.storage[at:at:at+length]), m.storage[:at+length]
	}
	for j, column := range m.columns {
		for _, e := range column {
			m.rows[e.Index] = append(m.rows[e.Index], sparse.Entry{Index: j, Value: e.Value})
		}
	}
}
