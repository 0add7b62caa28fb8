package nonconvex

import "github.com/pareto-minlp/pareto/internal/expr"

// None stands for no variable.
const None = -1

// Part is the constraint x[Aux] = x[Arg]*x[Times] if Shape is nil, and
// otherwise x[Aux] = Factor*f(x[Arg]) with the Factor of the state that holds.
type Part struct {
	Aux, Arg, Times int
	Shape           *Shape
	// States exclude each other, and one of them holds.
	States []State
	// Below and Above say on which sides of its true value x[Aux] could do harm.
	Below, Above bool
}

// State is one case of a part.
type State struct {
	// Indicator is the binary that is 1 in this state, or 0 if Inverted is set.
	// It is None for the only state of a part.
	Indicator int
	Inverted  bool
	Factor    float64
	// Range holds the argument in this state.
	Range expr.Interval
}

// Always returns the states of a function that nothing switches.
func Always() []State { return []State{{Indicator: None, Factor: 1, Range: expr.Everything()}} }

// Solution is a value for each variable.
type Solution interface{ Value(j int) float64 }

// Vector is a Solution that is a slice.
type Vector []float64

// Value returns v[j].
func (v Vector) Value(j int) float64 { return v[j] }

// share returns how far the state holds in a relaxed solution.
func (s *State) share(x Solution) float64 {
	switch {
	case s.Indicator == None:
		return 1
	case s.Inverted:
		return 1 - x.Value(s.Indicator)
	}
	return x.Value(s.Indicator)
}

// Args returns the variables whose ranges decide how tight the relaxation is.
func (p *Part) Args() []int {
	if p.Shape == nil {
		return []int{p.Arg, p.Times}
	}
	return []int{p.Arg}
}

// Factor returns what multiplies f at x, whose indicators may be fractional.
func (p *Part) Factor(x Solution) (factor float64) {
	for i := range p.States {
		factor += p.States[i].share(x) * p.States[i].Factor
	}
	return factor
}

// Value returns what x[Aux] has to be.
func (p *Part) Value(x Solution) float64 {
	if p.Shape == nil {
		return x.Value(p.Arg) * x.Value(p.Times)
	}
	return p.Factor(x) * p.Shape.Value(x.Value(p.Arg))
}

// wanted reports whether sign*x[Aux] must be kept from being too small.
func (p *Part) wanted(sign float64) bool { return sign > 0 && p.Below || sign < 0 && p.Above }
