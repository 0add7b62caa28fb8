package extended

import (
	"math"

	"github.com/pareto-minlp/pareto/internal/expr"
)

// linearize returns a linear expression that can equal n, and otherwise errs
// only in the direction of sign: above n for +1, below for -1, not at all for 0.
// So it succeeds if it can show sign*n to be convex.
func (b *builder) linearize(n *expr.Node, sign float64) (expr.Flat, *WrongCurvature) {
	f := expr.Flatten(n)
	summands, err := b.addQuadraticForms(&f, sign)
	if err != nil {
		return f, err
	}
	for _, group := range groupByVariable(summands) {
		whole := b.addAsOneTerm(&f, group, sign)
		if whole == "" {
			continue
		}
		for _, s := range group {
			if len(group) > 1 && b.addAsOneTerm(&f, []expr.Summand{s}, sign) == "" {
				continue
			}
			part, why := b.decompose(s.Node, sign*expr.Sign(s.Coef))
			if why != "" {
				if whole != notOneCurve {
					why = whole
				}
				return f, wrongCurvature(expr.Scale(s.Coef, s.Node), sign, why)
			}
			f.AddLinear(s.Coef, part)
		}
	}
	return f, nil
}

// decompose is linearize for a summand, by the rule that its shape calls for.
func (b *builder) decompose(n *expr.Node, sign float64) (expr.Flat, doubt) {
	switch {
	case sign == 0:
		return expr.Flat{}, notLinear
	case n.Op == expr.OpMax:
		return b.maximum(n.Args, sign)
	case n.Op == expr.OpProduct, n.Op == expr.OpPow && b.isMonomial(n):
		return b.product(n, sign)
	case n.Op == expr.OpLog && b.isMonomial(n.Args[0]):
		return b.logarithmOfProduct(n.Args[0], sign)
	case sign > 0 && n.Op == expr.OpLog && isSumOfExponentials(n.Args[0]):
		return b.logSumExp(n.Args[0])
	case sign > 0 && n.Op == expr.OpPow && n.Value > 0 && n.Value < 1 && !n.Args[0].IsAffine():
		return b.norm(n.Args[0], n.Value)
	}
	return b.composition(n, sign)
}

// rewritten is linearize for an expression that a rule has put in place of a summand.
func (b *builder) rewritten(n *expr.Node, sign float64) (expr.Flat, doubt) {
	f, err := b.linearize(n, sign)
	if err != nil {
		return f, doubt(err.Reason)
	}
	return f, ""
}

// lift returns a variable that stands for n as linearize does, and confines it to an interval.
func (b *builder) lift(n *expr.Node, sign float64, within expr.Interval) (j int, why doubt) {
	reach, _ := n.Range(b.box)
	switch {
	case n.Op == expr.OpVar:
		j = n.Var.Index
	case n.IsAffine():
		key := sharedKey{None, None, n.Key()}
		var seen bool
		if j, seen = b.shared[key]; !seen {
			j = b.share(key, b.define(expr.Flatten(n), 0, reach))
		}
	default:
		f, why := b.rewritten(n, sign)
		if why != "" {
			return 0, why
		}
		j = b.define(f, sign, reach)
	}
	b.restrict(j, within)
	return j, ""
}

// define returns a new variable that is at least f for sign +1, at most f for -1, and f for 0.
func (b *builder) define(f expr.Flat, sign float64, reach expr.Interval) int {
	j := b.addVariable(reach, false)
	f.AddVariable(-1, j)
	lower, upper := 0.0, 0.0
	if sign > 0 {
		lower = math.Inf(-1)
	} else if sign < 0 {
		upper = math.Inf(1)
	}
	b.addRow(f, lower, upper)
	return j
}

// groupByVariable puts together the summands without kinks that are in the same
// single variable, since a polynomial can be convex when its parts are not.
func groupByVariable(summands []expr.Summand) [][]expr.Summand {
	return expr.GroupBy(summands, smoothVariable)
}

// smoothVariable returns the only variable in n, or nil if it has several, or abs or max.
func smoothVariable(n *expr.Node) *expr.Variable {
	v := n.SoleVariable()
	n.Walk(func(n *expr.Node) {
		if n.Op == expr.OpAbs || n.Op == expr.OpMax {
			v = nil
		}
	})
	return v
}

// addAsOneTerm adds the group to f as a term, if it is a smooth function of one
// variable with the right curvature. The first coefficient is factored out, so
// that multiples of a function share their term.
func (b *builder) addAsOneTerm(f *expr.Flat, group []expr.Summand, sign float64) doubt {
	v, size := group[0].Node.SoleVariable(), math.Abs(group[0].Coef)
	if v == nil || sign == 0 {
		return notOneCurve
	}
	scaled := make([]expr.Summand, len(group))
	for i, s := range group {
		scaled[i] = expr.Times(sign*s.Coef/size, s.Node)
	}
	function := expr.SumOf(scaled...)
	if function.Size() > largestCurve {
		return notOneCurve
	}
	aux, why := b.addTerm(v.Index, function)
	if why == "" {
		f.AddVariable(sign*size, aux)
		b.Census.note(SecondDerivative, group[0].Node)
	}
	return why
}
