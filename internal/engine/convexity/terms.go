package convexity

import (
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/engine/draft"
	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/engine/sparse"
	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
	"github.com/pareto-minlp/pareto/internal/expr"
)

// addTerm returns a variable that is at least the given function of variable
// arg, or why that function cannot be shown convex.
func (r Rules) addTerm(arg int, function *expr.Node) (aux int, why doubt) {
	term := extended.Term{Curve: expr.NewCurve(function), Arg: arg, Over: extended.None, Domain: r.Implied[arg]}
	key := draft.KeyOf(arg, extended.None, term.Formula.String())
	if aux, seen := r.Shared[key]; seen {
		return aux, ""
	}
	if why := r.chooseDomain(&term); why != "" {
		return 0, why
	}
	if term.Switch == nil {
		r.Restrict(arg, term.Domain)
	}
	values := term.Image(expr.Everything())
	if values.Lower > math.MaxFloat64 || values.Upper < -math.MaxFloat64 {
		r.Infeasible, values = true, expr.Everything()
	}
	// The upper bound removes no solution. With it, a certificate need not guess how large the term gets.
	return r.register(term, key, values), ""
}

// addPerspective returns a variable that is at least s*f(x/s) for the variables
// x and s, where x/s is known to lie in the domain.
func (r Rules) addPerspective(x, s int, f *expr.Node, domain expr.Interval) (aux int, why doubt) {
	term := extended.Term{Curve: expr.NewCurve(f), Arg: x, Over: s, Domain: domain}
	key := draft.KeyOf(x, s, term.Formula.String())
	if aux, seen := r.Shared[key]; seen {
		return aux, ""
	}
	if why := convexOn(term.Curve, domain); why != "" {
		return 0, why
	}
	ratio := r.Range(expr.Quotient(r.Node(x), r.Node(s)))
	if ratio = ratio.Intersect(domain); !(ratio.Lower <= ratio.Upper) {
		ratio = domain
	}
	values, _ := term.Formula.Enclose(ratio)
	return r.register(term, key, values.Times(r.Implied[s].Lower).Hull(values.Times(r.Implied[s].Upper))), ""
}

func (r Rules) register(term extended.Term, key draft.Key, values expr.Interval) (aux int) {
	term.Aux = r.Share(key, r.AddVariable(values, false, term.At))
	r.Terms = append(r.Terms, term)
	return term.Aux
}

// chooseDomain finds where the term has to be convex, and says why it may not be.
// With a switch that is the range of the on state alone. So a term that is
// convex only there keeps its switch even without Perspective.
func (r Rules) chooseDomain(term *extended.Term) doubt {
	if r.Integer[term.Arg] { // a pole is no value, and its sign is only that of a zero
		if math.IsInf(term.Value(term.Domain.Lower), 0) {
			term.Domain.Lower++
		}
		if math.IsInf(term.Value(term.Domain.Upper), 0) {
			term.Domain.Upper--
		}
	}
	if term.Domain.Lower > term.Domain.Upper {
		r.Infeasible, term.Domain = true, r.Implied[term.Arg]
	}
	s := r.Switches[term.Arg]
	if s != nil && !expr.Finite(term.Value(s.Off)) {
		s = nil
	}
	if s == nil || !r.Perspective {
		if why := convexOn(term.Curve, term.Domain); why == "" || s == nil {
			return why
		}
	}
	if term.Switch, term.Domain = s, s.On; evenPower(term.Curve) {
		return ""
	}
	return convexOn(term.Curve, s.On)
}

// least returns a lower bound on a linearized expression. It minimizes a variable
// and its terms together, which shows that x^2 - 2x + 1 is never negative.
func (r Rules) least(f expr.Flat) float64 {
	entries := sparse.Merge(slices.Clone(f.Linear))
	curves, bound := map[int][]expr.Summand{}, f.Constant
	var args []int
	entries = slices.DeleteFunc(entries, func(e sparse.Entry) bool {
		k, isAux := slices.BinarySearchFunc(r.Terms, e.Index, func(t extended.Term, aux int) int { return t.Aux - aux })
		if !isAux || e.Value < 0 || r.Terms[k].Over != extended.None || !r.Terms[k].Domain.Holds(r.Implied[r.Terms[k].Arg]) {
			return false
		}
		arg := r.Terms[k].Arg
		if curves[arg] == nil {
			args = append(args, arg)
		}
		curves[arg] = append(curves[arg], expr.Times(e.Value, r.Terms[k].Formula))
		return true
	})
	for _, e := range entries {
		if curves[e.Index] != nil {
			curves[e.Index] = append(curves[e.Index], expr.Times(e.Value, expr.Var(expr.Argument)))
		} else {
			bound += r.Implied[e.Index].Times(e.Value).Lower
		}
	}
	for _, arg := range args {
		bound += leastOn(expr.NewCurve(expr.SumOf(curves[arg]...)), r.Implied[arg])
	}
	return bound
}

// leastOn returns the minimum of the convex c on an interval up to rounding, or else a lower bound.
func leastOn(c expr.Curve, on expr.Interval) float64 {
	enclosure, _ := c.Formula.Enclose(on)
	near := on.Intersect(expr.Interval{Lower: -tolerance.Farthest, Upper: tolerance.Farthest})
	if near.Lower > near.Upper || near.Lower > on.Lower && !(c.Slope(near.Lower) <= 0) || near.Upper < on.Upper && !(c.Slope(near.Upper) >= 0) {
		return enclosure.Lower
	}
	if value := c.Value(near.Bisect(func(x float64) bool { return c.Slope(x) >= 0 })); expr.Finite(value) {
		return value
	}
	return enclosure.Lower
}
