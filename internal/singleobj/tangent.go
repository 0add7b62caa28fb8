package singleobj

import (
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/expr"
	"github.com/pareto-minlp/pareto/internal/reform"
	"github.com/pareto-minlp/pareto/internal/sparse"
)

const (
	// firstTangents is the number of cuts that each term starts with.
	firstTangents = 4
	// coreRadius is how far from zero, or from its nearest bound, those are placed.
	coreRadius = 100
	// steepness is the ratio of slopes beyond which a cut endangers the LP's accuracy.
	steepness = 1e4
	// steepening is how much steeper than necessary a cut beyond that may be.
	steepening = 16
	// barely is the relative violation up to which such a cut makes no progress.
	barely = 1e-6
	// smallestShare is how far a switch must be on for its on-state to be defined.
	smallestShare = 1e-9
)

// line is intercept + slope*x.
type line struct{ intercept, slope float64 }

func (l line) at(x float64) float64 { return l.intercept + l.slope*x }

func (l line) finite() bool { return math.Abs(l.intercept)+math.Abs(l.slope) <= math.MaxFloat64 }

// estimator makes linear underestimators of one term.
type estimator struct {
	*reform.Term
	integer  bool    // whether the argument is
	offValue float64 // f in the off state
	anchor   float64 // a point with a harmless slope
	steepest float64 // the slope up to which tangents are taken as they come
}

// newEstimator also returns the lines that the term starts with.
func newEstimator(term *reform.Term, integer bool) (estimator, []line) {
	e := estimator{Term: term, integer: integer}
	if term.Switch != nil {
		e.offValue = term.Value(term.Switch.Off)
	}
	center := term.Domain.Clamp(0)
	radius := coreRadius + math.Abs(center)
	core := term.Domain.Intersect(expr.Interval{Lower: center - radius, Upper: center + radius})
	var lines []line
	flattest := math.Inf(1)
	for k := range firstTangents + 1 {
		at := core.Lower + (core.Upper-core.Lower)*float64(k)/firstTangents
		if l := e.support(at); l.finite() {
			lines = append(lines, l)
			if math.Abs(l.slope) < flattest {
				e.anchor, flattest = at, math.Abs(l.slope)
			}
		}
	}
	typical := max(flattest, tameSlope(lines))
	e.steepest = steepness * max(1, typical, 1/(core.Upper-core.Lower))
	return e, slices.DeleteFunc(slices.Compact(lines), func(l line) bool {
		size := math.Abs(l.slope)
		return size > e.steepest || size > 0 && size < typical/steepness/steepness
	})
}

// tameSlope returns the steepest slope of the lines if they grow like a power,
// and 0 if they grow like an exponential.
func tameSlope(lines []line) float64 {
	const growth = 100
	var slopes []float64
	for _, l := range lines {
		slopes = append(slopes, math.Abs(l.slope))
	}
	slices.Sort(slopes)
	// Two on each side of a minimum may be equal, so the comparison skips one.
	if last := len(slopes) - 1; last >= 2 && slopes[last] <= growth*slopes[last-2] {
		return slopes[last]
	}
	return 0
}

// support returns the tangent at a point of the domain. For an integer argument
// it is the secant through the whole numbers on either side, which is tighter.
func (e *estimator) support(at float64) line {
	if e.integer && math.Floor(e.Domain.Upper)-math.Ceil(e.Domain.Lower) >= 1 {
		left := max(min(math.Floor(at), math.Floor(e.Domain.Upper)-1), math.Ceil(e.Domain.Lower))
		value := e.Value(left)
		slope := e.Value(left+1) - value
		return line{value - slope*left, slope}
	}
	slope := e.Slope(at)
	return line{e.Value(at) - slope*at, slope}
}

// termPoint is a point of the relaxation as one term sees it.
type termPoint struct{ arg, aux, share float64 }

// violation returns by how much p breaks the cut that row makes of l.
func (e *estimator) violation(l line, p termPoint) float64 {
	if e.Switch == nil {
		return l.at(p.arg) - p.aux
	}
	off := e.Switch.Off
	return e.offValue + l.slope*(p.arg-off) + p.share*(l.at(off)-e.offValue) - p.aux
}

// row returns the cut aux >= l(arg). With a switch that is on to the share z, it
// is the perspective cut (Frangioni and Gentile 2006)
//
//	aux >= f(off) + slope*(arg - off) + z*(l(off) - f(off)),
//
// which is l when on and exact when off.
func (e *estimator) row(l line) sparse.Row {
	entries := append(make([]sparse.Entry, 0, 3), sparse.Entry{Index: e.Aux, Value: 1}, sparse.Entry{Index: e.Arg, Value: -l.slope})
	lower := l.intercept
	if s := e.Switch; s != nil {
		jump := l.at(s.Off) - e.offValue
		if s.Inverted {
			jump = -jump
		} else {
			lower = e.offValue - l.slope*s.Off
		}
		entries = append(entries, sparse.Entry{Index: s.Indicator, Value: -jump})
	}
	return sparse.Row{Entries: sparse.Merge(entries), Lower: lower, Upper: math.Inf(1)}
}

// best returns the line whose cut p violates most, unless that is too steep.
func (e *estimator) best(p termPoint) line {
	at := p.arg
	if s := e.Switch; s != nil {
		at = e.anchor
		if p.share > smallestShare {
			at = s.Off + (p.arg-s.Off)/p.share
		}
	}
	at = e.Domain.Clamp(at)
	if l := e.support(at); l.finite() && math.Abs(l.slope) <= e.steepest {
		return l
	}
	return e.moderate(at, p)
}

// moderate bisects between the anchor and a steep point for a line that
// separates p without being much steeper than one that fails to.
func (e *estimator) moderate(steep float64, p termPoint) line {
	const bisections = 60
	mild := e.anchor
	weak, strong := e.support(mild), e.support(steep)
	for range bisections {
		if strong.finite() && math.Abs(strong.slope) <= max(e.steepest, steepening*math.Abs(weak.slope)) {
			return strong
		}
		middle := mild/2 + steep/2
		if l := e.support(middle); l.finite() && e.violation(l, p) <= barely*math.Abs(p.aux) {
			mild, weak = middle, l
		} else {
			steep, strong = middle, l
		}
	}
	return e.support(e.anchor)
}
