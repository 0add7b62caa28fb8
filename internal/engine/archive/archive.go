package archive

import (
	"iter"
	"math"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/pareto-minlp/pareto/front"
)

// LocalUpperBound is a place with no point of the archive strictly below it
// (Klamroth, Lacour and Vanderpooten 2015). The boxes below the live bounds
// make up exactly what the archive does not dominate.
//
// A new point in the box replaces the bound by smaller ones. The old bound
// keeps links to them, so whoever holds it can find what is left of it, and
// the bounds of the past form a search tree over the live ones.
type LocalUpperBound struct {
	// Apex is the bound itself. Its coordinates may be +Inf.
	Apex []float64
	// Target is Apex less the archive's margins: what a point must reach to matter.
	Target []float64

	// definers[k] is the point that keeps Apex[k] from being larger, or nil.
	definers   []*member
	successors atomic.Pointer[[]*LocalUpperBound]
	claimed    atomic.Bool
}

// Claim reports true to its first caller only, for work that is worth doing once for each bound.
func (c *LocalUpperBound) Claim() bool { return !c.claimed.Load() && !c.claimed.Swap(true) }

// Claimed reports whether Claim has been called.
func (c *LocalUpperBound) Claimed() bool { return c.claimed.Load() }

// Live reports whether no point has entered the bound's box yet.
func (c *LocalUpperBound) Live() bool { return c.successors.Load() == nil }

// Successors returns the bounds that replaced c, which may be dead themselves.
func (c *LocalUpperBound) Successors() []*LocalUpperBound {
	if successors := c.successors.Load(); successors != nil {
		return *successors
	}
	return nil
}

// member is a point of the archive. It is nondominated while it defines a live bound.
type member struct {
	point   *front.Point
	defines int
}

// Archive is a set of nondominated points and the local upper bounds that they leave.
// It is safe for concurrent use.
type Archive struct {
	rounding front.Rounding
	margins  []float64
	root     *LocalUpperBound
	nearest  *front.Point // to a root that has caps

	mutex   sync.Mutex
	members []*member
	size    int
	stack   []*LocalUpperBound
}

// New returns an empty archive. The target of a bound lies below its
// apex by margins, or by rounding where that is more.
func New(rounding front.Rounding, margins []float64) *Archive {
	a := &Archive{rounding: rounding, margins: margins}
	a.root = a.newBound(slices.Repeat([]float64{math.Inf(1)}, len(margins)), make([]*member, len(margins)))
	return a
}

// Root returns the bound that stands for all of objective space.
func (a *Archive) Root() *LocalUpperBound { return a.root }

// newBound copies the apex.
func (a *Archive) newBound(apex []float64, definers []*member) *LocalUpperBound {
	p := len(apex)
	both := append(make([]float64, 0, 2*p), apex...)
	for k, u := range apex {
		both = append(both, u-max(a.margins[k], a.rounding.Slack(k, u)))
	}
	for _, m := range definers {
		if m != nil {
			m.defines++
		}
	}
	return &LocalUpperBound{Apex: both[:p], Target: both[p:], definers: definers}
}

// Add inserts p unless a point of the archive covers it, and reports whether it did.
func (a *Archive) Add(p *front.Point) bool {
	a.mutex.Lock()
	defer a.mutex.Unlock()
	entered := a.boundsAbove(p.Objectives)
	if !a.enters(p.Objectives, entered) {
		return false
	}
	m := &member{point: p}
	for _, c := range entered {
		a.replace(c, m)
	}
	a.members = append(a.members, m)
	a.size++
	return true
}

// Covers reports whether a point of the archive dominates or equals y.
func (a *Archive) Covers(y []float64) bool {
	a.mutex.Lock()
	defer a.mutex.Unlock()
	return !a.enters(y, a.boundsAbove(y))
}

// Reaches reports whether y is at or below the target of c, or of a live bound that has replaced it. It takes no lock.
func (c *LocalUpperBound) Reaches(y []float64) bool {
	return front.Below(y, c.Target) && (c.Live() || slices.ContainsFunc(c.Successors(), func(next *LocalUpperBound) bool { return next.Reaches(y) }))
}

// boundsAbove returns the live bounds whose closed boxes hold y. Counting
// ties as inside treats a new point as slightly better than all before it,
// which puts the points in general position.
func (a *Archive) boundsAbove(y []float64) (live []*LocalUpperBound) {
	stack := append(a.stack[:0], a.root)
	for len(stack) > 0 {
		c := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		switch {
		case !front.Below(y, c.Apex):
		case c.Live():
			live = append(live, c)
		default:
			stack = append(stack, c.Successors()...)
		}
	}
	a.stack = stack
	return live
}

// enters reports whether y is below one of the bounds by more than half the
// rounding, so that a point that barely reaches a target is sure to count.
func (a *Archive) enters(y []float64, bounds []*LocalUpperBound) bool {
	return slices.ContainsFunc(bounds, func(c *LocalUpperBound) bool {
		for k, u := range c.Apex {
			if y[k] >= u-a.rounding.Slack(k, u)/2 {
				return false
			}
		}
		return true
	})
}

// replace gives c a successor for each coordinate that m lowers, except where
// the result would lie within another bound's box: it does not if the other
// definers stay below it (section 4 of the paper above).
func (a *Archive) replace(c *LocalUpperBound, m *member) {
	var successors []*LocalUpperBound
	apex := slices.Clone(c.Apex)
	for k, y := range m.point.Objectives {
		maximal := true
		for j, definer := range c.definers {
			maximal = maximal && (j == k || definer == nil || definer.point.Objectives[k] < y)
		}
		if maximal {
			definers := slices.Clone(c.definers)
			apex[k], definers[k] = y, m
			successors = append(successors, a.newBound(apex, definers))
			apex[k] = c.Apex[k]
		}
	}
	for _, definer := range c.definers {
		if definer == nil {
			continue
		}
		if definer.defines--; definer.defines == 0 {
			definer.point = nil
			a.size--
		}
	}
	c.definers = nil
	c.successors.Store(&successors)
}

// Neighbours returns the points that define a live bound, or the nearest one if only caps define it.
func (a *Archive) Neighbours(c *LocalUpperBound) (points []*front.Point) {
	a.mutex.Lock()
	defer a.mutex.Unlock()
	for _, definer := range c.definers {
		if definer != nil {
			points = append(points, definer.point)
		}
	}
	if points == nil && a.nearest != nil {
		return []*front.Point{a.nearest}
	}
	return points
}

// Len returns the number of points.
func (a *Archive) Len() int {
	a.mutex.Lock()
	defer a.mutex.Unlock()
	return a.size
}

// All yields the points in the order in which they were added. The loop must not use the archive.
func (a *Archive) All() iter.Seq[*front.Point] {
	return func(yield func(*front.Point) bool) {
		a.mutex.Lock()
		defer a.mutex.Unlock()
		for _, m := range a.members {
			if m.point != nil && !yield(m.point) {
				return
			}
		}
	}
}

// Points returns the points in lexicographic order.
func (a *Archive) Points() []*front.Point { return a.rounding.Nondominated(slices.Collect(a.All())) }
