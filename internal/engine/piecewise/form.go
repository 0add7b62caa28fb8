package piecewise

import (
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/engine/nonconvex"
	"github.com/pareto-minlp/pareto/internal/engine/sparse"
	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
	"github.com/pareto-minlp/pareto/internal/expr"
)

// Form returns the base with the variables and rows that relax its functions.
func (r *Relaxation) Form() *extended.Form {
	m := master{*r.base}
	m.Lower, m.Upper, m.Integer, m.Rows = slices.Clone(m.Lower), slices.Clone(m.Upper), slices.Clone(m.Integer), slices.Clone(m.Rows)
	for k := range r.functions {
		m.addFunction(&r.functions[k])
	}
	return &m.Form
}

// master is a form under construction.
type master struct{ extended.Form }

func (m *master) addVariable(lower, upper float64, integer bool) expr.Flat {
	m.Lower, m.Upper, m.Integer = append(m.Lower, lower), append(m.Upper, upper), append(m.Integer, integer)
	return expr.Multiple(1, len(m.Lower)-1)
}

// require adds the row 0 <= f <= most. The margins of lines leave entries of the
// size of rounding errors, which would spoil the LP's scaling, so those widen the row instead.
func (m *master) require(f expr.Flat, most float64) {
	row, largest := f.Merged().Row(0, most), 0.0
	for _, e := range row.Entries {
		if width := m.Bounds(e.Index).Width(); expr.Finite(width) {
			largest = max(largest, math.Abs(e.Value)*width)
		}
	}
	row.Entries = slices.DeleteFunc(row.Entries, func(e sparse.Entry) bool {
		term := m.Bounds(e.Index).Times(e.Value)
		negligible := term.Width() < tolerance.EnvelopeEntry*largest
		if negligible {
			row.Lower, row.Upper = row.Lower-term.Upper, row.Upper-term.Lower
		}
		return negligible
	})
	if len(row.Entries) > 0 {
		m.Rows = append(m.Rows, row)
	}
}

// plus returns f + coef*g.
func plus(f expr.Flat, coef float64, g expr.Flat) expr.Flat {
	sum := f.Times(1)
	sum.AddLinear(coef, g)
	return sum
}

// share is 1 if the state holds, and else 0.
func share(s *nonconvex.State) expr.Flat {
	switch {
	case s.Indicator == nonconvex.None:
		return expr.Flat{Constant: 1}
	case s.Inverted:
		return expr.Flat{Constant: 1}.Plus(-1, s.Indicator)
	}
	return expr.Multiple(1, s.Indicator)
}

// addFunction gives each segment a weight at either end, which sum to 1 if it is chosen and else to 0.
// The argument and every line are linear in the weights, so each segment is relaxed to its convex hull.
func (m *master) addFunction(f *function) {
	m.addChoice(f)
	signs, argument := f.signs(), expr.Multiple(-1, f.Arg)
	excess := make([]expr.Flat, len(signs)) // of sign*x[Aux] over its estimate
	for k, sign := range signs {
		excess[k] = expr.Multiple(sign, f.Aux)
	}
	for i := range f.segments {
		s := &f.segments[i]
		var right expr.Flat
		if s.On.Width() > 0 {
			right = m.addVariable(0, 1, false)
			m.require(plus(s.chosen, -1, right), math.Inf(1))
		}
		between := func(l nonconvex.Line) expr.Flat { return plus(s.chosen.Times(l.Left), l.Right-l.Left, right) }
		argument.AddLinear(1, between(nonconvex.Line{Left: s.On.Lower, Right: s.On.Upper}))
		for k, sign := range signs {
			excess[k].AddLinear(-1, m.addEstimate(s.lines(sign, m.Bounds(f.Aux).Times(sign).Lower), between))
		}
	}
	m.require(argument, 0)
	for _, e := range excess {
		m.require(e, math.Inf(1))
	}
}

// addChoice chooses one segment of the state that holds. A binary at each breakpoint
// says whether the argument has reached it, so branching splits the range in two.
func (m *master) addChoice(f *function) {
	for k := range f.States {
		state := &f.States[k]
		reached := share(state)
		for i := range f.segments {
			if f.segments[i].state != state {
				continue
			}
			var next expr.Flat
			if i+1 < len(f.segments) && f.segments[i+1].state == state {
				next = m.addVariable(0, 1, true)
			}
			if f.segments[i].chosen = plus(reached, -1, next); f.segments[i].On.Width() == 0 {
				m.require(f.segments[i].chosen, math.Inf(1))
			}
			reached = next
		}
		m.require(reached, 0) // a state without segments cannot hold
	}
}

// lines returns what bounds sign times the function from below. The floor of its values serves where there is nothing else.
func (s *segment) lines(sign, floor float64) (lines []nonconvex.Line) {
	if factor := sign * s.state.Factor; s.Convex(factor) {
		for _, at := range s.tangents {
			lines = append(lines, s.Tangent(factor, at))
		}
	} else {
		lines = append(lines, s.Secant(factor))
	}
	if lines = slices.DeleteFunc(lines, func(l nonconvex.Line) bool { return !expr.Finite(l.Right - l.Left) }); len(lines) == 0 {
		return []nonconvex.Line{{Left: floor, Right: floor}}
	}
	return lines
}

// addEstimate returns the highest of the lines of a segment, or 0 if that is not chosen.
func (m *master) addEstimate(lines []nonconvex.Line, between func(nonconvex.Line) expr.Flat) expr.Flat {
	if len(lines) == 1 {
		return between(lines[0])
	}
	lower, upper := math.Inf(-1), 0.0
	for _, l := range lines {
		lower, upper = max(lower, min(l.Left, l.Right, 0)), max(upper, l.Left, l.Right)
	}
	highest := m.addVariable(lower, upper, false)
	for _, l := range lines {
		m.require(plus(highest, -1, between(l)), math.Inf(1))
	}
	return highest
}
