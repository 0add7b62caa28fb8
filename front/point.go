package front

import (
	"cmp"
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
)

// Point is a feasible solution as the methods see it. It is read-only.
// The Front method of its reform.Form translates it into the model's terms.
type Point struct {
	// Objectives are all minimized, so those that the model maximizes are negated.
	Objectives []float64
	// Variables are those of the form.
	Variables []float64
	// Polished reports that the continuous variables are efficient for the integer ones.
	Polished bool
	// Straight reports that the front of its integers hardly bends from here to the points on either side.
	Straight bool
}

// Support is the bound Weights.y >= Bound on the objectives y of all feasible points. No weight is negative.
type Support struct {
	Weights []float64
	Bound   float64
}

// Rounding says for each objective which differences are none.
type Rounding []Resolution

// Resolution describes the size of one objective. The zero value judges each value by itself.
type Resolution struct {
	// Noise is the difference that is none even at zero, and Step, if positive, the least true one.
	Noise, Step float64
	// Offset is the constant part of the objective, and Variation about how far the rest ranges.
	Offset, Variation float64
	// Unit, if positive, is the size of its coefficients.
	Unit float64
}

// RoundingOf returns the rounding for points whose model is not at hand. A constant part does not hide their range.
func RoundingOf(points []*Point, objectives int) Rounding {
	r := make(Rounding, objectives)
	for k := 0; k < objectives && len(points) > 0; k++ {
		low, high := Extent(points, k)
		r[k] = Resolution{Offset: low, Variation: high - low}
	}
	return r
}

// Slack returns the largest difference from value that objective k ignores.
func (r Rounding) Slack(k int, value float64) float64 {
	if math.IsInf(value, 0) {
		return 0
	}
	o := &r[k]
	// A tie is relative to the value, unless that would hide a notable share of what varies.
	size, varying := math.Abs(value), max(math.Abs(value-o.Offset), o.Variation)
	tie := min(tolerance.Tie*size, max(tolerance.Feasibility*varying, tolerance.Cancellation*size))
	if o.Step > 0 {
		tie = min(tie, o.Step/4)
	}
	return max(tie, tolerance.Roundoff*math.Abs(value)) + o.Noise
}

// ScaleAt is the scale of objective k if it has no range on the front: the size
// of its value, with a floor near zero that shrinks with the objective's own size.
func (r Rounding) ScaleAt(k int, value float64) float64 {
	const floor = 0.01
	return max(math.Abs(value), floor*min(cmp.Or(r[k].Unit, 1), 1))
}

// Size is ScaleAt without what a constant part adds to it.
func (r Rounding) Size(k int, value float64) float64 {
	return min(r.ScaleAt(k, value), r.ScaleAt(k, value-r[k].Offset))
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

// Dominates reports whether a covers b and is better by more than rounding somewhere.
func (r Rounding) Dominates(a, b []float64) bool { return r.Covers(a, b) && !r.Covers(b, a) }

// Nondominated returns, in lexicographic order, the points that no other covers,
// and one of each set of equals.
func (r Rounding) Nondominated(points []*Point) []*Point {
	sorted := slices.SortedStableFunc(slices.Values(points), func(a, b *Point) int {
		return slices.Compare(a.Objectives, b.Objectives)
	})
	if len(sorted) == 0 {
		return nil
	}
	index := newIndexed(sorted)
	coveredBy := func(kept []bool, p *Point) bool {
		return index.anyCovering(p, r, func(i int) bool { return kept[i] })
	}
	// A point is only ever dropped for one that is kept in the same pass, so
	// that a chain of near ties cannot add up to more than rounding.
	forward, backward := make([]bool, len(sorted)), make([]bool, len(sorted))
	for i, p := range sorted {
		forward[i] = !coveredBy(forward, p)
	}
	var kept []*Point
	for i, p := range slices.Backward(sorted) {
		if backward[i] = forward[i] && !coveredBy(backward, p); backward[i] {
			kept = append(kept, p)
		}
	}
	slices.Reverse(kept)
	return kept
}

// Scale returns what gaps are relative to: the range of the points in each
// objective, or ScaleAt where that is only rounding. There must be a point.
func (r Rounding) Scale(points []*Point) []float64 {
	scale := make([]float64, len(r))
	for k := range scale {
		low, high := Extent(points, k)
		if scale[k] = high - low; scale[k] <= r.Slack(k, low) {
			scale[k] = r.ScaleAt(k, low)
		}
	}
	return scale
}

// Extent returns the least and the greatest value of objective k.
func Extent(points []*Point, k int) (low, high float64) {
	low, high = math.Inf(1), math.Inf(-1)
	for _, p := range points {
		low, high = min(low, p.Objectives[k]), max(high, p.Objectives[k])
	}
	return low, high
}

// Below reports whether y <= u in every coordinate.
func Below(y, u []float64) bool {
	for k := range y {
		if y[k] > u[k] {
			return false
		}
	}
	return true
}
