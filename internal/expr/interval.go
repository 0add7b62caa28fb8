package expr

import (
	"math"

	"github.com/pareto-minlp/pareto/internal/engine/sparse"
	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
)

// Interval is a closed range whose ends may be infinite.
type Interval struct{ Lower, Upper float64 }

// Everything is the whole real line.
func Everything() Interval { return Interval{math.Inf(-1), math.Inf(1)} }

// Nonnegative is the half-line from zero up.
func Nonnegative() Interval { return Interval{0, math.Inf(1)} }

// Nothing is the empty interval, whose hull with another is that other.
func Nothing() Interval { return Interval{math.Inf(1), math.Inf(-1)} }

// Point is the interval that holds x alone.
func Point(x float64) Interval { return Interval{x, x} }

// Intersect returns the common part of a and b, with Lower > Upper if there is none.
func (a Interval) Intersect(b Interval) Interval {
	return Interval{max(a.Lower, b.Lower), min(a.Upper, b.Upper)}
}

// Meet returns the part of a that lies in b, or the end of a that b misses only by rounding.
func (a Interval) Meet(b Interval) (common Interval, ok bool) {
	if common = a.Intersect(b); !common.Empty() {
		return common, true
	}
	touch := a.Clamp(common.Lower)
	return Point(touch), common.Lower-common.Upper <= tolerance.Bound*math.Abs(touch)
}

// Empty reports whether a holds no number.
func (a Interval) Empty() bool { return !(a.Lower <= a.Upper) }

// Hull returns the smallest interval that holds a and b.
func (a Interval) Hull(b Interval) Interval {
	return Interval{min(a.Lower, b.Lower), max(a.Upper, b.Upper)}
}

// Holds reports whether b lies within a.
func (a Interval) Holds(b Interval) bool { return a.Lower <= b.Lower && b.Upper <= a.Upper }

// Width returns the length of a.
func (a Interval) Width() float64 { return a.Upper - a.Lower }

// Clamp returns the point of a that is nearest to x.
func (a Interval) Clamp(x float64) float64 { return min(max(x, a.Lower), a.Upper) }

// Bounded reports whether both ends of a are finite.
func (a Interval) Bounded() bool { return math.Abs(a.Lower)+math.Abs(a.Upper) <= math.MaxFloat64 }

// Interior returns the middle of a, or a point well inside it if it is unbounded.
func (a Interval) Interior() float64 {
	switch noLower, noUpper := math.IsInf(a.Lower, -1), math.IsInf(a.Upper, 1); {
	case noLower && noUpper:
		return 0
	case noLower:
		return a.Upper - max(1, math.Abs(a.Upper))
	case noUpper:
		return a.Lower + max(1, math.Abs(a.Lower))
	}
	return a.Lower/2 + a.Upper/2
}

// Product returns the range of x*y for x in a and y in b.
func (a Interval) Product(b Interval) Interval { return a.Times(b.Lower).Hull(a.Times(b.Upper)) }

// Times returns the range of c*x for x in a.
func (a Interval) Times(c float64) Interval { return hull(times(c, a.Lower), times(c, a.Upper)) }

// Plus returns the range of x+y for x in a and y in b.
func (a Interval) Plus(b Interval) Interval {
	sum := Interval{a.Lower + b.Lower, a.Upper + b.Upper}
	if math.IsNaN(sum.Lower) || math.IsNaN(sum.Upper) {
		return Everything()
	}
	return sum
}

// Over returns the x for which c*x lies in a.
func (a Interval) Over(c float64) Interval {
	if c < 0 {
		return Interval{a.Upper / c, a.Lower / c}
	}
	return Interval{a.Lower / c, a.Upper / c}
}

// Minus returns the range of x-c for x in a.
func (a Interval) Minus(c float64) Interval { return Interval{a.Lower - c, a.Upper - c} }

// Whole shrinks a to the integers that it holds, or misses by no more than slack.
func (a Interval) Whole(slack float64) Interval {
	return Interval{math.Ceil(a.Lower - slack), math.Floor(a.Upper + slack)}
}

// Bisect returns the first point of a finite interval at which a condition holds
// that stays true from there on, or the upper end if there is none.
func (a Interval) Bisect(holds func(x float64) bool) float64 {
	const bisections = 60
	if holds(a.Lower) {
		return a.Lower
	}
	for range bisections {
		if middle := a.Interior(); holds(middle) {
			a.Upper = middle
		} else {
			a.Lower = middle
		}
	}
	return a.Upper
}

// Sides returns the limits of a row.
func Sides(row sparse.Row) Interval { return Interval{row.Lower, row.Upper} }

// Activity returns the range of v.x within the bounds.
func Activity(v sparse.Vector, bounds func(j int) Interval) (sum Interval) {
	for _, e := range v {
		sum = sum.Plus(bounds(e.Index).Times(e.Value))
	}
	return sum
}

func hull(a, b float64) Interval { return Interval{min(a, b), max(a, b)} }

// times multiplies with 0*Inf = 0, as limits of finite values require.
func times(a, b float64) float64 {
	if a == 0 || b == 0 {
		return 0
	}
	return a * b
}

// Range encloses, up to rounding, the values that n takes where it is defined
// while each variable stays in its box. total reports that n is defined on all
// of the box, except perhaps for infinite values on its boundary.
func (n *Node) Range(box func(*Variable) Interval) (r Interval, total bool) {
	switch n.Op {
	case OpConst:
		return Interval{n.Value, n.Value}, true
	case OpVar:
		return box(n.Var), true
	case OpSum:
		r, total = Interval{n.Value, n.Value}, true
		for i, arg := range n.Args {
			a, ok := arg.Range(box)
			r, total = r.Plus(a.Times(n.Coefs[i])), total && ok
		}
		if !r.Bounded() {
			r = r.Intersect(n.tailRange(box))
		}
		return r, total
	case OpProduct:
		a, totalA := n.Args[0].Range(box)
		b, totalB := n.Args[1].Range(box)
		if u := n.Entropy(); u != nil {
			if a, _ = u.Range(box); a.Upper >= 0 {
				return entropyRange(a.Intersect(Nonnegative())), totalA && totalB
			}
			return Everything(), false
		}
		return a.Product(b), totalA && totalB
	case OpMax:
		r, total = Interval{math.Inf(-1), math.Inf(-1)}, true
		for _, arg := range n.Args {
			a, ok := arg.Range(box)
			r, total = Interval{max(r.Lower, a.Lower), max(r.Upper, a.Upper)}, total && ok
		}
		return r, total
	case OpSin, OpCos:
		a, total := n.Args[0].Range(box)
		return n.waveRange(a), total
	}
	if n.Op >= OpFloor {
		return n.logicRange(box)
	}
	a, total := n.Args[0].Range(box)
	r, ok := n.applyRange(a)
	return r, total && ok
}

// Domain is the closure of the set on which the one-argument function at n is defined.
func (n *Node) Domain() Interval {
	if n.Op == OpLog || n.Op == OpPow && n.Value != math.Trunc(n.Value) {
		return Nonnegative()
	}
	if f := n.Op.Inverse(); f != nil {
		return f.Domain
	}
	return Everything()
}

// waveRange returns the range of sin or cos on a.
func (n *Node) waveRange(a Interval) Interval {
	if !(a.Upper-a.Lower < 2*math.Pi) {
		return Interval{-1, 1}
	}
	crest := 0.0
	if n.Op == OpSin {
		crest = math.Pi / 2
	}
	passes := func(at float64) bool { return at+2*math.Pi*math.Ceil((a.Lower-at)/(2*math.Pi)) <= a.Upper }
	r := hull(n.apply(a.Lower), n.apply(a.Upper))
	if passes(crest) {
		r.Upper = 1
	}
	if passes(crest + math.Pi) {
		r.Lower = -1
	}
	return r
}

// applyRange uses that every other function is monotone on each side of zero.
func (n *Node) applyRange(whole Interval) (r Interval, total bool) {
	a := whole.Intersect(n.Domain())
	straddles := a.Lower < 0 && a.Upper > 0
	if a.Lower > a.Upper || straddles && n.Op == OpPow && n.Value < 0 {
		return Everything(), false
	}
	// The sign of a zero end picks the side of a pole.
	if a.Lower == 0 {
		a.Lower = 0
	} else if a.Upper == 0 {
		a.Upper = math.Copysign(0, -1)
	}
	if a.Lower == a.Upper {
		a.Upper = a.Lower
	}
	r = hull(n.apply(a.Lower), n.apply(a.Upper))
	if straddles {
		r.Lower = min(r.Lower, n.apply(0))
	}
	return r, whole.Lower >= n.Domain().Lower && !(whole.Upper > n.Domain().Upper)
}
