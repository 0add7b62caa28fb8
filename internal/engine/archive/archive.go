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
	definers []*member
	replaced atomic.Pointer[replacement]
	entered  atomic.Bool  // by a point of the archive or of any view
	claimed  atomic.Int64 // the version since which it is, or 0
}

// replacement is what is left of a bound after a point has entered it, from a version of the archive on. That is 0 in a draft.
type replacement struct {
	successors []*LocalUpperBound
	version    int64
}

// Live reports whether no point of the archive has entered the bound's box yet.
func (c *LocalUpperBound) Live() bool { return c.replaced.Load() == nil }

// Successors returns the bounds that replaced c, which may be dead themselves.
func (c *LocalUpperBound) Successors() []*LocalUpperBound {
	if r := c.replaced.Load(); r != nil {
		return r.successors
	}
	return nil
}

// Remains returns the live bounds that c leads to.
func (c *LocalUpperBound) Remains() (live []*LocalUpperBound) {
	if c.Live() {
		return []*LocalUpperBound{c}
	}
	for _, successor := range c.Successors() {
		live = append(live, successor.Remains()...)
	}
	return live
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
	members []*member // with some that are dominated
	size    int
	version int64 // which grows with each change
	views   []*View
	dead    []*LocalUpperBound // that a view may still take for live, the oldest first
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
	a.version++
	a.insert(&member{point: p}, entered, nil)
	a.release()
	return true
}

// insert replaces the bounds that a new member has entered. It takes over the drafts that are for this member.
func (a *Archive) insert(m *member, entered []*LocalUpperBound, drafts map[*LocalUpperBound]*draft) {
	for _, c := range entered {
		d := drafts[c]
		if d == nil || d.by != m {
			d = &draft{replacement: replacement{successors: a.successors(c, m)}}
		}
		for _, successor := range d.successors {
			a.count(successor, 1)
		}
		a.count(c, -1)
		a.publish(c, &d.replacement)
	}
	a.members = append(a.members, m)
}

// count tells the definers of a bound that it has come or gone.
func (a *Archive) count(c *LocalUpperBound, change int) {
	for _, m := range c.definers {
		if m != nil {
			a.size += min(m.defines+change, 1) - min(m.defines, 1)
			m.defines += change
		}
	}
}

func (a *Archive) publish(c *LocalUpperBound, r *replacement) {
	r.version = a.version
	c.entered.Store(true)
	c.replaced.Store(r)
	a.dead = append(a.dead, c)
}

// release lets go of the dominated points that no view needs any more.
func (a *Archive) release() {
	oldest := a.version
	for _, v := range a.views {
		oldest = min(oldest, v.version)
	}
	for len(a.dead) > 0 && a.dead[0].replaced.Load().version <= oldest {
		a.dead[0].definers, a.dead = nil, a.dead[1:]
	}
	if len(a.members) > a.size+a.size/8 {
		a.members = slices.DeleteFunc(a.members, func(m *member) bool { return m.defines == 0 })
	}
}

// Covers reports whether a point of the archive dominates or equals y.
func (a *Archive) Covers(y []float64) bool {
	a.mutex.Lock()
	defer a.mutex.Unlock()
	return !a.enters(y, a.boundsAbove(y))
}

func (a *Archive) boundsAbove(y []float64) []*LocalUpperBound {
	return (*View)(nil).boundsAbove(a.root, y, &a.stack)
}

// boundsAbove returns the live bounds whose closed boxes hold y. Counting
// ties as inside treats a new point as slightly better than all before it,
// which puts the points in general position.
func (v *View) boundsAbove(root *LocalUpperBound, y []float64, scratch *[]*LocalUpperBound) (live []*LocalUpperBound) {
	stack := append((*scratch)[:0], root)
	for len(stack) > 0 {
		c := stack[len(stack)-1]
		if stack = stack[:len(stack)-1]; !front.Below(y, c.Apex) {
			continue
		}
		if r := v.replacement(c); r != nil {
			stack = append(stack, r.successors...)
		} else {
			live = append(live, c)
		}
	}
	*scratch = stack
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

// successors returns a bound for each coordinate of c that m lowers, except where
// the result would lie within another bound's box: it does not if the other
// definers stay below it (section 4 of the paper above).
func (a *Archive) successors(c *LocalUpperBound, m *member) (successors []*LocalUpperBound) {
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
	return successors
}

// Neighbours returns the points that define a live bound, or the nearest one if only caps define it.
func (a *Archive) Neighbours(c *LocalUpperBound) []*front.Point {
	a.mutex.Lock()
	defer a.mutex.Unlock()
	return a.pointsOf(c.definers)
}

func (a *Archive) pointsOf(definers []*member) (points []*front.Point) {
	for _, definer := range definers {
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
			if m.defines > 0 && !yield(m.point) {
				return
			}
		}
	}
}

// Points returns the points in lexicographic order.
func (a *Archive) Points() []*front.Point { return a.rounding.Nondominated(slices.Collect(a.All())) }
