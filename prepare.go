package pareto

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"slices"
	"time"

	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/program"
	"github.com/pareto-minlp/pareto/internal/running/parallel"
	"github.com/pareto-minlp/pareto/model"
	"github.com/pareto-minlp/pareto/reform"
	"github.com/pareto-minlp/pareto/scalarize"
	"github.com/pareto-minlp/pareto/singleobj"
)

// mostThreads bounds Options.Threads, since each worker holds a copy of the relaxation.
const mostThreads = 256

// setUpGrace is how long the reformulation of a model may go on once its run is stopped.
const setUpGrace = 250 * time.Millisecond

// source checks the model and the options, and returns the model with the objectives and limits in use.
// That is a view of its own, which later additions to m leave alone.
func (o *Options) source(m *model.Model) (*program.Program, error) {
	if m == nil {
		return nil, errors.New("the model is nil")
	}
	o.Method = cmp.Or(o.Method, MethodBranchAndBound)
	if err := cmp.Or(m.Err(), o.check()); err != nil {
		return nil, err
	}
	source, err := o.restrict((*program.Program)(m))
	switch {
	case err != nil:
		return nil, err
	case len(source.Objectives()) == 0:
		return nil, errors.New("the model has no objective")
	case len(source.Objectives()) == 1 && o.Method != MethodBranchAndBound:
		return nil, fmt.Errorf("method %s needs two or more objectives; %s optimizes one", o.Method, MethodBranchAndBound)
	case len(source.Objectives()) == 1 && o.Refine == RefineEager:
		return nil, fmt.Errorf("refinement %s needs two or more objectives", RefineEager)
	}
	return source.WithObjectives(slices.Clone(source.Objectives())), nil
}

// prepareInTime is prepare for a run that may be stopped meanwhile, in which case it returns
// neither a form nor an error. A checkpoint needs the form to give back its points.
func prepareInTime(ctx context.Context, source *program.Program, options *Options) (*extended.Form, error) {
	if options.Checkpoint != "" {
		ctx = context.WithoutCancel(ctx)
	}
	var (
		form   *extended.Form
		err    error
		filled = *options
	)
	if !parallel.Await(ctx, setUpGrace, func(ctx context.Context) { form, err = prepare(ctx, source, &filled) }) {
		return nil, nil
	}
	*options = filled
	return form, err
}

// extend returns the extended form of a program that is known to have no mistake.
func extend(ctx context.Context, p *program.Program, options reform.Options) *extended.Form {
	form, _ := reform.Extend(ctx, (*model.Model)(p), options)
	return extended.Of(form)
}

// prepare returns the extended form and fills in the defaults of the options.
// With a *NotConvexError it returns the unfinished form too.
func prepare(ctx context.Context, source *program.Program, options *Options) (*extended.Form, error) {
	form := extend(ctx, source, options.reformulation())
	options.Tolerance = cmp.Or(options.Tolerance, options.defaultTolerance(form))
	options.Threads = min(cmp.Or(options.Threads, runtime.GOMAXPROCS(0)), mostThreads)
	if options.AssumeConvex = options.AssumeConvex && !form.Convex(); !options.AssumeConvex {
		form = singleobj.Enclose(ctx, form)
		if c := form.Unbounded(); c != nil {
			return form, &NotConvexError{Kind: c.Kind, Name: c.Name, Term: c.Term, Needs: c.Needs, Reason: c.Reason, Variable: c.Variable, Bound: c.Bound}
		}
	}
	return form, options.checkFit(form)
}

// lift returns the form of the AP2R of a form's source, to be relaxed by plain
// tangents. That is weakest at the ends of a front, so they come with it.
func lift(ctx context.Context, form *extended.Form, options *Options) (*extended.Form, *scalarize.Table, error) {
	weights, ends := scalarize.Balance(ctx, form)
	public, err := reform.Extend(ctx, (*model.Model)(form.Source), options.reformulation())
	if err == nil {
		public, err = public.Lift(ctx, weights, options.reformulation())
	}
	if err != nil {
		return nil, nil, err
	}
	lifted := extended.Of(public)
	if ends != nil {
		for i, p := range ends.Points {
			ends.Points[i] = lifted.PointOf(form.Original(p.Variables))
		}
		ends.Relaxed = slices.Repeat([]float64{math.Inf(-1)}, len(weights)) // they were those of a stronger relaxation
	}
	return lifted, ends, nil
}

func describeObjectives(source *program.Program) (objectives []Objective) {
	for _, o := range source.Objectives() {
		objectives = append(objectives, Objective{Name: o.Name, Unit: o.Unit, Maximize: o.Maximize})
	}
	return objectives
}
