package reform

import (
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/engine/draft"
	"github.com/pareto-minlp/pareto/internal/engine/onoff"
	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
	"github.com/pareto-minlp/pareto/internal/expr"
	"github.com/pareto-minlp/pareto/internal/program"
)

// boundDigits is how many digits of a derived bound are kept. The rest is the
// margin that propagation adds, which would put a breakpoint of sqrt(x) below zero.
const boundDigits = 12

// extent holds the values that a variable can take: those of on, and off if it is switched.
type extent struct {
	on       expr.Interval
	integer  bool
	switched bool
	off      float64
	// indicator is empty for a semi-continuous variable, whose switch has no binary yet.
	indicator indicator
}

// indicator is a binary that is 1 while a variable is on, or 0 if it is inverted.
type indicator struct {
	binary   *expr.Variable
	inverted bool
}

func (i indicator) node() *expr.Node {
	if i.inverted {
		return expr.Difference(expr.Const(1), expr.Var(i.binary))
	}
	return expr.Var(i.binary)
}

// enumerable reports whether each value of on can be a breakpoint.
func (e extent) enumerable(breakpoints int) bool {
	return e.on.Width() == 0 || e.integer && e.on.Width() < float64(breakpoints)
}

// pieces cuts on into equal intervals, or into its single values. The off value comes first.
func (e extent) pieces(breakpoints int) (pieces []expr.Interval) {
	if e.switched {
		pieces = append(pieces, expr.Point(e.off))
	}
	if e.enumerable(breakpoints) {
		for k := range int(e.on.Width()) + 1 {
			pieces = append(pieces, expr.Point(e.on.Lower+float64(k)))
		}
		return pieces
	}
	left := e.on.Lower
	for k := 1; k < breakpoints-1; k++ {
		right := e.on.Lower + e.on.Width()*float64(k)/float64(breakpoints-1)
		if e.integer {
			right = math.Round(right)
		}
		pieces, left = append(pieces, expr.Interval{Lower: left, Upper: right}), right
	}
	return append(pieces, expr.Interval{Lower: left, Upper: e.on.Upper})
}

// findExtents returns what the bounds and the linear rows of p leave of each variable.
func findExtents(p *program.Program) []extent {
	linear := draft.New(p, false, nil)
	addLinear(linear, p.Constraints())
	box := propagate(linear)
	extents := make([]extent, len(box))
	for j, v := range p.Variables() {
		extents[j] = extent{on: box[j], integer: v.Integer}
	}
	// Of several switches, the one with the narrowest on range counts.
	offer := func(j int, by indicator, off, on expr.Interval) {
		e := &extents[j]
		if e.integer {
			off, on = off.Whole(tolerance.Integrality), on.Whole(tolerance.Integrality)
		}
		if onoff.Switches(off, on) && (!e.switched || on.Width() < e.on.Width()) {
			e.switched, e.indicator, e.off, e.on = true, by, off.Lower, on
		}
	}
	binary := func(j int) bool { return p.Variables()[j].Integer && box[j] == expr.Interval{Lower: 0, Upper: 1} }
	for j, v := range p.Variables() {
		if binary(j) {
			offer(j, indicator{binary: v}, expr.Point(0), expr.Point(1))
		}
	}
	for _, l := range onoff.Links(linear.Rows, box, binary) {
		offer(l.Variable, indicator{p.Variables()[l.Indicator], false}, l.Ranges[0], l.Ranges[1])
		offer(l.Variable, indicator{p.Variables()[l.Indicator], true}, l.Ranges[1], l.Ranges[0])
	}
	for _, s := range p.Semicontinuous() {
		j := s.Variable.Index
		offer(j, indicator{}, box[j].Intersect(expr.Point(0)), box[j].Intersect(s.On))
	}
	return extents
}

// propagate returns the bounds that the rows imply. If the rows cannot hold, neither can
// the approximation, and the bounds are those that were reached until that showed.
func propagate(linear *draft.Draft) []expr.Interval {
	d, box := linear.Domain(), slices.Clone(linear.Implied)
	d.Propagate()
	for j, declared := range box {
		size := max(math.Abs(d.Lower[j]), math.Abs(d.Upper[j]))
		if d.Lower[j] > declared.Lower {
			box[j].Lower = declared.Clamp(tidy(d.Lower[j], size))
		}
		if d.Upper[j] < declared.Upper {
			box[j].Upper = declared.Clamp(tidy(d.Upper[j], size))
		}
	}
	return box
}

// tidy rounds x at the place where a number of the given size has had boundDigits digits.
func tidy(x, size float64) float64 {
	shift := math.Pow(10, boundDigits-math.Ceil(math.Log10(size)))
	if rounded := math.Round(x*shift) / shift; expr.Finite(rounded) {
		return rounded
	}
	return x
}
