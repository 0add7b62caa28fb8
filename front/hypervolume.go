package front

import (
	"cmp"
	"context"
	"slices"
	"sort"
)

// Hypervolume returns the volume that the points dominate below the reference
// point. Up to three objectives take one sweep. Beyond that the work grows
// exponentially with their number, and the error is that of ctx if it ends first.
func Hypervolume(ctx context.Context, points []*Point, reference []float64) (float64, error) {
	var inside [][]float64
	for _, p := range points {
		if Below(p.Objectives, reference) {
			inside = append(inside, p.Objectives)
		}
	}
	s := slicer{ctx: ctx, reference: reference, limited: make([]limitSet, len(reference))}
	return s.volume(inside, len(reference))
}

// slicer is the WFG algorithm of While, Bradstreet and Barone (2012).
type slicer struct {
	ctx       context.Context
	reference []float64
	// limited holds the work space for each number of objectives.
	limited []limitSet
	steps   staircase
}

// volume returns the hypervolume in the first p objectives, and reorders the points.
func (s *slicer) volume(points [][]float64, p int) (float64, error) {
	if len(points) == 0 {
		return 0, nil
	}
	last := p - 1
	slices.SortFunc(points, func(a, b []float64) int { return cmp.Compare(a[last], b[last]) })
	switch p {
	case 1:
		return s.box(points[0], 1), nil
	case 2:
		return s.sweepArea(points), nil
	case 3:
		return s.sweepVolume(points), nil
	}
	// From its last objective up, a point adds the part of its box in the other
	// objectives that the points before it leave.
	total := 0.0
	for i, y := range points {
		if err := s.ctx.Err(); err != nil {
			return 0, err
		}
		shared, err := s.volume(s.limited[last].fill(points[:i], y[:last]), last)
		if err != nil {
			return 0, err
		}
		total += (s.reference[last] - y[last]) * (s.box(y, last) - shared)
	}
	return total, nil
}

// box returns the volume between y and the reference point in the first p objectives.
func (s *slicer) box(y []float64, p int) float64 {
	volume := 1.0
	for k := range p {
		volume *= s.reference[k] - y[k]
	}
	return volume
}

// sweepArea takes points in ascending order of the second objective.
func (s *slicer) sweepArea(points [][]float64) float64 {
	area, left := 0.0, s.reference[0]
	for _, y := range points {
		if y[0] < left {
			area += (left - y[0]) * (s.reference[1] - y[1])
			left = y[0]
		}
	}
	return area
}

// sweepVolume takes points in ascending order of the third objective.
func (s *slicer) sweepVolume(points [][]float64) float64 {
	s.steps = s.steps[:0]
	volume := 0.0
	for _, y := range points {
		volume += s.steps.add(step{y[0], y[1]}, step{s.reference[0], s.reference[1]}) * (s.reference[2] - y[2])
	}
	return volume
}

// staircase is a front in the plane, with x ascending and y descending.
type staircase []step

type step struct{ x, y float64 }

// add inserts a point and returns the area below the reference that it alone dominates.
func (s *staircase) add(point, reference step) float64 {
	steps := *s
	first := sort.Search(len(steps), func(i int) bool { return steps[i].x > point.x })
	edge := step{point.x, reference.y}
	if first > 0 {
		if edge.y = steps[first-1].y; edge.y <= point.y {
			return 0
		}
	}
	area, end := 0.0, first
	for ; end < len(steps) && steps[end].y >= point.y; end++ {
		area += (steps[end].x - edge.x) * (edge.y - point.y)
		edge = steps[end]
	}
	right := reference.x
	if end < len(steps) {
		right = steps[end].x
	}
	*s = slices.Replace(steps, first, end, point)
	return area + (right-edge.x)*(edge.y-point.y)
}

// limitSet is the front of what some points dominate within the box of another.
type limitSet struct {
	points [][]float64
	values []float64
}

// fill returns the nondominated points among max(y, corner) for y in points.
// They are valid until the next call.
func (l *limitSet) fill(points [][]float64, corner []float64) [][]float64 {
	p := len(corner)
	l.values, l.points = slices.Grow(l.values[:0], p*len(points)), l.points[:0]
	// The latest points are the best in the remaining objectives, and so cover most.
	for _, y := range slices.Backward(points) {
		limited := l.values[len(l.values) : len(l.values)+p]
		for k, least := range corner {
			limited[k] = max(y[k], least)
		}
		if i := slices.IndexFunc(l.points, func(kept []float64) bool { return Below(kept, limited) }); i >= 0 {
			l.points[i], l.points[i/2] = l.points[i/2], l.points[i] // What covers one point covers many.
			continue
		}
		l.values = l.values[:len(l.values)+p]
		l.points = append(slices.DeleteFunc(l.points, func(kept []float64) bool { return Below(limited, kept) }), limited)
	}
	return l.points
}
