package pareto

import (
	"slices"

	"github.com/pareto-minlp/pareto/front"
)

// tidy takes the slack out of the solutions of a model that knows how. That only improves
// points, so the gap holds. It is restated for their new ranges unless that would take it past the tolerance.
func (r *run) tidy(found front.Result) front.Result {
	points, improved := slices.Clone(found.Points), false
	for i, p := range points {
		if x, changed := r.source.Tidy(p.Variables); changed {
			points[i], improved = &front.Point{Objectives: r.source.Minimized(x), Variables: x}, true
		}
	}
	if !improved {
		return found
	}
	rounding := front.RoundingOf(points, len(r.source.Objectives()))
	found.Points = rounding.Nondominated(points)
	scale, gap := rounding.Scale(found.Points), found.Gap
	for k, before := range found.Scale {
		gap = max(gap, found.Gap*before/scale[k])
	}
	if gap <= r.result.Tolerance || found.Gap > r.result.Tolerance {
		found.Scale, found.Gap = scale, gap
	}
	return found
}
