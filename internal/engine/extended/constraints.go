package extended

import (
	"cmp"
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/engine/sparse"
	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
	"github.com/pareto-minlp/pareto/internal/expr"
	"github.com/pareto-minlp/pareto/internal/program"
)

// mostInversions is how many functions are peeled off one constraint.
const mostInversions = 3

// addNonlinear adds the nonlinear constraints and the objectives. Unless the
// builder is general, it returns false at the first that is not convex.
func (b *builder) addNonlinear(constraints []program.Constraint, objectives []program.Objective) bool {
	if b.general {
		b.findChoices()
	}
	for _, c := range constraints {
		body, within := b.withoutFixed(c.Body), expr.Interval{Lower: c.Lower, Upper: c.Upper}
		if b.origin = b.addConstraint(body, within, mostInversions); b.origin == nil {
			continue
		}
		if b.origin.Kind, b.origin.Name = "constraint", c.Name; !b.general {
			return false
		}
		if !b.addComplementarity(body, within) {
			b.addNonconvex(body, within)
		}
	}
	for _, o := range objectives {
		var f expr.Flat
		body := b.withoutFixed(o.Body)
		if !b.attempt(func() bool { f, b.origin = b.linearize(body, o.Sign()); return b.origin == nil }) {
			if b.origin.Kind, b.origin.Name = "objective", o.Name; !b.general {
				return false
			}
			f = b.relax(body, o.Sign())
		}
		minimized := f.Times(o.Sign())
		b.Objectives = append(b.Objectives, Objective{Entries: sparse.Merge(minimized.Linear), Constant: minimized.Constant})
	}
	return true
}

// withoutFixed puts their values in the place of fixed variables.
func (b *builder) withoutFixed(n *expr.Node) *expr.Node {
	if n.IsAffine() {
		return n
	}
	n = n.Substitute(func(v *expr.Variable) *expr.Node {
		if at := b.implied[v.Index]; at.Lower == at.Upper {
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

// addConstraint confines body to an interval, in the first of its equivalent
// forms that is convex. The error is that of the form as it is written.
func (b *builder) addConstraint(body *expr.Node, within expr.Interval, inversions int) *WrongCurvature {
	reach, total := body.Range(b.box)
	if total && !body.IsAffine() {
		if reach.Lower >= within.Lower {
			within.Lower = math.Inf(-1)
		}
		if reach.Upper <= within.Upper {
			within.Upper = math.Inf(1)
		}
	}
	if within == expr.Everything() {
		if !total {
			b.keepDefined(body)
		}
		return nil
	}
	instead := func(rule Rule, other *expr.Node, within expr.Interval) bool {
		return other != nil && b.attempt(func() bool {
			b.Census.note(rule, body)
			return b.addConstraint(other, within, inversions-1) == nil
		})
	}
	if inner, within := b.invert(body, within); inversions > 0 && instead(Inversion, inner, within) {
		return nil
	}
	var err *WrongCurvature
	if b.attempt(func() bool { err = b.addAsWritten(body, within); return err == nil }) || inversions <= 0 {
		return err
	}
	if logarithm, within := b.takeLogarithm(body, within); instead(Logarithm, logarithm, within) {
		return nil
	}
	if instead(Cone, b.cone(body, within), expr.Interval{Lower: math.Inf(-1), Upper: 0}) {
		return nil
	}
	return err
}

// keepDefined confines the arguments in a body without limits to their domains, if the rules can.
func (b *builder) keepDefined(body *expr.Node) {
	for _, sign := range []float64{1, -1} {
		if b.attempt(func() bool { _, err := b.linearize(body, sign); return err == nil }) {
			return
		}
	}
}

// addAsWritten adds a constraint whose body bends towards one side of the
// interval. The other side, if there is one, must turn out to be redundant.
func (b *builder) addAsWritten(body *expr.Node, within expr.Interval) *WrongCurvature {
	if body.IsAffine() {
		b.addRow(expr.Flatten(body), within.Lower, within.Upper)
		return nil
	}
	var refusal *WrongCurvature
	signs := []float64{1, -1}
	if !expr.Finite(within.Upper) {
		slices.Reverse(signs)
	}
	for _, sign := range signs {
		sides := within.Times(sign)
		if b.attempt(func() bool {
			f, err := b.linearize(body, sign)
			if err != nil {
				if expr.Finite(sides.Upper) {
					refusal = err
				}
				return false
			}
			g := f.Times(sign)
			if expr.Finite(sides.Lower) && b.least(g) < sides.Lower-tolerance.Bound*max(1, math.Abs(sides.Lower)) {
				return false
			}
			b.addRow(g, math.Inf(-1), sides.Upper)
			return true
		}) {
			return nil
		}
	}
	if expr.Finite(within.Lower) && expr.Finite(within.Upper) {
		why := doubt("the constraint bounds it from both sides")
		if within.Lower == within.Upper {
			why = "the constraint is an equality that does not just define a variable"
		}
		return wrongCurvature(expr.Flatten(body).Nonlinear(), 0, why)
	}
	return cmp.Or(refusal, wrongCurvature(body, 0, notLinear))
}

// soleSummand returns the one summand of body, and the interval that it is confined to.
func soleSummand(body *expr.Node, within expr.Interval) (*expr.Node, expr.Interval) {
	f := expr.Flatten(body)
	if len(f.Summands) != 1 || len(f.Linear) > 0 {
		return nil, within
	}
	return f.Summands[0].Node, within.Minus(f.Constant).Over(f.Summands[0].Coef)
}

// invert turns a limit on a monotone function into one on its argument, or returns nil.
func (b *builder) invert(body *expr.Node, within expr.Interval) (inner *expr.Node, to expr.Interval) {
	n, within := soleSummand(body, within)
	if n == nil {
		return nil, to
	}
	positive := within.Intersect(expr.Nonnegative())
	switch {
	case n.Op == expr.OpLog && math.Abs(within.Clamp(0)) < largestLogarithm:
		to = expr.Interval{Lower: math.Exp(within.Lower), Upper: math.Exp(within.Upper)}
		if to.Lower == 0 {
			return nil, to // zero itself would have to be excluded
		}
	case !(positive.Upper > 0):
		return nil, to
	case n.Op == expr.OpExp:
		to = expr.Interval{Lower: math.Log(positive.Lower), Upper: math.Log(positive.Upper)}
	case n.Op == expr.OpPow && n.Value > 0 && (n.Value != math.Trunc(n.Value) || b.nonnegative(n.Args[0])):
		to = expr.Interval{Lower: math.Pow(positive.Lower, 1/n.Value), Upper: math.Pow(positive.Upper, 1/n.Value)}
	default:
		return nil, to
	}
	if to.Lower > math.MaxFloat64 || expr.Finite(within.Upper) && !expr.Finite(to.Upper) {
		return nil, to
	}
	return n.Args[0], to
}

// largestLogarithm keeps the inverse of a logarithm within the numbers that an LP can handle.
const largestLogarithm = 12

// takeLogarithm turns a limit on a product of positive factors into one on a sum of logarithms, or returns nil.
func (b *builder) takeLogarithm(body *expr.Node, within expr.Interval) (*expr.Node, expr.Interval) {
	n, within := soleSummand(body, within)
	if n == nil || !b.isMonomial(n) || !(within.Upper > 0) {
		return nil, within
	}
	// A logarithm would rule out the zero of a factor, which such a limit allows.
	vanishes := func(f factor) bool {
		reach, _ := f.base.Range(b.box)
		return f.exponent > 0 && f.base.Op != expr.OpExp && reach.Lower <= 0
	}
	m := b.monomialOf(n)
	if within.Lower <= 0 && slices.ContainsFunc(m.factors, vanishes) {
		return nil, within
	}
	return logarithmOf(m), expr.Interval{Lower: math.Log(max(within.Lower, 0)), Upper: math.Log(within.Upper)}
}
