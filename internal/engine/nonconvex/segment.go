package nonconvex

import (
	"math"

	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
	"github.com/pareto-minlp/pareto/internal/expr"
)

// Segment is a stretch of a function between two breakpoints.
type Segment struct {
	On        expr.Interval
	shape     *Shape
	curvature curvature
}

// Segments divides the function on an interval where its curvature changes. The short stretch of unclear curvature
// around an inflection point joins a neighbour. An argument with few whole values gets a segment for each.
func (s *Shape) Segments(on expr.Interval) (segments []Segment) {
	for _, p := range s.appendClipped(nil, s.pieces, on) {
		next := Segment{p.on(), s, p.curvature}
		if last := len(segments) - 1; last < 0 || !segments[last].absorb(next, tolerance.ShortSegment*on.Width()) {
			segments = append(segments, next)
		}
	}
	return segments
}

// absorb extends s by the next segment, if they meet and have the same curvature or one of them is short.
func (s *Segment) absorb(next Segment, short float64) bool {
	if s.On.Upper != next.On.Lower || s.curvature != next.curvature && min(s.On.Width(), next.On.Width()) > short {
		return false
	}
	if next.On.Width() > s.On.Width() {
		s.curvature = next.curvature
	}
	s.On.Upper = next.On.Upper
	return true
}

// Split returns the two segments on either side of a new breakpoint.
func (s Segment) Split(at float64) (left, right Segment) {
	left, right = s, s
	left.On.Upper, right.On.Lower = at, at
	return left, right
}

// Convex reports whether factor*f is strictly convex, so that tangents and not a secant bound it from below.
func (s Segment) Convex(factor float64) bool {
	return s.curvature != unclear && float64(s.curvature)*factor > 0 && s.On.Width() > 0
}

// Line lies below a multiple of the function on a segment. It is given by its values at the ends, which may be -Inf.
type Line struct{ Left, Right float64 }

// Secant returns the highest line below factor*f that is parallel to the chord.
func (s Segment) Secant(factor float64) Line {
	return s.line(factor, factor*(s.shape.Value(s.On.Upper)-s.shape.Value(s.On.Lower))/s.On.Width())
}

// Tangent returns the highest line below factor*f that has its slope at x, or the steepest one that an LP can take.
func (s Segment) Tangent(factor, x float64) Line {
	steepest := tolerance.Dynamism * s.shape.Range(s.On).Width() / s.On.Width()
	return s.line(factor, factor*min(max(s.shape.knot(x, s.On.Interior()).slope, -steepest), steepest))
}

// line rests on the pieces of the shape and not on the segment's curvature, so it holds across an inflection point too.
func (s Segment) line(factor, slope float64) Line {
	if factor == 0 {
		return Line{}
	}
	if !expr.Finite(slope) {
		slope = 0
	}
	g := graph{Shape: s.shape}
	g.clip(s.On)
	intercept, _ := g.least(factor, slope)
	if !expr.Finite(intercept) {
		return Line{math.Inf(-1), math.Inf(-1)}
	}
	return Line{intercept + slope*s.On.Lower, intercept + slope*s.On.Upper}
}
