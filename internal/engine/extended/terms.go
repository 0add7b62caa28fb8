package extended

import (
	"math"

	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
	"github.com/pareto-minlp/pareto/internal/expr"
)

// None stands for no variable.
const None = -1

// Term is the constraint x[Aux] >= f(x[Arg]), or with s = x[Over] its
// perspective x[Aux] >= s*f(x[Arg]/s). Rows and objectives only ever gain from a
// smaller x[Aux], so equality may be assumed.
type Term struct {
	expr.Curve
	Arg, Aux int
	// Over is a variable that is not negative, or None.
	Over int
	// Domain is where f is convex. Its argument lies there unless it is switched off.
	Domain expr.Interval
	// Switch is nil for a term that is always on.
	Switch *Switch
}

// Argument returns where f is taken at the extended point x, and the factor of its value.
func (t *Term) Argument(x []float64) (at, factor float64) {
	if t.Over == None {
		return x[t.Arg], 1
	}
	s := max(x[t.Over], tolerance.Denominator)
	return t.Domain.Clamp(x[t.Arg] / s), s
}

// image encloses the values of a term without Over while its argument is within an interval.
func (t *Term) image(arg expr.Interval) expr.Interval {
	on, live := t.Domain.Meet(arg)
	off := false
	if t.Switch != nil { // probing finds the states only up to rounding
		_, off = expr.Point(t.Switch.Off).Meet(arg)
	}
	switch {
	case !live && off:
		return expr.Point(t.Value(t.Switch.Off))
	case !live:
		return expr.Everything()
	}
	values, _ := t.Formula.Enclose(on)
	if off {
		return values.Hull(expr.Point(t.Value(t.Switch.Off)))
	}
	return values
}

// sharedKey identifies what an added variable stands for, so that it is added once.
type sharedKey struct {
	arg, over int
	formula   string
}

// addTerm returns a variable that is at least the given function of variable
// arg, or why that function cannot be shown convex.
func (b *builder) addTerm(arg int, function *expr.Node) (aux int, why doubt) {
	term := Term{Curve: expr.NewCurve(function), Arg: arg, Over: None, Domain: b.implied[arg]}
	key := sharedKey{arg, None, term.Formula.String()}
	if aux, seen := b.shared[key]; seen {
		return aux, ""
	}
	if why := b.chooseDomain(&term); why != "" {
		return 0, why
	}
	if term.Switch == nil {
		b.restrict(arg, term.Domain)
	}
	values := term.image(expr.Everything())
	if values.Lower > math.MaxFloat64 || values.Upper < -math.MaxFloat64 {
		b.Infeasible, values = true, expr.Everything()
	}
	// The upper bound removes no solution. With it, a certificate need not guess how large the term gets.
	return b.register(term, key, values), ""
}

// addPerspective returns a variable that is at least s*f(x/s) for the variables
// x and s, where x/s is known to lie in the domain.
func (b *builder) addPerspective(x, s int, f *expr.Node, domain expr.Interval) (aux int, why doubt) {
	term := Term{Curve: expr.NewCurve(f), Arg: x, Over: s, Domain: domain}
	key := sharedKey{x, s, term.Formula.String()}
	if aux, seen := b.shared[key]; seen {
		return aux, ""
	}
	if why := convexOn(term.Curve, domain); why != "" {
		return 0, why
	}
	ratio, _ := expr.Quotient(b.node(x), b.node(s)).Range(b.box)
	if ratio = ratio.Intersect(domain); !(ratio.Lower <= ratio.Upper) {
		ratio = domain
	}
	values, _ := term.Formula.Enclose(ratio)
	return b.register(term, key, values.Times(b.implied[s].Lower).Hull(values.Times(b.implied[s].Upper))), ""
}

func (b *builder) register(term Term, key sharedKey, values expr.Interval) (aux int) {
	term.Aux = b.share(key, b.addVariable(values, false))
	b.Terms = append(b.Terms, term)
	return term.Aux
}

// chooseDomain finds where the term has to be convex, and says why it may not be.
// With a switch that is the range of the on state alone. So a term that is
// convex only there keeps its switch even without Options.Perspective.
func (b *builder) chooseDomain(term *Term) doubt {
	if b.Integer[term.Arg] { // a pole is no value, and its sign is only that of a zero
		if math.IsInf(term.Value(term.Domain.Lower), 0) {
			term.Domain.Lower++
		}
		if math.IsInf(term.Value(term.Domain.Upper), 0) {
			term.Domain.Upper--
		}
	}
	if term.Domain.Lower > term.Domain.Upper {
		b.Infeasible, term.Domain = true, b.implied[term.Arg]
	}
	s := b.switches[term.Arg]
	if s != nil && !expr.Finite(term.Value(s.Off)) {
		s = nil
	}
	if s == nil || !b.options.Perspective {
		if why := convexOn(term.Curve, term.Domain); why == "" || s == nil {
			return why
		}
	}
	if term.Switch, term.Domain = s, s.On; evenPower(term.Curve) {
		return ""
	}
	return convexOn(term.Curve, s.On)
}
