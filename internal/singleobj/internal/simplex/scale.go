package simplex

import (
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/sparse"
)

const scalingPasses = 6

// columnScales returns powers of two that, together with a factor for each
// row, bring the entries near 1: rows and columns are divided in turn by the
// geometric mean of their extreme entries. That leaves one common factor free.
// It is chosen so that a typical variable keeps its size, unless its range would
// then be below 1 and so too small for the tolerances.
func columnScales(lower, upper []float64, rows []sparse.Row) []float64 {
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
	var ranges []float64
	for j := range scale {
		if span := upper[j] - lower[j]; span > 0 && span < math.MaxFloat64 {
			ranges = append(ranges, span/scale[j])
		}
	}
	common := min(1/median(slices.Clone(scale)), median(ranges))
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

// reciprocalScale returns the power of two nearest to 1/size, or 1 for size 0.
// Scaling by a power of two rounds nothing.
func reciprocalScale(size float64) float64 {
	if size == 0 {
		return 1
	}
	_, exponent := math.Frexp(size * math.Sqrt2)
	return math.Ldexp(1, 1-exponent)
}
