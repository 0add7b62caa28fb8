package mobb

import (
	"cmp"
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/engine/archive"
	"gonum.org/v1/gonum/floats"
)

// halfSpace is normal.(y - anchor) >= height with a nonnegative normal. Those
// that hold for all points y of a node make up its bound set.
type halfSpace struct {
	normal, anchor []float64
	height         float64
}

// depth returns how far u lies inside the half-space. Nothing at or below a u
// of negative depth is in it.
func (h *halfSpace) depth(u []float64) float64 {
	const roundoff = 1e-15 // errs towards leaving a corner open
	sum := -h.height
	for k, w := range h.normal {
		if w > 0 {
			term := w * (u[k] - h.anchor[k])
			sum += term + roundoff*math.Abs(term)
		}
	}
	return sum
}

// opening is a corner that is open in a node, with the half-space that comes nearest to closing it.
type opening struct {
	corner *archive.LocalUpperBound
	wall   *halfSpace
	reach  float64 // the depth of the corner's target: a bound on how far the node gets beyond it
	probed bool    // the root relaxation is known to reach it
}

// gap returns the largest t for which a point of the node may lie below apex - t*scale.
func (o *opening) gap(scale []float64) float64 {
	return o.wall.depth(o.corner.Apex) / floats.Dot(o.wall.normal, scale)
}

// consider returns the depth of the target in h, and adopts h if it is the better wall.
func (o *opening) consider(h *halfSpace) float64 {
	depth := h.depth(o.corner.Target)
	if depth < o.reach {
		o.wall, o.reach = h, depth
	}
	return depth
}

func (o *opening) closed() bool { return o.reach < 0 }

// openings are the open corners of a node. Their methods work in place.
type openings []opening

// refresh replaces each corner that a new point has entered by what is left
// open of it. The ideal half-spaces hold for every node.
func (open openings) refresh(ideal []*halfSpace) openings {
	for i := 0; i < len(open); {
		old := open[i]
		if old.corner.Live() {
			i++
			continue
		}
		open = open.without(i)
		for _, corner := range old.corner.Successors() {
			o := opening{corner: corner, wall: old.wall, reach: old.wall.depth(corner.Target)}
			for _, h := range ideal {
				o.consider(h)
			}
			if !o.closed() {
				open = append(open, o)
			}
		}
	}
	return open
}

func (open openings) without(i int) openings {
	last := len(open) - 1
	open[i] = open[last]
	return open[:last]
}

// restrict applies a new half-space and drops the corners that it closes.
// It also returns the largest depth in it of a target that is left.
func (open openings) restrict(h *halfSpace) (kept openings, deepest float64) {
	kept = open[:0]
	for _, o := range open {
		if depth := o.consider(h); !o.closed() {
			kept, deepest = append(kept, o), max(deepest, depth)
		}
	}
	return kept, deepest
}

// stale reports whether a point has entered one of the corners.
func (open openings) stale() bool {
	return slices.ContainsFunc(open, func(o opening) bool { return !o.corner.Live() })
}

func (open openings) index(c *archive.LocalUpperBound) int {
	return slices.IndexFunc(open, func(o opening) bool { return o.corner == c })
}

func (open openings) markProbed(c *archive.LocalUpperBound) {
	if i := open.index(c); i >= 0 {
		open[i].probed = true
	}
}

// highest returns the largest target for objective k.
func (open openings) highest(k int) float64 {
	limit := math.Inf(-1)
	for i := range open {
		limit = max(limit, open[i].corner.Target[k])
	}
	return limit
}

func (open openings) farthestReaching() opening {
	return slices.MaxFunc(open, func(a, b opening) int { return cmp.Compare(a.reach, b.reach) })
}

// gap returns the largest gap of the openings, or 0 if there are none.
func (open openings) gap(scale []float64) float64 {
	gap := 0.0
	for i := range open {
		gap = max(gap, open[i].gap(scale))
	}
	return gap
}

// widest returns the objective in which the corners are spread most, and how far.
func (open openings) widest(place func(c *archive.LocalUpperBound, k int) float64) (axis int, width float64) {
	for k := range open[0].corner.Apex {
		least, most := math.Inf(1), math.Inf(-1)
		for i := range open {
			at := place(open[i].corner, k)
			least, most = min(least, at), max(most, at)
		}
		if most-least > width {
			axis, width = k, most-least
		}
	}
	return axis, width
}

// halve sorts the openings along the objective in which they are spread most,
// and returns the two halves. If they leave much of that spread empty, it parts them there.
func (open openings) halve(place func(c *archive.LocalUpperBound, k int) float64) (low, high openings) {
	const much = 0.3
	axis, width := open.widest(place)
	slices.SortFunc(open, func(a, b opening) int { return cmp.Compare(a.corner.Apex[axis], b.corner.Apex[axis]) })
	middle, widestGap := len(open)/2, much*width
	for i := 1; i < len(open); i++ {
		if gap := place(open[i].corner, axis) - place(open[i-1].corner, axis); gap > widestGap {
			middle, widestGap = i, gap
		}
	}
	return open[:middle], open[middle:]
}
