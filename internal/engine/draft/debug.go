package draft

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/engine/debug"
	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/engine/sparse"
	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
	"github.com/pareto-minlp/pareto/internal/expr"
	"github.com/pareto-minlp/pareto/internal/program"
)

// admitted returns copies of the known solutions that are feasible for p, with the objectives of p.
// A run also extends variants of its model, to which the others do not apply.
func admitted(p *program.Program, known *debug.Solutions) *debug.Solutions {
	if known == nil {
		return nil
	}
	feasible := &debug.Solutions{Fail: known.Fail}
	for _, point := range known.Points {
		if y, err := p.Accept(point.Variables, tolerance.Feasibility); err == nil {
			feasible.Points = append(feasible.Points, &front.Point{Objectives: y, Variables: slices.Clone(point.Variables)})
		}
	}
	return feasible
}

// Check reports the debug solutions that a step has removed, and follows them no further.
// One with a column at a pole, as exp(-1/x) has at 0, cannot be embedded and is dropped silently.
func (d *Draft) Check(step string) {
	if d.Debug == nil {
		return
	}
	d.Debug.Points = slices.DeleteFunc(d.Debug.Points, func(p *front.Point) bool {
		if p.Variables = p.Variables[:len(d.Lower)]; !expr.Finite(floats.Sum(p.Variables)) {
			return true
		}
		if cause := d.violated(p); cause != "" {
			d.Debug.Lose(step+", by "+cause+",", p)
			return true
		}
		for j, x := range p.Variables { // the search compares bounds exactly
			p.Variables[j] = d.Bounds(j).Clamp(x)
		}
		return false
	})
}

// violated names what rules out p, if anything does. It lowers the objectives of a p that has moved to better ones.
func (d *Draft) violated(p *front.Point) string {
	x := p.Variables
	outside := func(j int, a expr.Interval) bool { return debug.Violates(p, expr.Multiple(1, j).Row(a.Lower, a.Upper)) }
	off := func(s *extended.Switch) bool { return s != nil && s.Share(x[s.Indicator]) == 0 }
	if d.Infeasible {
		return "finding the model infeasible"
	}
	for j := range x {
		if outside(j, d.Bounds(j)) || outside(j, d.Implied[j]) {
			return fmt.Sprint("the bounds of variable ", j)
		}
		if s := d.Switches[j]; off(s) && outside(j, expr.Point(s.Off)) || s != nil && !off(s) && outside(j, s.On) {
			return fmt.Sprint("the switch of variable ", j)
		}
	}
	for _, term := range d.Terms {
		if term.Over == extended.None && !off(term.Switch) && outside(term.Arg, term.Domain) {
			return fmt.Sprint("the domain of a term of variable ", term.Arg)
		}
	}
	for _, row := range slices.Concat(d.Rows, d.Implications, d.RLT, d.Orderings) {
		if debug.Violates(p, row) {
			return fmt.Sprint("the row ", row)
		}
	}
	for k, o := range d.Objectives {
		limit, slack := p.Objectives[k]-o.Constant, tolerance.Tie*math.Abs(o.Constant)
		if debug.Violates(p, sparse.Row{Entries: o.Entries, Lower: limit - slack, Upper: limit + slack}) {
			if o.Entries.Dot(x) > limit {
				return fmt.Sprint("worsening objective ", k)
			}
			p.Objectives[k] = o.Constant + o.Entries.Dot(x)
		}
	}
	return ""
}
