package extended

import (
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/expr"
	"github.com/pareto-minlp/pareto/internal/program"
)

// AP2R returns the approximated projected perspective reformulation of e's
// source (Frangioni, Furini and Gentile 2016): the same program, with more
// variables after the source's own, whose plain relaxation is nearly as strong as
// the perspective one. A term f(p) whose variable is 0 while u is 0 becomes
//
//	f(q) - (1 - u)*(f(b) - f(0))  with  q = p + (1 - u)*b.
//
// That is f(p) in both states for any b in the range of the on state. The
// relaxation is strongest for the Breakpoint of the weighted objectives. A range
// on both sides of the off value is first split in two, with a binary for each side.
func (e *Form) AP2R(weights []float64) *program.Program {
	l := &lifter{Form: e, lifted: e.Source.WithVariablesOnly(), sides: map[int][]side{}}
	for _, block := range e.switchedBlocks(weights) {
		l.addSides(block)
	}
	for _, c := range e.Source.Constraints() {
		c.Body = l.rewrite(c.Body)
		l.lifted.AddConstraint(c)
	}
	for _, c := range l.links {
		l.lifted.AddConstraint(c)
	}
	for _, o := range e.Source.Objectives() {
		o.Body = l.rewrite(o.Body)
		l.lifted.AddObjective(o)
	}
	return l.lifted
}

// StandFor makes e, the form of a reformulation of p, answer for p: solutions are checked and evaluated by p.
func (e *Form) StandFor(p *program.Program) { e.Source = p }

type lifter struct {
	*Form
	lifted *program.Program
	sides  map[int][]side // by variable
	links  []program.Constraint
}

// side is the range of a switched variable on one side of its off value.
type side struct {
	shifted, share *expr.Node // q and u
	breakpoint     float64
}

// addSides gives a block its shifted variables, unless they would be the variable itself.
func (l *lifter) addSides(block switchedBlock) {
	s, v := block.Switch, l.Source.Variables()[block.variable]
	distance := expr.Sum(-s.Off, []float64{1}, []*expr.Node{expr.Var(v)})
	var directions []float64
	for _, direction := range []float64{1, -1} {
		if block.reaches(direction) && (block.reaches(-direction) || block.breakpoint(direction) != s.Off) {
			directions = append(directions, direction)
		}
	}
	if directions == nil {
		return
	}
	share := l.share(s, v, distance)
	if len(directions) == 1 {
		l.addSide(block, "shifted_", directions[0], distance, share)
		return
	}
	var parts, shares []expr.Summand
	for k, name := range []string{"above_", "below_"} {
		reach := block.reach(directions[k]).Upper
		part := l.variable(name+v.Name, expr.Interval{Lower: 0, Upper: reach}, false)
		on := l.variable("is_"+name+v.Name, expr.Interval{Lower: 0, Upper: 1}, true)
		l.link("limit_"+name+v.Name, expr.Difference(part, expr.Scale(reach, on)), math.Inf(-1), 0)
		l.addSide(block, "shifted_"+name, directions[k], expr.Scale(directions[k], part), on)
		parts, shares = append(parts, expr.Times(directions[k], part)), append(shares, expr.Times(1, on))
	}
	l.link("sides_"+v.Name, expr.Difference(expr.SumOf(parts...), distance), 0, 0)
	l.link("one_side_"+v.Name, expr.Difference(expr.SumOf(shares...), share), 0, 0)
}

// share returns how far the switch of v is on. If no two rows of the source bound v by that, it adds them.
func (l *lifter) share(s *Switch, v *expr.Variable, distance *expr.Node) (share *expr.Node) {
	declared := s.Indicator >= len(l.Source.Variables()) // by a semi-continuous variable
	if declared {
		share = l.variable("on_"+v.Name, expr.Interval{Lower: 0, Upper: 1}, true)
	} else if share = expr.Var(l.Source.Variables()[s.Indicator]); s.Inverted {
		share = expr.Difference(expr.Const(1), share)
	}
	if declared || s.probed {
		l.link("least_"+v.Name, expr.Difference(distance, expr.Scale(s.On.Lower-s.Off, share)), 0, math.Inf(1))
		l.link("most_"+v.Name, expr.Difference(distance, expr.Scale(s.On.Upper-s.Off, share)), math.Inf(-1), 0)
	}
	return share
}

// addSide adds q = off + distance + (1 - share)*(breakpoint - off).
func (l *lifter) addSide(block switchedBlock, prefix string, direction float64, distance, share *expr.Node) {
	name, off, at := prefix+l.name(block.variable), block.Off, block.breakpoint(direction)
	within := block.On.Intersect(expr.Point(off).Hull(expr.Point(direction * math.Inf(1))))
	shifted := l.variable(name, within, false)
	l.link("define_"+name, expr.SumOf(expr.Times(1, shifted), expr.Times(-1, distance), expr.Times(at-off, share)), at, at)
	l.sides[block.variable] = append(l.sides[block.variable], side{shifted, share, at})
}

func (l *lifter) variable(name string, bounds expr.Interval, integer bool) *expr.Node {
	for l.lifted.HasVariable(name) {
		name = "_" + name
	}
	return expr.Var(l.lifted.AddVariable(expr.Variable{Name: name, Lower: bounds.Lower, Upper: bounds.Upper, Integer: integer}))
}

func (l *lifter) link(name string, body *expr.Node, lower, upper float64) {
	l.links = append(l.links, program.Constraint{Name: name, Body: body, Lower: lower, Upper: upper})
}

// rewrite lifts the summands of one switched variable, and the diagonal that a
// quadratic form can spare. It leaves a body alone whose functions of one
// variable bend both ways, since that is convex by another rule, as a cone is.
func (l *lifter) rewrite(body *expr.Node) *expr.Node {
	f := expr.Flatten(body)
	for _, sign := range []float64{1, -1} {
		forms, others := entangled(f.Summands, sign)
		groups := groupByVariable(others)
		if len(f.Summands) == 0 || slices.ContainsFunc(groups, func(group []expr.Summand) bool { return l.bendsAgainst(group, sign) }) {
			continue
		}
		var parts []expr.Summand
		changed := false
		for _, group := range groups {
			lifted := l.liftTerm(group)
			parts, changed = append(parts, lifted...), changed || !slices.Equal(lifted, group)
		}
		for _, form := range forms {
			diagonal := l.liftDiagonal(form, sign)
			parts, changed = append(append(parts, form...), diagonal...), changed || diagonal != nil
		}
		if changed {
			for _, e := range f.Linear {
				parts = append(parts, expr.Times(e.Value, expr.Var(l.Source.Variables()[e.Index])))
			}
			return expr.SumOf(append(parts, expr.Times(f.Constant, expr.Const(1)))...)
		}
	}
	return body
}

func (l *lifter) bendsAgainst(group []expr.Summand, sign float64) bool {
	v := smoothVariable(group[0].Node)
	if v == nil || expr.SumOf(group...).Size() > largestCurve {
		return false
	}
	on := expr.Interval{Lower: l.Lower[v.Index], Upper: l.Upper[v.Index]}
	if s := l.switches[v.Index]; s != nil {
		on = s.On
	}
	why := convexOn(expr.NewCurve(expr.Scale(sign, expr.SumOf(group...))), on)
	return why != "" && why != notOneCurve
}

func (l *lifter) liftTerm(group []expr.Summand) []expr.Summand {
	v := group[0].Node.SoleVariable()
	if v == nil || l.sides[v.Index] == nil {
		return group
	}
	at := func(x *expr.Node) *expr.Node {
		return expr.SumOf(group...).Substitute(func(*expr.Variable) *expr.Node { return x })
	}
	off := at(expr.Const(l.switches[v.Index].Off)).Value
	if !expr.Finite(off) {
		return group
	}
	lifted := []expr.Summand{expr.Times(off, expr.Const(1))}
	for _, s := range l.sides[v.Index] {
		there := at(expr.Const(s.breakpoint)).Value
		lifted = append(lifted, expr.Times(1, at(s.shifted)), expr.Times(there-off, s.share), expr.Times(-there, expr.Const(1)))
	}
	return lifted
}

// liftDiagonal returns what to add to a quadratic form to have its spare diagonal lifted.
func (l *lifter) liftDiagonal(form []expr.Summand, sign float64) (additions []expr.Summand) {
	p, ok := newPolynomial(expr.Flatten(expr.Scale(sign, expr.SumOf(form...))))
	if !ok {
		return nil
	}
	matrix, _ := p.split()
	wanted := make([]bool, len(matrix))
	for i, j := range p.variables {
		wanted[i] = l.sides[j] != nil
	}
	diagonal, _ := matrix.SplitDiagonal(wanted)
	for i, d := range diagonal {
		if square := expr.Pow(expr.Var(l.Source.Variables()[p.variables[i]]), 2); d > 0 {
			additions = append(append(additions, expr.Times(-sign*d, square)), l.liftTerm([]expr.Summand{expr.Times(sign*d, square)})...)
		}
	}
	return additions
}
