package expr

import (
	"math"
	"slices"
)

// largestEntropy limits the products that are searched for the form u*log(u).
const largestEntropy = 2000

// vanishingLog returns u if a has the factor u, and b is a logarithm of something with
// that factor, or a sum of such. Then a*b is 0 where u is, as its limit is.
func vanishingLog(a, b *Node) (u *Node) {
	if b.Op == OpSum {
		for i := 0; i < len(b.Args) && u == nil; i++ {
			u = vanishingLog(a, b.Args[i])
		}
	}
	if b.Op != OpLog {
		return u
	}
	for _, inner := range b.Args[0].Factors() {
		if i := slices.IndexFunc(a.Factors(), inner.Same); i >= 0 && inner.Op != OpConst && (inner.Op != OpPow || inner.Value > 0) {
			return inner
		}
	}
	return nil
}

// VanishingLog returns u for a product such as u*log(u), u*log(u/v) or u*(1 + log(u)), and otherwise nil.
// It also returns the side that holds the logarithm.
func (n *Node) VanishingLog() (u *Node, side int) {
	for side = 0; n.Op == OpProduct && n.Size() <= largestEntropy && side < 2; side++ {
		if u = vanishingLog(n.Args[1-side], n.Args[side]); u != nil {
			return u, side
		}
	}
	return nil, 0
}

// Entropy returns u if n is just u*log(u), and otherwise nil.
func (n *Node) Entropy() *Node {
	for side := 0; n.Op == OpProduct && side < 2; side++ {
		if log := n.Args[side]; log.Op == OpLog && log.Args[0].Same(n.Args[1-side]) {
			return log.Args[0]
		}
	}
	return nil
}

// Factors returns expressions whose product is n.
func (n *Node) Factors() []*Node {
	switch {
	case n.Op == OpProduct:
		return append(n.Args[0].Factors(), n.Args[1].Factors()...)
	case n.isMultiple():
		return append(n.Args[0].Factors(), Const(n.Coefs[0]))
	}
	return []*Node{n}
}

// Same reports whether two expressions are written alike.
func (n *Node) Same(other *Node) bool {
	return n == other || n.Op == other.Op && n.Value == other.Value && n.Var == other.Var && n.size == other.size &&
		slices.Equal(n.Coefs, other.Coefs) && slices.EqualFunc(n.Args, other.Args, (*Node).Same)
}

// product multiplies the values of the two arguments of n.
func (n *Node) product(a, b float64) float64 {
	if p := a * b; !math.IsNaN(p) || math.IsNaN(a) || math.IsNaN(b) {
		return p
	}
	if u, _ := n.VanishingLog(); u != nil {
		return 0
	}
	return math.NaN()
}

func entropyRange(a Interval) Interval {
	at := func(x float64) Interval { return Point(times(x, math.Log(x))) }
	return at(a.Lower).Hull(at(a.Upper)).Hull(at(a.Clamp(1 / math.E)))
}
