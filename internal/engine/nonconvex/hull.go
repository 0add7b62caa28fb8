package nonconvex

import (
	"math"

	"github.com/pareto-minlp/pareto/internal/engine/domain"
	"github.com/pareto-minlp/pareto/internal/engine/sparse"
	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
	"github.com/pareto-minlp/pareto/internal/expr"
)

// mostRounds limits how often rows and parts pass bounds to each other in one propagation.
const mostRounds = 12

// Hull is a part within a box. It is not safe for concurrent use.
type Hull struct {
	*Part
	// Version grows whenever the box changes for this part.
	Version int

	box, implied ranges
	states       []stateGraph
}

// ranges are intervals for the variables of a part.
type ranges struct{ aux, arg, times expr.Interval }

// stateGraph is what is left of a state. It has no pieces if that is nothing.
type stateGraph struct {
	*State
	graph
	allowed bool // by the bounds of the indicator
}

func (s *stateGraph) live() bool { return len(s.pieces) > 0 }

// nearest returns the point of the state whose argument is nearest to x.
func (s *stateGraph) nearest(x float64) knot {
	switch {
	case x <= s.left().x:
		return s.left()
	case x >= s.right().x:
		return s.right()
	}
	return knot{x: x, value: s.Value(x)}
}

// Hulls are all the parts of a model within one box.
type Hulls []Hull

// NewHulls returns the hulls of the parts, which are not yet confined to a box.
func NewHulls(parts []Part) Hulls {
	hulls := make(Hulls, len(parts))
	for k := range parts {
		h := &hulls[k]
		h.Part, h.box.arg = &parts[k], expr.Nothing()
		for i := range h.States {
			h.states = append(h.states, stateGraph{State: &h.States[i], graph: graph{Shape: h.Shape}})
		}
	}
	return hulls
}

func boundsOf(box *domain.Domain, j int) expr.Interval {
	if j == None {
		return expr.Interval{}
	}
	return expr.Interval{Lower: box.Lower[j], Upper: box.Upper[j]}
}

// Confine moves the hull to the present bounds of the box. It returns false if the part has no point there.
func (h *Hull) Confine(box *domain.Domain) bool {
	now := ranges{boundsOf(box, h.Aux), boundsOf(box, h.Arg), boundsOf(box, h.Times)}
	changed := now != h.box
	for i := range h.states {
		s := &h.states[i]
		allowed := s.Indicator == None || s.Inverted && box.Lower[s.Indicator] == 0 || !s.Inverted && box.Upper[s.Indicator] == 1
		changed, s.allowed = changed || allowed != s.allowed, allowed
	}
	if changed {
		h.Version++
		if h.box = now; h.Shape == nil {
			h.confineProduct()
		} else {
			h.confineStates()
		}
	}
	return !h.implied.arg.Empty() && !h.implied.times.Empty()
}

func (h *Hull) confineStates() {
	h.implied = ranges{aux: expr.Nothing(), arg: expr.Nothing()}
	for i := range h.states {
		s := &h.states[i]
		if s.pieces = s.pieces[:0]; !s.allowed {
			continue
		}
		s.clip(s.reach(h.box.arg))
		if s.Factor != 0 {
			s.confine(h.box.aux.Times(1 / s.Factor))
		} else if !widened(h.box.aux).Holds(expr.Point(0)) {
			s.pieces = s.pieces[:0]
		}
		if s.live() {
			h.implied.arg = h.implied.arg.Hull(expr.Interval{Lower: s.left().x, Upper: s.right().x})
			h.implied.aux = h.implied.aux.Hull(s.values().Times(s.Factor))
		}
	}
}

// reach returns the range of the state within the bounds of the argument, or its end that those miss only by rounding.
func (s *State) reach(arg expr.Interval) expr.Interval {
	if common := s.Range.Intersect(arg); !common.Empty() || s.Range.Intersect(widened(arg)).Empty() {
		return common
	}
	return expr.Point(s.Range.Clamp(arg.Lower))
}

// widened allows for the rounding errors in a derived interval.
func widened(a expr.Interval) expr.Interval {
	return expr.Interval{Lower: a.Lower - tolerance.DerivedInterval*(1+math.Abs(a.Lower)), Upper: a.Upper + tolerance.DerivedInterval*(1+math.Abs(a.Upper))}
}

// Propagate narrows the box by its rows and the parts in turn. It returns false if nothing is left.
func (hulls Hulls) Propagate(box *domain.Domain) bool {
	for range mostRounds {
		before := len(box.Trail())
		for k := range hulls {
			if !hulls[k].narrow(box) {
				return false
			}
		}
		if !box.Propagate() {
			return false
		}
		if len(box.Trail()) == before {
			break
		}
	}
	return true
}

func (h *Hull) narrow(box *domain.Domain) bool {
	confine := func(j int, to expr.Interval) bool { return j == None || box.Confine(j, to.Lower, to.Upper) }
	if !h.Confine(box) || !confine(h.Aux, h.implied.aux) || !confine(h.Arg, h.implied.arg) || !confine(h.Times, h.implied.times) {
		return false
	}
	for i := range h.states {
		s, other := &h.states[i], 0.0
		if s.Inverted {
			other = 1
		}
		if s.allowed && !s.live() && !confine(s.Indicator, expr.Point(other)) {
			return false
		}
	}
	return true
}

// Floor returns a lower bound on entries.x for the points of the part in the box.
// The entries are in the part's own variables, with a coefficient of 1, -1 or 0 for Aux.
func (h *Hull) Floor(entries sparse.Vector) float64 {
	aux, arg := entries.At(h.Aux), entries.At(h.Arg)
	if h.Shape == nil {
		return h.productFloor(aux, arg, entries.At(h.Times))
	}
	floor := math.Inf(1)
	for i := range h.states {
		s := &h.states[i]
		if !s.live() {
			continue
		}
		lowest := s.floor(aux, arg)
		if !s.Inverted {
			lowest += entries.At(s.Indicator)
		}
		floor = min(floor, lowest)
	}
	return floor
}

// floor returns a lower bound on aux*x[Aux] + arg*x[Arg] in this state.
func (s *stateGraph) floor(aux, arg float64) float64 {
	if aux*s.Factor == 0 {
		return expr.Interval{Lower: s.left().x, Upper: s.right().x}.Times(arg).Lower
	}
	bound, _ := s.least(aux*s.Factor, -arg)
	return bound
}

// Error returns how far x[Aux] is on a harmful side of its true value, as far as
// a narrower range of the arguments can mend that, and the value of Arg to split at.
func (h *Hull) Error(x Solution) (harm, at float64) {
	at = x.Value(h.Arg)
	var truth float64
	if h.Shape == nil {
		truth = h.Value(x)
	} else if at, truth = h.blend(x); math.IsInf(truth, 0) {
		return math.MaxFloat64, at
	} else if math.IsNaN(truth) {
		truth = h.mean(x, 1, func(s *stateGraph) knot { return s.nearest(at) }).value
	}
	noise := tolerance.FunctionValue * math.Abs(truth)
	if h.Shape != nil { // no split takes back what the floors allow for rounding
		noise = 2 * sloppiness * (noise + math.Abs(h.Factor(x))*h.Shape.noise(0))
	}
	if miss := truth - x.Value(h.Aux); h.wanted(miss) && math.Abs(miss) > noise {
		return math.Abs(miss), at
	}
	return 0, at
}

// blend returns the mean value of the states at x, with the argument of the one that
// has a range to move in. If several have, x does not tell, and the value is NaN.
func (h *Hull) blend(x Solution) (at, value float64) {
	var moving *stateGraph
	at = x.Value(h.Arg)
	for i := range h.states {
		s := &h.states[i]
		switch share := s.share(x); {
		case !s.live() || share < tolerance.StateShare:
		case s.left().x == s.right().x:
			at, value = at-share*s.left().x, value+share*s.Factor*s.left().value
		case moving != nil:
			return x.Value(h.Arg), math.NaN()
		default:
			moving = s
		}
	}
	if moving == nil {
		return x.Value(h.Arg), value
	}
	share := moving.share(x)
	at = moving.reach(h.box.arg).Clamp(at / share) // the box may be wider than what is left of the graph
	if value += share * moving.Factor * h.Shape.Value(at); math.IsNaN(value) {
		value = math.Inf(1)
	}
	return at, value
}

// Spread returns the width of the values that the part can take in the box.
func (h *Hull) Spread() float64 { return h.implied.aux.Width() }
