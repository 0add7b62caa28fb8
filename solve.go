package pareto

import (
	"context"
	"math"
	"slices"
	"time"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/engine/core"
	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/program"
	"github.com/pareto-minlp/pareto/mobb"
	"github.com/pareto-minlp/pareto/model"
	"github.com/pareto-minlp/pareto/refine"
	"github.com/pareto-minlp/pareto/scalarize"
)

// Solve computes the Pareto front of m, or its optimum if it has one objective.
// An error means that the model or the options are wrong and nothing was solved.
// Cancelling ctx is no error: the result holds the points so far and their gap.
func Solve(ctx context.Context, m *model.Model, options Options) (*Result, error) {
	source, err := options.source(m)
	if err != nil {
		return nil, err
	}
	ctx, r := begin(ctx, source, options)
	defer r.end()
	solve := r.solveExactly
	if options.Approximate != "" {
		solve = r.solveApproximately
	}
	if err := solve(ctx); err != nil {
		return nil, err
	}
	r.result.Elapsed = time.Since(r.start)
	return r.result, nil
}

func (r *run) solveExactly(ctx context.Context) error {
	job, err := prepare(ctx, r.source, r.options)
	if err != nil {
		return err
	}
	r.result.Tolerance = job.Tolerance
	var found front.Result
	if z := r.newZoom(job); z != nil { // It adds limits of its own, which a conflict must not name.
		found, err = z.Run(ctx)
	} else if found, err = r.solve(ctx, job); found.Infeasible {
		found = r.nearlyFeasible(ctx, job, found)
	}
	r.report(ctx, found)
	return err
}

// nearlyFeasible names the conflict in an infeasible model, unless that is smaller than the tolerance. Then it returns the front.
func (r *run) nearlyFeasible(ctx context.Context, job *prepared, infeasible front.Result) front.Result {
	const share = 0.4 // the solver may use half of the tolerance on top
	r.result.Conflict = job.solver.Conflict(ctx)
	strict := extended.Of(job.form).LinearPart != nil // x > y must not pass with y >= x
	if r.result.Conflict == nil || strict {
		return infeasible
	}
	options := job.Options
	options.Checkpoint = ""
	wider, err := prepare(ctx, r.source.Widened(share), options)
	if err != nil {
		return infeasible
	}
	found, err := r.solve(ctx, wider)
	if err != nil || len(found.Points) == 0 || slices.ContainsFunc(found.Points, func(p *front.Point) bool { return r.source.Check(p.Variables, program.Feasibility) != nil }) {
		return infeasible
	}
	r.result.Conflict = nil
	return found
}

// solve hands a prepared model to its method. The points have the model's own variables.
func (r *run) solve(ctx context.Context, job *prepared) (front.Result, error) {
	if job.solver == nil {
		return front.Result{Gap: math.Inf(1)}, nil
	}
	trees := mobb.Settings{Tolerance: job.Tolerance, Refine: mobb.Refinement(job.Refine), NoStructure: job.NoStructure, Checkpoint: job.Checkpoint}
	scalarizations := scalarize.Settings{Tolerance: job.Tolerance, Step: job.Step}
	var found mobb.Result
	var err error
	if job.Perspective == PerspectiveAP2R {
		if trees.Ends, err = job.lift(ctx); err != nil {
			return found.Result, err
		}
	}
	switch r.follow(core.Of(job.solver)); job.Method {
	case MethodClassic:
		found, err = mobb.Classic(ctx, job.solver, trees)
	case MethodWeightedSum:
		method := scalarize.WeightedSum
		if job.Vertices {
			method = scalarize.Vertices
		}
		found.Result, err = method(ctx, job.solver, scalarizations)
	case MethodEpsilon:
		found.Result, err = scalarize.EpsilonConstraint(ctx, job.solver, scalarizations)
	case MethodLexicographic:
		found.Result, err = scalarize.Lexicographic(ctx, job.solver, scalarizations)
	default:
		trees.Start = r.startingPoints(ctx, job)
		found, err = mobb.Solve(ctx, job.solver, trees)
	}
	r.result.Tree, r.result.CheckpointError = (*Tree)(found.Tree), found.CheckpointError
	for _, p := range found.Points { // In place, since the archive holds them too, and they may fill the memory.
		p.Variables = extended.Of(job.form).Original(p.Variables)
	}
	return found.Result, err
}

// startingPoints returns the points of Options.Start or, for a nonconvex model without those, of its own starting values.
func (r *run) startingPoints(ctx context.Context, job *prepared) []*front.Point {
	if form := extended.Of(job.form); job.Start == nil && !form.Convex() {
		return refine.Start(ctx, job.solver, form.Source.StartingValues())
	}
	points := refine.Start(ctx, job.solver, job.Start)
	r.result.Started = len(points)
	return points
}
