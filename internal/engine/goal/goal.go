// Package goal states the single objective that a node is bounded for.
package goal

import (
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/engine/sparse"
)

// Goal stands in for the objectives y. With a Direction it is
//
//	minimize t  subject to  y <= Caps + t*Direction,
//
// and without one it is to minimize Weights.y subject to y <= Caps.
// Either way the objectives are rows, and t is one more column.
type Goal struct {
	Form                     *extended.Form
	Direction, Weights, Caps []float64
	// Leeway is by how much a point may exceed the caps. It may be nil.
	Leeway []float64
	// Substitute, if set, is minimized instead, with t at zero.
	Substitute sparse.Vector
}

// Only returns the weights that select objective k of n.
func Only(k, n int) []float64 {
	weights := make([]float64, n)
	weights[k] = 1
	return weights
}

// NoCaps returns caps for n objectives that limit none.
func NoCaps(n int) []float64 { return slices.Repeat([]float64{math.Inf(1)}, n) }

// Rows returns the rows y - t*Direction, without bounds.
func (g *Goal) Rows() []sparse.Row {
	rows := make([]sparse.Row, len(g.Form.Objectives))
	for k, o := range g.Form.Objectives {
		rows[k] = sparse.Row{Entries: o.Entries, Lower: math.Inf(-1), Upper: math.Inf(1)}
		if g.Direction != nil {
			rows[k].Entries = append(slices.Clip(o.Entries), sparse.Entry{Index: g.Column(), Value: -g.Direction[k]})
		}
	}
	return rows
}

// Column returns the index of t.
func (g *Goal) Column() int { return len(g.Form.Lower) }

// Freedom returns how far t may be from zero.
func (g *Goal) Freedom() float64 {
	if g.Direction == nil || g.Substitute != nil {
		return 0
	}
	return math.Inf(1)
}

// Bounds returns the bounds of all columns.
func (g *Goal) Bounds() (lower, upper []float64) {
	return append(slices.Clone(g.Form.Lower), -g.Freedom()), append(slices.Clone(g.Form.Upper), g.Freedom())
}

// RowLimit returns the upper bound of objective row k.
func (g *Goal) RowLimit(k int) float64 { return g.Caps[k] - g.Form.Objectives[k].Constant }

// Slack returns how far objective k may exceed its cap.
func (g *Goal) Slack(k int) float64 {
	if k >= len(g.Leeway) {
		return 0
	}
	return g.Leeway[k]
}

// Costs returns the goal as a linear function of the columns.
func (g *Goal) Costs() (costs sparse.Vector, constant float64) {
	if g.Substitute != nil {
		return g.Substitute, 0
	}
	if costs, constant = g.Sum(g.Weights); g.Direction != nil {
		costs = append(costs, sparse.Entry{Index: g.Column(), Value: 1})
	}
	return costs, constant
}

// Sum returns a weighted sum of the objectives as a linear function of the variables.
func (g *Goal) Sum(weights []float64) (costs sparse.Vector, constant float64) {
	dense := make([]float64, g.Column())
	for k, weight := range weights {
		o := g.Form.Objectives[k]
		o.Entries.AddTo(dense, weight)
		constant += weight * o.Constant
	}
	for j, value := range dense {
		if value != 0 {
			costs = append(costs, sparse.Entry{Index: j, Value: value})
		}
	}
	return costs, constant
}

// Objectives returns the objectives at a solution of the relaxation.
func (g *Goal) Objectives(value func(j int) float64) (y []float64) {
	for _, o := range g.Form.Objectives {
		sum := o.Constant
		for _, e := range o.Entries {
			sum += e.Value * value(e.Index)
		}
		y = append(y, sum)
	}
	return y
}

// Value returns the goal at a point, or +Inf if the point is nil or breaks a cap.
func (g *Goal) Value(p *front.Point) float64 {
	if p == nil {
		return math.Inf(1)
	}
	sum, t := 0.0, math.Inf(-1)
	for k, y := range p.Objectives {
		switch {
		case g.Direction != nil:
			t = max(t, (y-g.Caps[k])/g.Direction[k])
		case y > g.Caps[k]+g.Slack(k):
			return math.Inf(1)
		default:
			sum += g.Weights[k] * y
		}
	}
	if g.Direction != nil {
		return t
	}
	return sum
}

// Better returns q if its goal is less than that of p, and else p. Either may be nil.
func (g *Goal) Better(p, q *front.Point) *front.Point {
	if g.Value(q) < g.Value(p) {
		return q
	}
	return p
}
