package archive

import (
	"cmp"
	"slices"

	"github.com/pareto-minlp/pareto/front"
)

// notableOvershoot is the share of a point's distance from the other end by which a point must exceed it to overshoot.
const notableOvershoot = 0.25

// WithoutOvershoots drops the ends that lie far beyond another point in one
// objective and gain less than the margins on it. Such an end is most likely dominated
// by a point that a search to those margins has no reason to find, and would
// inflate the scale. The front is known to reach up to reach in each objective.
func WithoutOvershoots(points []*front.Point, margins, reach []float64) []*front.Point {
	kept := slices.Clone(points)
	for k := range margins {
		slices.SortStableFunc(kept, func(a, b *front.Point) int { return cmp.Compare(b.Objectives[k], a.Objectives[k]) })
		best := kept[len(kept)-1].Objectives[k]
		// The losses must not add up, or a search would have to find such an end again.
		var dropped []*front.Point
		overshoots := func(end []float64) bool {
			return end[k] > reach[k]+margins[k] && slices.ContainsFunc(kept, func(p *front.Point) bool {
				y := p.Objectives
				return y[k] > best && end[k]-y[k] > notableOvershoot*(y[k]-best) && within(y, end, margins) &&
					!slices.ContainsFunc(dropped, func(d *front.Point) bool { return !within(y, d.Objectives, margins) })
			})
		}
		for overshoots(kept[0].Objectives) {
			dropped, kept = append(dropped, kept[0]), kept[1:]
		}
	}
	return kept
}

// within reports whether a <= b + margins.
func within(a, b, margins []float64) bool {
	for k, margin := range margins {
		if a[k] > b[k]+margin {
			return false
		}
	}
	return true
}
