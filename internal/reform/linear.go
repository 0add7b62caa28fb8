package reform

import (
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/expr"
	"github.com/pareto-minlp/pareto/internal/program"
	"github.com/pareto-minlp/pareto/internal/sparse"
)

// flat is an expression with its sums multiplied out:
// constant + linear.x + the sum of the summands.
type flat struct {
	constant float64
	linear   []sparse.Entry // not merged
	summands []summand
}

// summand is a multiple of a node that is not a constant, a variable or a sum.
type summand struct {
	coef float64
	node *expr.Node
}

func flatten(n *expr.Node) flat {
	var f flat
	f.add(1, n)
	return f
}

func (f *flat) add(coef float64, n *expr.Node) {
	switch n.Op {
	case expr.OpConst:
		f.constant += coef * n.Value
	case expr.OpVar:
		f.linear = append(f.linear, sparse.Entry{Index: n.Var.Index, Value: coef})
	case expr.OpSum:
		f.constant += coef * n.Value
		for i, arg := range n.Args {
			f.add(coef*n.Coefs[i], arg)
		}
	default:
		f.summands = append(f.summands, summand{coef, n})
	}
}

// addLinearConstraints adds the linear constraints and returns the others.
func (b *builder) addLinearConstraints() (nonlinear []program.Constraint) {
	for _, c := range b.Source.Constraints() {
		if f := flatten(c.Body); len(f.summands) == 0 {
			b.addRow(f, c.Lower, c.Upper)
		} else {
			nonlinear = append(nonlinear, c)
		}
	}
	b.Census.NonlinearConstraints = len(nonlinear)
	return nonlinear
}

// addRow adds lower <= f <= upper for an f without summands.
func (b *builder) addRow(f flat, lower, upper float64) {
	row := sparse.Row{Entries: sparse.Merge(f.linear), Lower: lower - f.constant, Upper: upper - f.constant}
	switch len(row.Entries) {
	case 0:
		slack := boundTolerance * max(1, math.Abs(f.constant))
		b.Infeasible = b.Infeasible || row.Lower > slack || row.Upper < -slack
	case 1:
		if e := row.Entries[0]; !b.isAuxiliary(e.Index) {
			b.restrict(e.Index, solveFor(e.Value, row.Lower, row.Upper))
			return
		}
		fallthrough
	default:
		b.Rows = append(b.Rows, row)
	}
}

func (b *builder) isAuxiliary(j int) bool { return j >= len(b.Source.Variables()) }

// solveFor returns the x for which lower <= a*x <= upper.
func solveFor(a, lower, upper float64) expr.Interval {
	if a < 0 {
		lower, upper = upper, lower
	}
	return expr.Interval{Lower: lower / a, Upper: upper / a}
}

// deriveBounds finds the bounds that the linear rows imply, and the variables
// that a binary switches. Curvature is judged within those.
func (b *builder) deriveBounds() {
	d := b.Domain()
	if !d.Propagate() {
		b.Infeasible = true
		d.Undo(0)
	}
	for j := range b.implied {
		b.implied[j] = expr.Interval{Lower: d.Lower[j], Upper: d.Upper[j]}
		if b.Integer[j] {
			b.restrict(j, b.implied[j])
		}
	}
	b.findSwitches()
}

// activity is the range of v.x within the bounds.
func (b *builder) activity(v sparse.Vector) expr.Interval {
	var sum expr.Interval
	for _, e := range v {
		sum = sum.Plus(b.bounds(e.Index).Times(e.Value))
	}
	return sum
}

// simplifyRows drops the sides of rows that the bounds make redundant, and
// rounds the sides of rows whose values lie on a lattice.
func (b *builder) simplifyRows() {
	for i := range b.Rows {
		row := &b.Rows[i]
		if step, offset := b.lattice(row.Entries); step > 0 {
			slack := boundTolerance * b.magnitude(row.Entries)
			lower := offset + step*math.Ceil((row.Lower-offset-slack)/step)
			upper := offset + step*math.Floor((row.Upper-offset+slack)/step)
			if lower > upper {
				b.Infeasible = true
				continue
			}
			if step > slack {
				row.Lower, row.Upper = lower, upper
			}
		}
		if row.Lower == row.Upper {
			continue
		}
		activity := b.activity(row.Entries)
		if activity.Lower >= row.Lower {
			row.Lower = math.Inf(-1)
		}
		if activity.Upper <= row.Upper {
			row.Upper = math.Inf(1)
		}
	}
	b.Rows = slices.DeleteFunc(b.Rows, func(row sparse.Row) bool {
		return math.IsInf(row.Lower, -1) && math.IsInf(row.Upper, 1)
	})
}
