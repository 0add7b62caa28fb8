package pareto

import (
	"context"
	"errors"
	"math"
	"slices"
	"time"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/running/checkpoint"
	"github.com/pareto-minlp/pareto/model"
	"github.com/pareto-minlp/pareto/scalarize"
	"github.com/pareto-minlp/pareto/singleobj"
)

// Solve computes the Pareto front of m, or its optimum if it has one objective.
// An error means that the model or the options are wrong and nothing was solved.
// Cancelling ctx is no error: the result holds the points so far and their gap.
func Solve(ctx context.Context, m *model.Model, options Options) (*Result, error) {
	if options.Approximate != "" {
		return solveApproximately(ctx, m, options)
	}
	start := time.Now()
	source, err := options.source(m)
	if err != nil {
		return nil, err
	}
	if options.TimeLimit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithDeadline(ctx, start.Add(options.TimeLimit))
		defer cancel()
	}
	form, err := prepareInTime(ctx, source, &options)
	if err != nil {
		return nil, err
	}
	if form == nil {
		return &Result{
			Status: shortfall(ctx), Gap: math.Inf(1), Tolerance: options.Tolerance, Objectives: describeObjectives(source), Elapsed: time.Since(start),
		}, nil
	}
	if z := newZoom(form, options, start); z != nil {
		return z.run(ctx)
	}
	var store *checkpoint.Store
	if options.Checkpoint != "" {
		if store, err = checkpoint.Open(options.Checkpoint, form.Source); err != nil {
			return nil, err
		}
	}
	var ends *scalarize.Table
	if options.Perspective == PerspectiveAP2R {
		if form, ends, err = lift(ctx, form, &options); err != nil {
			return nil, err
		}
	}
	r := &run{core: options.newCore(form), options: options, ends: ends, keeper: keeper{store: store, form: form}}
	defer r.monitor.start(start, r.core, options.Progress)()

	ctx, stopWatching := watchMemory(ctx, r.core, options.MemoryLimit)
	defer stopWatching()
	stopSaving := r.keeper.start()
	var found outcome
	if len(form.Objectives) == 1 {
		found = r.optimum(ctx)
	} else {
		found = r.front(ctx)
	}
	if options.AssumeConvex && !form.Infeasible {
		found = found.assumed(ctx)
	}
	r.keeper.watch(func() outcome { return found })
	result := r.report(ctx, found)
	result.CheckpointError, result.Elapsed = stopSaving(), time.Since(start)
	return result, nil
}

// run is one call of Solve.
type run struct {
	core    *singleobj.Core
	options Options
	ends    *scalarize.Table // a quick payoff table, if there is one already
	monitor monitor
	keeper  keeper
}

// outcome is a result in the solver's terms, with all objectives minimized.
type outcome struct {
	status    Status // empty if it follows from the gap
	points    []*front.Point
	scale     []float64
	gap       float64
	tree      *Tree
	proven    [][]float64 // objective vectors that no solution reaches
	unbounded []bool      // by objective
}

// withoutPoints is the outcome of a run that has proven a bound at most.
func withoutPoints(bound float64) outcome {
	o := outcome{gap: math.Inf(1)}
	if math.IsInf(bound, 1) {
		o.status = Infeasible
	}
	return o
}

// assumed takes back every claim that rests on local solves alone.
func (o outcome) assumed(ctx context.Context) outcome {
	if o.status, o.gap = "", math.Inf(1); ctx.Err() == nil && len(o.points) > 0 {
		o.status = Heuristic
	}
	return o
}

// report translates an outcome into the user's terms.
func (r *run) report(ctx context.Context, o outcome) *Result {
	result := &Result{
		Status: o.status, Gap: o.gap, Tolerance: r.options.Tolerance, Objectives: describeObjectives(r.core.Form.Source),
		Subproblems: r.core.Subproblems.Load(), Nodes: r.core.Nodes.Load(), Tree: o.tree,
	}
	switch {
	case o.status != "":
	case o.gap <= r.options.Tolerance:
		result.Status = Complete
	default:
		result.Status = shortfall(ctx)
	}
	for k, scale := range o.scale {
		result.Objectives[k].Scale = scale
	}
	for k, unbounded := range o.unbounded {
		result.Objectives[k].Unbounded = unbounded
	}
	if o.status == Infeasible {
		result.Conflict = findConflict(ctx, r.core.Form.Source)
	}
	for _, p := range o.points {
		values := slices.Clone(p.Objectives)
		for k, objective := range r.core.Form.Source.Objectives() {
			values[k] *= objective.Sign()
		}
		variables := r.core.Form.Original(p.Variables)
		result.Points = append(result.Points, Point{Objectives: unsignZeros(values), Variables: unsignZeros(variables)})
	}
	slices.SortFunc(result.Points, func(a, b Point) int { return slices.Compare(a.Objectives, b.Objectives) })
	return result
}

// shortfall is the status of a run that has not reached its tolerance.
func shortfall(ctx context.Context) Status {
	switch {
	case errors.Is(context.Cause(ctx), errMemory):
		return MemoryLimit
	case errors.Is(ctx.Err(), context.DeadlineExceeded):
		return TimeLimit
	case ctx.Err() != nil:
		return Interrupted
	}
	return Stalled
}

// unsignZeros replaces -0, which would print as such.
func unsignZeros(values []float64) []float64 {
	for i, v := range values {
		if v == 0 {
			values[i] = 0
		}
	}
	return values
}
