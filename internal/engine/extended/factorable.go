package extended

import (
	"math"

	"github.com/pareto-minlp/pareto/internal/engine/nonconvex"
	"github.com/pareto-minlp/pareto/internal/expr"
)

// relax is linearize for any expression. What the rules show to be convex gets
// terms, and the rest gets nonconvex parts, which equal what they stand for.
func (b *builder) relax(n *expr.Node, sign float64) flat {
	f := flatten(n)
	summands := f.summands
	f.summands = nil
	convex := func(summands ...summand) bool {
		return sign != 0 && b.attempt(func() bool {
			part, err := b.linearize(sumOf(summands), sign)
			if err == nil {
				f.addLinear(1, part)
			}
			return err == nil
		})
	}
	forms, summands := entangled(summands, sign)
	for _, form := range forms {
		if !convex(form...) {
			summands = append(summands, form...)
		}
	}
	var rest []summand
	for _, s := range summands {
		if s.node.SoleVariable() != nil {
			rest = append(rest, s)
		} else if !convex(s) {
			rest = append(rest, b.pullOutCurve(s)...)
		}
	}
	for _, group := range groupByVariable(rest) {
		if group[0].node.SoleVariable() != nil && convex(group...) || b.addAsOneShape(&f, group, sign) {
			continue
		}
		for _, s := range group {
			if len(group) == 1 || !convex(s) && !b.addAsOneShape(&f, []summand{s}, sign) {
				f.addLinear(s.coef, b.factorize(s.node, sign*signOf(s.coef)))
			}
		}
	}
	return f
}

// addAsOneShape is addAsOneTerm for a function of any curvature.
func (b *builder) addAsOneShape(f *flat, group []summand, sign float64) bool {
	v, coef := group[0].node.SoleVariable(), group[0].coef
	if v == nil {
		return false
	}
	function := expr.Scale(1/coef, sumOf(group))
	if len(group) == 1 {
		function = group[0].node
	}
	aux, ok := b.addShape(v.Index, function, b.statesOf(v.Index), sign*signOf(coef))
	if ok {
		f.addVariable(coef, aux)
	}
	return ok
}

// factorize relaxes a summand by giving its operands variables of their own.
func (b *builder) factorize(n *expr.Node, sign float64) flat {
	if aux, ok := b.addAsOuterShape(n, sign); ok {
		return multiple(1, aux)
	}
	switch n.Op {
	case expr.OpSum: // pullOutCurve has left a multiple
		return b.relax(n, sign)
	case expr.OpProduct:
		left, right := regrouped(n)
		return b.multiply(left, right, sign)
	case expr.OpMax:
		// max(p, q) = (p + q + |p - q|)/2
		p := b.expression(b.exactly(expr.Max(n.Args[:len(n.Args)/2]...)))
		q := b.expression(b.exactly(expr.Max(n.Args[len(n.Args)/2:]...)))
		distance := expr.Apply(expr.OpAbs, b.node(b.operand(expr.Difference(p, q))))
		return b.relax(expr.Sum(0, []float64{0.5, 0.5, 0.5}, []*expr.Node{p, q, distance}), sign)
	}
	arg := b.operand(n.Args[0])
	b.restrict(arg, n.Domain())
	aux, ok := b.addShape(arg, n.Of(expr.Var(expr.Argument)), b.statesOf(arg), sign)
	if !ok { // the argument is nowhere within the domain
		b.Infeasible = true
		return flat{}
	}
	return multiple(1, aux)
}

// operand returns a variable that equals n.
func (b *builder) operand(n *expr.Node) int { return b.standFor(b.exactly(n), n) }

// exactly is relax for an operand. A function of one variable stays whole, with
// its linear part, since only then is its range known.
func (b *builder) exactly(n *expr.Node) flat {
	if f := flatten(n); len(f.summands) > 0 && len(f.summands)+len(f.linear) > 1 {
		var whole flat
		if b.addAsOneShape(&whole, []summand{{1, n}}, 0) {
			return whole
		}
	}
	return b.relax(n, 0).merged()
}

// standFor returns a variable that equals f, the relaxed form of n.
func (b *builder) standFor(f flat, n *expr.Node) int {
	j, _ := b.lift(b.expression(f), 0, expr.Everything()) // affine expressions always lift
	if _, named := b.meanings[j]; !named && b.isAuxiliary(j) {
		b.meanings[j] = n
	}
	if reach, total := n.Range(b.box); total && b.isAuxiliary(j) { // the parts of f do not know that max(x, 1) >= 1
		b.restrict(j, reach)
	}
	return j
}

// regrouped splits a product in two such that the factors in one variable stay together.
func regrouped(n *expr.Node) (left, right *expr.Node) {
	var factors []summand
	var collect func(n *expr.Node)
	collect = func(n *expr.Node) {
		if n.Op == expr.OpProduct && n.Depth() < mostFactors {
			collect(n.Args[0])
			collect(n.Args[1])
		} else {
			factors = append(factors, summand{1, n})
		}
	}
	collect(n)
	groups := groupBy(factors, (*expr.Node).SoleVariable)
	if len(groups) == 1 || len(groups) == len(factors) {
		return n.Args[0], n.Args[1]
	}
	left, right = expr.Const(1), expr.Const(1)
	for i, group := range groups {
		for _, s := range group {
			if i == 0 {
				left = expr.Product(left, s.node)
			} else {
				right = expr.Product(right, s.node)
			}
		}
	}
	return left, right
}

// pullOutCurve rewrites g(x)*(h(x) + y) as g(x)*(h(x) + c) + g(x)*(y - c), with c
// in the middle of y's range. The first is a function of x alone, whose envelope is
// exact, and the product that is left is as small as it can be. A turbine's power has this form.
func (b *builder) pullOutCurve(s summand) []summand {
	if s.node.Op != expr.OpProduct {
		return []summand{s}
	}
	g, sum := regrouped(s.node)
	if g.SoleVariable() == nil {
		g, sum = sum, g
	}
	x, others := g.SoleVariable(), flatten(sum)
	var own, foreign []summand
	for _, part := range others.summands {
		if part.node.SoleVariable() == x {
			own = append(own, part)
		} else {
			foreign = append(foreign, part)
		}
	}
	if x == nil || own == nil || g.Size()+sumOf(own).Size() > largestCurve {
		return []summand{s}
	}
	y := b.operand(sumOf(append(foreign, summand{1, b.expression(others)})))
	middle := 0.0
	if b.implied[y].Bounded() {
		middle = b.implied[y].Interior()
	}
	return []summand{
		{s.coef, expr.Product(g, sumOf(append(own, summand{middle, expr.Const(1)})))},
		{s.coef, expr.Product(g, expr.Sum(-middle, []float64{1}, []*expr.Node{b.node(y)}))},
	}
}

// multiply relaxes left*right.
func (b *builder) multiply(left, right *expr.Node, sign float64) flat {
	for _, pair := range [2][2]*expr.Node{{left, right}, {right, left}} {
		if states := b.choice(pair[0]); states != nil {
			return b.scaleByChoice(states, pair[1], sign)
		}
	}
	// (a*x + c)*(d*y + e) needs the product of x and y only.
	x, a, c := b.shifted(left)
	y, d, e := b.shifted(right)
	f := flat{constant: c * e}
	f.addVariable(a*e, x)
	f.addVariable(c*d, y)
	if x == y {
		f.addLinear(a*d, b.relax(expr.Pow(b.node(x), 2), sign*signOf(a*d)))
	} else {
		f.addVariable(a*d, b.addProduct(x, y, sign*signOf(a*d)))
	}
	return f
}

// shifted returns n as factor*x[j] + shift.
func (b *builder) shifted(n *expr.Node) (j int, factor, shift float64) {
	f := b.exactly(n)
	if len(f.linear) == 1 {
		return f.linear[0].Index, f.linear[0].Value, f.constant
	}
	return b.standFor(f, n), 1, 0
}

// statesOf returns the states of a function of variable j: off and on if it has a switch.
func (b *builder) statesOf(j int) []nonconvex.State {
	s := b.switches[j]
	if s == nil || !b.options.Perspective {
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
	b.addRow(b.relax(body, sign), within.Lower, within.Upper)
}

// addComplementarity adds x*y = 0 as an ordered set, which is exact and needs no
// bounds. It returns false if the constraint is not of that form.
func (b *builder) addComplementarity(body *expr.Node, within expr.Interval) bool {
	n, within := soleSummand(body, within)
	if n == nil || n.Op != expr.OpProduct || !affine(n.Args[0]) || !affine(n.Args[1]) || n.SoleVariable() != nil {
		return false
	}
	if reach, _ := n.Range(b.box); reach.Intersect(within) != expr.Point(0) {
		return false
	}
	x, y := b.operand(n.Args[0]), b.operand(n.Args[1])
	if x != y {
		b.addSet([]int{x, y}, 1)
	}
	return x != y
}
