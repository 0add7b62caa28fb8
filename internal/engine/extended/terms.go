package extended

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/pareto-minlp/pareto/internal/engine/sparse"
	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
	"github.com/pareto-minlp/pareto/internal/expr"
)

// None stands for no variable.
const None = -1

// Term is the constraint x[Aux] >= f(x[Arg]), or with s = x[Over] its
// perspective x[Aux] >= s*f(x[Arg]/s). Rows and objectives only ever gain from a
// smaller x[Aux], so equality may be assumed.
type Term struct {
	expr.Curve
	Arg, Aux int
	// Over is a variable that is not negative, or None.
	Over int
	// Domain is where f is convex. Its argument lies there unless it is switched off.
	Domain expr.Interval
	// Switch is nil for a term that is always on.
	Switch *Switch
}

// Argument returns where f is taken at the extended point x, and the factor of its value.
func (t *Term) Argument(x []float64) (at, factor float64) {
	if t.Over == None {
		return x[t.Arg], 1
	}
	s := max(x[t.Over], tolerance.Denominator)
	return t.Domain.Clamp(x[t.Arg] / s), s
}

// At returns the value that x[Aux] stands for.
func (t *Term) At(x []float64) float64 {
	at, factor := t.Argument(x)
	return factor * t.Value(at)
}

// Image encloses the values of a term without Over while its argument is within an interval.
func (t *Term) Image(arg expr.Interval) expr.Interval {
	on, live := t.Domain.Meet(arg)
	off := false
	if t.Switch != nil { // probing finds the states only up to rounding
		_, off = expr.Point(t.Switch.Off).Meet(arg)
	}
	switch {
	case !live && off:
		return expr.Point(t.Value(t.Switch.Off))
	case !live:
		return expr.Everything()
	}
	values, _ := t.Formula.Enclose(on)
	if off {
		return values.Hull(expr.Point(t.Value(t.Switch.Off)))
	}
	return values
}

// Switch says that a binary variable either holds another variable at one
// value or lets it move within a range.
type Switch struct {
	Indicator int
	// Inverted means that the variable is off when the indicator is 1.
	Inverted bool
	Off      float64
	On       expr.Interval
	// Probed means that no single row states it.
	Probed bool
}

// Share returns how far the switch is on at a value of its indicator.
func (s *Switch) Share(indicator float64) float64 {
	if s.Inverted {
		return 1 - indicator
	}
	return indicator
}

// Cut returns the row aux >= intercept + slope*arg for the on state, made exact
// for the off state, in which aux is offValue. With the switch on to the share z it is
//
//	aux >= offValue + slope*(arg - off) + z*(intercept + slope*off - offValue).
//
// For a tangent that is the perspective cut of Frangioni and Gentile (2006), but
// any line will do that holds in the on state (Bestuzheva, Gleixner and Vigerske 2021).
func (s *Switch) Cut(arg, aux int, intercept, slope, offValue float64) sparse.Row {
	jump, lower := intercept+slope*s.Off-offValue, offValue-slope*s.Off
	if s.Inverted {
		jump, lower = -jump, intercept
	}
	entries := sparse.Vector{{Index: aux, Value: 1}, {Index: arg, Value: -slope}, {Index: s.Indicator, Value: -jump}}
	return sparse.Row{Entries: sparse.Merge(entries), Lower: lower, Upper: math.Inf(1)}
}

// Quadratic is the constraint x[Aux] >= v'Qv, where v holds the variables Args
// and Q is dense and positive semidefinite. As for a Term, equality may be assumed.
type Quadratic struct {
	Args []int
	Aux  int
	Q    *mat.Dense
}

// Evaluate returns the form at the extended point x, and writes Qv to product.
func (q *Quadratic) Evaluate(x, product []float64) (value float64) {
	clear(product)
	for i, j := range q.Args {
		if x[j] != 0 {
			floats.AddScaled(product, x[j], q.Q.RawRowView(i))
		}
	}
	for i, j := range q.Args {
		value += x[j] * product[i]
	}
	return value
}

// At returns the value that x[Aux] stands for.
func (q *Quadratic) At(x []float64) float64 { return q.Evaluate(x, make([]float64, len(q.Args))) }

// OrderedSet lets only Width neighbours among its members differ from zero: those
// from place x[Selector] on. The selector is an integer variable that is in no
// row, so branching on it is the branching of Beale and Tomlin (1970).
type OrderedSet struct {
	Members  []int
	Width    int
	Selector int
}

// Allows reports whether the member at a place may differ from zero while the selector is within its bounds.
func (s *OrderedSet) Allows(place int, lower, upper float64) bool {
	return float64(place) >= lower && float64(place-s.Width) < upper
}

// First returns the place of the first member that differs from zero at x, or -1.
func (s *OrderedSet) First(x []float64) float64 {
	return float64(slices.IndexFunc(s.Members, func(j int) bool { return x[j] != 0 }))
}
