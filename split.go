package pareto

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/engine/core"
	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/program"
	"github.com/pareto-minlp/pareto/internal/running/checkpoint"
	"github.com/pareto-minlp/pareto/internal/running/parts"
	"github.com/pareto-minlp/pareto/mobb"
	"github.com/pareto-minlp/pareto/model"
)

// Split computes a coarse front of m and divides the rest of the work into count parts, which it describes in a new folder.
// [Work] solves a part, on any machine that sees the folder, and [Merge] joins them. All three take the same model,
// Objectives and Where. The Tolerance is that of the split, and TimeLimit and Start apply to the coarse front.
//
// The result is that of a merge at this moment. It has no Parts, and the folder
// no run, if the split has ended before it had a point and a bound on each objective.
func Split(ctx context.Context, m *model.Model, folder string, count int, options Options) (*Result, error) {
	source, err := options.splitSource(m)
	if err != nil {
		return nil, err
	}
	if count < 1 || count > parts.Most {
		return nil, fmt.Errorf("the number of parts is %d; it must be from 1 to %d", count, parts.Most)
	}
	if err := parts.Prepare(folder); err != nil {
		return nil, err
	}
	ctx, r := begin(ctx, source, options)
	defer r.end()
	plan, found, err := r.split(ctx, count)
	if err != nil {
		return nil, err
	}
	r.report(ctx, found)
	r.result.Elapsed = time.Since(r.start)
	if plan.Lower == nil && found.Gap > plan.Tolerance && !found.Infeasible && found.Unbounded == nil {
		return r.result, nil
	}
	plan.Model, plan.Parts = checkpoint.FingerprintOf(source), count
	plan.Infeasible, plan.Unbounded, plan.Conflict = found.Infeasible, found.Unbounded, r.result.Conflict
	plan.Coarse = parts.Record{Gap: found.Gap, Scale: found.Scale, Nodes: r.result.Nodes, Subproblems: r.result.Subproblems, Elapsed: r.result.Elapsed}
	for _, p := range found.Points {
		plan.Coarse.Solutions = append(plan.Coarse.Solutions, p.Variables)
	}
	f, err := parts.Create(folder, plan)
	if err != nil {
		return nil, err
	}
	merged, err := merge(source, f)
	if err == nil {
		merged.Started = r.result.Started
	}
	return merged, err
}

// split returns the coarse front, in the model's own variables, and the boxes of the plan.
func (r *run) split(ctx context.Context, count int) (plan parts.Plan, found front.Result, err error) {
	job, err := prepare(ctx, r.source, r.options)
	if err != nil || job.solver == nil {
		return plan, front.Result{Gap: math.Inf(1)}, err
	}
	settings, err := r.treeSettings(ctx, job)
	if err != nil {
		return plan, found, err
	}
	settings.Start = r.startingPoints(ctx, job)
	d, err := mobb.Split(ctx, job.solver, settings, count)
	for _, p := range d.Points {
		p.Variables = extended.Of(job.form).Original(p.Variables)
	}
	if found = d.Result; found.Infeasible {
		found = r.nearlyFeasible(ctx, job, found)
	}
	return parts.Plan{
		Tolerance: job.Tolerance, Rounding: core.Of(job.solver).Rounding,
		Lower: d.Lower, Upper: d.Upper, Ideal: d.Ideal, RootBounds: d.RootBounds, Supports: d.Supports, PartScale: d.PartScale,
	}, found, err
}

// treeSettings makes a prepared model the one that is at work, and returns the settings of its search.
func (r *run) treeSettings(ctx context.Context, job *prepared) (settings mobb.Settings, err error) {
	r.result.Tolerance = job.Tolerance
	settings = mobb.Settings{Tolerance: job.Tolerance, Refine: mobb.Refinement(job.Refine), NoStructure: job.NoStructure}
	if job.Perspective == PerspectiveAP2R {
		if settings.Ends, err = job.lift(ctx); err != nil {
			return settings, err
		}
	}
	r.follow(core.Of(job.solver))
	return settings, nil
}

// splitSource is source for a run in parts.
func (o *Options) splitSource(m *model.Model) (*program.Program, error) {
	source, err := o.source(m)
	if err != nil {
		return nil, err
	}
	switch _, edge := o.edges(source); {
	case len(source.Objectives()) == 1:
		return nil, errors.New("a split divides a front, which needs two or more objectives; solve one objective on one machine")
	case o.Method != MethodBranchAndBound:
		return nil, fmt.Errorf("a split does not apply to method %s, only to %s", o.Method, MethodBranchAndBound)
	case o.AssumeConvex || o.Approximate != "":
		return nil, errors.New("a split joins proofs, and neither assuming convexity nor an approximation gives any")
	case o.Checkpoint != "":
		return nil, errors.New("a checkpoint does not apply to a split, whose folder has one for each part")
	case edge != nil:
		return nil, fmt.Errorf("limit %s caps how good the objective may be, which a split cannot divide; limit how bad the other may be instead", edge)
	}
	return source, nil
}

// openSplit returns the model as the parts see it, and their folder.
func (o *Options) openSplit(m *model.Model, folder string) (*program.Program, *parts.Folder, error) {
	source, err := o.splitSource(m)
	if err != nil {
		return nil, nil, err
	}
	f, err := parts.Open(folder)
	switch {
	case err != nil:
		return nil, nil, err
	case f.Model != checkpoint.FingerprintOf(source):
		return nil, nil, fmt.Errorf("%s: the run belongs to another model, or to other data, objectives or limits", folder)
	case o.Tolerance != 0 && o.Tolerance != f.Tolerance:
		return nil, nil, fmt.Errorf("%s: the run was split for the tolerance %g, not %g", folder, f.Tolerance, o.Tolerance)
	}
	o.Tolerance = f.Tolerance
	return source, f, nil
}

// pointsOf returns the points of solutions in the model's own variables, and whether all are feasible.
func pointsOf(source *program.Program, solutions [][]float64) (points []*front.Point, ok bool) {
	if slices.ContainsFunc(solutions, func(x []float64) bool {
		return len(x) != len(source.Variables()) || source.Check(x, program.Feasibility) != nil
	}) {
		return nil, false
	}
	for _, x := range solutions {
		points = append(points, &front.Point{Objectives: source.Minimized(x), Variables: x})
	}
	return points, true
}
