// Package piecewise relaxes nonconvex functions of one variable by mixed-integer linear rows. Binaries
// choose a segment of each function, which has tangents on its convex side and a secant on its concave one.
package piecewise

import (
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/engine/nonconvex"
	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
	"github.com/pareto-minlp/pareto/internal/expr"
)

// firstTangents is the number of tangents that a convex segment starts with. They cost no binaries.
const firstTangents = 9

// Relaxation holds the breakpoints and the tangents of a form's parts.
type Relaxation struct {
	base      *extended.Form
	functions []function
}

// function is a part with the segments of all its states, those of one state in ascending order.
type function struct {
	*nonconvex.Part
	segments []segment
}

type segment struct {
	nonconvex.Segment
	state    *nonconvex.State
	tangents []float64 // where they touch
	chosen   expr.Flat // 1 if the argument lies here and else 0, in the variables of the last Form
}

// New relaxes parts that have a Shape and are bounded in the base, which is linear. Rows may still be added to that.
func New(base *extended.Form, parts []nonconvex.Part) *Relaxation {
	r := &Relaxation{base: base}
	for k := range parts {
		f := function{Part: &parts[k]}
		for i := range f.States {
			if on, live := base.Bounds(f.Arg).Meet(f.States[i].Range); live {
				for _, s := range f.Shape.Segments(on) {
					f.segments = append(f.segments, segment{Segment: s, state: &f.States[i], tangents: spaced(s.On)})
				}
			}
		}
		r.functions = append(r.functions, f)
	}
	return r
}

func spaced(on expr.Interval) (places []float64) {
	for i := range firstTangents {
		places = append(places, on.Clamp(on.Lower+on.Width()*float64(i)/(firstTangents-1)))
	}
	return places
}

// signs lists +1 if the function's value must not be too small, and -1 if it must not be too large.
func (f *function) signs() (signs []float64) {
	if f.Below {
		signs = append(signs, 1)
	}
	if f.Above {
		signs = append(signs, -1)
	}
	return signs
}

// Refine cuts off a solution of the last Form where that misstates a function. It reports whether it could.
func (r *Relaxation) Refine(x []float64) (refined bool) {
	for k := range r.functions {
		f := &r.functions[k]
		i := slices.IndexFunc(f.segments, func(s segment) bool { return math.Round(s.chosen.Eval(x)) == 1 })
		value := f.Value(nonconvex.Vector(x))
		for _, sign := range f.signs() {
			if i >= 0 && sign*(value-x[f.Aux]) > tolerance.CutViolation*(math.Abs(value)+math.Abs(x[f.Aux])) {
				refined = f.refine(i, sign, x[f.Arg]) || refined
			}
		}
	}
	return refined
}

// RefineAt makes the relaxation exact at a feasible point.
func (r *Relaxation) RefineAt(x []float64) {
	for k := range r.functions {
		f := &r.functions[k]
		holds := func(s segment) bool {
			return s.On.Clamp(x[f.Arg]) == x[f.Arg] && math.Round(share(s.state).Eval(x)) == 1
		}
		for _, sign := range f.signs() {
			if i := slices.IndexFunc(f.segments, holds); i >= 0 {
				f.refine(i, sign, x[f.Arg])
			}
		}
	}
}

// refine gives segment i a tangent if sign*f is convex there, and else a breakpoint, unless it has one nearby.
func (f *function) refine(i int, sign, at float64) bool {
	s := &f.segments[i]
	at = s.On.Clamp(at)
	near := func(x float64) bool {
		return math.Abs(x-at) <= max(tolerance.Breakpoint*s.On.Width(), tolerance.NarrowestRange*math.Abs(at))
	}
	if s.Convex(sign * s.state.Factor) {
		if slices.ContainsFunc(s.tangents, near) {
			return false
		}
		s.tangents = append(s.tangents, at)
		return true
	}
	if near(s.On.Lower) || near(s.On.Upper) {
		return false
	}
	left, right := s.Split(at)
	f.segments = slices.Replace(f.segments, i, i+1, s.within(left), s.within(right))
	return true
}

// within returns a part of s, with the tangents that touch there and those at its ends.
func (s *segment) within(part nonconvex.Segment) segment {
	inner := slices.DeleteFunc(slices.Clone(s.tangents), func(x float64) bool { return x <= part.On.Lower || x >= part.On.Upper })
	return segment{Segment: part, state: s.state, tangents: append(inner, part.On.Lower, part.On.Upper)}
}
