package scalarize

import (
	"math"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/engine/goal"
)

// holeMargin is the share of a hole's sides that a point must keep away from its ends, to be worth a search of its own.
const holeMargin = 0.2

// slowSearch is the effort of the first solves from which a search will not reach the holes soon.
const slowSearch = 1_000_000

// hole is the stretch of a discrete curve that a relaxed point faces. The relaxation of such a
// model may stay well away from all points, so its distance does not tell where some are missing.
type hole struct {
	// ends are the nearest point that is better in the first objective, and in the second. Either may be nil.
	ends [2]*front.Point
	// width is the most that a point between them could gain on both, and distance that of the nearer from the relaxed point.
	width, distance float64
}

// holeAt returns the hole that a relaxed point faces, or false unless the front is a discrete curve whose search will be slow.
func (s *sketch) holeAt(relaxed []float64) (h hole, ok bool) {
	if !s.core.Form.Discrete || len(s.scale) != 2 || s.Effort < slowSearch {
		return h, false
	}
	target := goal.Goal{Direction: s.scale, Caps: relaxed}
	for _, p := range s.Points {
		side := 0
		if (p.Objectives[0]-relaxed[0])/s.scale[0] > (p.Objectives[1]-relaxed[1])/s.scale[1] {
			side = 1
		}
		h.ends[side] = target.Better(h.ends[side], p)
	}
	h.width, h.distance = math.Inf(1), target.Value(target.Better(h.ends[0], h.ends[1]))
	for k := 0; k < 2 && h.ends[0] != nil && h.ends[1] != nil; k++ {
		h.width = min(h.width, math.Abs(h.ends[0].Objectives[k]-h.ends[1].Objectives[k])/s.scale[k])
	}
	return h, true
}

// narrow reports whether the hole is not worth another point.
func (h hole) narrow() bool { return h.width < min(widestSpacing, h.distance) }

// caps returns limits that keep a point well inside a hole, where a relaxed one is. Few points
// are best for any weights, and those would be found again and again. It returns nil for an open end.
func (h hole) caps(relaxed []float64) (caps []float64) {
	if h.ends[0] == nil || h.ends[1] == nil {
		return nil
	}
	for k, y := range relaxed {
		best, worst := h.ends[k].Objectives[k], h.ends[1-k].Objectives[k]
		if caps = append(caps, worst-holeMargin*(worst-best)); caps[k] < y {
			caps[k] = math.Inf(1)
		}
	}
	return caps
}
