package pareto

import (
	"context"
	"math"
	"time"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/engine/archive"
	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/program"
	"github.com/pareto-minlp/pareto/model"
)

// edgeShare is the share of the tolerance to which the point at a limit is
// found. It is small because that gap refers to a value and not to a range.
const edgeShare = 1e-3

// edgeTimeDivisor keeps most of a time limit for the front. A point at a limit
// that is not optimal only makes the search wider than it needs to be.
const edgeTimeDivisor = 4

// zoom solves a model with two objectives under limits on how good they may be.
//
// With both minimized, let v be the least y2 among the solutions with y1 <= L.
// The points of the front with y1 >= L all have y2 <= v, which is a constraint
// of the ordinary kind. Of the other points it admits one at most, the
// neighbour of that part, and a few more if v is not exact.
type zoom struct {
	form    *extended.Form
	options Options
	start   time.Time
	// edges are the limits on the good side, by the index of their objective.
	edges map[int]Limit
	// subproblems and nodes add up all solves.
	subproblems, nodes int64
}

// newZoom returns nil if restrict has turned all limits into constraints.
func newZoom(form *extended.Form, options Options, start time.Time) *zoom {
	z := &zoom{form: form, options: options, start: start, edges: map[int]Limit{}}
	for k, o := range form.Source.Objectives() {
		for _, limit := range options.Where {
			earlier, repeated := z.edges[k]
			if limit.Objective == o.Name && limit.AtLeast != o.Maximize && (!repeated || limit.shortfall(earlier.Value) > 0) {
				z.edges[k] = limit
			}
		}
	}
	if len(z.edges) == 0 {
		return nil
	}
	return z
}

func (z *zoom) run(ctx context.Context) (*Result, error) {
	options := z.options
	options.Objectives, options.Where = nil, nil
	for k := range z.form.Source.Objectives() {
		at, err := z.pointAtEdge(ctx, k)
		if err != nil {
			return nil, err
		}
		if at != nil {
			options.Where = append(options.Where, z.limitFrom(k, at))
		}
	}
	result, err := z.solve(ctx, options)
	if err != nil {
		return nil, err
	}
	// A tie for v can hide that the front has a hole at the limit.
	if past := z.pastHoles(result); past != nil {
		options.Where = append(options.Where, past...)
		again, err := z.solve(ctx, options)
		if err != nil {
			return nil, err
		}
		if ctx.Err() == nil {
			result = again
		}
	}
	z.trim(result)
	result.Conflict = nil // It would name limits that the user has not given.
	result.Subproblems, result.Nodes, result.Elapsed = z.subproblems, z.nodes, time.Since(z.start)
	return result, nil
}

// solve solves the restricted model as one step of the zoom.
func (z *zoom) solve(ctx context.Context, options Options) (*Result, error) {
	if report := z.options.Progress; report != nil {
		options.Progress = func(p Progress) {
			if len(options.Objectives) == 1 {
				p.Points, p.Gap = 0, math.Inf(1)
			}
			p.Elapsed, p.Nodes = time.Since(z.start), z.nodes+p.Nodes
			report(p)
		}
	}
	result, err := Solve(ctx, (*model.Model)(z.form.Source), options)
	if err == nil {
		z.subproblems, z.nodes = z.subproblems+result.Subproblems, z.nodes+result.Nodes
	}
	return result, err
}

// pointAtEdge returns the objective values of the solution that gives v for the
// edge of objective k, or nil if that edge cuts nothing off or there is none.
func (z *zoom) pointAtEdge(ctx context.Context, k int) ([]float64, error) {
	edge, exists := z.edges[k]
	if !exists {
		return nil, nil
	}
	objectives := z.form.Source.Objectives()
	result, err := z.solve(ctx, Options{
		Objectives: []string{objectives[1-k].Name},
		Where:      []Limit{{edge.Objective, !edge.AtLeast, edge.Value}},
		Tolerance:  edgeShare * z.options.Tolerance, Threads: z.options.Threads, Algorithm: z.options.Algorithm,
		TimeLimit: z.options.TimeLimit / edgeTimeDivisor,
	})
	if err != nil || len(result.Points) == 0 {
		return nil, err
	}
	x := result.Points[0].Variables
	values := []float64{objectives[0].Body.Eval(x), objectives[1].Body.Eval(x)}
	if z.form.Discrete && -edge.shortfall(values[k]) > z.slack(k) {
		return nil, nil // Feasible only within the tolerance, it could cut off points that are asked for.
	}
	return values, nil
}

// limitFrom returns the limit y2 <= v that a solution with y1 <= L gives. If
// the solution falls short of L, the front has a hole there, and the limit moves
// just far enough that the solution is infeasible. Integer fronts are spared
// that, since their points may lie closer together than the tolerance.
func (z *zoom) limitFrom(k int, values []float64) Limit {
	other, v := z.form.Source.Objectives()[1-k], values[1-k]
	if !z.form.Discrete && z.beyond(k, values) {
		v -= other.Sign() * 2 * program.Feasibility * front.ScaleOfValue(v)
	}
	return Limit{other.Name, other.Maximize, v}
}

// pastHoles returns limits that exclude the neighbours which a complete result
// has farther from an edge than the tolerance explains.
func (z *zoom) pastHoles(result *Result) (limits []Limit) {
	if z.form.Discrete || result.Status != Complete {
		return nil
	}
	for _, p := range result.Points {
		for k, o := range result.Objectives {
			if z.beyond(k, p.Objectives) && (len(result.Points) == 1 || z.edges[k].shortfall(p.Objectives[k]) > result.Tolerance*o.Scale) {
				limits = append(limits, z.limitFrom(k, p.Objectives))
			}
		}
	}
	return limits
}

// slack is by how much a point may miss the edge of objective k.
func (z *zoom) slack(k int) float64 {
	if z.form.Discrete {
		return z.form.Rounding().Slack(k, z.edges[k].Value)
	}
	return program.Feasibility * front.ScaleOfValue(z.edges[k].Value)
}

// beyond reports whether objective k has an edge that the values lie beyond.
func (z *zoom) beyond(k int, values []float64) bool {
	edge, exists := z.edges[k]
	return exists && edge.shortfall(values[k]) > z.slack(k)
}

// trim drops the points beyond the edges, unless the tolerance cannot be proven
// without them. Whatever such a point covers of the part asked for, the first
// point within covers too, except for its distance from the edge.
func (z *zoom) trim(result *Result) {
	var kept []Point
	var values []*front.Point
	dropped := map[int]bool{}
	for _, p := range result.Points {
		within := true
		for k := range z.edges {
			if z.beyond(k, p.Objectives) {
				within, dropped[k] = false, true
			}
		}
		if within {
			kept, values = append(kept, p), append(values, &front.Point{Objectives: p.Objectives})
		}
	}
	if len(dropped) == 0 {
		return
	}
	scale, gap := make([]float64, len(result.Objectives)), math.Inf(1)
	if len(kept) > 0 {
		scale = z.form.Rounding().Scale(values)
		gap = archive.Rescale(result.Gap, []float64{result.Objectives[0].Scale, result.Objectives[1].Scale}, scale)
		for k := range dropped {
			if low, high := front.Extent(values, k); result.Gap > 0 {
				gap = max(gap, -max(z.edges[k].shortfall(low), z.edges[k].shortfall(high))/scale[k])
			}
		}
	}
	switch {
	case len(kept) == 0 && result.Gap == 0:
		result.Status = Infeasible
	case result.Status == Complete && gap > result.Tolerance:
		return
	}
	result.Points, result.Gap = kept, gap
	for k := range scale {
		result.Objectives[k].Scale = scale[k]
	}
}
