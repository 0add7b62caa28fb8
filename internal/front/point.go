package front

import (
	"math"
	"slices"
)

// Point is a feasible solution and its objective values. It is read-only.
type Point struct {
	Objectives []float64
	Variables  []float64
	// Polished reports that the continuous variables are efficient for the integer ones.
	Polished bool
}

// relativeRounding is the relative difference up to which values are equal.
const relativeRounding = 1e-9

// Rounding holds for each objective the absolute difference that counts as
// none, in addition to the relative one.
type Rounding []float64

// Slack returns the largest difference from value that objective k ignores.
func (r Rounding) Slack(k int, value float64) float64 {
	if math.IsInf(value, 0) {
		return 0
	}
	return relativeRounding*math.Abs(value) + r[k]
}

// Covers reports whether a dominates or equals b, up to rounding.
func (r Rounding) Covers(a, b []float64) bool {
	for k := range a {
		if a[k] > b[k] && a[k] > b[k]+r.Slack(k, b[k]) {
			return false
		}
	}
	return true
}

// Nondominated returns, in lexicographic order, the points that no other covers,
// and one of each set of equals.
func (r Rounding) Nondominated(points []*Point) []*Point {
	sorted := slices.SortedStableFunc(slices.Values(points), func(a, b *Point) int {
		return slices.Compare(a.Objectives, b.Objectives)
	})
	var kept []*Point
	for _, p := range sorted {
		rivals := kept
		if len(r) == 2 && len(kept) > 0 {
			rivals = kept[len(kept)-1:] // the best in the second objective
		}
		if slices.ContainsFunc(rivals, func(q *Point) bool { return r.Covers(q.Objectives, p.Objectives) }) {
			continue
		}
		// Only points that tie with p in the first objective can be covered by it.
		ties := len(kept)
		for ties > 0 && r.Covers(p.Objectives[:1], kept[ties-1].Objectives[:1]) {
			ties--
		}
		left := slices.DeleteFunc(kept[ties:], func(q *Point) bool { return r.Covers(p.Objectives, q.Objectives) })
		kept = append(kept[:ties+len(left)], p)
	}
	return kept
}

// Ranges returns the width of the points in each objective, with zero for a
// width that is only rounding. There must be at least one point.
func (r Rounding) Ranges(points []*Point) []float64 {
	ranges := make([]float64, len(r))
	for k := range ranges {
		low, high := math.Inf(1), math.Inf(-1)
		for _, p := range points {
			low, high = min(low, p.Objectives[k]), max(high, p.Objectives[k])
		}
		if high-low > r.Slack(k, low) {
			ranges[k] = high - low
		}
	}
	return ranges
}

// ScaleOfValue is the scale of an objective that has no range on the front.
func ScaleOfValue(value float64) float64 {
	const smallest = 0.01
	return max(math.Abs(value), smallest)
}
