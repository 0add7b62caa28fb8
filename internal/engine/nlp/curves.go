package nlp

import (
	"gonum.org/v1/gonum/floats"

	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
	"github.com/pareto-minlp/pareto/internal/expr"
)

// curve is one variable's part in a nonlinear function, at the current point.
// The first curve of a function carries its value.
type curve struct {
	variable           int
	value, slope, bend float64
	weight             float64 // of the function in the Lagrangian
}

// coupling is the mixed second derivative for two curves of a function.
type coupling struct {
	a, b  int
	value float64
}

// function is a term or a quadratic in the variables that are left. It owns
// the curves first..end-1 and the couplings from the given one on.
type function struct {
	first, end, coupling int

	term, factor expr.Univariate
	product      bool
	arg, over    operand
	quadratic    quadraticForm // if there is no term
}

// operand is scale*x for the variable of a curve, or the constant scale if curve is None.
type operand struct {
	curve int
	scale float64
}

// quadraticForm is constant + linear.x + x'Qx, with Q by rows.
type quadraticForm struct {
	constant  float64
	linear, q []float64
	x         []float64
}

// evaluateCurves computes all functions and their derivatives at the given variables.
func (r *reduced) evaluateCurves(value func(variable int) float64) {
	for k := range r.functions {
		switch f := &r.functions[k]; {
		case f.product:
			r.evaluateProduct(f, value)
		case f.term != nil:
			r.evaluateTerm(f, value)
		default:
			r.evaluateQuadratic(f, value)
		}
	}
}

func (r *reduced) operand(o operand, value func(variable int) float64) float64 {
	if o.curve == None {
		return o.scale
	}
	return o.scale * value(r.curves[o.curve].variable)
}

// evaluateProduct computes s*f(x), where s may be a function too.
func (r *reduced) evaluateProduct(f *function, value func(variable int) float64) {
	x, s := r.operand(f.arg, value), r.operand(f.over, value)
	height, slope, rate, turn := f.term.Value(x), 0.0, f.over.scale, 0.0
	if f.factor != nil {
		s, rate, turn = f.factor.Value(s), f.factor.Slope(s)*rate, f.factor.Bend(s)*rate*rate
	}
	r.curves[f.first].value = s * height
	if f.arg.curve != None {
		slope = f.term.Slope(x) * f.arg.scale
		c := &r.curves[f.arg.curve]
		c.slope, c.bend = s*slope, s*f.term.Bend(x)*f.arg.scale*f.arg.scale
	}
	if f.over.curve != None {
		c := &r.curves[f.over.curve]
		c.slope, c.bend = height*rate, height*turn
	}
	if f.end-f.first == 2 {
		r.couplings[f.coupling].value = slope * rate
	}
}

// evaluateTerm computes s*f(x/s). With t = x/s its gradient is (f', f - t*f'),
// and its Hessian is the outer product of (1, -t) times the bend of f over s.
func (r *reduced) evaluateTerm(f *function, value func(variable int) float64) {
	x, s := r.operand(f.arg, value), max(r.operand(f.over, value), tolerance.Denominator)
	t := x / s
	height, slope, bend := f.term.Value(t), 0.0, 0.0
	if f.arg.curve != None || t != 0 { // a slope may be infinite at a fixed zero
		slope, bend = f.term.Slope(t), f.term.Bend(t)/s
	}
	r.curves[f.first].value = s * height
	if f.arg.curve != None {
		c := &r.curves[f.arg.curve]
		c.slope, c.bend = slope*f.arg.scale, bend*f.arg.scale*f.arg.scale
	}
	if f.over.curve != None {
		c := &r.curves[f.over.curve]
		c.slope, c.bend = (height-t*slope)*f.over.scale, bend*t*t*f.over.scale*f.over.scale
	}
	if f.end-f.first == 2 {
		r.couplings[f.coupling].value = -bend * t * f.arg.scale * f.over.scale
	}
}

// evaluateQuadratic computes the value and the gradient. The second derivatives never change.
func (r *reduced) evaluateQuadratic(f *function, value func(variable int) float64) {
	b, curves := &f.quadratic, r.curves[f.first:f.end]
	for i := range curves {
		b.x[i] = value(curves[i].variable)
	}
	total := b.constant
	for i, x := range b.x {
		product := floats.Dot(b.q[i*len(b.x):][:len(b.x)], b.x)
		curves[i].slope = b.linear[i] + 2*product
		total += x * (b.linear[i] + product)
	}
	curves[0].value = total
}
