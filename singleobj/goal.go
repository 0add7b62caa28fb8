package singleobj

import (
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/engine/sparse"
)

// goal is the single objective that stands in for the objectives y. With a
// direction it is
//
//	minimize t  subject to  y <= caps + t*direction,
//
// and without one it is to minimize weights.y subject to y <= caps.
// Either way the objectives are rows, and t is one more column.
type goal struct {
	form                     *extended.Form
	direction, weights, caps []float64
	leeway                   []float64 // by which a point may exceed the caps, or nil
	// detour, if set, is minimized instead, with t at zero.
	detour sparse.Vector
}

// rows returns the rows y - t*direction, without bounds.
func (g *goal) rows() []sparse.Row {
	rows := make([]sparse.Row, len(g.form.Objectives))
	for k, o := range g.form.Objectives {
		rows[k] = sparse.Row{Entries: o.Entries, Lower: math.Inf(-1), Upper: math.Inf(1)}
		if g.direction != nil {
			rows[k].Entries = append(slices.Clip(o.Entries), sparse.Entry{Index: g.column(), Value: -g.direction[k]})
		}
	}
	return rows
}

// column returns the index of t.
func (g *goal) column() int { return len(g.form.Lower) }

// freedom returns how far t may be from zero.
func (g *goal) freedom() float64 {
	if g.direction == nil || g.detour != nil {
		return 0
	}
	return math.Inf(1)
}

// bounds returns the bounds of all columns.
func (g *goal) bounds() (lower, upper []float64) {
	return append(slices.Clone(g.form.Lower), -g.freedom()), append(slices.Clone(g.form.Upper), g.freedom())
}

// rowLimit returns the upper bound of objective row k.
func (g *goal) rowLimit(k int) float64 { return g.caps[k] - g.form.Objectives[k].Constant }

// capSlack returns how far objective k may exceed its cap.
func (g *goal) capSlack(k int) float64 {
	if g.leeway == nil {
		return 0
	}
	return g.leeway[k]
}

// costs returns the goal as a linear function of the columns.
func (g *goal) costs() (costs sparse.Vector, constant float64) {
	if g.detour != nil {
		return g.detour, 0
	}
	if costs, constant = weighted(g.form, g.weights); g.direction != nil {
		costs = append(costs, sparse.Entry{Index: g.column(), Value: 1})
	}
	return costs, constant
}

// weighted returns a weighted sum of the objectives as a linear function of the variables.
func weighted(form *extended.Form, weights []float64) (costs sparse.Vector, constant float64) {
	for k, weight := range weights {
		o := form.Objectives[k]
		constant += weight * o.Constant
		for _, e := range o.Entries {
			costs = append(costs, sparse.Entry{Index: e.Index, Value: weight * e.Value})
		}
	}
	return sparse.Merge(costs), constant
}

// value returns the goal at a point, or +Inf if the point is nil or breaks a cap.
func (g *goal) value(p *front.Point) float64 {
	if p == nil {
		return math.Inf(1)
	}
	sum, t := 0.0, math.Inf(-1)
	for k, y := range p.Objectives {
		switch {
		case g.direction != nil:
			t = max(t, (y-g.caps[k])/g.direction[k])
		case y > g.caps[k]+g.capSlack(k):
			return math.Inf(1)
		default:
			sum += g.weights[k] * y
		}
	}
	if g.direction != nil {
		return t
	}
	return sum
}
