package relaxation

import (
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/engine/nonconvex"
	"github.com/pareto-minlp/pareto/internal/engine/sparse"
	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
	"github.com/pareto-minlp/pareto/internal/expr"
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
	// farthestTangent is where tangents end, on an unbounded argument or ratio.
	farthestTangent = 1e12
)

// line is intercept + slope*x.
type line struct{ intercept, slope float64 }

func (l line) at(x float64) float64 { return l.intercept + l.slope*x }

func (l line) finite() bool { return math.Abs(l.intercept)+math.Abs(l.slope) <= math.MaxFloat64 }

// tangents is the estimator of an extended.Term.
type tangents struct {
	*extended.Term
	integer  bool    // whether the argument is
	offValue float64 // f in the off state
	ratio    float64 // a typical size of Arg/Over, or +Inf without Over
	anchor   float64 // a point with a harmless slope
	steepest float64 // the steepness up to which tangents are taken as they come

	point     termPoint // at which line and violation were computed
	line      line
	violation float64
}

// newTangents also returns the lines that the term starts with.
func newTangents(form *extended.Form, term *extended.Term) (*tangents, []line) {
	e := &tangents{Term: term, ratio: math.Inf(1), point: termPoint{arg: math.NaN()}}
	if term.Switch != nil {
		e.offValue = term.Value(term.Switch.Off)
	}
	center := term.Domain.Clamp(0)
	radius := coreRadius + math.Abs(center)
	if term.Over == extended.None {
		e.integer = form.Integer[term.Arg]
	} else if e.ratio = 1; math.IsInf(term.Domain.Width(), 1) {
		e.ratio = typicalSize(form, term.Arg) / typicalSize(form, term.Over)
		radius = e.ratio * firstTangents / 2
	}
	core := term.Domain.Intersect(expr.Interval{Lower: center - radius, Upper: center + radius})
	for e.exponentialOn(core) {
		radius /= 2
		core = core.Intersect(expr.Interval{Lower: center - radius, Upper: center + radius})
	}
	var lines []line
	var steeps []float64
	flattest := math.Inf(1)
	for k := range firstTangents + 1 {
		at := core.Lower + core.Width()*float64(k)/firstTangents
		if l := e.support(at); l.finite() {
			lines, steeps = append(lines, l), append(steeps, e.steep(l))
			if e.steep(l) < flattest {
				e.anchor, flattest = at, e.steep(l)
			}
		}
	}
	typical := max(flattest, tameSlope(steeps))
	e.steepest = steepness * max(1, typical, 1/core.Width())
	return e, slices.DeleteFunc(slices.Compact(lines), func(l line) bool {
		size := e.steep(l)
		return size > e.steepest || size > 0 && size < typical/steepness/steepness
	})
}

// exponentialOn reports whether the slope changes by so many decades across the
// middle half of an interval that tangents all over it would ruin the LP's scaling.
func (e *tangents) exponentialOn(on expr.Interval) bool {
	left, right := math.Abs(e.Slope(on.Lower+on.Width()/4)), math.Abs(e.Slope(on.Upper-on.Width()/4))
	return on.Width() > 1 && max(left, right) > steepness*min(left, right) && min(left, right) > 0
}

// typicalSize returns the size of a variable's bounds, unless they are too loose to tell.
func typicalSize(form *extended.Form, j int) float64 {
	const loose = 1e6
	bounds := expr.Interval{Lower: form.Lower[j], Upper: form.Upper[j]}
	if size := max(-bounds.Lower, bounds.Upper); size > 0 && size < loose*max(1, math.Abs(bounds.Clamp(0))) {
		return size
	}
	return max(1, math.Abs(bounds.Clamp(0)))
}

// steep returns the slope of a line's cut. In a perspective the intercept is a slope too.
func (e *tangents) steep(l line) float64 {
	return max(math.Abs(l.slope), math.Abs(l.intercept)/e.ratio)
}

// tameSlope returns the steepest of the slopes if they grow like a power,
// and 0 if they grow like an exponential.
func tameSlope(slopes []float64) float64 {
	const growth = 100
	slices.Sort(slopes)
	// Two on each side of a minimum may be equal, so the comparison skips one.
	if last := len(slopes) - 1; last >= 2 && slopes[last] <= growth*slopes[last-2] {
		return slopes[last]
	}
	return 0
}

// support returns the tangent at a point of the domain. For an integer argument
// it is the secant through the whole numbers on either side, which is tighter.
func (e *tangents) support(at float64) line {
	if e.integer && math.Floor(e.Domain.Upper)-math.Ceil(e.Domain.Lower) >= 1 {
		left := max(min(math.Floor(at), math.Floor(e.Domain.Upper)-1), math.Ceil(e.Domain.Lower))
		value := e.Value(left)
		slope := e.Value(left+1) - value
		return e.levelled(line{value - slope*left, slope})
	}
	slope := e.Slope(at)
	return e.levelled(line{e.Value(at) - slope*at, slope})
}

// levelled drops a slope that is lost in rounding all over the domain, since it would ruin the LP's scaling.
func (e *tangents) levelled(l line) line {
	if rise := math.Abs(l.slope) * e.Domain.Width(); rise > 0 && rise < tolerance.Roundoff*math.Abs(l.intercept) {
		return line{intercept: min(l.at(e.Domain.Lower), l.at(e.Domain.Upper))}
	}
	return l
}

// termPoint is a point of the relaxation as one term sees it.
// The share is how far its switch is on, or else Over, or else 1.
type termPoint struct{ arg, aux, share float64 }

func (e *tangents) pointOf(x nonconvex.Solution) termPoint {
	p := termPoint{arg: x.Value(e.Arg), aux: x.Value(e.Aux), share: 1}
	if s := e.Switch; s != nil {
		p.share = s.Share(x.Value(s.Indicator))
	} else if e.Over != extended.None {
		p.share = x.Value(e.Over)
	}
	return p
}

// excess returns by how much p breaks the cut that row makes of l.
func (e *tangents) excess(l line, p termPoint) float64 {
	if e.Switch == nil {
		return p.share*l.intercept + l.slope*p.arg - p.aux
	}
	off := e.Switch.Off
	return e.offValue + l.slope*(p.arg-off) + p.share*(l.at(off)-e.offValue) - p.aux
}

// row returns the cut aux >= l(arg), or its perspective.
func (e *tangents) row(l line) sparse.Row {
	if e.Switch != nil {
		return e.Switch.Cut(e.Arg, e.Aux, l.intercept, l.slope, e.offValue)
	}
	entries := append(make([]sparse.Entry, 0, 3), sparse.Entry{Index: e.Aux, Value: 1}, sparse.Entry{Index: e.Arg, Value: -l.slope})
	if e.Over != extended.None {
		entries, l.intercept = append(entries, sparse.Entry{Index: e.Over, Value: -l.intercept}), 0
	}
	return sparse.Row{Entries: sparse.Merge(entries), Lower: l.intercept, Upper: math.Inf(1)}
}

// place returns where the tangent is taken whose cut p violates most.
func (e *tangents) place(p termPoint) float64 {
	at := p.arg
	switch s := e.Switch; {
	case s != nil && p.share > tolerance.SwitchedOn:
		at = s.Off + (p.arg-s.Off)/p.share
	case s != nil && p.arg != s.Off && e.Domain.Bounded(): // no row may hold it at its off value
		at = math.Copysign(math.MaxFloat64, p.arg-s.Off)
	case s != nil || e.Over != extended.None && p.arg == 0 && p.share <= 0:
		at = e.anchor
	case e.Over != extended.None:
		at = p.arg / max(p.share, math.Abs(p.arg)/(farthestTangent*e.ratio))
	}
	return e.Domain.Clamp(at)
}

// best returns the line whose cut p violates most, unless that is too steep.
func (e *tangents) best(p termPoint) line {
	at := e.place(p)
	if l := e.support(at); l.finite() && e.steep(l) <= e.steepest {
		return l
	}
	return e.moderate(at, p)
}

// moderate bisects between the anchor and a steep point for a line that
// separates p without being much steeper than one that fails to.
func (e *tangents) moderate(steep float64, p termPoint) line {
	const bisections = 60
	mild := e.anchor
	weak, strong := e.support(mild), e.support(steep)
	for range bisections {
		if strong.finite() && e.steep(strong) <= max(e.steepest, steepening*e.steep(weak)) {
			return strong
		}
		middle := mild/2 + steep/2
		if l := e.support(middle); l.finite() && e.excess(l, p) <= tolerance.SteepCutProgress*math.Abs(p.aux) {
			mild, weak = middle, l
		} else {
			steep, strong = middle, l
		}
	}
	return e.support(e.anchor)
}

func (e *tangents) Measure(x nonconvex.Solution) (violation, size float64) {
	p := e.pointOf(x)
	if p != e.point {
		e.point, e.line = p, e.best(p)
		e.violation = e.excess(e.line, p)
	}
	intercept := e.line.intercept
	if e.Over != extended.None {
		intercept *= p.share
	}
	return e.violation, math.Abs(e.line.slope*p.arg) + math.Abs(intercept) + math.Abs(p.aux)
}

func (e *tangents) Cut() sparse.Row { return e.row(e.line) }

func (e *tangents) touch(x nonconvex.Solution) (sparse.Row, bool) {
	p := e.pointOf(x)
	if l := e.support(e.place(p)); p.share > 0 && l.finite() && e.steep(l) <= e.steepest {
		return e.row(l), true
	}
	return sparse.Row{}, false
}

func (e *tangents) farOut(reach float64) (rows []sparse.Row) {
	for _, end := range [2]float64{e.Domain.Lower, e.Domain.Upper} {
		if l := e.support(e.anchor + math.Copysign(reach, end)); math.IsInf(end, 0) && l.finite() {
			rows = append(rows, e.row(l))
		}
	}
	return rows
}
