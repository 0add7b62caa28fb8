package pareto

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/pareto-minlp/pareto/internal/engine/core"
	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/program"
	"github.com/pareto-minlp/pareto/internal/running/parallel"
	"github.com/pareto-minlp/pareto/model"
	"github.com/pareto-minlp/pareto/reform"
	"github.com/pareto-minlp/pareto/scalarize"
	"github.com/pareto-minlp/pareto/singleobj"
)

// setUpGrace is how long the reformulation of a model may go on once its run is stopped.
const setUpGrace = 250 * time.Millisecond

// source checks the model and the options, and returns the model with the objectives and limits in use.
// That is a view of its own, which later additions to m leave alone.
func (o *Options) source(m *model.Model) (*program.Program, error) {
	if m == nil {
		return nil, errors.New("the model is nil")
	}
	if o.Vertices {
		o.Method = cmp.Or(o.Method, MethodWeightedSum)
	}
	o.Method = cmp.Or(o.Method, MethodBranchAndBound)
	if err := cmp.Or(m.Err(), o.check()); err != nil {
		return nil, err
	}
	source, err := o.restrict((*program.Program)(m))
	switch {
	case err != nil:
		return nil, err
	case slices.ContainsFunc(o.Start, func(x []float64) bool { return len(x) != len(source.Variables()) }):
		return nil, fmt.Errorf("each solution to start from needs a value for each of the %d variables", len(source.Variables()))
	case len(source.Objectives()) == 0:
		return nil, errors.New("the model has no objective")
	case len(source.Objectives()) == 1 && o.Vertices:
		return nil, errors.New("a front of vertices needs two or more objectives")
	case len(source.Objectives()) == 1 && o.Method != MethodBranchAndBound:
		return nil, fmt.Errorf("method %s needs two or more objectives; %s optimizes one", o.Method, MethodBranchAndBound)
	case len(source.Objectives()) == 1 && o.Refine == RefineEager:
		return nil, fmt.Errorf("refinement %s needs two or more objectives", RefineEager)
	}
	return source.WithObjectives(slices.Clone(source.Objectives())), nil
}

// prepared is a model that its method can start on, with the defaults of the options filled in.
type prepared struct {
	Options
	form   *reform.Form
	solver *singleobj.Solver // or nil if the run was stopped first
}

// prepare is newPrepared for a run that may be stopped meanwhile. A checkpoint needs the form to give back its points.
func prepare(ctx context.Context, source *program.Program, options Options) (*prepared, error) {
	if options.Checkpoint != "" {
		ctx = context.WithoutCancel(ctx)
	}
	var job *prepared
	var err error
	if !parallel.Await(ctx, setUpGrace, func(ctx context.Context) { job, err = newPrepared(ctx, source, options) }) {
		return &prepared{Options: options}, nil
	}
	return job, err
}

func newPrepared(ctx context.Context, source *program.Program, options Options) (*prepared, error) {
	form, err := reform.Extend(ctx, (*model.Model)(source), options.reformulation())
	if err != nil {
		return nil, err
	}
	job := &prepared{Options: options, form: form}
	job.Tolerance = options.tolerance(form, options.Tolerance)
	job.solver, err = singleobj.New(ctx, form, options.solverSettings())
	if err != nil {
		return nil, err
	}
	return job, options.checkFit(core.Of(job.solver))
}

// lift replaces the form by its AP2R, and returns the ends of the front if that has taken them.
func (job *prepared) lift(ctx context.Context) (ends *scalarize.Table, err error) {
	if job.form, ends, err = scalarize.Lift(ctx, job.form, job.reformulation()); err == nil {
		job.solver, err = singleobj.New(ctx, job.form, job.solverSettings())
	}
	return ends, err
}

// reformulation returns the steps that the options ask for.
// The classic method relaxes the model as it is written, unless told otherwise.
func (o *Options) reformulation() reform.Options {
	if o.Method == MethodClassic {
		return reform.Options{NoPerspective: o.Perspective != PerspectiveCuts && o.Perspective != PerspectiveAP2R, KeepIntegers: true}
	}
	return reform.Options{NoPerspective: o.Perspective == PerspectiveOff}
}

func (o *Options) solverSettings() singleobj.Settings {
	s := singleobj.Settings{
		Threads: o.Threads, AssumeConvex: o.AssumeConvex,
		RootCutsOnly: o.CutStrategy == CutsRoot || o.CutStrategy == CutsRootOnce,
		OneCutRound:  o.CutStrategy == CutsTreeOnce || o.CutStrategy == CutsRootOnce,
	}
	if o.Algorithm != AlgorithmAuto {
		s.Algorithm = singleobj.Algorithm(o.Algorithm)
	}
	if o.Perspective == PerspectiveP2R {
		s.Projection = singleobj.ProjectionOn
	} else if cmp.Or(o.Perspective, PerspectiveAuto) != PerspectiveAuto || o.Method == MethodClassic {
		s.Projection = singleobj.ProjectionOff
	}
	return s
}

// tolerance returns the one asked for, or if that is zero the default for the form and the method.
func (o *Options) tolerance(form *reform.Form, asked float64) float64 {
	return core.Tolerance(extended.Of(form), asked, o.Method == MethodWeightedSum && o.Step == 0)
}

func describeObjectives(source *program.Program) (objectives []Objective) {
	for _, o := range source.Objectives() {
		objectives = append(objectives, Objective{Name: o.Name, Unit: o.Unit, Maximize: o.Maximize})
	}
	return objectives
}
