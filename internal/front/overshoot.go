package front

import (
	"cmp"
	"slices"
)

// notableOvershoot is the share of the other points' range by which an end must exceed them to overshoot.
const notableOvershoot = 0.25

// WithoutOvershoots drops the ends that lie far out in one objective and gain
// less than the margins on their neighbour. Such an end is most likely dominated
// by a point that a search to those margins has no reason to find, and would
// inflate the scale. The front is known to reach up to reach in each objective.
func WithoutOvershoots(points []*Point, margins, reach []float64) []*Point {
	kept := slices.Clone(points)
	for k := range margins {
		slices.SortStableFunc(kept, func(a, b *Point) int { return cmp.Compare(b.Objectives[k], a.Objectives[k]) })
		for len(kept) > 2 {
			end, next, best := kept[0].Objectives, kept[1].Objectives, kept[len(kept)-1].Objectives
			if end[k] <= reach[k]+margins[k] || end[k]-next[k] <= notableOvershoot*(next[k]-best[k]) || !within(next, end, margins) {
				break
			}
			kept = kept[1:]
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
