package propagators

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/engine/node"
	"github.com/pareto-minlp/pareto/internal/engine/sparse"
	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
)

const (
	// manyValues is the width of an integer's range from which branching is a poor way to show an equality infeasible.
	manyValues = 1000
	// largestSystem limits the rows times the columns at the root, and largestInTree below it.
	largestSystem, largestInTree = 250_000, 2500
	// largestWhole keeps the elimination within the whole numbers that floating point holds exactly.
	largestWhole = 1 << 50
)

// Divisibility finds equalities in integers that have no whole solution, whatever the bounds, as a = 4b + 1 with a = 6c + 2.
// It brings them to Hermite's triangular form by Euclid's algorithm on their columns.
func Divisibility(form *extended.Form) node.Propagator {
	d, wide := &divisibility{}, false
	for _, row := range form.Rows {
		if whole := wholeEquality(form, row); whole.Entries != nil && !form.IsCount(row) { // whose own variable always mends it
			d.rows = append(d.rows, whole)
			for _, e := range row.Entries {
				d.columns, wide = append(d.columns, e.Index), wide || form.Bounds(e.Index).Width() > manyValues
			}
		}
	}
	slices.Sort(d.columns)
	d.columns = slices.Compact(d.columns)
	if !wide || len(d.rows)*len(d.columns) > largestSystem {
		return nil
	}
	return d
}

// wholeEquality returns an equality in integers times the power of ten that makes its numbers whole, or else the zero row.
func wholeEquality(form *extended.Form, row sparse.Row) sparse.Row {
	const mostDecimals = 6
	if row.Lower != row.Upper || slices.ContainsFunc(row.Entries, func(e sparse.Entry) bool { return !form.Integer[e.Index] }) {
		return sparse.Row{}
	}
	for decimals := range mostDecimals {
		whole, exact := sparse.Row{Entries: row.Entries.Times(math.Pow10(decimals)), Lower: row.Lower * math.Pow10(decimals)}, true
		round := func(value *float64) {
			exact, *value = exact && math.Abs(*value-math.Round(*value)) <= tolerance.Decimal*math.Abs(*value), math.Round(*value)
		}
		round(&whole.Lower)
		for k := range whole.Entries {
			round(&whole.Entries[k].Value)
		}
		if exact {
			return whole
		}
	}
	return sparse.Row{}
}

type divisibility struct {
	rows    []sparse.Row // with the right side in Lower
	columns []int
}

func (d *divisibility) Propagate(_ context.Context, n *node.Node) (feasible, again bool) {
	if !n.Root && len(d.rows)*len(d.columns) > largestInTree {
		return true, false
	}
	var free [][]float64
	right := make([]float64, len(d.rows))
	for i, row := range d.rows {
		right[i] = row.Lower
	}
	for _, j := range d.columns {
		column := make([]float64, len(d.rows))
		for i, row := range d.rows {
			column[i] = row.Entries.At(j)
		}
		if !n.Box.Fixed(j) {
			free = append(free, column)
		} else if !subtract(right, n.Box.Lower[j], column) {
			return true, false
		}
	}
	return maySolve(free, right), false
}

// maySolve returns false if no whole multiples of the columns add up to the right side. It overwrites both.
func maySolve(columns [][]float64, right []float64) bool {
	for i := range right {
		if len(columns) == 0 {
			return !slices.ContainsFunc(right, func(value float64) bool { return value != 0 })
		}
		// The first column gets the greatest common divisor of row i, and the others a zero.
		for k := 1; k < len(columns); k++ {
			for ; columns[k][i] != 0; columns[0], columns[k] = columns[k], columns[0] {
				if !subtract(columns[0], math.Trunc(columns[0][i]/columns[k][i]), columns[k]) {
					return true
				}
			}
		}
		switch divisor := columns[0][i]; {
		case divisor == 0 && right[i] == 0:
		case divisor == 0 || math.Mod(right[i], divisor) != 0:
			return false
		case !subtract(right, right[i]/divisor, columns[0]):
			return true
		default:
			columns = columns[1:]
		}
	}
	return true
}

// subtract takes times*column from v, and reports whether that was exact.
func subtract(v []float64, times float64, column []float64) bool {
	floats.AddScaled(v, -times, column)
	return max(floats.Norm(v, math.Inf(1)), math.Abs(times)*floats.Norm(column, math.Inf(1))) < largestWhole
}
