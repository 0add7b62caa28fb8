package reform

import (
	"context"
	"slices"

	"github.com/pareto-minlp/pareto/internal/engine/convexity"
	"github.com/pareto-minlp/pareto/internal/engine/debug"
	"github.com/pareto-minlp/pareto/internal/engine/draft"
	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/engine/nonconvex"
	"github.com/pareto-minlp/pareto/internal/engine/onoff"
	"github.com/pareto-minlp/pareto/internal/engine/presolve"
	"github.com/pareto-minlp/pareto/internal/engine/probing"
	"github.com/pareto-minlp/pareto/internal/engine/rlt"
	"github.com/pareto-minlp/pareto/internal/engine/sparse"
	"github.com/pareto-minlp/pareto/internal/expr"
	"github.com/pareto-minlp/pareto/internal/program"
	"github.com/pareto-minlp/pareto/model"
)

// Extend returns the extended form of m. The error is that of a mistake in the model. It does not stop when ctx ends.
func Extend(ctx context.Context, m *model.Model, options Options) (*Form, error) {
	if err := m.Err(); err != nil {
		return nil, err
	}
	p := (*program.Program)(m)
	view := p.WithObjectives(slices.Clone(p.Objectives())) // later additions to m leave it alone
	return &Form{extended.NewLink(buildLowered(view, options, debug.From(ctx)))}, nil
}

// builder is one attempt to extend a program.
type builder struct {
	convexity.Rules
	keepIntegers bool
	standIns     map[int]extended.StandIn // by variable
	general      bool                     // the program is known not to be convex by the rules

	// What only nonconvex parts need. origin is the constraint or objective at hand.
	origin   *extended.WrongCurvature
	partOf   map[int]int // by Aux
	shapes   map[shapeKey]*nonconvex.Shape
	choices  map[int]sparse.Vector // by each of its binaries
	mixtures map[int]sparse.Vector // by each of its shares
}

// build extends p as a convex program or, if the rules cannot show that, as a general one.
func build(p *program.Program, standIns map[int]extended.StandIn, options Options, known *debug.Solutions) *extended.Form {
	start := func(general bool) *builder {
		return &builder{
			Rules: convexity.Rules{Draft: draft.New(p, !options.NoPerspective, known)}, keepIntegers: options.KeepIntegers, general: general,
			partOf: map[int]int{}, shapes: map[shapeKey]*nonconvex.Shape{}, choices: map[int]sparse.Vector{}, mixtures: map[int]sparse.Vector{}, standIns: standIns,
		}
	}
	convex := start(false)
	if convex.extend() {
		return convex.Form
	}
	b := start(true)
	if b.extend(); len(b.Origins) > 0 {
		b.Doubt = b.Origins[0]
	} else if len(b.Sets) > 0 { // a product that must be zero leaves an ordered set and no part
		b.Doubt = convex.origin
	}
	return b.Form
}

// extend takes the steps. Unless the builder is general, it returns false at a nonconvex expression.
func (b *builder) extend() bool {
	s := b.substituteDefinitions()
	b.findVariableRoles(s.objectives)
	b.findRootArguments(s.bodies())
	s.constraints = addLinear(b.Draft, s.constraints)
	probing.Tighten(b.Draft) // curvature is judged within the implied bounds
	b.addSemicontinuous()
	b.addOrderedSets()
	b.Check("the linear part of the model")
	onoff.Find(b.Draft, s.bodies())
	b.Check("on/off detection")
	if !b.addNonlinear(s) {
		return false
	}
	b.Check("the nonlinear part of the model")
	if !b.keepIntegers {
		presolve.Run(b.Draft)
	}
	if !b.Convex() && !b.Infeasible && probing.Tighten(b.Draft) {
		for _, j := range b.PartVariables() {
			b.Restrict(j, b.Implied[j])
		}
		b.Check("bound tightening of nonconvex parts")
	}
	b.takeCensus()
	b.findUnits()
	b.findOffsets()
	if !b.keepIntegers {
		b.expandSmallIntegers()
		if _, err := b.Project(); err != nil && !b.mostlyChoices() { // the row of a count would rule the projection out
			b.addCounts()
		}
		b.Check("the expansion of integers")
	}
	presolve.FindSteps(b.Draft)
	presolve.SimplifyRows(b.Draft)
	b.Check("row simplification")
	b.RLT = rlt.Rows(b.Form)
	b.Check("RLT")
	b.Partitioning = b.mostlyChoices()
	return true
}

// addLinear adds the linear constraints and returns the others.
func addLinear(d *draft.Draft, constraints []program.Constraint) (nonlinear []program.Constraint) {
	for _, c := range constraints {
		if f := expr.Flatten(c.Body); len(f.Summands) == 0 {
			d.AddRow(f, c.Lower, c.Upper)
		} else {
			nonlinear = append(nonlinear, c)
		}
	}
	return nonlinear
}

// addNonlinear adds the nonlinear constraints and the objectives. Unless the
// builder is general, it returns false at the first that is not convex.
func (b *builder) addNonlinear(s statement) bool {
	if b.general {
		b.findChoices()
		b.findMixtures()
	}
	for _, c := range s.constraints {
		body, within := b.withoutFixed(c.Body), expr.Interval{Lower: c.Lower, Upper: c.Upper}
		if b.origin = b.AddConstraint(body, within); b.origin == nil {
			continue
		}
		if b.origin.Kind, b.origin.Name = "constraint", c.Name; !b.general {
			return false
		}
		if !b.addComplementarity(body, within) {
			b.addNonconvex(body, within)
		}
	}
	for _, o := range s.objectives {
		var f expr.Flat
		body := b.withoutFixed(o.Body)
		if !b.Attempt(func() bool { f, b.origin = b.Linearize(body, o.Sign()); return b.origin == nil }) {
			if b.origin.Kind, b.origin.Name = "objective", o.Name; !b.general {
				return false
			}
			f = b.relax(body, o.Sign())
		}
		minimized := f.Times(o.Sign())
		b.Objectives = append(b.Objectives, extended.Objective{Entries: sparse.Merge(minimized.Linear), Constant: minimized.Constant})
	}
	return true
}

// withoutFixed puts their values in the place of fixed variables.
func (b *builder) withoutFixed(n *expr.Node) *expr.Node {
	if n.IsAffine() {
		return n
	}
	n = b.withPlainEntropies(n).Substitute(func(v *expr.Variable) *expr.Node {
		if at := b.Implied[v.Index]; at.Lower == at.Upper {
			return expr.Const(at.Lower)
		}
		return nil
	})
	if !n.Finite() {
		b.Infeasible = true
		return expr.Const(0)
	}
	return n
}
