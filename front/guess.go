package front

import "math"

// Guess is what a method knows of a front when it starts, and how closely it is to find the rest.
type Guess struct {
	// Points are nondominated among themselves. There is at least one.
	Points []*Point
	// Ideal holds a finite lower bound for each objective.
	Ideal []float64
	// Scale is the Rounding.Scale of Points. No point is to be missed by more than Tolerance*Scale.
	Scale     []float64
	Tolerance float64
}

// Ceiling returns the values beyond which a new point shows the front to be so
// much wider than the scale that the tolerance is needlessly fine.
func (g Guess) Ceiling() []float64 {
	ceiling := make([]float64, len(g.Scale))
	for k, scale := range g.Scale {
		_, worst := Extent(g.Points, k)
		if ceiling[k] = worst + scale; g.Tolerance == 0 {
			ceiling[k] = math.Inf(1)
		}
	}
	return ceiling
}

// Normalize returns weights for the objectives as they are, given weights for the objectives in units of the scale.
func (g Guess) Normalize(weights []float64) []float64 {
	normalized := make([]float64, len(weights))
	for k, w := range weights {
		normalized[k] = w / g.Scale[k]
	}
	return normalized
}
