package program

import (
	"fmt"
	"maps"
	"slices"

	"github.com/pareto-minlp/pareto/internal/reading/input"
)

// Select returns a view of p with only the named objectives, in that order, or p itself if there are no names.
func (p *Program) Select(names []string) (*Program, error) {
	if len(names) == 0 {
		return p, nil
	}
	var known []string
	for _, o := range p.objectives {
		known = append(known, o.Name)
	}
	var chosen []Objective
	for i, name := range names {
		k := slices.Index(known, name)
		if k < 0 {
			return nil, fmt.Errorf("there is no objective %q; %s", name, input.Suggest(name, known))
		}
		if slices.Contains(names[:i], name) {
			return nil, fmt.Errorf("objective %q is chosen twice", name)
		}
		chosen = append(chosen, p.objectives[k])
	}
	return p.WithObjectives(chosen), nil
}

// WithObjectives returns a view of p that has only the given objectives.
func (p *Program) WithObjectives(objectives []Objective) *Program {
	view := *p
	view.objectives = objectives
	return &view
}

// WithConstraints returns a view of p that has only the given constraints.
func (p *Program) WithConstraints(constraints []Constraint) *Program {
	view := *p
	view.constraints = constraints
	return &view
}

// WithVariablesOnly returns a program to build on that has p's variables, with
// their ordered sets and the definitions, but no constraints and no objectives.
func (p *Program) WithVariablesOnly() *Program {
	names := maps.Clone(p.names)
	maps.DeleteFunc(names, func(key scopedName, _ bool) bool { return key.scope != "variable" })
	return &Program{
		variables: slices.Clip(p.variables), definitions: slices.Clip(p.definitions),
		sets: slices.Clip(p.sets), semis: slices.Clip(p.semis), names: names,
	}
}

// StartingValues returns the one solution that the model's file suggests to start from, or none.
func (p *Program) StartingValues() [][]float64 {
	x := make([]float64, len(p.variables))
	for j, v := range p.variables {
		x[j] = v.Start
	}
	if !slices.ContainsFunc(x, func(value float64) bool { return value != 0 }) {
		return nil
	}
	return [][]float64{x}
}
