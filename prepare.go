package pareto

import (
	"cmp"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"strings"

	"github.com/pareto-minlp/pareto/internal/program"
	"github.com/pareto-minlp/pareto/internal/reform"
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
	source, err := selectObjectives((*program.Program)(m), options.Objectives)
	if err != nil {
		return nil, err
	}
	if len(source.Objectives()) == 1 && options.Method != MethodBranchAndBound {
		return nil, fmt.Errorf("method %s needs two or more objectives; %s optimizes one", options.Method, MethodBranchAndBound)
	}
	if len(source.Objectives()) == 1 && options.Refine == RefineEager {
		return nil, fmt.Errorf("refinement %s needs two or more objectives", RefineEager)
	}
	form, err := reform.Extend(source, options.reformulation())
	if c := (*reform.CurvatureError)(nil); errors.As(err, &c) {
		err = &NotConvexError{Kind: c.Kind, Name: c.Name, Term: c.Term, Needs: c.Needs}
	}
	options.Tolerance = cmp.Or(options.Tolerance, options.defaultTolerance(form))
	options.Threads = min(cmp.Or(options.Threads, runtime.GOMAXPROCS(0)), mostThreads)
	if err != nil {
		return form, err
	}
	return form, options.checkFit(form)
}

// selectObjectives returns p with only the named objectives, or as it is if there are no names.
func selectObjectives(p *program.Program, names []string) (*program.Program, error) {
	if len(p.Objectives()) == 0 {
		return nil, errors.New("the model has no objective")
	}
	if len(names) == 0 {
		return p, nil
	}
	var known []string
	for _, o := range p.Objectives() {
		known = append(known, o.Name)
	}
	var chosen []program.Objective
	for i, name := range names {
		k := slices.Index(known, name)
		if k < 0 {
			return nil, fmt.Errorf("there is no objective %q; the model has %s", name, strings.Join(known, ", "))
		}
		if slices.Contains(names[:i], name) {
			return nil, fmt.Errorf("objective %q is chosen twice", name)
		}
		chosen = append(chosen, p.Objectives()[k])
	}
	return p.WithObjectives(chosen), nil
}

func describeObjectives(form *reform.Extended) (objectives []Objective) {
	for _, o := range form.Source.Objectives() {
		objectives = append(objectives, Objective{Name: o.Name, Unit: o.Unit, Maximize: o.Maximize})
	}
	return objectives
}
