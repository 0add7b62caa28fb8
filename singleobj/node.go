package singleobj

import (
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/engine/domain"
)

// Path is a node of a search tree, as the bounds that lead there from the root.
// It is immutable and shares its beginning with its relatives. Nil is the root.
type Path struct {
	parent  *Path
	changes []domain.Change
}

// savedPath is the Path of the first length changes on the trail.
type savedPath struct {
	path   *Path
	length int
}

// Mark returns a place that Undo can return to.
func (r *Relaxation) Mark() int { return len(r.box.Trail()) }

// FixedSince reports whether a variable to branch on has been narrowed since the mark.
func (r *Relaxation) FixedSince(mark int) bool {
	return slices.ContainsFunc(r.box.Trail()[mark:], func(c domain.Change) bool { return r.branchable[c.Variable] })
}

// Undo takes back every change of bounds since the mark.
func (r *Relaxation) Undo(mark int) {
	if mark < r.synced {
		for _, change := range r.box.Trail()[mark:r.synced] {
			r.undone = append(r.undone, change.Variable)
		}
		r.synced = mark
	}
	for len(r.history) > 0 && r.history[len(r.history)-1].length > mark {
		r.history = r.history[:len(r.history)-1]
	}
	r.box.Undo(mark)
}

// Narrow applies a change of bounds and propagates it. It returns false if that
// shows the node to be infeasible.
func (r *Relaxation) Narrow(change domain.Change) bool {
	return r.box.Narrow(change) && r.propagate()
}

// Cap removes the values of variables that would take objective k above a limit,
// and propagates. It returns false if nothing is left.
func (r *Relaxation) Cap(k int, limit float64) bool {
	o := &r.form.Objectives[k]
	return r.box.Impose(o.Entries, limit-o.Constant, o.Unit+math.Abs(o.Constant)) && r.propagate()
}

// Save returns the path to the current node.
func (r *Relaxation) Save() *Path {
	var last savedPath
	if len(r.history) > 0 {
		last = r.history[len(r.history)-1]
	}
	var changes []domain.Change
	for _, change := range r.box.Trail()[last.length:] {
		if j := change.Variable; r.branchable[j] && !r.listed[j] {
			r.listed[j] = true
			changes = append(changes, domain.Change{Variable: j, Lower: r.box.Lower[j], Upper: r.box.Upper[j]})
		}
	}
	for _, change := range changes {
		r.listed[change.Variable] = false
	}
	if changes == nil {
		return last.path
	}
	path := &Path{last.path, changes}
	r.history = append(r.history, savedPath{path, r.Mark()})
	return path
}

// Then returns the path that continues p with one more change.
func (p *Path) Then(change domain.Change) *Path { return &Path{p, []domain.Change{change}} }

// Restore moves to the node at the end of a path, which may come from another
// Relaxation of the same form. It returns false if the node proves infeasible.
func (r *Relaxation) Restore(path *Path) bool {
	r.Undo(0)
	for p := path; p != nil; p = p.parent {
		for _, change := range p.changes {
			if !r.box.Narrow(change) {
				return false
			}
		}
	}
	feasible := r.propagate()
	r.history = append(r.history[:0], savedPath{path, r.Mark()})
	return feasible
}

// FixByReducedCost removes the values of variables to branch on that would raise
// Bound by more than room, and propagates. It must follow Tighten directly.
// It returns the least rise that it removed, and false if nothing is left.
func (r *Relaxation) FixByReducedCost(room float64) (leastRise float64, feasible bool) {
	leastRise = math.Inf(1)
	for _, j := range r.lp.Unfixed() {
		if !r.branchable[j] {
			continue
		}
		rate, lower, upper := r.reducedCost(j), r.box.Lower[j], r.box.Upper[j]
		size := math.Abs(rate)
		if !(size*(upper-lower) > room) || rate > 0 && lower < -math.MaxFloat64 || rate < 0 && upper > math.MaxFloat64 {
			continue
		}
		steps, rise := room/size, room
		if r.integer[j] {
			steps = math.Floor(steps)
			rise = size * (steps + 1)
		}
		if r.integer[j] && steps > farthestFixing || !r.integer[j] && steps > (1-leastShrinking)*(upper-lower) {
			continue
		}
		change := domain.Change{Variable: j, Lower: lower, Upper: lower + steps}
		if rate < 0 {
			change.Lower, change.Upper = upper-steps, upper
		}
		r.box.Narrow(change)
		leastRise = min(leastRise, rise)
	}
	return leastRise, r.propagate()
}

// farthestFixing keeps reduced costs that are only rounding errors from producing bounds.
const farthestFixing = 1e6
