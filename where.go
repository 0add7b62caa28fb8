package pareto

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/engine/zoom"
	"github.com/pareto-minlp/pareto/internal/expr"
	"github.com/pareto-minlp/pareto/internal/program"
	"github.com/pareto-minlp/pareto/internal/reading/input"
)

// Limit keeps an objective at most at Value, or at least there if AtLeast is set.
type Limit struct {
	Objective string
	AtLeast   bool
	Value     float64
}

// String returns the limit as in "cost <= 1500".
func (l Limit) String() string {
	relation := " <= "
	if l.AtLeast {
		relation = " >= "
	}
	return l.Objective + relation + input.FormatNumber(l.Value)
}

// constraint returns the limit in a unit that makes its tolerance relative to its value,
// also if that is as small as a variance.
func (l Limit) constraint(o program.Objective) program.Constraint {
	const smallest = 0.01
	factor := 1 / min(max(math.Abs(l.Value), smallest), 1)
	c := program.Constraint{Name: l.String(), Body: expr.Scale(factor, o.Body), Lower: math.Inf(-1), Upper: factor * l.Value, Line: o.Line}
	if l.AtLeast {
		c.Lower, c.Upper = c.Upper, math.Inf(1)
	}
	return c
}

// restrict returns a view of p that has the objectives in use, and a constraint
// for each limit on how bad an objective may be. Whatever dominates a solution
// within such limits is within them too, so the front of the view is a part of p's.
func (o *Options) restrict(p *program.Program) (*program.Program, error) {
	view, err := p.Select(o.Objectives)
	if err != nil || len(o.Where) == 0 {
		return view, err
	}
	constraints := slices.Clone(p.Constraints())
	for _, limit := range o.Where {
		only, err := p.Select([]string{limit.Objective})
		if err != nil {
			return nil, fmt.Errorf("limit %s: %w", limit, err)
		}
		objective := only.Objectives()[0]
		switch {
		case !(math.Abs(limit.Value) < math.Inf(1)):
			return nil, fmt.Errorf("limit %s: the value must be a finite number", limit)
		case limit.AtLeast == objective.Maximize:
			constraints = append(constraints, limit.constraint(objective))
		case len(view.Objectives()) != 2 || !slices.Contains(view.Objectives(), objective):
			return nil, fmt.Errorf("limit %s caps how good the objective may be, which needs it to be one of exactly two: "+
				"as a constraint it would put dominated points on the front; limit how bad the others may be instead", limit)
		case o.Vertices:
			return nil, fmt.Errorf("limit %s caps how good the objective may be, which does not go with vertices; "+
				"limit how bad the other may be instead", limit)
		case o.Checkpoint != "": // The limit that it turns into differs from run to run.
			return nil, fmt.Errorf("limit %s caps how good the objective may be, which a checkpoint cannot resume; "+
				"limit how bad the other may be instead", limit)
		}
	}
	return view.WithConstraints(constraints), nil
}

// edges returns, for each of two objectives, minimized, the tightest limit on how good it may be, or -Inf.
// It also returns one of those limits, if there is any.
func (o *Options) edges(source *program.Program) (edges [2]float64, example *Limit) {
	edges = [2]float64{math.Inf(-1), math.Inf(-1)}
	for k, objective := range source.Objectives() {
		for _, limit := range o.Where {
			if limit.Objective == objective.Name && limit.AtLeast != objective.Maximize {
				edges[k], example = max(edges[k], objective.Sign()*limit.Value), &limit
			}
		}
	}
	return edges, example
}

const (
	// edgeShare is the share of the tolerance to which the point at an edge is
	// found. It is small because that gap refers to a value and not to a range.
	edgeShare = 1e-3
	// edgeTimeDivisor keeps most of a time limit for the front. A point at an edge
	// that is not optimal only makes the search wider than it needs to be.
	edgeTimeDivisor = 4
)

// newZoom returns nil if restrict has turned all limits into constraints.
func (r *run) newZoom(job *prepared) *zoom.Zoom {
	edges, example := job.edges(r.source)
	if example == nil || job.solver == nil {
		return nil
	}
	objectives := r.source.Objectives()
	solve := func(ctx context.Context, options Options, caps ...zoom.Cap) (front.Result, error) {
		options.Where = nil
		for _, c := range caps {
			o := objectives[c.Objective]
			options.Where = append(options.Where, Limit{o.Name, o.Maximize, o.Sign() * c.Value})
		}
		source, err := options.restrict(r.source)
		if err != nil {
			return front.Result{}, err
		}
		step, err := prepare(ctx, source, options)
		if err != nil {
			return front.Result{}, err
		}
		return r.solve(ctx, step)
	}
	return &zoom.Zoom{
		Form: extended.Of(job.form), Tolerance: job.Tolerance, Edges: edges,
		Front: func(ctx context.Context, caps []zoom.Cap) (front.Result, error) {
			return solve(ctx, job.Options, caps...)
		},
		Optimum: func(ctx context.Context, c zoom.Cap) ([]float64, error) {
			ctx, cancel := withTimeLimit(ctx, job.TimeLimit/edgeTimeDivisor)
			defer cancel()
			only := Options{Objectives: []string{objectives[1-c.Objective].Name}, Tolerance: edgeShare * job.Tolerance, Threads: job.Threads, Algorithm: job.Algorithm}
			only.AssumeConvex = job.AssumeConvex
			found, err := solve(ctx, only, c)
			if len(found.Points) == 0 {
				return nil, err
			}
			return found.Points[0].Variables, err
		},
	}
}
