package nonconvex

import (
	"cmp"
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/expr"
)

// highestDegree is the largest power that goes into a polynomial.
const highestDegree = 32

// jet is the value of a function with its first two derivatives.
type jet struct{ value, slope, bend float64 }

// formula is a function of one variable that gives its jet in one pass, which is
// several times quicker than walking the trees of the derivatives.
type formula struct {
	op       expr.Op // OpSum for a variable or a constant too
	exponent float64
	entropy  bool // a logarithm is multiplied by its argument
	// A sum is a polynomial, highest degree first, plus multiples of its args.
	polynomial, coefs []float64
	args              []formula
}

func compile(n *expr.Node) formula {
	f := formula{op: n.Op, exponent: n.Value}
	switch {
	case n.Op == expr.OpConst:
		return formula{op: expr.OpSum, polynomial: []float64{n.Value}}
	case degree(n) > 0:
		return compile(&expr.Node{Op: expr.OpSum, Coefs: []float64{1}, Args: []*expr.Node{n}})
	case n.Entropy() != nil:
		return formula{op: expr.OpLog, entropy: true, args: []formula{compile(n.Entropy())}}
	case n.Op != expr.OpSum:
		for _, arg := range n.Args {
			f.args = append(f.args, compile(arg))
		}
		return f
	}
	f.polynomial = []float64{n.Value}
	for i, arg := range n.Args {
		if k := degree(arg); k > 0 {
			f.polynomial = append(f.polynomial, make([]float64, max(0, k+1-len(f.polynomial)))...)
			f.polynomial[k] += n.Coefs[i]
		} else {
			f.coefs, f.args = append(f.coefs, n.Coefs[i]), append(f.args, compile(arg))
		}
	}
	slices.Reverse(f.polynomial)
	return f
}

// degree returns k if n is a small whole power k of the variable, and otherwise 0.
func degree(n *expr.Node) int {
	switch {
	case n.Op == expr.OpVar:
		return 1
	case n.Op == expr.OpPow && n.Args[0].Op == expr.OpVar && n.Value == math.Trunc(n.Value) && n.Value > 0 && n.Value <= highestDegree:
		return int(n.Value)
	}
	return 0
}

func (f *formula) at(x float64) (j jet) {
	switch f.op {
	case expr.OpSum:
		j.value = f.polynomial[0]
		for _, c := range f.polynomial[1:] {
			j = jet{j.value*x + c, j.slope*x + j.value, j.bend*x + 2*j.slope}
		}
		for i, c := range f.coefs {
			a := f.args[i].at(x)
			j = jet{j.value + c*a.value, j.slope + c*a.slope, j.bend + c*a.bend}
		}
		return j
	case expr.OpProduct:
		a, b := f.args[0].at(x), f.args[1].at(x)
		return jet{a.value * b.value, a.slope*b.value + a.value*b.slope, a.bend*b.value + 2*a.slope*b.slope + a.value*b.bend}
	case expr.OpMax:
		j = f.args[0].at(x)
		for i := range f.args[1:] {
			if a := f.args[i+1].at(x); !(a.value <= j.value) {
				j = a
			}
		}
		return j
	}
	inner := f.args[0].at(x)
	j = f.outer(inner.value)
	if inner.bend == 0 { // also where the outer slope is infinite
		return jet{j.value, j.slope * inner.slope, j.bend * inner.slope * inner.slope}
	}
	return jet{j.value, j.slope * inner.slope, j.bend*inner.slope*inner.slope + j.slope*inner.bend}
}

// outer returns the jet of a function of one argument.
func (f *formula) outer(a float64) jet {
	switch p := f.exponent; f.op {
	case expr.OpPow:
		if value := power(a, p); math.Abs(value) > 0x1p-900 && expr.Finite(value) {
			return jet{value, p * value / a, p * (p - 1) * value / a / a}
		}
		return jet{math.Pow(a, p), p * math.Pow(a, p-1), p * (p - 1) * math.Pow(a, p-2)}
	case expr.OpExp:
		value := math.Exp(a)
		return jet{value, value, value}
	case expr.OpLog:
		if f.entropy {
			return jet{a * math.Log(cmp.Or(a, 1)), 1 + math.Log(a), 1 / a}
		}
		return jet{math.Log(a), 1 / a, -1 / (a * a)}
	case expr.OpSin:
		sin, cos := math.Sincos(a)
		return jet{sin, cos, -sin}
	case expr.OpCos:
		sin, cos := math.Sincos(a)
		return jet{cos, -sin, -cos}
	case expr.OpAbs:
		return jet{value: math.Abs(a), slope: math.Copysign(1, a)}
	}
	if g := f.op.Inverse(); g != nil {
		base := math.Abs(g.Constant + g.Square*a*a)
		slope := g.Factor * math.Pow(base, g.Exponent)
		return jet{g.Value(a), slope, 2 * g.Exponent * g.Square * a * slope / base}
	}
	return jet{value: math.Copysign(1, a)}
}

// power is math.Pow to a few digits less, in half the time.
func power(a, p float64) float64 {
	if a > 0 && p != math.Trunc(p) {
		return math.Exp(p * math.Log(a))
	}
	return math.Pow(a, p)
}

// Value returns f(x).
func (f *formula) Value(x float64) float64 { return f.at(x).value }

// Slope returns f'(x).
func (f *formula) Slope(x float64) float64 { return f.at(x).slope }

// Bend returns the second derivative at x.
func (f *formula) Bend(x float64) float64 { return f.at(x).bend }
