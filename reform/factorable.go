package reform

import (
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/engine/convexity"
	"github.com/pareto-minlp/pareto/internal/engine/nonconvex"
	"github.com/pareto-minlp/pareto/internal/engine/sparse"
	"github.com/pareto-minlp/pareto/internal/expr"
)

// relax is Linearize for any expression. What the rules show to be convex gets
// terms, and the rest gets nonconvex parts, which equal what they stand for.
func (b *builder) relax(n *expr.Node, sign float64) expr.Flat {
	f := expr.Flatten(n)
	summands := f.Summands
	f.Summands = nil
	convex := func(summands ...expr.Summand) bool {
		return sign != 0 && b.Attempt(func() bool {
			part, err := b.Linearize(expr.SumOf(summands...), sign)
			if err == nil {
				f.AddLinear(1, part)
			}
			return err == nil
		})
	}
	forms, summands := convexity.QuadraticForms(summands, sign)
	for _, form := range forms {
		if convex(form...) {
			continue
		}
		if shift := b.DiagonalShift(form, sign); shift == nil || !convex(slices.Concat(form, shift)...) {
			summands = append(summands, form...)
		} else {
			for _, square := range shift {
				summands = append(summands, expr.Times(-square.Coef, square.Node))
			}
		}
	}
	var rest []expr.Summand
	for _, s := range summands {
		if s.Node.SoleVariable() != nil {
			rest = append(rest, s)
		} else if !convex(s) {
			rest = append(rest, b.pullOutCurve(s)...)
		}
	}
	for _, group := range convexity.GroupByVariable(rest) {
		if group[0].Node.SoleVariable() != nil && convex(group...) || b.addAsOneShape(&f, b.withLinearPart(&f, group), sign) {
			continue
		}
		for _, s := range group {
			if len(group) == 1 || !convex(s) && !b.addAsOneShape(&f, []expr.Summand{s}, sign) {
				f.AddLinear(s.Coef, b.factorize(s.Node, sign*expr.Sign(s.Coef)))
			}
		}
	}
	return f
}

// withLinearPart moves the linear part of an unbounded variable from f into its group, if that is a sum of powers.
// Only together do they show which of them prevails far out.
func (b *builder) withLinearPart(f *expr.Flat, group []expr.Summand) []expr.Summand {
	v := group[0].Node.SoleVariable()
	other := func(s expr.Summand) bool {
		return s.Node.Op != expr.OpPow || s.Node.Args[0].Op != expr.OpVar || s.Node.Value != math.Abs(math.Trunc(s.Node.Value))
	}
	if v == nil || b.Implied[v.Index].Bounded() || slices.ContainsFunc(group, other) || expr.SumOf(group...).Size() > convexity.LargestCurve/2 {
		return group
	}
	*f = f.Merged()
	coef := sparse.Vector(f.Linear).At(v.Index)
	f.AddVariable(-coef, v.Index)
	return append(slices.Clip(group), expr.Times(coef, expr.Var(v)))
}

// addAsOneShape adds the group to f as one part, if it is a function of one variable.
func (b *builder) addAsOneShape(f *expr.Flat, group []expr.Summand, sign float64) bool {
	v, coef := group[0].Node.SoleVariable(), group[0].Coef
	if v == nil {
		return false
	}
	function := expr.Scale(1/coef, expr.SumOf(group...))
	if len(group) == 1 {
		function = group[0].Node
	}
	aux, ok := b.addShape(v.Index, function, b.statesOf(v.Index), sign*expr.Sign(coef))
	if ok {
		f.AddVariable(coef, aux)
	}
	return ok
}

// factorize relaxes a summand by giving its operands variables of their own.
func (b *builder) factorize(n *expr.Node, sign float64) expr.Flat {
	if aux, ok := b.addAsOuterShape(n, sign); ok {
		return expr.Multiple(1, aux)
	}
	if u := n.Entropy(); u != nil {
		arg := b.operand(u)
		b.Restrict(arg, expr.Nonnegative())
		return b.relax(expr.Product(b.Node(arg), expr.Apply(expr.OpLog, b.Node(arg))), sign)
	}
	switch n.Op {
	case expr.OpSum: // pullOutCurve has left a multiple
		return b.relax(n, sign)
	case expr.OpProduct:
		if t, ok := b.addRatio(n); ok {
			return expr.Multiple(1, t)
		}
		left, right := regrouped(n)
		return b.multiply(left, right, sign)
	case expr.OpMax:
		// max(p, q) = (p + q + |p - q|)/2
		p := b.Expression(b.exactly(expr.Max(n.Args[:len(n.Args)/2]...)))
		q := b.Expression(b.exactly(expr.Max(n.Args[len(n.Args)/2:]...)))
		distance := expr.Apply(expr.OpAbs, b.Node(b.operand(expr.Difference(p, q))))
		return b.relax(expr.Sum(0, []float64{0.5, 0.5, 0.5}, []*expr.Node{p, q, distance}), sign)
	}
	arg := b.operand(n.Args[0])
	if b.Restrict(arg, n.Domain()); n.Op == expr.OpLog || n.Op == expr.OpPow && n.Value < 0 {
		b.keepFromZero(arg, n.Args[0])
	}
	aux, ok := b.addShape(arg, n.Of(expr.Var(expr.Argument)), b.statesOf(arg), sign)
	if !ok { // the argument is nowhere within the domain
		b.Infeasible = true
		return expr.Flat{}
	}
	return expr.Multiple(1, aux)
}

// operand returns a variable that equals n.
func (b *builder) operand(n *expr.Node) int { return b.variableOf(b.exactly(n), n) }

// exactly is relax for an operand. A function of one variable stays whole, with
// its linear part, since only then is its range known.
func (b *builder) exactly(n *expr.Node) expr.Flat {
	if f := expr.Flatten(n); len(f.Summands) > 0 && len(f.Summands)+len(f.Linear) > 1 {
		var whole expr.Flat
		if b.addAsOneShape(&whole, []expr.Summand{expr.Times(1, n)}, 0) {
			return whole
		}
	}
	return b.relax(n, 0).Merged()
}

// variableOf returns a variable that equals f, the relaxed form of n.
func (b *builder) variableOf(f expr.Flat, n *expr.Node) int {
	j := b.VariableFor(b.Expression(f), expr.Everything())
	if _, named := b.Meanings[j]; !named && b.IsAuxiliary(j) {
		b.Meanings[j] = n
	}
	if reach, total := n.Range(b.Box); total && b.IsAuxiliary(j) { // the parts of f do not know that max(x, 1) >= 1
		b.Restrict(j, reach)
	}
	return j
}

// regrouped splits a product in two such that the factors in one variable stay together.
func regrouped(n *expr.Node) (left, right *expr.Node) {
	var factors []expr.Summand
	var collect func(n *expr.Node)
	collect = func(n *expr.Node) {
		if n.Op == expr.OpProduct && n.Depth() < convexity.MostFactors && n.Entropy() == nil {
			collect(n.Args[0])
			collect(n.Args[1])
		} else {
			factors = append(factors, expr.Times(1, n))
		}
	}
	collect(n)
	groups := expr.GroupBy(factors, (*expr.Node).SoleVariable)
	if len(groups) == 1 || len(groups) == len(factors) {
		return n.Args[0], n.Args[1]
	}
	left, right = expr.Const(1), expr.Const(1)
	for i, group := range groups {
		for _, s := range group {
			if i == 0 {
				left = expr.Product(left, s.Node)
			} else {
				right = expr.Product(right, s.Node)
			}
		}
	}
	return left, right
}

// pullOutCurve rewrites g(x)*(h(x) + y) as g(x)*(h(x) + c) + g(x)*(y - c), with c
// in the middle of y's range. The first is a function of x alone, whose envelope is
// exact, and the product that is left is as small as it can be. A turbine's power has this form.
func (b *builder) pullOutCurve(s expr.Summand) []expr.Summand {
	if s.Node.Op != expr.OpProduct {
		return []expr.Summand{s}
	}
	g, sum := regrouped(s.Node)
	if g.SoleVariable() == nil {
		g, sum = sum, g
	}
	x, others := g.SoleVariable(), expr.Flatten(sum)
	var own, foreign []expr.Summand
	for _, part := range others.Summands {
		if part.Node.SoleVariable() == x {
			own = append(own, part)
		} else {
			foreign = append(foreign, part)
		}
	}
	if x == nil || own == nil || g.Size()+expr.SumOf(own...).Size() > convexity.LargestCurve {
		return []expr.Summand{s}
	}
	y := b.operand(expr.SumOf(append(foreign, expr.Times(1, b.Expression(others)))...))
	middle := 0.0
	if b.Implied[y].Bounded() {
		middle = b.Implied[y].Interior()
	}
	return []expr.Summand{
		expr.Times(s.Coef, expr.Product(g, expr.SumOf(append(own, expr.Times(middle, expr.Const(1)))...))),
		expr.Times(s.Coef, expr.Product(g, expr.Sum(-middle, []float64{1}, []*expr.Node{b.Node(y)}))),
	}
}

// multiply relaxes left*right.
func (b *builder) multiply(left, right *expr.Node, sign float64) expr.Flat {
	for _, pair := range [2][2]*expr.Node{{left, right}, {right, left}} {
		if states := b.choice(pair[0]); states != nil {
			return b.scaleByChoice(states, pair[1], sign)
		}
		if product, ok := b.multiplyMixture(pair[0], pair[1], sign); ok {
			return product
		}
	}
	// (a*x + c)*(d*y + e) needs the product of x and y only.
	x, a, c := b.shifted(left)
	y, d, e := b.shifted(right)
	f := expr.Flat{Constant: c * e}.Plus(a*e, x).Plus(c*d, y)
	if x == y {
		f.AddLinear(a*d, b.relax(expr.Pow(b.Node(x), 2), sign*expr.Sign(a*d)))
	} else {
		f.AddLinear(a*d, b.centredProduct(x, y, sign*expr.Sign(a*d)))
	}
	return f
}

// centredProduct returns x*y as (x - p)*(y - q) + q*x + p*y - p*q, where p and q are the offsets of narrow
// ranges far from zero. The product that is left is small, so its envelope is not lost in rounding.
func (b *builder) centredProduct(x, y int, sign float64) expr.Flat {
	centred := func(j int) (int, float64) {
		if offset, _ := b.offsetOf(j); offset != 0 && b.Implied[j].Bounded() {
			return b.operand(b.Expression(expr.Flat{Constant: -offset}.Plus(1, j))), offset
		}
		return j, 0
	}
	u, p := centred(x)
	v, q := centred(y)
	return expr.Flat{Constant: -p * q}.Plus(q, x).Plus(p, y).Plus(1, b.addProduct(u, v, sign))
}

// shifted returns n as factor*x[j] + shift.
func (b *builder) shifted(n *expr.Node) (j int, factor, shift float64) {
	f := b.exactly(n)
	const cancelling = 100 // a shift so much larger than the values would cancel most digits of a product
	if reach := b.Range(b.Expression(f)); len(f.Linear) == 1 && math.Abs(f.Constant) <= cancelling*max(-reach.Lower, reach.Upper) && math.Abs(f.Constant) <= cancelling*cancelling*max(1, math.Abs(reach.Clamp(0))) {
		return f.Linear[0].Index, f.Linear[0].Value, f.Constant
	}
	return b.variableOf(f, n), 1, 0
}

// statesOf returns the states of a function of variable j: off and on if it has a switch.
func (b *builder) statesOf(j int) []nonconvex.State {
	s := b.Switches[j]
	if s == nil || !b.Perspective {
		return nonconvex.Always()
	}
	return []nonconvex.State{
		{Indicator: s.Indicator, Inverted: s.Inverted, Factor: 1, Range: s.On},
		{Indicator: s.Indicator, Inverted: !s.Inverted, Factor: 1, Range: expr.Point(s.Off)},
	}
}

// addNonconvex confines to an interval a body that no rule shows to be convex.
func (b *builder) addNonconvex(body *expr.Node, within expr.Interval) {
	sign := 0.0
	switch {
	case math.IsInf(within.Lower, -1):
		sign = 1
	case math.IsInf(within.Upper, 1):
		sign = -1
	}
	b.AddRow(b.relax(body, sign), within.Lower, within.Upper)
}

// addComplementarity adds x*y = 0 as an ordered set, which is exact and needs no
// bounds. It returns false if the constraint is not of that form.
func (b *builder) addComplementarity(body *expr.Node, within expr.Interval) bool {
	n, within := convexity.SoleSummand(body, within)
	if n == nil || n.Op != expr.OpProduct || !n.Args[0].IsAffine() || !n.Args[1].IsAffine() || n.SoleVariable() != nil {
		return false
	}
	if reach := b.Range(n); reach.Intersect(within) != expr.Point(0) {
		return false
	}
	x, y := b.operand(n.Args[0]), b.operand(n.Args[1])
	if x != y {
		b.addSet([]int{x, y}, 1)
	}
	return x != y
}

// addAsOuterShape relaxes f(u), for a formula u that may occur several times, as one function of u.
// Taken apart, u*|u| would lose its envelope, and tanh(u) would need a variable as large as exp(2*u).
func (b *builder) addAsOuterShape(n *expr.Node, sign float64) (aux int, ok bool) {
	if n.Size() > convexity.LargestCurve {
		return 0, false
	}
	outer, inner := b.peel(n)
	if outer.Depth() < 2 || inner.Op == expr.OpVar || n.Op == expr.OpProduct && b.choice(inner) != nil {
		return 0, false
	}
	arg := b.operand(inner)
	if !expr.Finite(outer.Eval([]float64{0})) {
		b.keepFromZero(arg, inner)
	}
	return b.addShape(arg, outer, b.statesOf(arg), sign)
}

// peel returns n as a function of the innermost formula through which alone it depends on the variables.
func (b *builder) peel(n *expr.Node) (outer, inner *expr.Node) {
	if len(n.Args) == 0 || n.Op == expr.OpMax {
		return expr.Var(expr.Argument), n
	}
	args := make([]*expr.Node, len(n.Args))
	for i, arg := range n.Args {
		var own *expr.Node
		if args[i], own = b.peel(arg); i > 0 && (own.Size() != inner.Size() || own.Key() != inner.Key()) {
			return expr.Var(expr.Argument), n
		}
		inner = own
	}
	switch n.Op {
	case expr.OpSum:
		return expr.Sum(n.Value, n.Coefs, args), inner
	case expr.OpProduct:
		return expr.Product(args[0], args[1]), inner
	}
	return n.Of(args[0]), inner
}
