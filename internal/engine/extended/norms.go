package extended

import (
	"math"

	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
	"github.com/pareto-minlp/pareto/internal/expr"
)

const notANorm doubt = "a root is convex only if it is a norm, such as that of a sum of squares"

// norm linearizes (sum of |h_i|^p)^exponent, where p*exponent >= 1. The norm of h
// is at most t exactly if the sum of t*|h_i/t|^p is at most t, and that splits
// into one term for each part (Vielma, Dunning, Huchette and Lubin 2017).
func (b *builder) norm(sum *expr.Node, exponent float64) (expr.Flat, doubt) {
	parts, p, ok := b.powers(sum)
	if !ok {
		if parts, ok = b.squareRoots(sum); !ok {
			return expr.Flat{}, notANorm
		}
		p = 2
	}
	if p*exponent < 1-tolerance.Exponent {
		return expr.Flat{}, notANorm
	}
	b.Census.note(Norm, expr.Pow(sum, exponent))
	if len(parts) == 1 {
		return b.raised(expr.Apply(expr.OpAbs, parts[0]), p*exponent)
	}
	reach, _ := expr.Pow(sum, 1/p).Range(b.box)
	t := b.addVariable(reach, false)
	b.restrict(t, expr.Nonnegative())
	excess := expr.Multiple(-1, t)
	for _, part := range parts {
		domain := expr.Interval{Lower: -1, Upper: 1}
		if !part.IsAffine() || !even(p) {
			part, domain.Lower = expr.Apply(expr.OpAbs, part), 0
		}
		arg, why := b.lift(part, 1, expr.Everything())
		if why != "" {
			return expr.Flat{}, why
		}
		aux, why := b.addPerspective(arg, t, expr.Pow(expr.Var(expr.Argument), p), domain)
		if why != "" {
			return expr.Flat{}, why
		}
		excess.AddVariable(1, aux)
	}
	b.addRow(excess, math.Inf(-1), 0)
	return b.raised(b.node(t), p*exponent)
}

// raised linearizes a power, of at least 1, of a convex expression that is not negative.
func (b *builder) raised(base *expr.Node, exponent float64) (expr.Flat, doubt) {
	if exponent < 1+tolerance.Exponent {
		exponent = 1
	}
	return b.rewritten(expr.Pow(base, exponent), 1)
}

func even(p float64) bool { return math.Mod(p, 2) == 0 }

// powers returns the h_i if sum is written as the sum of |h_i|^p with p > 1.
func (b *builder) powers(sum *expr.Node) (parts []*expr.Node, p float64, ok bool) {
	f := expr.Flatten(sum)
	for _, s := range f.Summands {
		if s.Node.Op != expr.OpPow || s.Coef < 0 || s.Node.Value <= 1 || p != 0 && s.Node.Value != p {
			return nil, 0, false
		}
		p = s.Node.Value
		base := s.Node.Args[0]
		if !even(p) && !b.nonnegative(base) {
			return nil, 0, false
		}
		parts = append(parts, expr.Scale(math.Pow(s.Coef, 1/p), base))
	}
	if f.Constant > 0 {
		parts = append(parts, expr.Const(math.Pow(f.Constant, 1/p)))
	}
	return parts, p, len(f.Linear) == 0 && f.Constant >= 0
}

// squareRoots returns affine h_i whose squares add up to a quadratic, if it is never negative.
func (b *builder) squareRoots(quadratic *expr.Node) (parts []*expr.Node, ok bool) {
	form, ok := newPolynomial(expr.Flatten(quadratic))
	if !ok {
		return nil, false
	}
	squares, rest, ok := form.matrix.Eliminate()
	return b.roots(form, squares), ok && rest.Nonzeros() == 0 && len(squares) > 0
}

func (b *builder) nonnegative(n *expr.Node) bool {
	reach, _ := n.Range(b.box)
	return reach.Lower >= 0
}
