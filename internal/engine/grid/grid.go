// Package grid has the uniform grids of weights and of caps that the comparison methods solve on.
package grid

import (
	"fmt"
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
)

// largest is the number of subproblems that a step may ask for.
const largest = 1_000_000

// Divisions returns the least number of equal parts of 1 that are at most step wide.
func Divisions(step float64) float64 { return math.Ceil((1 - tolerance.Tie) / step) }

// WeightsSize returns the length of Weights.
func WeightsSize(objectives int, step float64) float64 {
	size := 1.0
	for k := 1; k < objectives; k++ {
		size *= (Divisions(step) + float64(k)) / float64(k)
	}
	return size
}

// CapsSize returns the number of ways to cap all objectives but the first.
func CapsSize(objectives int, step float64) float64 {
	return math.Pow(Divisions(step)+1, float64(objectives-1))
}

// CheckStep refuses what is no step.
func CheckStep(step float64) error {
	if !(step >= 0 && step <= 1) {
		return fmt.Errorf("the step is %g; it must be between 0 and 1", step)
	}
	return nil
}

// Check refuses a step that gives too large a grid, by the given one of the two sizes. Zero stands for no grid.
func Check(objectives int, step float64, size func(objectives int, step float64) float64) error {
	if step > 0 && size(objectives, step) > largest {
		return fmt.Errorf("the step %g gives a grid of %.3g subproblems; the limit is %d", step, size(objectives, step), largest)
	}
	return CheckStep(step)
}

// Weights returns the uniform grid of nonnegative weights that add up to 1.
func Weights(objectives int, step float64) (grid [][]float64) {
	parts, weights := int(Divisions(step)), make([]float64, objectives)
	var share func(k, left int)
	share = func(k, left int) {
		if k == objectives-1 {
			weights[k] = float64(left) / float64(parts)
			grid = append(grid, slices.Clone(weights))
			return
		}
		for taken := range left + 1 {
			weights[k] = float64(taken) / float64(parts)
			share(k+1, left-taken)
		}
	}
	share(0, parts)
	return grid
}
