// Package zoom finds the part of a front with two objectives that lies within limits on how good they may be.
//
// With both minimized, let v be the least y2 among the solutions with y1 <= L.
// The points of the front with y1 >= L all have y2 <= v, which is a constraint
// of the ordinary kind. Of the other points it admits one at most, the
// neighbour of that part, and a few more if v is not exact.
package zoom

import (
	"context"
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/engine/archive"
	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
)

// Cap is the constraint that an objective, minimized, is at most Value.
type Cap struct {
	Objective int
	Value     float64
}

// Zoom is the problem, with the means to solve its steps.
type Zoom struct {
	Form      *extended.Form
	Tolerance float64
	// Edges holds the least value that each objective may have, or -Inf.
	Edges [2]float64
	// Optimum returns the source's variables at the optimum of the other objective under a cap, or nil.
	Optimum func(context.Context, Cap) ([]float64, error)
	// Front returns the front under caps.
	Front func(context.Context, []Cap) (front.Result, error)
}

// Run returns the part of the front within the edges. A point beyond them stays if the gap rests on it.
func (z *Zoom) Run(ctx context.Context) (front.Result, error) {
	var caps []Cap
	for k, edge := range z.Edges {
		if math.IsInf(edge, -1) {
			continue
		}
		x, err := z.Optimum(ctx, Cap{k, edge})
		if err != nil {
			return front.Result{}, err
		}
		if x == nil {
			continue
		}
		// A point of an integer front that is feasible only within the tolerance could cut off points that are asked for.
		if y := z.Form.Source.Minimized(x); !z.Form.Discrete || y[k]-edge <= z.slack(k) {
			caps = append(caps, z.capFrom(k, y))
		}
	}
	result, err := z.Front(ctx, caps)
	// A tie for v can hide that the front has a hole at the edge.
	if past := z.pastHoles(result); err == nil && past != nil {
		var again front.Result
		if again, err = z.Front(ctx, append(caps, past...)); ctx.Err() == nil {
			result = again
		}
	}
	return z.trim(result), err
}

// capFrom returns the cap y2 <= v that a solution with y1 <= L gives. If
// the solution falls short of L, the front has a hole there, and the cap moves
// just far enough that the solution is infeasible. Integer fronts are spared
// that, since their points may lie closer together than the tolerance.
func (z *Zoom) capFrom(k int, y []float64) Cap {
	v := y[1-k]
	if !z.Form.Discrete && z.beyond(k, y) {
		v -= 2 * z.tolerance(1-k, v)
	}
	return Cap{1 - k, v}
}

// pastHoles returns caps that exclude the neighbours which a complete result
// has farther from an edge than the tolerance explains.
func (z *Zoom) pastHoles(result front.Result) (caps []Cap) {
	if z.Form.Discrete || result.Gap > z.Tolerance {
		return nil
	}
	for _, p := range result.Points {
		for k, y := range p.Objectives {
			if z.beyond(k, p.Objectives) && (len(result.Points) == 1 || z.Edges[k]-y > z.Tolerance*result.Scale[k]) {
				caps = append(caps, z.capFrom(k, p.Objectives))
			}
		}
	}
	return caps
}

// slack is by how much a point may miss the edge of objective k.
func (z *Zoom) slack(k int) float64 {
	if z.Form.Discrete {
		return z.Form.Rounding().Slack(k, z.Edges[k])
	}
	return z.tolerance(k, z.Edges[k])
}

// tolerance is by how much a solution may break a cap on objective k.
func (z *Zoom) tolerance(k int, limit float64) float64 {
	rounding := z.Form.Rounding()
	return tolerance.Feasibility * min(rounding.ScaleAt(k, limit), max(rounding.Size(k, limit), rounding[k].Variation))
}

// beyond reports whether y lies beyond the edge of objective k.
func (z *Zoom) beyond(k int, y []float64) bool { return z.Edges[k]-y[k] > z.slack(k) }

// trim drops the points beyond the edges, unless the tolerance cannot be proven
// without them. Whatever such a point covers of the part asked for, the first
// point within covers too, except for its distance from the edge.
func (z *Zoom) trim(whole front.Result) front.Result {
	trimmed := whole
	trimmed.Points = slices.DeleteFunc(slices.Clone(whole.Points), func(p *front.Point) bool {
		return z.beyond(0, p.Objectives) || z.beyond(1, p.Objectives)
	})
	switch len(trimmed.Points) {
	case len(whole.Points):
		return whole
	case 0:
		trimmed.Scale, trimmed.Gap, trimmed.Infeasible = nil, math.Inf(1), whole.Gap == 0
	default:
		trimmed.Scale = z.Form.Rounding().Scale(trimmed.Points)
		trimmed.Gap = archive.Rescale(whole.Gap, whole.Scale, trimmed.Scale)
		for k, edge := range z.Edges {
			dropped := slices.ContainsFunc(whole.Points, func(p *front.Point) bool { return z.beyond(k, p.Objectives) })
			if low, _ := front.Extent(trimmed.Points, k); dropped && whole.Gap > 0 {
				trimmed.Gap = max(trimmed.Gap, (low-edge)/trimmed.Scale[k])
			}
		}
	}
	if !trimmed.Infeasible && whole.Gap <= z.Tolerance && trimmed.Gap > z.Tolerance {
		return whole
	}
	return trimmed
}
