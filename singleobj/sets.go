package singleobj

import (
	"math"

	"github.com/pareto-minlp/pareto/internal/engine/domain"
	"github.com/pareto-minlp/pareto/internal/engine/extended"
)

// memberTolerance is the size up to which a member of an ordered set counts as zero.
const memberTolerance = 1e-9

// propagate draws the conclusions of the rows, the parts and the ordered sets. It returns false if the node is infeasible.
func (r *Relaxation) propagate() bool {
	if !r.box.Propagate() || len(r.hulls) > 0 && !r.hulls.Propagate(r.box) {
		return false
	}
	if len(r.form.Sets) == 0 {
		return true
	}
	for i := range r.form.Sets {
		if !r.excludeMembers(&r.form.Sets[i]) {
			return false
		}
	}
	return r.box.Propagate()
}

// excludeMembers fixes at zero the members that the selector rules out. It returns false if one cannot be zero.
func (r *Relaxation) excludeMembers(set *extended.OrderedSet) bool {
	for place, j := range set.Members {
		if !set.Allows(place, r.box.Lower[set.Selector], r.box.Upper[set.Selector]) && !r.box.Narrow(domain.Change{Variable: j}) {
			return false
		}
	}
	return true
}

// setSelectors gives the selector of each ordered set its value in the solution x.
// That is whole if x respects the set, and otherwise halfway between two places
// near the members' centre of weight, so that neither branch holds x.
func (r *Relaxation) setSelectors(x []float64) {
	for i := range r.form.Sets {
		set := &r.form.Sets[i]
		first, last, weight, moment := math.Inf(1), math.Inf(-1), 0.0, 0.0
		for place, j := range set.Members {
			if size := math.Abs(x[j]); size > memberTolerance {
				first, last, weight, moment = min(first, float64(place)), float64(place), weight+size, moment+size*float64(place)
			}
		}
		width, selector := float64(set.Width), first
		if last-first >= width {
			selector = min(max(math.Floor(moment/weight-(width-1)/2), first), last-width) + 0.5
		}
		x[set.Selector] = min(max(selector, r.box.Lower[set.Selector]), r.box.Upper[set.Selector])
	}
}

// openSet returns a split of an ordered set that is not decided, if there is one.
func (r *Relaxation) openSet() (Split, bool) {
	for _, set := range r.form.Sets {
		if j := set.Selector; !r.box.Fixed(j) {
			return r.splitAt(j, (r.box.Lower[j]+r.box.Upper[j])/2), true
		}
	}
	return Split{}, false
}

// confine fixes at zero, in the given bounds, the members that the bounds of their selectors rule out.
func confine(form *extended.Form, lower, upper []float64) {
	for i := range form.Sets {
		set := &form.Sets[i]
		for place, j := range set.Members {
			if !set.Allows(place, lower[set.Selector], upper[set.Selector]) {
				lower[j], upper[j] = 0, 0
			}
		}
	}
}
