package convexity

import (
	"cmp"
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
	"github.com/pareto-minlp/pareto/internal/expr"
)

// mostInversions is how many functions are peeled off one constraint.
const mostInversions = 3

// AddConstraint confines body to an interval, in the first of its equivalent
// forms that is convex. The error is that of the form as it is written.
func (r Rules) AddConstraint(body *expr.Node, within expr.Interval) *extended.WrongCurvature {
	return r.confine(body, within, mostInversions)
}

func (r Rules) confine(body *expr.Node, within expr.Interval, inversions int) *extended.WrongCurvature {
	reach, total := body.Range(r.Box)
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
			r.keepDefined(body)
		}
		return nil
	}
	instead := func(rule extended.Rule, other *expr.Node, within expr.Interval) bool {
		return other != nil && r.Attempt(func() bool {
			r.Census.Note(rule, body)
			return r.confine(other, within, inversions-1) == nil
		})
	}
	if inner, within := r.invert(body, within); inversions > 0 && instead(extended.Inversion, inner, within) {
		return nil
	}
	var err *extended.WrongCurvature
	if r.Attempt(func() bool { err = r.addAsWritten(body, within); return err == nil }) || inversions <= 0 {
		return err
	}
	if logarithm, within := r.takeLogarithm(body, within); instead(extended.Logarithm, logarithm, within) {
		return nil
	}
	if instead(extended.Cone, r.cone(body, within), expr.Interval{Lower: math.Inf(-1), Upper: 0}) {
		return nil
	}
	return err
}

// keepDefined confines the arguments in a body without limits to their domains, if the rules can.
func (r Rules) keepDefined(body *expr.Node) {
	for _, sign := range []float64{1, -1} {
		if r.Attempt(func() bool { _, err := r.Linearize(body, sign); return err == nil }) {
			return
		}
	}
}

// addAsWritten adds a constraint whose body bends towards one side of the
// interval. The other side, if there is one, must turn out to be redundant.
func (r Rules) addAsWritten(body *expr.Node, within expr.Interval) *extended.WrongCurvature {
	if body.IsAffine() {
		r.AddRow(expr.Flatten(body), within.Lower, within.Upper)
		return nil
	}
	var refusal *extended.WrongCurvature
	signs := []float64{1, -1}
	if !expr.Finite(within.Upper) {
		slices.Reverse(signs)
	}
	for _, sign := range signs {
		sides := within.Times(sign)
		if r.Attempt(func() bool {
			f, err := r.Linearize(body, sign)
			if err != nil {
				if expr.Finite(sides.Upper) {
					refusal = err
				}
				return false
			}
			g := f.Times(sign)
			if expr.Finite(sides.Lower) && r.least(g) < sides.Lower-tolerance.Bound*max(1, math.Abs(sides.Lower)) {
				return false
			}
			r.AddRow(g, math.Inf(-1), sides.Upper)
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

// SoleSummand returns the one summand of body, and the interval that it is confined to.
func SoleSummand(body *expr.Node, within expr.Interval) (*expr.Node, expr.Interval) {
	f := expr.Flatten(body)
	if len(f.Summands) != 1 || len(f.Linear) > 0 {
		return nil, within
	}
	return f.Summands[0].Node, within.Minus(f.Constant).Over(f.Summands[0].Coef)
}

// invert turns a limit on a monotone function into one on its argument, or returns nil.
func (r Rules) invert(body *expr.Node, within expr.Interval) (inner *expr.Node, to expr.Interval) {
	n, within := SoleSummand(body, within)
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
	case n.Op == expr.OpPow && n.Value > 0 && (n.Value != math.Trunc(n.Value) || r.nonnegative(n.Args[0])):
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
func (r Rules) takeLogarithm(body *expr.Node, within expr.Interval) (*expr.Node, expr.Interval) {
	n, within := SoleSummand(body, within)
	if n == nil || !r.isMonomial(n) || !(within.Upper > 0) {
		return nil, within
	}
	// A logarithm would rule out the zero of a factor, which such a limit allows.
	vanishes := func(f factor) bool {
		return f.exponent > 0 && f.base.Op != expr.OpExp && r.Range(f.base).Lower <= 0
	}
	m := r.monomialOf(n)
	if within.Lower <= 0 && slices.ContainsFunc(m.factors, vanishes) {
		return nil, within
	}
	return logarithmOf(m), expr.Interval{Lower: math.Log(max(within.Lower, 0)), Upper: math.Log(within.Upper)}
}
