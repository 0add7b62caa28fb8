package simplex

import (
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/engine/sparse"
	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
)

const scalingPasses = 6

// columnScales returns powers of two that, together with a factor for each
// row, bring the entries near 1: rows and columns are divided in turn by the
// geometric mean of their extreme entries. That leaves one common factor free.
// It is chosen so that a typical variable keeps its size, unless its bounds would
// then be below 1 and so too small for the tolerances, or a detail would be.
// Tiny bounds never take it so low that the tolerances drown in the rounding errors of the other variables.
func columnScales(lower, upper []float64, rows []sparse.Row, details sparse.Vector) []float64 {
	n := len(lower)
	columns := sparse.Columns(rows, n)
	rowScale, scale := make([]float64, len(rows)), slices.Repeat([]float64{1}, n)
	for range scalingPasses {
		for i, row := range rows {
			rowScale[i] = balancing(row.Entries, scale)
		}
		for j, column := range columns {
			scale[j] = balancing(column, rowScale)
		}
	}
	var sizes []float64
	floor := 0.0
	for j := range scale {
		if size := max(-lower[j], upper[j]); lower[j] < upper[j] && size > tolerance.ZeroBound && size < math.MaxFloat64 {
			if sizes = append(sizes, size/scale[j]); size < tolerance.WideRange {
				floor = max(floor, size/scale[j]/tolerance.LargestScaled)
			}
		}
	}
	common := min(1/median(slices.Clone(scale)), max(median(sizes), floor))
	for _, e := range details {
		common = min(common, e.Value/scale[e.Index]/tolerance.ScaledDetail)
	}
	for j := range scale {
		if len(columns[j]) > 0 {
			scale[j] = reciprocalScale(1 / (common * scale[j]))
		}
	}
	return scale
}

// median sorts the values and returns the lower median, or +Inf if there are none.
func median(values []float64) float64 {
	if len(values) == 0 {
		return math.Inf(1)
	}
	slices.Sort(values)
	return values[(len(values)-1)/2]
}

func balancing(v sparse.Vector, scale []float64) float64 {
	smallest, largest := math.Inf(1), 0.0
	for _, e := range v {
		if size := math.Abs(e.Value) * scale[e.Index]; size > 0 {
			smallest, largest = min(smallest, size), max(largest, size)
		}
	}
	if largest == 0 {
		return 1
	}
	return 1 / (math.Sqrt(smallest) * math.Sqrt(largest))
}

// costScale returns a power of two that centres the costs on 1, so that small
// ones stay above the dual tolerance while the errors of large ones stay below it.
func costScale(costs sparse.Vector, columnScale []float64) float64 {
	const largestCost = 0x1p20
	largest := 0.0
	for _, e := range costs {
		largest = max(largest, math.Abs(e.Value*columnScale[e.Index]))
	}
	return reciprocalScale(max(1/balancing(costs, columnScale), largest/largestCost))
}

// reciprocalScale returns the power of two nearest to 1/size, or 1 for size 0.
// Scaling by a power of two rounds nothing.
func reciprocalScale(size float64) float64 {
	if size == 0 {
		return 1
	}
	_, exponent := math.Frexp(size * math.Sqrt2)
	return math.Ldexp(1, 1-exponent)
}
