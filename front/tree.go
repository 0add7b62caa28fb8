package front

import (
	"cmp"
	"math"
	"slices"
)

// leafSize is the number of points up to which a tree is a list.
const leafSize = 8

// indexed is a set of points with a tree over them, which keeps questions about
// large fronts from taking quadratic time. It must not be empty.
type indexed struct {
	points []*Point
	tree   *tree
}

func newIndexed(points []*Point) indexed {
	members := make([]int, len(points))
	for i := range members {
		members[i] = i
	}
	return indexed{points, newTree(points, members, 0)}
}

// anyCovering reports whether holds is true of the index of some point that covers the target.
func (s indexed) anyCovering(target *Point, r Rounding, holds func(i int) bool) bool {
	limit := make([]float64, len(r))
	for k, y := range target.Objectives {
		limit[k] = y + r.Slack(k, y)
	}
	return s.tree.anyBelow(limit, func(i int) bool { return Below(s.points[i].Objectives, limit) && holds(i) })
}

// tree is a k-d tree that finds the points that cover a given one.
type tree struct {
	ideal     []float64 // of its points
	members   []int     // of a leaf
	low, high *tree
}

// newTree indexes the given members of points, and reorders them.
func newTree(points []*Point, members []int, axis int) *tree {
	p := len(points[0].Objectives)
	t := &tree{ideal: slices.Repeat([]float64{math.Inf(1)}, p)}
	for _, i := range members {
		for k, y := range points[i].Objectives {
			t.ideal[k] = min(t.ideal[k], y)
		}
	}
	if len(members) <= leafSize {
		t.members = members
		return t
	}
	slices.SortFunc(members, func(a, b int) int { return cmp.Compare(points[a].Objectives[axis], points[b].Objectives[axis]) })
	middle, next := len(members)/2, (axis+1)%p
	t.low, t.high = newTree(points, members[:middle], next), newTree(points, members[middle:], next)
	return t
}

// anyBelow reports whether holds is true of some member. It skips members only if they are not below limit.
func (t *tree) anyBelow(limit []float64, holds func(i int) bool) bool {
	switch {
	case !Below(t.ideal, limit):
		return false
	case t.low == nil:
		return slices.ContainsFunc(t.members, holds)
	}
	return t.low.anyBelow(limit, holds) || t.high.anyBelow(limit, holds)
}
