package nonconvex

import (
	"math"

	"github.com/pareto-minlp/pareto/internal/engine/sparse"
	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
	"github.com/pareto-minlp/pareto/internal/expr"
)

const (
	// mostSlopes limits the search for the slope of the envelope, which ends
	// once a better one could add less than shortfall to the violation.
	mostSlopes, shortfall = 25, 0.03
	// steepest limits that slope relative to the mean one, for the sake of the LP's accuracy.
	steepest = 1e5
)

// Cut is a row with a lower limit that holds for a part within its present box.
// The zero value is no cut.
type Cut struct {
	sparse.Row
	// Violation is in units of Aux. If the row is without Aux, it is in units of Arg.
	Violation float64
	// Depth is the violation as a share of that variable's range.
	Depth float64
}

// Separate returns a facet or a tangent of the part's convex hull that x violates, if there is one.
func (h *Hull) Separate(x Solution) Cut {
	if h.Shape != nil {
		if cut := h.separateRange(x); cut.Violation > 0 {
			return cut
		}
	}
	for _, sign := range [2]float64{1, -1} {
		var cut Cut
		switch {
		case !h.wanted(sign):
		case h.Shape == nil:
			cut = h.separateProduct(x, sign)
		default:
			cut = h.separateEnvelope(x, sign)
		}
		if cut.Violation > 0 {
			return cut
		}
	}
	return Cut{}
}

// cut makes the tightest valid row of the entries, if x violates that.
func (h *Hull) cut(entries sparse.Vector, x Solution) Cut {
	width := h.Spread()
	if entries.At(h.Aux) == 0 {
		width = h.box.arg.Width()
	}
	for k, e := range entries {
		reach := 1.0
		switch e.Index {
		case h.Aux:
			continue
		case h.Arg:
			reach = h.box.arg.Width()
		case h.Times:
			reach = h.box.times.Width()
		}
		if !expr.Finite(e.Value) || expr.Finite(width) && reach > 0 && math.Abs(e.Value)*reach < tolerance.EnvelopeEntry*width {
			entries[k].Value = 0
		}
	}
	c := Cut{Row: sparse.Row{Entries: sparse.Merge(entries), Upper: math.Inf(1)}}
	c.Lower = h.Floor(c.Entries)
	c.Violation = c.Lower
	size := 0.0
	for _, e := range c.Entries {
		c.Violation -= e.Value * x.Value(e.Index)
		size += math.Abs(e.Value * x.Value(e.Index))
	}
	if !(c.Violation > tolerance.CutViolation*size) || !expr.Finite(c.Violation) || len(c.Entries) == 0 {
		return Cut{}
	}
	if c.Depth = c.Violation / width; !expr.Finite(width) {
		c.Depth = c.Violation / (size + c.Violation)
	}
	return c
}

// disjunctiveCut returns aux*x[Aux] + arg*x[Arg] >= the mean over the states of what that is
// at least in each. For a switch that is the generalized perspective cut.
func (h *Hull) disjunctiveCut(aux, arg float64, x Solution) Cut {
	var base *stateGraph // the state without an entry
	for i := range h.states {
		if s := &h.states[i]; s.live() && (base == nil || s.Inverted || !base.Inverted && s.share(x) > base.share(x)) {
			base = s
		}
	}
	entries, floor := sparse.Vector{{Index: h.Aux, Value: aux}, {Index: h.Arg, Value: arg}}, base.floor(aux, arg)
	for i := range h.states {
		if s := &h.states[i]; s != base && s.live() {
			entries = append(entries, sparse.Entry{Index: s.Indicator, Value: floor - s.floor(aux, arg)})
		}
	}
	return h.cut(entries, x)
}

// mean returns the points that pick chooses in the states, averaged by their shares in x.
func (h *Hull) mean(x Solution, sign float64, pick func(s *stateGraph) knot) (mean knot) {
	for i := range h.states {
		if s := &h.states[i]; s.live() && s.share(x) >= tolerance.StateShare {
			k, share := pick(s), s.share(x)
			mean.x, mean.value = mean.x+share*k.x, mean.value+share*sign*s.Factor*k.value
		}
	}
	return mean
}

// separateRange returns a cut if the argument is outside what the shares of the states allow.
func (h *Hull) separateRange(x Solution) Cut {
	margin := tolerance.StateShare * h.box.arg.Width()
	switch at := x.Value(h.Arg); {
	case len(h.states) == 1:
	case at < h.mean(x, 1, (*stateGraph).left).x-margin:
		return h.disjunctiveCut(0, 1, x)
	case at > h.mean(x, 1, (*stateGraph).right).x+margin:
		return h.disjunctiveCut(0, -1, x)
	}
	return Cut{}
}

// separateEnvelope finds the slope of the convex envelope of sign*x[Aux] at x. It
// keeps a point of the envelope on each side, and replaces one by the point that lies
// lowest under their chord. That ends in a secant over a concave stretch and in a
// tangent on a convex one, and the line is valid at every step.
func (h *Hull) separateEnvelope(x Solution, sign float64) Cut {
	aux := sign * x.Value(h.Aux)
	on, truth := h.blend(x)
	if sign*truth <= aux {
		return Cut{}
	}
	a, b := h.mean(x, sign, (*stateGraph).left), h.mean(x, sign, (*stateGraph).right)
	at := min(max(x.Value(h.Arg), a.x), b.x)
	chord := func() float64 {
		if b.x-a.x <= tolerance.FunctionValue*math.Abs(a.x) {
			return 0
		}
		return (b.value - a.value) / (b.x - a.x)
	}
	limit := steepest * h.Spread() / max(b.x-a.x, tolerance.StateShare*h.box.arg.Width())
	slope, best, bestSlope := chord(), aux, math.NaN()
	if tangent := sign * h.movingFactor(x) * h.Shape.Slope(on); expr.Finite(truth) && expr.Finite(tangent) && !(math.Abs(tangent) > limit) {
		slope = tangent
	}
	for step := 0; step < mostSlopes && expr.Finite(slope) && !(math.Abs(slope) > limit); step++ {
		height := slope * at
		lowest := h.mean(x, sign, func(s *stateGraph) knot {
			bound, k := s.lowest(sign, slope)
			height += s.share(x) * bound
			return k
		})
		if height > best {
			best, bestSlope = height, slope
		}
		if lowest.x < at || lowest.x == at && at < b.x {
			a = lowest
		} else {
			b = lowest
		}
		previous := slope
		slope = chord()
		if ceiling := a.value + slope*(at-a.x); ceiling-best <= shortfall*(ceiling-aux) || slope == previous {
			break
		}
	}
	if math.IsNaN(bestSlope) {
		return Cut{}
	}
	return h.disjunctiveCut(sign, -bestSlope, x)
}

// lowest is least for the state's own multiple of the function.
func (s *stateGraph) lowest(sign, slope float64) (bound float64, at knot) {
	switch {
	case s.Factor != 0:
		return s.least(sign*s.Factor, slope)
	case slope > 0:
		return s.floor(0, -slope), s.right()
	}
	return s.floor(0, -slope), s.left()
}

// movingFactor returns the factor of a state that holds in x and leaves the argument room.
func (h *Hull) movingFactor(x Solution) float64 {
	for i := range h.states {
		if s := &h.states[i]; s.live() && s.share(x) >= tolerance.StateShare && s.left().x < s.right().x {
			return s.Factor
		}
	}
	return 0
}
