// Package refine replaces the points of a front by ones that dominate them: with
// the same integers ([Local]), or anywhere in the model ([Global]). A gap that
// is proven for the old points therefore holds for the new ones.
package refine

import (
	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/engine/core"
)

// allowanceShare is the share of the tolerance to which a point is optimized.
const allowanceShare = 0.1

// Settings say how exactly to refine. The zero value asks for the defaults.
type Settings struct {
	// Scale holds the unit of each objective. Unless there is one for each, they are the ranges on the points.
	Scale []float64
	// Tolerance is the gap of the front, in those units. Zero means the default for the model.
	Tolerance float64
	// EffortLimit, if positive, is that of each singleobj.Problem.
	EffortLimit int
}

// fill returns the settings with their defaults, for one point or more.
func (s Settings) fill(c *core.Core, points ...*front.Point) Settings {
	if len(s.Scale) != len(c.Rounding) {
		s.Scale = c.Rounding.Scale(points)
	}
	s.Tolerance = core.Tolerance(c.Form, s.Tolerance, false)
	return s
}
