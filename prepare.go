package pareto

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"runtime"
	"slices"
	"strings"

	"github.com/pareto-minlp/pareto/internal/program"
	"github.com/pareto-minlp/pareto/internal/reform"
	"github.com/pareto-minlp/pareto/model"
)

const (
	// The default tolerances for objectives that depend on continuous variables.
	optimumTolerance, frontTolerance = 1e-4, 1e-3
	// mostThreads bounds Options.Threads, since each worker holds a copy of the relaxation.
	mostThreads = 256
)

// prepare checks the model and the options, fills in the defaults, and returns
// the extended form. With a *NotConvexError it returns the unfinished form too.
func prepare(m *model.Model, options *Options) (*reform.Extended, error) {
	if m == nil {
		return nil, errors.New("the model is nil")
	}
	if err := cmp.Or(m.Err(), options.check()); err != nil {
		return nil, err
	}
	source, err := selectObjectives((*program.Program)(m), options.Objectives)
	if err != nil {
		return nil, err
	}
	form, err := reform.Extend(source, reform.Options{Perspective: options.Perspective != PerspectiveOff})
	if c := (*reform.CurvatureError)(nil); errors.As(err, &c) {
		err = &NotConvexError{Kind: c.Kind, Name: c.Name, Term: c.Term, Needs: c.Needs}
	}
	options.Tolerance = cmp.Or(options.Tolerance, defaultTolerance(form))
	options.Threads = min(cmp.Or(options.Threads, runtime.GOMAXPROCS(0)), mostThreads)
	return form, err
}

func (o *Options) check() error {
	switch {
	case !(o.Tolerance >= 0) || math.IsInf(o.Tolerance, 1):
		return fmt.Errorf("the tolerance is %g; it must be a number that is not negative", o.Tolerance)
	case o.TimeLimit < 0:
		return fmt.Errorf("the time limit is %v; it must not be negative", o.TimeLimit)
	case o.Threads < 0:
		return fmt.Errorf("the number of threads is %d; it must not be negative", o.Threads)
	case !slices.Contains([]Refine{"", RefineOff, RefineLocal}, o.Refine):
		return fmt.Errorf("there is no refinement %q; use %q or %q", o.Refine, RefineOff, RefineLocal)
	case !slices.Contains([]Perspective{"", PerspectiveAuto, PerspectiveOff, PerspectiveCuts}, o.Perspective):
		return fmt.Errorf("there is no perspective form %q; use %q, %q or %q", o.Perspective, PerspectiveAuto, PerspectiveOff, PerspectiveCuts)
	}
	return nil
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

func defaultTolerance(form *reform.Extended) float64 {
	switch {
	case form.Discrete:
		return 0
	case len(form.Source.Objectives()) == 1:
		return optimumTolerance
	}
	return frontTolerance
}

func describeObjectives(form *reform.Extended) (objectives []Objective) {
	for _, o := range form.Source.Objectives() {
		objectives = append(objectives, Objective{Name: o.Name, Unit: o.Unit, Maximize: o.Maximize})
	}
	return objectives
}
