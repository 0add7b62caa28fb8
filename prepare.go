package pareto

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"slices"

	"github.com/pareto-minlp/pareto/internal/program"
	"github.com/pareto-minlp/pareto/internal/reform"
	"github.com/pareto-minlp/pareto/internal/scalarize"
	"github.com/pareto-minlp/pareto/internal/singleobj"
	"github.com/pareto-minlp/pareto/model"
)

// mostThreads bounds Options.Threads, since each worker holds a copy of the relaxation.
const mostThreads = 256

// prepare checks the model and the options, fills in the defaults, and returns
// the extended form. With a *NotConvexError it returns the unfinished form too.
func prepare(m *model.Model, options *Options) (*reform.Extended, error) {
	if m == nil {
		return nil, errors.New("the model is nil")
	}
	options.Method = cmp.Or(options.Method, MethodBranchAndBound)
	if err := cmp.Or(m.Err(), options.check()); err != nil {
		return nil, err
	}
	source, err := options.restrict((*program.Program)(m))
	if err != nil {
		return nil, err
	}
	if len(source.Objectives()) == 0 {
		return nil, errors.New("the model has no objective")
	}
	if len(source.Objectives()) == 1 && options.Method != MethodBranchAndBound {
		return nil, fmt.Errorf("method %s needs two or more objectives; %s optimizes one", options.Method, MethodBranchAndBound)
	}
	if len(source.Objectives()) == 1 && options.Refine == RefineEager {
		return nil, fmt.Errorf("refinement %s needs two or more objectives", RefineEager)
	}
	form := reform.Extend(source, options.reformulation())
	options.Tolerance = cmp.Or(options.Tolerance, options.defaultTolerance(form))
	options.Threads = min(cmp.Or(options.Threads, runtime.GOMAXPROCS(0)), mostThreads)
	if options.AssumeConvex = options.AssumeConvex && !form.Convex(); !options.AssumeConvex {
		singleobj.Enclose(context.Background(), form)
		if c := form.Unbounded(); c != nil {
			return form, &NotConvexError{Kind: c.Kind, Name: c.Name, Term: c.Term, Needs: c.Needs, Reason: c.Reason, Variable: c.Variable, Bound: c.Bound}
		}
	}
	return form, options.checkFit(form)
}

// lift returns the form of the AP2R of a form's source, to be relaxed by plain
// tangents. That is weakest at the ends of a front, so they come with it.
func lift(ctx context.Context, form *reform.Extended, options *Options) (*reform.Extended, *scalarize.Table, error) {
	plain := options.reformulation()
	plain.Perspective = false
	weights, ends := scalarize.Balance(ctx, form)
	lifted := reform.Extend(form.AP2R(weights), plain)
	if !lifted.Convex() {
		return nil, nil, fmt.Errorf("the perspective form %s hides why the model is convex; use %s", PerspectiveAP2R, PerspectiveCuts)
	}
	lifted.StandFor(form.Source)
	if ends != nil {
		for i, p := range ends.Points {
			ends.Points[i] = lifted.PointOf(form.Original(p.Variables))
		}
		ends.Relaxed = slices.Repeat([]float64{math.Inf(-1)}, len(weights)) // they were those of a stronger relaxation
	}
	return lifted, ends, nil
}

func describeObjectives(form *reform.Extended) (objectives []Objective) {
	for _, o := range form.Source.Objectives() {
		objectives = append(objectives, Objective{Name: o.Name, Unit: o.Unit, Maximize: o.Maximize})
	}
	return objectives
}
