package reform

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/engine/debug"
	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
	"github.com/pareto-minlp/pareto/internal/expr"
	"github.com/pareto-minlp/pareto/internal/program"
)

// lowering rewrites a program without conditions, ifs and floors. Variables after the program's own stand
// in for them: logic_conditions.go has the binaries, logic_values.go the others, logic_rows.go their rows,
// and logic_bounds.go the ranges that the rows rely on.
type lowering struct {
	*program.Program
	standIns map[int]extended.StandIn
	implied  []expr.Interval // by variable
	shared   map[string]*sharedStandIn
	margins  bool // a strict comparison has got one

	// The constraint or objective at hand.
	name string
	line int
}

// sharedStandIn is the stand-in of all equal formulas, with the signs for which its rows exist.
type sharedStandIn struct {
	node  *expr.Node
	bound map[float64]bool
}

// buildLowered is build for a program that may have logic. The form's points are checked and evaluated by p itself.
func buildLowered(p *program.Program, options Options, known *debug.Solutions) *extended.Form {
	l := lower(p)
	if known != nil && l.Program != p {
		points := known.Points
		known = &debug.Solutions{Fail: known.Fail}
		for _, point := range points {
			if p.Check(point.Variables, tolerance.Feasibility) != nil {
				continue
			}
			x := append(slices.Clone(point.Variables), make([]float64, len(l.standIns))...)
			for j, s := range l.standIns {
				x[j] = s.Value(point.Variables)
			}
			known.Points = append(known.Points, &front.Point{Variables: x})
		}
	}
	form := build(l.Program, l.standIns, options, known)
	if l.Program == p {
		return form
	}
	form.Source, form.StandIns, form.Census.NonlinearConstraints = p, l.standIns, 0
	if l.margins {
		form.LinearPart = p.WithConstraints(slices.DeleteFunc(slices.Clone(p.Constraints()), func(c program.Constraint) bool { return isCurved(c.Body) }))
	}
	for j, s := range l.standIns {
		form.Meanings[j] = s.Formula
	}
	for _, c := range p.Constraints() {
		if !c.Body.IsAffine() {
			form.Census.NonlinearConstraints++
		}
	}
	for _, origin := range append(slices.Clip(form.Origins), form.Doubt) {
		if origin != nil && !slices.ContainsFunc(p.Constraints(), func(c program.Constraint) bool { return c.Name == origin.Name }) {
			origin.Kind = "objective" // whose stand-ins have rows by its name
		}
	}
	return form
}

// isCurved reports whether n has more than sums and logic in it.
func isCurved(n *expr.Node) bool {
	return n.Op > expr.OpSum && n.Op < expr.OpFloor || slices.ContainsFunc(n.Args, isCurved)
}

// asStated returns n with the formula of each stand-in in its place.
func (b *builder) asStated(n *expr.Node) *expr.Node {
	if len(b.standIns) == 0 {
		return n
	}
	return n.Substitute(func(v *expr.Variable) *expr.Node { return b.standIns[v.Index].Formula })
}

// lower returns the lowering of p, whose Program is p itself if there is nothing to rewrite.
func lower(p *program.Program) *lowering {
	if !slices.ContainsFunc(statement{p.Constraints(), p.Objectives()}.bodies(), needsLowering) {
		return &lowering{Program: p}
	}
	constraints := withoutConjunctions(p.Constraints())
	l := &lowering{
		Program:  p.WithVariablesOnly(),
		standIns: map[int]extended.StandIn{}, shared: map[string]*sharedStandIn{},
	}
	l.findBounds(p, constraints)
	for _, c := range constraints {
		if l.name, l.line = c.Name, c.Line; c.IsLogical() {
			l.enforce(c.Body, guard{})
			continue
		}
		c.Body = l.value(c.Body, harmless(expr.Interval{Lower: c.Lower, Upper: c.Upper}), guard{})
		l.AddConstraint(c)
	}
	for _, o := range p.Objectives() {
		l.name, l.line = o.Name, o.Line
		o.Body = l.value(o.Body, o.Sign(), guard{})
		l.AddObjective(o)
	}
	return l
}

func needsLowering(n *expr.Node) bool {
	return n.HasLogic() || isAngle(n) || slices.ContainsFunc(n.Args, needsLowering)
}

// withoutConjunctions makes plain constraints of the comparisons that must always hold, so that they imply bounds.
func withoutConjunctions(constraints []program.Constraint) (parts []program.Constraint) {
	for _, c := range constraints {
		if !c.IsLogical() {
			parts = append(parts, c)
			continue
		}
		for _, part := range operands(c.Body, expr.OpAnd) {
			parts = append(parts, program.Logical(c.Name, part, c.Line))
		}
	}
	return parts
}

// harmless returns the sign of the errors in a body that cannot make it seem to be within its limits, or 0.
func harmless(limits expr.Interval) float64 {
	return oneIf(math.IsInf(limits.Lower, -1)) - oneIf(math.IsInf(limits.Upper, 1))
}

// standIn adds a variable for a formula. Its value is that of the formula unless another is given.
func (l *lowering) standIn(formula *expr.Node, bounds expr.Interval, integer bool, value func([]float64) float64) *expr.Node {
	name := formula.Op.Name() + "_" + strconv.Itoa(len(l.implied))
	if formula.IsCondition() || formula.Op.Name() == "" {
		name = "logic_" + strconv.Itoa(len(l.implied))
	}
	for l.HasVariable(name) {
		name += "_"
	}
	if value == nil {
		value = formula.Eval
	}
	if bounds.Empty() || math.IsInf(bounds.Lower, 1) || math.IsInf(bounds.Upper, -1) {
		bounds = expr.Everything()
	}
	v := l.AddVariable(expr.Variable{Name: name, Lower: bounds.Lower, Upper: bounds.Upper, Integer: integer})
	l.implied = append(l.implied, bounds)
	l.standIns[v.Index] = extended.StandIn{Formula: formula, Value: func(x []float64) float64 {
		if at := value(x); expr.Finite(at) {
			return bounds.Clamp(at)
		}
		return bounds.Interior()
	}}
	return expr.Var(v)
}

// share returns the stand-in of a formula, and has bind add its rows for each sign that is new. A formula
// that may be undefined gets a stand-in of its own, since its rows depend on where it is used.
func (l *lowering) share(n *expr.Node, sign float64, create func() *expr.Node, bind func(standIn *expr.Node, sign float64)) *expr.Node {
	key := n.Key()
	s := l.shared[key]
	if s == nil {
		if s = (&sharedStandIn{create(), map[float64]bool{}}); l.defined(n, guard{}) {
			l.shared[key] = s
		}
	}
	for _, side := range []float64{1, -1} {
		if cmp.Or(sign, side) == side && !s.bound[side] {
			s.bound[side] = true
			bind(s.node, side)
		}
	}
	return s.node
}
