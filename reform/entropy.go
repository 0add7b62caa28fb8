package reform

import (
	"slices"

	"github.com/pareto-minlp/pareto/internal/expr"
)

// withPlainEntropies rewrites each product that vanishes with the argument u of its logarithm
// so that it shows u*log(u), which is finite at zero although its factors are not.
// It takes u*log(u/v) apart only for a general builder, since the rules know that as a perspective.
func (b *builder) withPlainEntropies(n *expr.Node) *expr.Node {
	return n.Rewrite(func(n *expr.Node) *expr.Node {
		u, side := n.VanishingLog()
		if u == nil || n.Entropy() != nil {
			return n
		}
		factor, logs := n.Args[1-side], expr.Flatten(n.Args[side])
		summands := []expr.Summand{expr.Times(1, expr.Product(factor, b.Expression(logs)))}
		for _, s := range logs.Summands {
			summands = append(summands, expr.Times(s.Coef, b.timesLog(factor, s.Node, u)))
		}
		return expr.SumOf(summands...)
	})
}

// timesLog returns (u*a)*log(u*g) as a*(u*log(u)) + (u*a)*log(g), if it has that form with a positive u or g.
func (b *builder) timesLog(factor, log, u *expr.Node) *expr.Node {
	if log.Op == expr.OpLog {
		a, g := without(factor, u), without(log.Args[0], u)
		if g != nil && (g.Op == expr.OpConst && g.Value > 0 || (b.general || log.SoleVariable() != nil) && b.Range(u).Lower >= 0 && b.Range(g).Lower >= 0) {
			entropy := expr.Product(a, expr.Product(u, expr.Apply(expr.OpLog, u)))
			return expr.SumOf(expr.Times(1, entropy), expr.Times(1, expr.Product(factor, expr.Apply(expr.OpLog, g))))
		}
	}
	return expr.Product(factor, log)
}

// without returns the product n without its factor u, or nil if it has none.
func without(n, u *expr.Node) *expr.Node {
	factors := n.Factors()
	i := slices.IndexFunc(factors, u.Same)
	if i < 0 {
		return nil
	}
	rest := expr.Const(1)
	for _, factor := range slices.Delete(factors, i, i+1) {
		rest = expr.Product(rest, factor)
	}
	return rest
}
