package reform

import (
	"math"

	"github.com/pareto-minlp/pareto/internal/expr"
	"github.com/pareto-minlp/pareto/internal/program"
	"github.com/pareto-minlp/pareto/internal/sparse"
)

// Term is the constraint x[Aux] >= f(x[Arg]). Rows and objectives only ever
// gain from a smaller x[Aux], so equality may be assumed.
type Term struct {
	Curve
	Arg, Aux int
	// Domain is where f is convex. x[Arg] lies there unless it is switched off.
	Domain expr.Interval
	// Switch is nil for a term that is always on.
	Switch *Switch
}

type termKey struct {
	arg     int
	formula string
}

// addNonlinear adds the nonlinear constraints and the objectives.
func (b *builder) addNonlinear(constraints []program.Constraint) error {
	for _, c := range constraints {
		if err := b.addConstraint(c); err != nil {
			err.Kind, err.Name = "constraint", c.Name
			return err
		}
	}
	for _, o := range b.Source.Objectives() {
		f, err := b.linearize(o.Body, o.Sign())
		if err != nil {
			err.Kind, err.Name = "objective", o.Name
			return err
		}
		entries := sparse.Merge(f.linear)
		for k := range entries {
			entries[k].Value *= o.Sign()
		}
		b.Objectives = append(b.Objectives, Objective{Entries: entries, Constant: o.Sign() * f.constant})
	}
	return nil
}

func (b *builder) addConstraint(c program.Constraint) *CurvatureError {
	reach, total := c.Body.Range(b.box)
	lower, upper := c.Lower, c.Upper
	if total && reach.Lower >= lower {
		lower = math.Inf(-1)
	}
	if total && reach.Upper <= upper {
		upper = math.Inf(1)
	}
	sign := 0.0
	if lower > -math.MaxFloat64 {
		sign--
	}
	if upper < math.MaxFloat64 {
		sign++
	} else if sign == 0 {
		return nil
	}
	f, err := b.linearize(c.Body, sign)
	if err == nil {
		b.addRow(f, lower, upper)
	}
	return err
}

func (b *builder) box(v *expr.Variable) expr.Interval { return b.implied[v.Index] }

// linearize returns a linear expression that can equal n, and otherwise errs
// only in the direction of sign: above n for +1, below for -1, not at all for 0.
func (b *builder) linearize(n *expr.Node, sign float64) (flat, *CurvatureError) {
	f := flatten(n)
	groups := groupByVariable(f.summands)
	f.summands = nil
	for _, group := range groups {
		if b.addAsOneTerm(&f, group, sign) {
			continue
		}
		for _, s := range group {
			if len(group) > 1 && b.addAsOneTerm(&f, []summand{s}, sign) || b.addComposition(&f, s, sign) {
				continue
			}
			return f, wrongCurvature(expr.Scale(s.coef, s.node), sign)
		}
	}
	return f, nil
}

// groupByVariable puts together the summands without abs that are in the same
// single variable, since a polynomial can be convex when its parts are not.
func groupByVariable(summands []summand) (groups [][]summand) {
	place := map[*expr.Variable]int{}
	for _, s := range summands {
		v := s.node.SoleVariable()
		s.node.Walk(func(n *expr.Node) {
			if n.Op == expr.OpAbs {
				v = nil
			}
		})
		if at, seen := place[v]; seen && v != nil {
			groups[at] = append(groups[at], s)
		} else {
			place[v] = len(groups)
			groups = append(groups, []summand{s})
		}
	}
	return groups
}

// addAsOneTerm adds the group to f as a term, if it is a smooth function of one
// variable with the right curvature. The first coefficient is factored out, so
// that multiples of a function share their term.
func (b *builder) addAsOneTerm(f *flat, group []summand, sign float64) bool {
	v := group[0].node.SoleVariable()
	if v == nil {
		return false
	}
	size := math.Abs(group[0].coef)
	coefs, nodes := make([]float64, len(group)), make([]*expr.Node, len(group))
	for i, s := range group {
		coefs[i], nodes[i] = s.coef/size, s.node
	}
	sum := expr.Sum(0, coefs, nodes)
	if at := b.implied[v.Index]; at.Lower == at.Upper {
		value, _ := enclose(sum, at)
		b.Infeasible = b.Infeasible || math.IsInf(value.Lower, 0)
		f.constant += size * value.Lower
		return true
	}
	if sign == 0 || sum.Size() > largestCurve {
		return false
	}
	aux, ok := b.addTerm(v.Index, expr.Scale(sign, sum))
	if ok {
		f.linear = append(f.linear, sparse.Entry{Index: aux, Value: sign * size})
	}
	return ok
}

// addTerm returns a variable that is at least the given function of variable
// arg, or false if that function cannot be shown convex.
func (b *builder) addTerm(arg int, function *expr.Node) (aux int, ok bool) {
	term := Term{Curve: newCurve(function), Arg: arg, Domain: b.implied[arg]}
	key := termKey{arg, term.value.String()}
	if aux, seen := b.shared[key]; seen {
		return aux, true
	}
	if !b.chooseDomain(&term) {
		return 0, false
	}
	values, _ := enclose(term.value, term.Domain)
	if term.Switch != nil {
		off := term.Value(term.Switch.Off)
		values = expr.Interval{Lower: min(values.Lower, off), Upper: max(values.Upper, off)}
		b.Census.SwitchedTerms++
	} else {
		b.restrict(arg, term.Domain)
	}
	if values.Lower > math.MaxFloat64 || values.Upper < -math.MaxFloat64 {
		b.Infeasible, values = true, expr.Everything()
	}
	// The upper bound removes no solution. With it, a certificate need not guess how large the term gets.
	term.Aux = b.addVariable(values, false)
	b.Terms = append(b.Terms, term)
	b.Census.Terms++
	b.shared[key] = term.Aux
	return term.Aux, true
}

// chooseDomain finds where the term has to be convex, and reports whether it is.
// With a switch that is the range of the on state alone. So a term that is
// convex only there keeps its switch even without Options.Perspective.
func (b *builder) chooseDomain(term *Term) bool {
	if b.Integer[term.Arg] {
		if math.IsInf(term.Value(term.Domain.Lower), 1) {
			term.Domain.Lower++
		}
		if math.IsInf(term.Value(term.Domain.Upper), 1) {
			term.Domain.Upper--
		}
	}
	if term.Domain.Lower > term.Domain.Upper {
		b.Infeasible, term.Domain = true, b.implied[term.Arg]
	}
	s := b.switches[term.Arg]
	if s != nil && (math.IsInf(term.Value(s.Off), 0) || math.IsNaN(term.Value(s.Off))) {
		s = nil
	}
	if (s == nil || !b.options.Perspective) && term.convexOn(term.Domain) {
		return true
	}
	if s == nil {
		return false
	}
	term.Switch, term.Domain = s, s.On
	return term.convexOn(s.On)
}

// addComposition adds a summand g(h) to f by giving h a variable of its own.
// That works if g bends the right way and h is affine, or if g is also monotone
// and h bends the way that then helps (Boyd and Vandenberghe 2004, 3.2.4).
func (b *builder) addComposition(f *flat, s summand, sign float64) bool {
	if s.node.Op == expr.OpProduct || sign == 0 {
		return false
	}
	direction := sign * math.Copysign(1, s.coef)
	outer := expr.Scale(direction, s.node.Of(expr.Var(&argument)))
	reach, _ := s.node.Args[0].Range(b.box)
	within := reach.Intersect(s.node.Domain())
	if within.Lower > within.Upper {
		b.Infeasible = true
		return true
	}
	innerSign := newCurve(outer).monotonicity(within)
	if within != reach && innerSign > 0 {
		innerSign = 0 // an overestimate of h could pass for a value within the domain
	}
	inner, err := b.linearize(s.node.Args[0], innerSign)
	if err != nil {
		return false
	}
	arg := b.addVariable(within, false)
	inner.linear = append(inner.linear, sparse.Entry{Index: arg, Value: -1})
	b.addDefiningRow(inner, innerSign, len(flatten(s.node.Args[0]).summands) == 0)

	var aux int
	var ok bool
	if s.node.Op != expr.OpAbs {
		aux, ok = b.addTerm(arg, outer)
	} else if ok = direction > 0 || innerSign != 0; ok {
		aux = b.addAbsolute(arg, direction, innerSign)
	}
	f.linear = append(f.linear, sparse.Entry{Index: aux, Value: sign * math.Abs(s.coef)})
	return ok
}

// addDefiningRow adds difference = 0, or for a nonlinear difference the half of it that is convex.
func (b *builder) addDefiningRow(difference flat, sign float64, affine bool) {
	lower, upper := 0.0, 0.0
	if !affine && sign > 0 {
		lower = math.Inf(-1)
	} else if !affine && sign < 0 {
		upper = math.Inf(1)
	}
	b.addRow(difference, lower, upper)
}

// addAbsolute returns a variable that is at least direction*|x[arg]|. If that
// function is monotone, slope is its slope; otherwise it is 0 and direction is 1.
func (b *builder) addAbsolute(arg int, direction, slope float64) (aux int) {
	bounds, slopes := expr.Interval{Lower: 0, Upper: math.Inf(1)}, []float64{1, -1}
	if direction < 0 {
		bounds, slopes = expr.Everything(), []float64{slope}
	}
	aux = b.addVariable(bounds, false)
	for _, a := range slopes {
		b.addRow(flat{linear: []sparse.Entry{{Index: arg, Value: a}, {Index: aux, Value: -1}}}, math.Inf(-1), 0)
	}
	return aux
}
