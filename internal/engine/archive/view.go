package archive

import (
	"slices"

	"github.com/pareto-minlp/pareto/front"
)

// View is an archive as one worker sees it: as it was at the worker's last Merge, with the points that the worker has added since.
// What the worker does in between thus does not depend on the timing of the others. It is not safe for concurrent use.
type View struct {
	archive *Archive
	version int64 // of the archive at the last merge

	// These are not yet in the archive.
	added   []addition
	drafts  map[*LocalUpperBound]*draft
	claimed map[*LocalUpperBound]bool

	stack []*LocalUpperBound
}

// addition is a point, and the bounds that it has entered in a view.
type addition struct {
	*member
	entered []*LocalUpperBound
}

// draft is a replacement that only one view sees so far.
type draft struct {
	replacement
	by *member
	// followed reports that a caller has been told of the successors.
	followed bool
}

// View returns a new view.
func (a *Archive) View() *View {
	a.mutex.Lock()
	defer a.mutex.Unlock()
	v := &View{archive: a, version: a.version, drafts: map[*LocalUpperBound]*draft{}, claimed: map[*LocalUpperBound]bool{}}
	a.views = append(a.views, v)
	return v
}

// replacement returns that of a bound, or nil if it is live. A nil view sees the archive as it is.
func (v *View) replacement(c *LocalUpperBound) *replacement {
	if r := c.replaced.Load(); v == nil || r != nil && r.version <= v.version {
		return r
	}
	if c.entered.Load() {
		if d := v.drafts[c]; d != nil {
			return &d.replacement
		}
	}
	return nil
}

// Live reports whether no point has entered the box of a bound. The view may be nil.
func (v *View) Live(c *LocalUpperBound) bool { return !c.entered.Load() || v.replacement(c) == nil }

// Successors returns the bounds that have replaced a dead one, and may be dead themselves. The view may be nil.
func (v *View) Successors(c *LocalUpperBound) []*LocalUpperBound {
	r := v.replacement(c)
	if r.version == 0 {
		v.drafts[c].followed = true
	}
	return r.successors
}

// Reaches reports whether y is at or below the target of a live bound.
func (v *View) Reaches(y []float64) bool { return v.reaches(v.archive.root, y) }

func (v *View) reaches(c *LocalUpperBound, y []float64) bool {
	if !front.Below(y, c.Target) {
		return false
	}
	r := v.replacement(c)
	return r == nil || slices.ContainsFunc(r.successors, func(next *LocalUpperBound) bool { return v.reaches(next, y) })
}

// Claim reports true unless a bound is Claimed, which it is afterwards. That serves work which is worth doing once for each bound.
func (v *View) Claim(c *LocalUpperBound) bool {
	if v.Claimed(c) {
		return false
	}
	v.claimed[c] = true
	return true
}

// Claimed reports whether this view has claimed a bound, or another one before the last merge.
func (v *View) Claimed(c *LocalUpperBound) bool {
	version := c.claimed.Load()
	return 0 < version && version <= v.version || v.claimed[c]
}

// Neighbours is that of the archive. A dead bound has none of its own.
func (v *View) Neighbours(c *LocalUpperBound) []*front.Point {
	if !v.Live(c) {
		return v.archive.pointsOf(nil)
	}
	return v.archive.pointsOf(c.definers)
}

// Add inserts p unless a point of the view covers it, and reports whether it did.
func (v *View) Add(p *front.Point) bool {
	entered := v.boundsAbove(v.archive.root, p.Objectives, &v.stack)
	if !v.archive.enters(p.Objectives, entered) {
		return false
	}
	m := &member{point: p}
	for _, c := range entered {
		v.drafts[c] = &draft{replacement: replacement{successors: v.archive.successors(c, m)}, by: m}
		c.entered.Store(true)
	}
	v.added = append(v.added, addition{m, entered})
	return true
}

// Merge adds the view's points to the archive, and the archive's to the view. All bounds of the view lead to those of the archive then.
//
// If the points of two views have entered the same box, the archive may have divided it otherwise than this view did. Merge
// returns the live bounds in such a box that the successors which the view has told of do not lead to. Whoever has followed those must see to them.
func (v *View) Merge() (missed []*LocalUpperBound) {
	a := v.archive
	a.mutex.Lock()
	defer a.mutex.Unlock()
	a.version++
	conflict := false
	for _, one := range v.added {
		entered := one.entered
		if conflict = conflict || slices.ContainsFunc(entered, func(c *LocalUpperBound) bool { return !c.Live() }); conflict {
			if entered = a.boundsAbove(one.point.Objectives); !a.enters(one.point.Objectives, entered) {
				continue
			}
		}
		a.insert(one.member, entered, v.drafts)
	}
	for _, one := range v.added {
		for _, c := range one.entered {
			if d := v.drafts[c]; conflict && c.replaced.Load() != &d.replacement {
				if unlinked := v.link(c); d.followed {
					missed = append(missed, unlinked...)
				}
			}
		}
	}
	for c := range v.claimed {
		c.claimed.CompareAndSwap(0, a.version)
	}
	clear(v.added)
	clear(v.drafts)
	clear(v.claimed)
	v.added, v.version = v.added[:0], a.version
	a.release()
	return missed
}

// link makes the view's own bounds below c, which the archive has not taken over, lead to the archive's
// live bounds below c. It returns those of the latter that lie within none of the former.
func (v *View) link(c *LocalUpperBound) (unlinked []*LocalUpperBound) {
	unlinked = c.Remains()
	var visit func(own []*LocalUpperBound)
	visit = func(own []*LocalUpperBound) {
		for _, bound := range own {
			r := &replacement{}
			if d := v.drafts[bound]; d != nil {
				r = &d.replacement
				visit(r.successors)
			} else {
				unlinked = slices.DeleteFunc(unlinked, func(live *LocalUpperBound) bool {
					within := front.Below(live.Apex, bound.Apex)
					if within {
						r.successors = append(r.successors, live)
					}
					return within
				})
			}
			v.archive.publish(bound, r)
		}
	}
	visit(v.drafts[c].successors)
	return unlinked
}
