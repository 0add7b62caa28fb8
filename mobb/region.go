package mobb

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/engine/archive"
	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
)

// halfSpace is normal.(y - anchor) >= height with a nonnegative normal. Those
// that hold for all points y of a node make up its bound set.
type halfSpace struct {
	normal, anchor []float64
	height         float64
}

// supporting returns the half-space of a support, with depths in units of the scale.
func supporting(s front.Support, start archive.Start) *halfSpace {
	size, terms := floats.Dot(s.Weights, start.Scale), math.Abs(s.Bound)
	for k, w := range s.Weights {
		terms += math.Abs(w * start.Ideal[k])
	}
	height := s.Bound - floats.Dot(s.Weights, start.Ideal) - tolerance.Roundoff*terms
	return &halfSpace{normal: floats.ScaleTo(make([]float64, len(s.Weights)), 1/size, s.Weights), anchor: start.Ideal, height: height / size}
}

// depth returns how far u lies inside the half-space. Nothing at or below a u
// of negative depth is in it.
func (h *halfSpace) depth(u []float64) float64 {
	sum := -h.height
	for k, w := range h.normal {
		if w > 0 {
			term := w * (u[k] - h.anchor[k])
			sum += term + tolerance.Roundoff*math.Abs(term) // which errs towards leaving a zone open
		}
	}
	return sum
}

// zone is the box below a local upper bound as one node sees it, with the half-space that comes nearest to closing it.
type zone struct {
	upper   *archive.LocalUpperBound
	support *halfSpace
	reach   float64 // the depth of the zone's target: a bound on how far the node gets beyond it
	probed  bool    // the root relaxation is known to reach it
}

// gap returns the largest t for which a point of the node may lie below apex - t*scale.
func (z *zone) gap(scale []float64) float64 {
	return z.support.depth(z.upper.Apex) / floats.Dot(z.support.normal, scale)
}

// consider returns the depth of the target in h, and adopts h if it is the better support.
func (z *zone) consider(h *halfSpace) float64 {
	depth := h.depth(z.upper.Target)
	if depth < z.reach {
		z.support, z.reach = h, depth
	}
	return depth
}

func (z *zone) closed() bool { return z.reach < 0 }

// region is the open zones of a node. Its methods work in place.
type region []zone

// refresh replaces each zone that a new point has entered by what is left
// open of it. The ideal half-spaces hold for every node. A nil view is the archive itself.
func (open region) refresh(view *archive.View, ideal []*halfSpace) region {
	for i := 0; i < len(open); {
		old := open[i]
		if view.Live(old.upper) {
			i++
			continue
		}
		open = open.without(i)
		for _, upper := range view.Successors(old.upper) {
			z := zone{upper: upper, support: old.support, reach: old.support.depth(upper.Target)}
			for _, h := range ideal {
				z.consider(h)
			}
			if !z.closed() {
				open = append(open, z)
			}
		}
	}
	return open
}

func (open region) without(i int) region {
	last := len(open) - 1
	open[i] = open[last]
	return open[:last]
}

// restrict applies a new half-space and drops the zones that it closes.
// It also returns the largest depth in it of a target that is left.
func (open region) restrict(h *halfSpace) (kept region, deepest float64) {
	kept = open[:0]
	for _, z := range open {
		if depth := z.consider(h); !z.closed() {
			kept, deepest = append(kept, z), max(deepest, depth)
		}
	}
	return kept, deepest
}

// stale reports whether a point has entered one of the zones.
func (open region) stale(view *archive.View) bool {
	return slices.ContainsFunc(open, func(z zone) bool { return !view.Live(z.upper) })
}

func (open region) index(upper *archive.LocalUpperBound) int {
	return slices.IndexFunc(open, func(z zone) bool { return z.upper == upper })
}

// markProbed marks every copy of a zone, since two tasks may have deferred it.
func (open region) markProbed(upper *archive.LocalUpperBound) {
	for i := range open {
		open[i].probed = open[i].probed || open[i].upper == upper
	}
}

// holds reports whether a point lies below the target of a zone by more than the error of a bound.
func (open region) holds(point *front.Point, scale []float64) bool {
	clearly := floats.AddScaledTo(make([]float64, len(scale)), point.Objectives, tolerance.Feasibility, scale)
	return slices.ContainsFunc(open, func(z zone) bool { return front.Below(clearly, z.upper.Target) })
}

// highest returns the largest target for objective k.
func (open region) highest(k int) float64 {
	limit := math.Inf(-1)
	for i := range open {
		limit = max(limit, open[i].upper.Target[k])
	}
	return limit
}

// highestAlong returns the largest value of normal.y at a target.
func (open region) highestAlong(normal []float64) float64 {
	plane, highest := halfSpace{normal: normal, anchor: make([]float64, len(normal))}, math.Inf(-1)
	for i := range open {
		highest = max(highest, plane.depth(open[i].upper.Target))
	}
	return highest
}

func (open region) farthestReaching() zone {
	return slices.MaxFunc(open, func(a, b zone) int { return cmp.Compare(a.reach, b.reach) })
}

// gap returns the largest gap of the zones, or 0 if there are none.
func (open region) gap(scale []float64) float64 {
	gap := 0.0
	for i := range open {
		gap = max(gap, open[i].gap(scale))
	}
	return gap
}

// widest returns the objective in which the zones are spread most, and how far.
func (open region) widest(place func(upper *archive.LocalUpperBound, k int) float64) (axis int, width float64) {
	for k := range open[0].upper.Apex {
		least, most := math.Inf(1), math.Inf(-1)
		for i := range open {
			at := place(open[i].upper, k)
			least, most = min(least, at), max(most, at)
		}
		if most-least > width {
			axis, width = k, most-least
		}
	}
	return axis, width
}

// halve sorts the zones along the objective in which they are spread most,
// and returns the two halves. If they leave much of that spread empty, it parts them there.
func (open region) halve(place func(upper *archive.LocalUpperBound, k int) float64) (low, high region) {
	const much = 0.3
	axis, width := open.widest(place)
	slices.SortFunc(open, func(a, b zone) int { return cmp.Compare(a.upper.Apex[axis], b.upper.Apex[axis]) })
	middle, widestGap := len(open)/2, much*width
	for i := 1; i < len(open); i++ {
		if gap := place(open[i].upper, axis) - place(open[i-1].upper, axis); gap > widestGap {
			middle, widestGap = i, gap
		}
	}
	return open[:middle], open[middle:]
}
