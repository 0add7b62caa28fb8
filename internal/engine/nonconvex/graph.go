package nonconvex

import (
	"math"
	"sort"

	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
	"github.com/pareto-minlp/pareto/internal/expr"
)

const (
	// mostSteps limits each iteration on a piece. Whatever it has reached by then is valid.
	mostSteps = 50
	// After newtonSteps every other step is a bisection. A minimum may be off by sloppiness times the rounding error.
	newtonSteps, sloppiness = 6, 20
	// closeEnough is the share of its progress that the last step of a search for a level may have.
	closeEnough = 1e-3
)

// graph is a Shape on a part of its domain.
type graph struct {
	*Shape
	pieces []piece
}

// clip makes g the graph on an interval.
func (g *graph) clip(on expr.Interval) { g.pieces = g.appendClipped(g.pieces[:0], g.Shape.pieces, on) }

// appendClipped appends what lies within an interval of the given pieces, whose memory it may share.
func (s *Shape) appendClipped(clipped, pieces []piece, on expr.Interval) []piece {
	for _, p := range pieces[sort.Search(len(pieces), func(i int) bool { return pieces[i].right.x >= on.Lower }):] {
		if p.left.x > on.Upper || on.Empty() {
			break
		}
		whole := p.on()
		if p.left.x < on.Lower {
			p.left = s.knot(on.Lower, whole.Interior())
		}
		if p.right.x > on.Upper {
			p.right = s.knot(on.Upper, whole.Interior())
		}
		if p.curvature == unclear && p.on() != whole {
			p.values, _ = s.trees.Formula.Enclose(p.on())
		}
		clipped = append(clipped, p)
	}
	return clipped
}

func (g *graph) left() knot  { return g.pieces[0].left }
func (g *graph) right() knot { return g.pieces[len(g.pieces)-1].right }

// values encloses the function.
func (g *graph) values() expr.Interval {
	if len(g.pieces) == 0 {
		return expr.Nothing()
	}
	if g.left().x == g.right().x && g.left().value == 0 { // an LP would take a margin around zero for the variable's scale
		return expr.Point(0)
	}
	lower, _ := g.least(1, 0)
	upper, _ := g.least(-1, 0)
	return expr.Interval{Lower: lower, Upper: -upper}
}

// tilt is the function factor*f(x) - slope*x.
type tilt struct{ factor, slope float64 }

func (t tilt) at(k knot) float64   { return t.factor*k.value - t.slope*k.x }
func (t tilt) rise(k knot) float64 { return t.factor*k.slope - t.slope }

// least returns a lower bound on factor*f(x) - slope*x, and a point that about attains it.
func (g *graph) least(factor, slope float64) (bound float64, at knot) {
	t, bound := tilt{factor, slope}, math.Inf(1)
	for i := range g.pieces {
		p := &g.pieces[i]
		k := p.left
		if !(t.at(k) <= t.at(p.right)) && expr.Finite(t.at(p.right)) {
			k = p.right
		}
		lowest := t.at(k)
		switch {
		case p.curvature == unclear:
			lowest = p.leastUnclear(t, lowest)
		case float64(p.curvature)*factor > 0 && !(t.rise(p.left) >= 0) && !(t.rise(p.right) <= 0):
			lowest, k = g.leastInside(t, p.left, p.right)
		}
		if expr.Finite(lowest) {
			lowest -= math.Abs(factor)*g.noise(min(magnitude(k.value), math.Abs(lowest/factor)+math.Abs(slope*k.x/factor))) + tolerance.FunctionValue*math.Abs(lowest)
		}
		if math.IsNaN(lowest) {
			return math.Inf(-1), k
		}
		if lowest < bound {
			bound, at = lowest, k
		}
	}
	return bound, at
}

// leastUnclear bounds the tilted function by its enclosure, and by how far it can sag below its lower end.
func (p *piece) leastUnclear(t tilt, lowerEnd float64) float64 {
	bound := p.values.Times(t.factor).Plus(p.on().Times(-t.slope)).Lower
	if width := p.on().Width(); expr.Finite(p.bend) {
		bound = max(bound, lowerEnd-math.Abs(t.factor)*p.bend*width*width/8)
	}
	return bound
}

// leastInside minimizes a convex tilted function that falls at a and rises at b. It
// narrows them by Newton's method, with bisection as a guard; tangents give the bound.
func (g *graph) leastInside(t tilt, a, b knot) (bound float64, at knot) {
	bound, x := math.Inf(-1), a.x-t.rise(a)*(b.x-a.x)/(t.rise(b)-t.rise(a))
	for step := range mostSteps {
		if !(a.x < x && x < b.x) || step >= newtonSteps && step%2 == 0 {
			x = a.x/2 + b.x/2
		}
		j := g.at(x)
		at = knot{x, j.value, j.slope}
		rise := t.rise(at)
		if rise < 0 {
			a = at
		} else {
			b = at
		}
		doubt, next := math.Abs(rise)*(b.x-a.x), x-rise/(t.factor*j.bend)
		bound = max(bound, t.at(at)-doubt)
		if !(doubt > sloppiness*math.Abs(t.factor)*g.noise(at.value)) || math.Abs(next-x) < tolerance.FunctionValue*(b.x-a.x) {
			break
		}
		x = next
	}
	return bound, at
}

// confine cuts off the ends of the graph at which the function is outside the levels.
func (g *graph) confine(levels expr.Interval) {
	if len(g.pieces) == 0 {
		return
	}
	levels = expr.Interval{Lower: levels.Lower - 2*g.noise(levels.Lower), Upper: levels.Upper + 2*g.noise(levels.Upper)}
	on := expr.Nothing()
	for i := 0; i < len(g.pieces) && math.IsInf(on.Lower, 1); i++ {
		on.Lower = g.entry(&g.pieces[i], levels, 1)
	}
	for i := len(g.pieces) - 1; i >= 0 && math.IsInf(on.Upper, -1); i-- {
		on.Upper = g.entry(&g.pieces[i], levels, -1)
	}
	if expr.Finite(on.Lower) && expr.Finite(on.Upper) && on.Lower > on.Upper { // they have met, up to rounding
		on.Lower, on.Upper = on.Upper, on.Lower
	}
	g.pieces = g.appendClipped(g.pieces[:0], g.pieces, on)
}

// entry returns how far one can go into a piece, in the given direction, before the
// function may be within the levels. That is infinitely far if it never is.
func (g *graph) entry(p *piece, levels expr.Interval, direction float64) float64 {
	from, to, never := p.left, p.right, direction*math.Inf(1)
	if direction < 0 {
		from, to = to, from
	}
	if p.curvature == unclear {
		if p.values.Intersect(levels).Empty() {
			return never
		}
		return from.x
	}
	sign, level := 1.0, levels.Upper
	if from.value < levels.Lower {
		sign, level = -1, levels.Lower
	}
	outside := func(k knot) bool { return sign*(k.value-level) > 0 }
	switch {
	case !outside(from):
		return from.x
	case float64(p.curvature)*sign > 0:
		return g.descend(from, to, sign*direction, level, never)
	case outside(to):
		return never
	}
	// Newton's method comes from the far side here, so a chord gives the safe answer.
	chord := func() float64 { return from.x + (to.x-from.x)*min((level-from.value)/(to.value-from.value), 1) }
	for range mostSteps {
		x := to.x + (level-to.value)/to.slope
		if !(direction*(x-from.x) > 0 && direction*(to.x-x) > closeEnough*math.Abs(x-chord())) || p.curvature == straight {
			break
		}
		if to = (g.knot(x, from.x)); math.Abs(to.x-chord()) < closeEnough*min(math.Abs(to.x), math.Abs(to.x-from.x)) {
			break
		}
	}
	return chord()
}

// descend approaches a level that a function bends away from. Its tangents reach
// the level first, so Newton's method never overshoots. away is the sign of a slope that leads away.
func (g *graph) descend(from, to knot, away, level, never float64) float64 {
	k := from
	for range mostSteps {
		if away*k.slope >= 0 {
			return never
		}
		step := (level - k.value) / k.slope
		switch x := k.x + step; {
		case !(step*never > 0):
			return k.x
		case (x-to.x)*never > 0:
			return never
		case math.Abs(step) <= closeEnough*min(math.Abs(x), math.Abs(x-from.x)):
			return x
		default:
			k = g.knot(x, from.x)
		}
		if (k.value-level)*(from.value-level) <= 0 {
			break
		}
	}
	return k.x
}
