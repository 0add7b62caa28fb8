package reform

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/engine/convexity"
	"github.com/pareto-minlp/pareto/internal/engine/debug"
	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/engine/sparse"
	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
	"github.com/pareto-minlp/pareto/internal/expr"
	"github.com/pareto-minlp/pareto/internal/program"
	"github.com/pareto-minlp/pareto/model"
)

// AP2R returns the approximated projected perspective reformulation of the form's
// model (Frangioni, Furini and Gentile 2016): the same model, with more variables
// after its own, whose plain relaxation is nearly as strong as the perspective
// one. A term f(p) whose variable is 0 while u is 0 becomes
//
//	f(q) - (1 - u)*(f(b) - f(0))  with  q = p + (1 - u)*b.
//
// That is f(p) in both states for any b in the range of the on state. The breakpoint b
// makes the relaxation strongest for the weights, of which each objective must have one.
// A range on both sides of the off value is first split in two, with a binary for each side.
// A model whose logic or rounding needs variables of its own is returned as it is.
func (f *Form) AP2R(weights []float64) *model.Model {
	return (*model.Model)(lift(extended.Of(f), weights).lifted)
}

// Lift returns the form of AP2R, to be relaxed by plain tangents. Its points are checked and evaluated by the model of f.
func (f *Form) Lift(_ context.Context, weights []float64, options Options) (*Form, error) {
	l := lift(extended.Of(f), weights)
	if err := l.lifted.Err(); err != nil {
		return nil, err
	}
	options.NoPerspective = true
	form := buildLowered(l.lifted, options, l.known)
	if !form.Convex() {
		return nil, errors.New("the perspective form ap2r hides why the model is convex; use cuts")
	}
	form.Source = l.Source
	return &Form{extended.NewLink(form)}, nil
}

func lift(form *extended.Form, weights []float64) *lifter {
	l := &lifter{Form: form, lifted: form.Source.WithVariablesOnly(), sides: map[int][]side{}}
	if form.Debug != nil {
		l.known = &debug.Solutions{Fail: form.Debug.Fail}
		for _, p := range form.Debug.Points {
			l.known.Points = append(l.known.Points, &front.Point{Variables: form.Original(p.Variables)})
		}
	}
	if len(form.StandIns) == 0 {
		for _, block := range switchedBlocks(form, weights) {
			l.addSides(block)
		}
	}
	for _, c := range form.Source.Constraints() {
		c.Body = l.rewrite(c.Body)
		l.lifted.AddConstraint(c)
	}
	for _, c := range l.links {
		l.lifted.AddConstraint(c)
	}
	for _, o := range form.Source.Objectives() {
		o.Body = l.rewrite(o.Body)
		l.lifted.AddObjective(o)
	}
	for _, p := range l.known.Within(nil, nil) {
		if l.lifted.Check(p.Variables, tolerance.Feasibility) != nil {
			l.known.Lose("AP2R", p)
		}
	}
	return l
}

type lifter struct {
	*extended.Form
	lifted *program.Program
	sides  map[int][]side // by variable
	links  []program.Constraint
	known  *debug.Solutions // in the variables of lifted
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
		part := l.variable(name+v.Name, expr.Interval{Lower: 0, Upper: reach}, false, expr.Max(expr.Scale(directions[k], distance), expr.Const(0)).Eval)
		on := l.variable("is_"+name+v.Name, expr.Interval{Lower: 0, Upper: 1}, true, func(x []float64) float64 {
			return share.Eval(x) * oneIf(expr.Sign(distance.Eval(x)) == directions[k])
		})
		l.link("limit_"+name+v.Name, expr.Difference(part, expr.Scale(reach, on)), math.Inf(-1), 0)
		l.addSide(block, "shifted_"+name, directions[k], expr.Scale(directions[k], part), on)
		parts, shares = append(parts, expr.Times(directions[k], part)), append(shares, expr.Times(1, on))
	}
	l.link("sides_"+v.Name, expr.Difference(expr.SumOf(parts...), distance), 0, 0)
	l.link("one_side_"+v.Name, expr.Difference(expr.SumOf(shares...), share), 0, 0)
}

// share returns how far the switch of v is on. If no two rows of the source bound v by that, it adds them.
func (l *lifter) share(s *extended.Switch, v *expr.Variable, distance *expr.Node) (share *expr.Node) {
	declared := s.Indicator >= len(l.Source.Variables()) // by a semi-continuous variable
	if declared {
		share = l.variable("on_"+v.Name, expr.Interval{Lower: 0, Upper: 1}, true, func(x []float64) float64 { return oneIf(x[v.Index] != 0) })
	} else if share = expr.Var(l.Source.Variables()[s.Indicator]); s.Inverted {
		share = expr.Difference(expr.Const(1), share)
	}
	if declared || s.Probed {
		l.link("least_"+v.Name, expr.Difference(distance, expr.Scale(s.On.Lower-s.Off, share)), 0, math.Inf(1))
		l.link("most_"+v.Name, expr.Difference(distance, expr.Scale(s.On.Upper-s.Off, share)), math.Inf(-1), 0)
	}
	return share
}

// addSide adds q = off + distance + (1 - share)*(breakpoint - off).
func (l *lifter) addSide(block switchedBlock, prefix string, direction float64, distance, share *expr.Node) {
	name, off, at := prefix+l.Source.Variables()[block.variable].Name, block.Off, block.breakpoint(direction)
	within := block.On.Intersect(expr.Point(off).Hull(expr.Point(direction * math.Inf(1))))
	shifted := l.variable(name, within, false, func(x []float64) float64 { return at + distance.Eval(x) - (at-off)*share.Eval(x) })
	l.link("define_"+name, expr.SumOf(expr.Times(1, shifted), expr.Times(-1, distance), expr.Times(at-off, share)), at, at)
	l.sides[block.variable] = append(l.sides[block.variable], side{shifted, share, at})
}

// variable adds one. value gives what it stands for at a point of the earlier ones.
func (l *lifter) variable(name string, bounds expr.Interval, integer bool, value func(x []float64) float64) *expr.Node {
	for _, p := range l.known.Within(nil, nil) {
		p.Variables = append(p.Variables, value(p.Variables))
	}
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
		forms, others := convexity.QuadraticForms(f.Summands, sign)
		groups := convexity.GroupByVariable(others)
		if len(f.Summands) == 0 || slices.ContainsFunc(groups, func(group []expr.Summand) bool { return convexity.BendsAgainst(group, sign, l.onRange) }) {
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

// onRange returns the range of variable j while it is on.
func (l *lifter) onRange(j int) expr.Interval {
	if s := l.Switches[j]; s != nil {
		return s.On
	}
	return l.Bounds(j)
}

// liftDiagonal returns what to add to a quadratic form to have its spare diagonal lifted.
func (l *lifter) liftDiagonal(form []expr.Summand, sign float64) (additions []expr.Summand) {
	for _, e := range convexity.SpareDiagonal(expr.Scale(sign, expr.SumOf(form...)), func(j int) bool { return l.sides[j] != nil }) {
		square := expr.Pow(expr.Var(l.Source.Variables()[e.Index]), 2)
		additions = append(append(additions, expr.Times(-sign*e.Value, square)), l.liftTerm([]expr.Summand{expr.Times(sign*e.Value, square)})...)
	}
	return additions
}

func (l *lifter) liftTerm(group []expr.Summand) []expr.Summand {
	v := group[0].Node.SoleVariable()
	if v == nil || l.sides[v.Index] == nil {
		return group
	}
	at := func(x *expr.Node) *expr.Node {
		return expr.SumOf(group...).Substitute(func(*expr.Variable) *expr.Node { return x })
	}
	off := at(expr.Const(l.Switches[v.Index].Off)).Value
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

// switchedBlock is a switched variable of the source with what it costs to be on.
type switchedBlock struct {
	*extended.Switch
	variable int
	terms    []*extended.Term
	weights  []float64 // of the terms
	fixed    float64   // its share of the indicator's cost
}

// switchedBlocks prices the switched variables with finite ranges by the weighted
// objectives. One whose terms are in no objective is priced by their rows instead.
func switchedBlocks(e *extended.Form, weights []float64) (blocks []switchedBlock) {
	inObjectives, inRows := make([]float64, len(e.Lower)), make([]float64, len(e.Lower))
	for k, o := range e.Objectives {
		o.Entries.AddTo(inObjectives, weights[k])
	}
	isAux, place, sharing := map[int]bool{}, map[int]int{}, map[int]float64{}
	for k := range e.Terms {
		term := &e.Terms[k]
		s := term.Switch
		if isAux[term.Aux] = true; s == nil || term.Arg >= len(e.Source.Variables()) || !expr.Finite(s.On.Width()) {
			continue
		}
		if _, seen := place[term.Arg]; !seen {
			place[term.Arg], blocks = len(blocks), append(blocks, switchedBlock{Switch: s, variable: term.Arg})
			sharing[s.Indicator]++
		}
		blocks[place[term.Arg]].terms = append(blocks[place[term.Arg]].terms, term)
	}
	for _, row := range e.Rows {
		if k := slices.IndexFunc(row.Entries, func(e sparse.Entry) bool { return isAux[e.Index] }); k >= 0 {
			row.Entries.AddTo(inRows, expr.Sign(row.Entries[k].Value))
		}
	}
	for i := range blocks {
		b, costs := &blocks[i], inObjectives
		if !slices.ContainsFunc(b.terms, func(t *extended.Term) bool { return costs[t.Aux] > 0 }) {
			costs = inRows
		}
		for _, term := range b.terms {
			b.weights = append(b.weights, math.Abs(costs[term.Aux]))
		}
		b.fixed = costs[b.Indicator] * (1 - 2*b.Share(0)) / sharing[b.Indicator]
	}
	return blocks
}

// reach returns the distances from the off value that the on state has in a direction.
func (b *switchedBlock) reach(direction float64) expr.Interval {
	return b.On.Plus(expr.Point(-b.Off)).Times(direction).Intersect(expr.Nonnegative())
}

// reaches reports whether the on state goes in a direction by more than rounding.
func (b *switchedBlock) reaches(direction float64) bool {
	return b.reach(direction).Upper > tolerance.Bound*max(math.Abs(b.Off), b.On.Width())
}

// breakpoint returns the value of the variable at its Breakpoint in a direction.
func (b *switchedBlock) breakpoint(direction float64) float64 {
	weighted := func(of func(expr.Curve, float64) float64, distance float64) (sum float64) {
		for k, term := range b.terms {
			if b.weights[k] > 0 {
				sum += b.weights[k] * of(term.Curve, b.Off+direction*distance)
			}
		}
		return sum
	}
	return b.On.Clamp(b.Off + direction*extended.Breakpoint(
		func(d float64) float64 {
			return b.fixed + (weighted(expr.Curve.Value, d) - weighted(expr.Curve.Value, 0))
		},
		func(d float64) float64 { return direction * weighted(expr.Curve.Slope, d) },
		b.reach(direction),
	))
}
