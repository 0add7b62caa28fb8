package reform

import (
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
	"github.com/pareto-minlp/pareto/internal/expr"
	"github.com/pareto-minlp/pareto/internal/program"
)

func (l *lowering) require(body *expr.Node, lower, upper float64) {
	l.AddConstraint(program.Constraint{Name: l.name, Body: body, Lower: lower, Upper: upper, Line: l.line})
}

// requireAny says that two counts are not both zero.
func (l *lowering) requireAny(a, b *expr.Node) {
	if sum := expr.SumOf(expr.Times(1, a), expr.Times(1, b)); l.reach(sum, guard{}).Lower < 1 {
		l.require(sum, 1, math.Inf(1))
	}
}

// confine keeps a body without logic within limits where the guard applies. A limit gives
// way by the distance M to the body's implied bound, or by a slack if that is too far.
func (l *lowering) confine(body *expr.Node, limits expr.Interval, strict bool, g guard) {
	largest := tolerance.LargestBigM * l.rowSize(body)
	if strict {
		var margin float64
		if limits, margin = l.inside(body, limits); margin > 0 {
			largest, l.margins = tolerance.LargestStrictBigM*margin/tolerance.Strict, true
		}
	}
	missed, reach := g.missed(), l.reach(body, guard{})
	_, possible := reach.Meet(limits)
	switch misses := l.reach(missed, guard{}); {
	case misses.Lower > 0:
		return
	case !possible && !reach.Empty():
		l.requireAny(missed, expr.Const(0))
		return
	case misses.Upper == 0:
		l.require(body, limits.Lower, limits.Upper)
		return
	}
	slack := expr.Point(0)
	for _, sign := range []float64{1, -1} {
		limit := limits.Times(sign).Upper
		switch bigM := reach.Times(sign).Upper - limit; {
		case math.IsInf(limit, 1), bigM <= tolerance.Cancellation*math.Abs(limit):
		case bigM <= largest:
			l.require(expr.SumOf(expr.Times(sign, body), expr.Times(-bigM, missed)), math.Inf(-1), limit)
		default:
			slack = slack.Hull(expr.Nonnegative().Times(sign))
		}
	}
	if slack != expr.Point(0) {
		l.confineBySlack(body, limits, slack, missed)
	}
}

// confineBySlack lets a body leave its limits by a slack, which an ordered set keeps at zero if nothing is missed.
func (l *lowering) confineBySlack(body *expr.Node, limits, room expr.Interval, missed *expr.Node) {
	if room.Lower == 0 {
		limits.Lower = math.Inf(-1)
	} else if room.Upper == 0 {
		limits.Upper = math.Inf(1)
	}
	slack, applies := l.slack(body, limits, room), complement(missed)
	if applies.Op != expr.OpVar {
		stated, count := l.stated(missed)
		applies = l.standIn(expr.Not(stated), expr.Interval{Lower: 0, Upper: 1}, false, func(x []float64) float64 { return oneIf(count(x) == 0) })
		l.requireAny(missed, applies)
	}
	l.AddOrderedSet(program.OrderedSet{Name: l.name, Width: 1, Members: []*expr.Variable{slack.Var, applies.Var}})
}

// slack returns a variable with the given room by which a body may leave its limits.
func (l *lowering) slack(body *expr.Node, limits, room expr.Interval) *expr.Node {
	stated, value := l.stated(body)
	slack := l.standIn(stated, room, false, func(x []float64) float64 { return value(x) - limits.Clamp(value(x)) })
	l.require(expr.Difference(body, slack), limits.Lower, limits.Upper)
	return slack
}

// eitherBySlacks makes one of two inequalities hold by an ordered set of their slacks, if neither has
// a moderate big-M. A binary would then add nothing to the relaxation, and double the branching.
func (l *lowering) eitherBySlacks(conditions []*expr.Node) bool {
	if len(conditions) != 2 || slices.ContainsFunc(conditions, func(n *expr.Node) bool {
		if n.Op != expr.OpAtMost && n.Op != expr.OpAtLeast || needsLowering(n.Args[0]) || !l.defined(n, guard{}) {
			return true
		}
		sign := harmless(n.Limits())
		return l.reach(n.Args[0], guard{}).Times(sign).Upper-sign*n.Value <= tolerance.LargestBigM*l.rowSize(n.Args[0])
	}) {
		return false
	}
	set := program.OrderedSet{Name: l.name, Width: 1}
	for _, n := range conditions {
		set.Members = append(set.Members, l.slack(n.Args[0], n.Limits(), expr.Nonnegative().Times(harmless(n.Limits()))).Var)
	}
	l.AddOrderedSet(set)
	return true
}

// stated returns an expression with stand-ins as a formula in the variables of the source, and as a function of them.
func (l *lowering) stated(n *expr.Node) (formula *expr.Node, value func(solution []float64) float64) {
	formula = n.Substitute(func(v *expr.Variable) *expr.Node { return l.standIns[v.Index].Formula })
	return formula, func(solution []float64) float64 {
		return n.Substitute(func(v *expr.Variable) *expr.Node {
			if s, ok := l.standIns[v.Index]; ok {
				return expr.Const(s.Value(solution))
			}
			return expr.Const(solution[v.Index])
		}).Value
	}
}

// rowSize returns how far a body moves when the variable that matters most moves by 1, or across its range if that is less.
func (l *lowering) rowSize(body *expr.Node) (size float64) {
	for _, s := range l.summandsOf(expr.Flatten(body)) {
		size = max(size, math.Abs(s.Coef)*min(1, l.reach(s.Node, guard{}).Width()))
	}
	if !(size > 0) {
		return 1
	}
	return size
}

// summandsOf returns all that is not constant in f.
func (l *lowering) summandsOf(f expr.Flat) []expr.Summand {
	summands := slices.Clip(f.Summands)
	for _, e := range f.Merged().Linear {
		summands = append(summands, expr.Times(e.Value, expr.Var(l.Variables()[e.Index])))
	}
	return summands
}

// inside returns a half-line without its end. That is exact if the body moves in steps. Otherwise the end moves by a margin.
func (l *lowering) inside(body *expr.Node, limits expr.Interval) (_ expr.Interval, margin float64) {
	sign, f := harmless(limits), expr.Flatten(body)
	upper := limits.Times(sign)
	if step := stepOf(l.summandsOf(f)); step > 0 {
		steps := (upper.Upper - sign*f.Constant) / step
		upper.Upper = sign*f.Constant + step*(math.Ceil(steps-min(tolerance.Cancellation*max(1, math.Abs(steps)), tolerance.Integrality))-1)
		return upper.Times(sign), 0
	}
	margin = tolerance.Strict * max(l.rowSize(body), min(math.Abs(upper.Upper-sign*f.Constant), l.reach(body, guard{}).Width()))
	upper.Upper -= margin
	return upper.Times(sign), margin
}

// finestStep limits the parts of its smallest coefficient that are tried as the step of a sum.
const finestStep = 10_000

// stepOf returns a number of which a sum is always a whole multiple, or zero.
func stepOf(summands []expr.Summand) float64 {
	smallest := math.Inf(1)
	for _, s := range summands {
		if smallest = min(smallest, math.Abs(s.Coef)); !isWhole(s.Node) {
			return 0
		}
	}
	for parts := 1.0; parts <= finestStep && len(summands) > 0; parts++ {
		if !slices.ContainsFunc(summands, func(s expr.Summand) bool {
			multiple := math.Abs(s.Coef) / smallest * parts
			return math.Abs(multiple-math.Round(multiple)) > tolerance.Decimal*multiple
		}) {
			return smallest / parts
		}
	}
	return 0
}

// isWhole reports whether n is sure to be a whole number.
func isWhole(n *expr.Node) bool {
	fraction := func(v float64) bool { return v != math.Trunc(v) }
	args := n.Args
	switch n.Op {
	case expr.OpVar:
		return n.Var.Integer
	case expr.OpIf:
		args = args[1:]
	case expr.OpConst, expr.OpSum, expr.OpProduct, expr.OpAbs, expr.OpMax, expr.OpPow:
		if fraction(n.Value) || slices.ContainsFunc(n.Coefs, fraction) || n.Op == expr.OpPow && n.Value < 0 {
			return false
		}
	default:
		return n.Op == expr.OpFloor || n.IsCondition()
	}
	return !slices.ContainsFunc(args, func(arg *expr.Node) bool { return !isWhole(arg) })
}
