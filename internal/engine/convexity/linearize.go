package convexity

import (
	"math"

	"github.com/pareto-minlp/pareto/internal/engine/draft"
	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/expr"
)

// Rules add to a draft what they can show to be convex.
type Rules struct{ *draft.Draft }

// Linearize returns a linear expression that can equal n, and otherwise errs
// only in the direction of sign: above n for +1, below for -1, not at all for 0.
// So it succeeds if it can show sign*n to be convex.
func (r Rules) Linearize(n *expr.Node, sign float64) (expr.Flat, *extended.WrongCurvature) {
	f := expr.Flatten(n)
	summands, err := r.addQuadraticForms(&f, sign)
	if err != nil {
		return f, err
	}
	for _, group := range GroupByVariable(summands) {
		whole := r.addAsOneTerm(&f, group, sign)
		if whole == "" {
			continue
		}
		for _, s := range group {
			if len(group) > 1 && r.addAsOneTerm(&f, []expr.Summand{s}, sign) == "" {
				continue
			}
			part, why := r.decompose(s.Node, sign*expr.Sign(s.Coef))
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

// decompose is Linearize for a summand, by the rule that its shape calls for.
func (r Rules) decompose(n *expr.Node, sign float64) (expr.Flat, doubt) {
	switch {
	case sign == 0:
		return expr.Flat{}, notLinear
	case n.Op == expr.OpMax:
		return r.maximum(n.Args, sign)
	case n.Op == expr.OpProduct, n.Op == expr.OpPow && r.isMonomial(n):
		return r.product(n, sign)
	case n.Op == expr.OpLog && r.isMonomial(n.Args[0]):
		return r.logarithmOfProduct(n.Args[0], sign)
	case sign > 0 && n.Op == expr.OpLog && isSumOfExponentials(n.Args[0]):
		return r.logSumExp(n.Args[0])
	case sign > 0 && n.Op == expr.OpPow && n.Value > 0 && n.Value < 1 && !n.Args[0].IsAffine():
		return r.norm(n.Args[0], n.Value)
	}
	return r.composition(n, sign)
}

// rewritten is Linearize for an expression that a rule has put in place of a summand.
func (r Rules) rewritten(n *expr.Node, sign float64) (expr.Flat, doubt) {
	f, err := r.Linearize(n, sign)
	if err != nil {
		return f, doubt(err.Reason)
	}
	return f, ""
}

// lift returns a variable that stands for n as Linearize does, and confines it to an interval.
func (r Rules) lift(n *expr.Node, sign float64, within expr.Interval) (j int, why doubt) {
	if n.IsAffine() {
		return r.VariableFor(n, within), ""
	}
	reach := r.Range(n)
	f, why := r.rewritten(n, sign)
	if why != "" {
		return 0, why
	}
	j = r.Define(f, sign, reach)
	r.Restrict(j, within)
	return j, ""
}

// GroupByVariable puts together the summands without kinks that are in the same
// single variable, since a polynomial can be convex when its parts are not.
func GroupByVariable(summands []expr.Summand) [][]expr.Summand {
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
func (r Rules) addAsOneTerm(f *expr.Flat, group []expr.Summand, sign float64) doubt {
	v, size := group[0].Node.SoleVariable(), math.Abs(group[0].Coef)
	if v == nil || sign == 0 {
		return notOneCurve
	}
	scaled := make([]expr.Summand, len(group))
	for i, s := range group {
		scaled[i] = expr.Times(sign*s.Coef/size, s.Node)
	}
	function := expr.SumOf(scaled...)
	if function.Size() > LargestCurve {
		return notOneCurve
	}
	aux, why := r.addTerm(v.Index, function)
	if why == "" {
		f.AddVariable(sign*size, aux)
		r.Census.Note(extended.SecondDerivative, group[0].Node)
	}
	return why
}

// BendsAgainst reports whether a group is a small smooth function of one variable,
// and sign times it cannot be shown convex on the range of that variable.
func BendsAgainst(group []expr.Summand, sign float64, rangeOf func(j int) expr.Interval) bool {
	v, sum := smoothVariable(group[0].Node), expr.SumOf(group...)
	if v == nil || sum.Size() > LargestCurve {
		return false
	}
	why := convexOn(expr.NewCurve(expr.Scale(sign, sum)), rangeOf(v.Index))
	return why != "" && why != notOneCurve
}
