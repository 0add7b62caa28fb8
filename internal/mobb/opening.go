package mobb

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/pareto-minlp/pareto/internal/front"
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
	sum := -h.height
	for k, w := range h.normal {
		if w > 0 {
			sum += w * (u[k] - h.anchor[k])
		}
	}
	return sum
}

// opening is a corner that is open in a node, with the half-space that comes nearest to closing it.
type opening struct {
	corner *front.Corner
	wall   *halfSpace
	reach  float64 // the depth of the corner's target: a bound on how far the node gets beyond it
	probed bool    // the node's relaxation is known to reach it
}

// gap returns the largest t for which a point of the node may lie below apex - t*scale.
func (o *opening) gap(scale []float64) float64 {
	return o.wall.depth(o.corner.Apex) / floats.Dot(o.wall.normal, scale)
}

// consider adopts h if it is the better wall.
func (o *opening) consider(h *halfSpace) {
	if reach := h.depth(o.corner.Target); reach < o.reach {
		o.wall, o.reach = h, reach
	}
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
func (open openings) restrict(h *halfSpace) openings {
	kept := open[:0]
	for _, o := range open {
		if o.consider(h); !o.closed() {
			kept = append(kept, o)
		}
	}
	return kept
}

// deepest returns the largest depth of a target in h.
func (open openings) deepest(h *halfSpace) float64 {
	deepest := math.Inf(-1)
	for i := range open {
		if depth := h.depth(open[i].corner.Target); depth > deepest {
			deepest = depth
		}
	}
	return deepest
}

// gap returns the largest gap of the openings, or 0 if there are none.
func (open openings) gap(scale []float64) float64 {
	gap := 0.0
	for i := range open {
		gap = max(gap, open[i].gap(scale))
	}
	return gap
}

// halve sorts the openings along the objective in which they are spread most,
// and returns the two halves.
func (open openings) halve(place func(c *front.Corner, k int) float64) (low, high openings) {
	axis, _ := open.spread(place)
	slices.SortFunc(open, func(a, b opening) int { return cmp.Compare(a.corner.Apex[axis], b.corner.Apex[axis]) })
	middle := len(open) / 2
	return open[:middle:middle], open[middle:]
}

func (open openings) spread(place func(c *front.Corner, k int) float64) (axis int, widest float64) {
	for k := range open[0].corner.Apex {
		low, high := math.Inf(1), math.Inf(-1)
		for i := range open {
			at := place(open[i].corner, k)
			low, high = min(low, at), max(high, at)
		}
		if high-low > widest {
			axis, widest = k, high-low
		}
	}
	return axis, widest
}
