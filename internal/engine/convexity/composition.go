package convexity

import (
	"math"

	"github.com/pareto-minlp/pareto/internal/engine/draft"
	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/expr"
)

// composition linearizes g(h) by giving h a variable of its own. That works if g
// bends the right way and h is affine, or if g is also monotone and h bends the
// way that then helps (Boyd and Vandenberghe 2004, 3.2.4).
func (r Rules) composition(n *expr.Node, sign float64) (expr.Flat, doubt) {
	outer, inner := expr.Scale(sign, n.Of(expr.Var(expr.Argument))), n.Args[0]
	reach := r.Range(inner)
	within := reach.Intersect(n.Domain())
	if within.Lower > within.Upper {
		r.Infeasible = true
		return expr.Flat{}, ""
	}
	innerSign := monotonicity(expr.NewCurve(outer), within)
	switch {
	case inner.IsAffine():
	case innerSign == 0:
		return expr.Flat{}, "the outer function both falls and rises, and its argument is not linear"
	case within.Lower > reach.Lower && innerSign > 0, within.Upper < reach.Upper && innerSign < 0:
		// An estimate of h could pass for a value within the domain.
		return expr.Flat{}, "its argument may leave the function's domain"
	}
	if n.Op == expr.OpAbs && sign < 0 && innerSign == 0 {
		return expr.Flat{}, "an absolute value is convex, not concave"
	}
	arg, why := r.lift(inner, innerSign, within)
	if why != "" {
		return expr.Flat{}, why
	}
	r.Census.Note(extended.Composition, n)
	if n.Op != expr.OpAbs {
		aux, why := r.addTerm(arg, outer)
		return expr.Multiple(sign, aux), why
	}
	if innerSign != 0 {
		return expr.Multiple(sign*innerSign, arg), ""
	}
	return expr.Multiple(1, r.addAbsolute(arg)), ""
}

func (r Rules) addAbsolute(arg int) (aux int) {
	reach := r.Implied[arg]
	aux = r.AddVariable(expr.Interval{Lower: 0, Upper: max(-reach.Lower, reach.Upper)}, false, expr.Apply(expr.OpAbs, r.Node(arg)).Eval)
	for _, slope := range []float64{1, -1} {
		r.AddRow(expr.Multiple(slope, arg).Plus(-1, aux), math.Inf(-1), 0)
	}
	r.Absolutes = append(r.Absolutes, draft.Absolute{Arg: arg, Aux: aux})
	return aux
}

// maximum linearizes the largest of convex expressions.
func (r Rules) maximum(args []*expr.Node, sign float64) (expr.Flat, doubt) {
	if sign < 0 {
		return expr.Flat{}, "a maximum is convex and a minimum concave, not the other way round"
	}
	n := expr.Max(args...)
	largest := r.AddVariable(r.Range(n), false, n.Eval)
	for _, arg := range args {
		excess, why := r.rewritten(arg, 1)
		if why != "" {
			return expr.Flat{}, why
		}
		r.AddRow(excess.Plus(-1, largest), math.Inf(-1), 0)
	}
	r.Census.Note(extended.Maximum, n)
	return expr.Multiple(1, largest), ""
}

// isSumOfExponentials reports whether n is a positive combination of exponentials and a constant.
func isSumOfExponentials(n *expr.Node) bool {
	f := expr.Flatten(n)
	for _, s := range f.Summands {
		if s.Coef < 0 || s.Node.Op != expr.OpExp {
			return false
		}
	}
	return len(f.Linear) == 0 && f.Constant >= 0
}

// logSumExp linearizes log(c + sum of c_i*exp(h_i)), for convex h_i. It is at
// most t exactly if c*exp(-t) + sum of c_i*exp(h_i - t) <= 1.
func (r Rules) logSumExp(sum *expr.Node) (expr.Flat, doubt) {
	n := expr.Apply(expr.OpLog, sum)
	reach := r.Range(n)
	t := r.AddVariable(expr.Interval{Lower: min(reach.Lower, largestExponent), Upper: max(reach.Upper, -largestExponent)}, false, n.Eval)
	f, total := expr.Flatten(sum), expr.Flat{}
	if f.Constant > 0 {
		f.Summands = append(f.Summands, expr.Times(f.Constant, &expr.Node{Op: expr.OpExp, Args: []*expr.Node{expr.Const(0)}}))
	}
	for _, s := range f.Summands {
		exponent := expr.Sum(math.Log(s.Coef), []float64{1, -1}, []*expr.Node{s.Node.Args[0], r.Node(t)})
		arg, why := r.lift(exponent, 1, expr.Interval{Lower: math.Inf(-1), Upper: 0})
		if why != "" {
			return expr.Flat{}, why
		}
		share, why := r.addTerm(arg, expr.Apply(expr.OpExp, expr.Var(expr.Argument)))
		if why != "" {
			return expr.Flat{}, why
		}
		total.AddVariable(1, share)
	}
	r.AddRow(total, math.Inf(-1), 1)
	r.Census.Note(extended.LogSumExp, n)
	return expr.Multiple(1, t), ""
}

// largestExponent is where the enclosure of an exponential stops telling anything, since it overflows.
const largestExponent = 700
