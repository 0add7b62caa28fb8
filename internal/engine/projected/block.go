package projected

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/expr"
)

// block is a variable p at the present weights and bounds. While it is on it costs
//
//	g(p) = a*p^2 + b*p + c + its other terms
//
// more than while it is off. Its envelope is the line through g at the
// breakpoint up to there, and g beyond.
type block struct {
	extended.Block
	// parts holds a, b, c and the cost of being off, for each objective.
	parts  []part
	curves []weightedCurve

	part
	on expr.Interval
	// mayRest and mayRun say whether the block may be off and on.
	mayRest, mayRun bool
	breakpoint      float64
	// price is what the rows pay for a unit of p.
	price float64
}

type part struct{ a, b, c, off float64 }

// weightedCurve is a term that is not quadratic.
type weightedCurve struct {
	*extended.Term
	coefs  []float64 // by objective
	weight float64
}

// newBlock collects the costs of a block. costs gives a variable's coefficient in each objective.
func newBlock(source extended.Block, objectives int, costs func(k, j int) float64) block {
	b := block{Block: source, parts: make([]part, objectives)}
	for _, term := range b.Terms {
		if !term.Quadratic() {
			b.curves = append(b.curves, weightedCurve{Term: term, coefs: make([]float64, objectives)})
		}
		for k := range b.parts {
			p, coef := &b.parts[k], costs(k, term.Aux)
			if term.Quadratic() {
				p.a, p.b, p.off = p.a+coef*term.Bend(0)/2, p.b+coef*term.Slope(0), p.off+coef*term.Value(0)
			} else if b.curves[len(b.curves)-1].coefs[k] = coef; b.Switch != nil {
				p.c, p.off = p.c-coef*term.Value(0), p.off+coef*term.Value(0)
			}
		}
	}
	for k := range b.parts {
		p := &b.parts[k]
		if p.b += costs(k, b.Variable); b.Switch != nil {
			coef, off := costs(k, b.Switch.Indicator), b.Switch.Share(0)
			p.c, p.off = p.c+coef*(1-2*off), p.off+coef*off
		}
	}
	return b
}

// confine takes the bounds of a node.
func (b *block) confine(lower, upper []float64) {
	b.on, b.mayRest, b.mayRun = expr.Interval{Lower: lower[b.Variable], Upper: upper[b.Variable]}, false, true
	if s := b.Switch; s != nil {
		b.mayRun = max(s.Share(lower[s.Indicator]), s.Share(upper[s.Indicator])) == 1
		b.mayRest = min(s.Share(lower[s.Indicator]), s.Share(upper[s.Indicator])) == 0
		b.on = expr.Interval{Lower: s.On.Clamp(b.on.Lower), Upper: s.On.Clamp(b.on.Upper)}
	}
	for _, term := range b.Terms {
		b.on = expr.Interval{Lower: term.Domain.Clamp(b.on.Lower), Upper: term.Domain.Clamp(b.on.Upper)}
	}
}

// weigh takes the weights of the objectives.
func (b *block) weigh(weights []float64) {
	b.part, b.price, b.breakpoint = part{}, 0, b.on.Lower
	for k, w := range weights {
		p := &b.parts[k]
		b.a, b.b, b.c, b.off = b.a+w*p.a, b.b+w*p.b, b.c+w*p.c, b.off+w*p.off
	}
	for i := range b.curves {
		c := &b.curves[i]
		c.weight = 0
		for k, w := range weights {
			c.weight += w * c.coefs[k]
		}
	}
	switch {
	case !b.mayRest || !b.mayRun:
	case b.curves != nil:
		b.breakpoint = extended.Breakpoint(b.Value, b.Slope, b.on)
	case b.c > 0:
		b.breakpoint = b.on.Clamp(math.Sqrt(b.c / b.a))
	}
}

// Value returns g(p).
func (b *block) Value(p float64) float64 {
	return (b.a*p+b.b)*p + b.c + b.others(p, expr.Curve.Value)
}

// Slope returns g'(p).
func (b *block) Slope(p float64) float64 { return 2*b.a*p + b.b + b.others(p, expr.Curve.Slope) }

// Bend returns the second derivative of g.
func (b *block) Bend(p float64) float64 { return 2*b.a + b.others(p, expr.Curve.Bend) }

func (b *block) others(p float64, derivative func(expr.Curve, float64) float64) (sum float64) {
	for i := range b.curves {
		if c := &b.curves[i]; c.weight > 0 {
			sum += c.weight * derivative(c.Curve, p)
		}
	}
	return sum
}

// sloped reports whether the envelope starts with a line.
func (b *block) sloped() bool { return b.mayRest && b.mayRun && b.breakpoint > 0 }

// cheapest returns a lower bound on g(p) - price*p while the block is on, and the size of its terms.
func (b *block) cheapest() (least, size float64) {
	var p float64
	switch rate := b.price - b.b; {
	case b.curves != nil:
		p = b.on.Bisect(func(p float64) bool { return !(b.Slope(p) < b.price) })
	case rate != 0:
		p = b.on.Clamp(rate / (2 * b.a))
	default:
		p = b.on.Clamp(0)
	}
	value, tilt := b.Value(p), b.Slope(p)-b.price
	return value - b.price*p + min(tilt*(b.on.Lower-p), tilt*(b.on.Upper-p)), math.Abs(value) + math.Abs(b.c) + math.Abs(b.price*p)
}

// place writes the value p to x with the best indicator for it, and adds what they cost to the objectives y.
func (b *block) place(p float64, x, y []float64) {
	share, at := 1.0, p
	if !b.mayRun {
		share = 0
	} else if b.sloped() && p < b.breakpoint {
		share, at = p/b.breakpoint, b.breakpoint
	}
	if x[b.Variable] = p; b.Switch != nil {
		x[b.Switch.Indicator] = b.Switch.Share(share)
	}
	for k := range b.parts {
		part := &b.parts[k]
		y[k] += part.off + share*((part.a*at+part.b)*at+part.c)
	}
	for i := 0; i < len(b.curves) && share > 0; i++ {
		floats.AddScaled(y, share*b.curves[i].Value(at), b.curves[i].coefs)
	}
}
