package extended

import (
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/engine/sparse"
	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
	"github.com/pareto-minlp/pareto/internal/expr"
	"github.com/pareto-minlp/pareto/internal/program"
)

// addLinearConstraints adds the linear constraints and returns the others.
func (b *builder) addLinearConstraints(constraints []program.Constraint) (nonlinear []program.Constraint) {
	for _, c := range constraints {
		if f := expr.Flatten(c.Body); len(f.Summands) == 0 {
			b.addRow(f, c.Lower, c.Upper)
		} else {
			nonlinear = append(nonlinear, c)
		}
	}
	for _, c := range b.Source.Constraints() {
		if !c.Body.IsAffine() {
			b.Census.NonlinearConstraints++
		}
	}
	return nonlinear
}

// addRow adds lower <= f <= upper for an f without summands.
func (b *builder) addRow(f expr.Flat, lower, upper float64) {
	row := f.Row(lower, upper)
	switch len(row.Entries) {
	case 0:
		slack := tolerance.Bound * max(1, math.Abs(f.Constant))
		b.Infeasible = b.Infeasible || row.Lower > slack || row.Upper < -slack
	case 1:
		if e := row.Entries[0]; !b.isAuxiliary(e.Index) {
			b.restrict(e.Index, expr.Sides(row).Over(e.Value))
			return
		}
		fallthrough
	default:
		b.Rows = append(b.Rows, row)
	}
}

// deriveBounds finds the bounds that the linear rows imply. Curvature is judged within those.
func (b *builder) deriveBounds() {
	if p := b.newProber(); p.propagate() {
		p.adopt()
	} else {
		b.Infeasible = true
	}
}

// simplifyRows drops the sides of rows that the bounds make redundant, and
// rounds the sides of rows whose values lie on a lattice.
func (b *builder) simplifyRows() {
	for i := range b.Rows {
		row := &b.Rows[i]
		if step, offset := b.lattice(row.Entries); step > 0 {
			slack := tolerance.Bound * b.magnitude(row.Entries)
			lower := offset + step*math.Ceil((row.Lower-offset-slack)/step)
			upper := offset + step*math.Floor((row.Upper-offset+slack)/step)
			if lower > upper {
				b.Infeasible = true
				continue
			}
			if step > slack {
				row.Lower, row.Upper = lower, upper
			}
		}
		reach := expr.Activity(row.Entries, b.bounds)
		if row.Lower == row.Upper && reach != expr.Point(row.Lower) {
			continue
		}
		if reach.Lower >= row.Lower {
			row.Lower = math.Inf(-1)
		}
		if reach.Upper <= row.Upper {
			row.Upper = math.Inf(1)
		}
	}
	b.Rows = slices.DeleteFunc(b.Rows, func(row sparse.Row) bool {
		return math.IsInf(row.Lower, -1) && math.IsInf(row.Upper, 1)
	})
}

func (b *builder) findPartitioning() {
	choices := 0
	for _, row := range b.Rows {
		if b.chooses(row) {
			choices++
		}
	}
	b.Partitioning = 2*choices > len(b.Rows)
}
