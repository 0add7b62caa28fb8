package singleobj

import (
	"cmp"
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/engine/domain"
	"github.com/pareto-minlp/pareto/internal/expr"
)

const (
	// narrowest is the width, relative to its values, below which a range is not split.
	narrowest = 1e-11
	// leastSide is the share of a range that each side of a split gets at least.
	leastSide = 0.3
	// spatialPreference weighs the score of a range against those of integers. A narrower
	// range also tightens all its envelopes, which the bound shows only farther down.
	spatialPreference = 20
)

func boundsOf(box *domain.Domain, j int) expr.Interval {
	return expr.Interval{Lower: box.Lower[j], Upper: box.Upper[j]}
}

// breadth returns the share of its first range that variable j has left, or 0 if it cannot be split.
func (r *Relaxation) breadth(j int) float64 {
	now, first := boundsOf(r.box, j), r.form.Upper[j]-r.form.Lower[j]
	if !(now.Width() > narrowest*max(math.Abs(now.Lower), min(first, 1)/1000)) || !now.Bounded() {
		return 0
	}
	return now.Width() / first
}

// suspect is an argument of parts that the solution violates.
type suspect struct {
	gain  float64 // what their errors are worth at the present duals
	error float64 // their errors, relative to their first ranges
	at    float64
}

// Spatial returns a split of the argument whose parts are most to blame for the
// solution's not being feasible, or false if none is. The gain is what the duals
// say that all errors together take off the bound. If that is within the precision
// the duals tell nothing, the gain is zero, and the largest error decides.
func (r *Relaxation) Spatial(precision float64, near ...*front.Point) (split Split, gain float64, ok bool) {
	if len(r.cuts.parts) == 0 || r.steered {
		return split, 0, false
	}
	r.cuts.priceParts(r.lp, r.box)
	clear(r.suspects)
	var suspected []int
	for k := range r.cuts.parts {
		part := &r.cuts.parts[k]
		if !part.Confine(r.box) {
			continue
		}
		harm, at := part.Error(r.lp)
		j := part.Arg
		if part.Shape == nil && r.breadth(part.Times) > r.breadth(j) {
			j, at = part.Times, r.lp.Value(part.Times)
		}
		if !(harm > 0) || r.breadth(j) == 0 {
			continue
		}
		s, worth := &r.suspects[j], min(harm*part.price, math.MaxFloat64/2)
		s.at, s.gain, gain = at, s.gain+worth, gain+worth
		s.error += harm / min(r.form.Upper[part.Aux]-r.form.Lower[part.Aux], math.MaxFloat64)
		suspected = append(suspected, j)
	}
	if suspected == nil {
		return split, 0, false
	}
	score := func(j int) float64 { return r.branches.spatialScore(j, r.suspects[j].gain) }
	if gain <= precision {
		gain, score = 0, func(j int) float64 { return r.suspects[j].error }
	}
	best := slices.MaxFunc(suspected, func(i, j int) int { return cmp.Compare(score(i), score(j)) })
	split = r.splitRange(best, r.suspects[best].at, near)
	for side := range split {
		split[side].spatial, split[side].distance = true, min(r.suspects[best].gain, gain)
	}
	return split, gain, true
}

// splitRange splits the range of j where the relaxation's solution lies, or better
// where a good point does, since the envelopes become exact there. Both sides keep some width.
func (r *Relaxation) splitRange(j int, at float64, near []*front.Point) Split {
	if r.integer[j] {
		return r.splitAt(j, at)
	}
	on := boundsOf(r.box, j)
	margin := leastSide * on.Width()
	inner, point := expr.Interval{Lower: on.Lower + margin, Upper: on.Upper - margin}, at
	if math.IsNaN(at) {
		point = on.Interior()
	}
	for _, p := range near {
		if p != nil && r.holds(p) && inner.Holds(expr.Point(p.Variables[j])) {
			point = p.Variables[j]
		}
	}
	point = inner.Clamp(point)
	down := Branch{Change: domain.Change{Variable: j, Lower: on.Lower, Upper: point}}
	up := Branch{Change: domain.Change{Variable: j, Lower: point, Upper: on.Upper}, up: 1}
	if at > point {
		return Split{up, down}
	}
	return Split{down, up}
}

// Outranks reports whether a spatial split promises more than that of any fractional variable.
func (r *Relaxation) Outranks(spatial Split) bool {
	j, best := spatial[0].Variable, 0.0
	r.eachFractional(func(j int, _, fraction float64) { best = max(best, r.branches.score(j, fraction)) })
	return !r.integer[j] && r.branches.overall[0].count > 0 && spatialPreference*r.branches.spatialScore(j, spatial[0].distance) > best
}

// holds reports whether the node's ranges of the integers and arguments hold a point.
func (r *Relaxation) holds(p *front.Point) bool {
	for j, value := range p.Variables {
		if r.branchable[j] && !boundsOf(r.box, j).Holds(expr.Point(value)) {
			return false
		}
	}
	return true
}
