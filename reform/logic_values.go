package reform

import (
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
	"github.com/pareto-minlp/pareto/internal/expr"
)

// value returns an expression without logic that can equal n where the guard applies, and otherwise errs only
// in the direction of sign, as Linearize does. Where the guard does not apply, it rules nothing out.
func (l *lowering) value(n *expr.Node, sign float64, g guard) *expr.Node {
	if len(g.misses) > 0 && l.defined(n, guard{}) {
		g = guard{}
	}
	switch {
	case len(g.misses) == 0 && !needsLowering(n):
		return n
	case n.IsCondition():
		return l.guardedLiteral(n, sign, g)
	case n.Op == expr.OpIf:
		return l.choose(n, sign, g)
	case n.Op == expr.OpFloor:
		return l.floor(n, sign, g)
	case isAngle(n) && !(expr.Interval{Lower: -tolerance.LargestTangent, Upper: tolerance.LargestTangent}).Holds(l.reach(n.Args[0], guard{})):
		return l.angle(n, g)
	case len(g.misses) > 0 && n.Entropy() != nil:
		u := l.argument(expr.Apply(expr.OpLog, n.Entropy()), g)
		return expr.Product(u, expr.Apply(expr.OpLog, u))
	case len(g.misses) > 0 && !l.admits(n, guard{}):
		return n.Of(l.argument(n, g))
	}
	args := make([]*expr.Node, len(n.Args))
	for i, arg := range n.Args {
		args[i] = l.value(arg, sign*l.direction(n, i), g)
	}
	return n.With(args)
}

// direction is +1 if n never falls with its argument i, -1 if it never rises, and otherwise 0.
func (l *lowering) direction(n *expr.Node, i int) float64 {
	var slope expr.Interval
	switch {
	case n.Op == expr.OpSum:
		return expr.Sign(n.Coefs[i])
	case n.Op == expr.OpMax:
		return 1
	case n.Op == expr.OpProduct:
		slope = l.reach(n.Args[1-i], guard{})
	case l.admits(n, guard{}):
		slope, _ = expr.NewCurve(n.Of(expr.Var(expr.Argument))).First.Enclose(l.reach(n.Args[0], guard{}))
	}
	return oneIf(slope.Lower >= 0) - oneIf(slope.Upper <= 0)
}

// admits reports whether the operation at n is finite for all values of its argument.
func (l *lowering) admits(n *expr.Node, g guard) bool {
	pole := n.Op == expr.OpLog || n.Op == expr.OpPow && n.Value < 0
	if !pole && n.Domain() == expr.Everything() {
		return true
	}
	reach := l.reach(n.Args[0], g)
	return n.Domain().Holds(reach) && (!pole || reach.Clamp(0) != 0) && (n.Op != expr.OpAtanh || max(-reach.Lower, reach.Upper) < 1)
}

// defined reports whether all parts of n are finite wherever the guard applies.
func (l *lowering) defined(n *expr.Node, g guard) bool {
	if u := n.Entropy(); u != nil {
		return l.reach(u, g).Lower >= 0 && l.defined(u, g)
	}
	return l.admits(n, g) && !slices.ContainsFunc(n.Args, func(arg *expr.Node) bool { return !l.defined(arg, g) })
}

// argument returns a variable within the domain of the function n, which equals its argument where the guard applies.
func (l *lowering) argument(n *expr.Node, g guard) *expr.Node {
	within := l.reach(n.Args[0], g).Intersect(n.Domain())
	inDomain := func(a float64) bool { return expr.Finite(n.Of(expr.Const(a)).Value) }
	if within.Empty() || within.Width() == 0 && !inDomain(within.Lower) {
		l.requireAny(g.missed(), expr.Const(0))
		return expr.Const(n.Domain().Intersect(expr.Interval{Lower: 0, Upper: 1}).Interior())
	}
	t := l.standIn(n.Args[0], within, false, func(x []float64) float64 {
		if a := n.Args[0].Eval(x); inDomain(within.Clamp(a)) {
			return a
		}
		return math.NaN()
	})
	l.confine(expr.Difference(l.value(n.Args[0], 0, g), t), expr.Point(0), false, g)
	return t
}

// choose lowers an if.
func (l *lowering) choose(n *expr.Node, sign float64, g guard) *expr.Node {
	conditions, branches := [2]*expr.Node{n.Args[0], expr.Not(n.Args[0])}, n.Args[1:]
	if literal := l.plainLiteral(conditions[0]); literal != nil && literal.Op == expr.OpConst {
		return l.value(branches[1-int(literal.Value)], sign, g)
	}
	cases := [2]guard{l.narrow(g, conditions[0]), l.narrow(g, conditions[1])}
	for k := 0; k < 2 && l.defined(n, guard{}); k++ {
		// Where both branches are constant in one case, as in a fixed charge, the other branch and a jump give the if.
		own, other := l.reach(branches[k], cases[k]), l.reach(branches[1-k], cases[k])
		if own.Width() != 0 || other.Width() != 0 {
			continue
		}
		jump, taken := own.Lower-other.Lower, expr.Const(0)
		if jump != 0 {
			// A literal that is 1 by mistake could take the sum out of the range of the if, on which direction relies.
			errs := sign * expr.Sign(jump)
			if errs > 0 && l.reach(branches[1-k], guard{}).Width() > 0 {
				errs = 0
			}
			taken = l.literal(conditions[k], errs)
		}
		return expr.SumOf(expr.Times(1, l.value(branches[1-k], sign, g)), expr.Times(jump, taken))
	}
	var z *expr.Node
	return l.share(n, sign, func() *expr.Node {
		return l.standIn(n, l.reach(branches[0], cases[0]).Hull(l.reach(branches[1], cases[1])).Intersect(l.reach(n, guard{})), isWhole(n), nil)
	}, func(result *expr.Node, side float64) {
		if z == nil {
			z = l.guardedLiteral(conditions[0], 0, g)
		}
		for k, taken := range []*expr.Node{z, complement(z)} {
			g := cases[k].when(taken)
			l.confine(expr.Difference(result, l.value(branches[k], side, g)), expr.Nonnegative().Times(side), false, g)
		}
	})
}

// floor lowers floor(u) to an integer k. It is not too large if k <= u, and not too small if u < k + 1.
func (l *lowering) floor(n *expr.Node, sign float64, g guard) *expr.Node {
	u := n.Args[0]
	if isWhole(u) {
		return l.value(u, sign, g)
	}
	return l.share(n, sign, func() *expr.Node { return l.standIn(n, l.reach(n, guard{}), true, nil) }, func(k *expr.Node, side float64) {
		limits := expr.Nonnegative()
		if side > 0 {
			limits = expr.Interval{Lower: math.Inf(-1), Upper: 1}
		}
		l.confine(expr.Difference(l.value(u, side, g), k), limits, side > 0, g)
	})
}

// isAngle reports whether n is the arctangent of a ratio.
func isAngle(n *expr.Node) bool {
	return n.Op == expr.OpAtan && slices.ContainsFunc(n.Args[0].Factors(), isReciprocal)
}

func isReciprocal(n *expr.Node) bool { return n.Op == expr.OpPow && n.Value == -1 }

// angle lowers atan(u/v) to a variable t with u*cos(t) = v*sin(t), which stays finite where v nears zero.
func (l *lowering) angle(n *expr.Node, g guard) *expr.Node {
	u, v := expr.Const(1), expr.Const(1)
	for _, factor := range n.Args[0].Factors() {
		if isReciprocal(factor) {
			v = expr.Product(v, factor.Args[0])
		} else {
			u = expr.Product(u, factor)
		}
	}
	return l.share(n, 1, func() *expr.Node { return l.standIn(n, l.reach(n, guard{}), false, nil) }, func(t *expr.Node, _ float64) {
		cos, sin := expr.Apply(expr.OpCos, t), expr.Apply(expr.OpSin, t)
		l.confine(expr.Difference(expr.Product(l.value(u, 0, g), cos), expr.Product(l.value(v, 0, g), sin)), expr.Point(0), false, g)
	})
}
