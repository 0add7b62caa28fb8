package simplex

import (
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/sparse"
)

const scalingPasses = 6

// columnScales returns powers of two that, together with a factor for each
// row, bring the entries near 1: rows and columns are divided in turn by the
// geometric mean of their extreme entries. The median scale is 1, so typical
// variables keep the size that the tolerances expect.
func columnScales(rows []sparse.Row, n int) []float64 {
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
	sorted := slices.Sorted(slices.Values(scale))
	for j := range scale {
		if len(columns[j]) > 0 {
			scale[j] = reciprocalScale(sorted[n/2] / scale[j])
		}
	}
	return scale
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
