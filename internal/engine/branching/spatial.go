package branching

import (
	"cmp"
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/engine/node"
)

const (
	// spatialPreference weighs the score of a range against those of integers. A narrower
	// range also tightens all its envelopes, which the bound shows only farther down.
	spatialPreference = 20
	// cutsFirst is how often an integral solution is refined before a range is split that promises no gain.
	cutsFirst = 2
)

// Spatial splits the argument whose parts are most to blame for the solution's not being
// feasible, if that promises more than a fractional variable or more cuts do.
func Spatial(form *extended.Form) node.Rule { return newSpatial(form, false) }

// LargestError splits the argument of the parts with the largest errors, whatever that promises.
func LargestError(form *extended.Form) node.Rule { return newSpatial(form, true) }

func newSpatial(form *extended.Form, byError bool) node.Rule {
	if form.Convex() {
		return nil
	}
	return &spatial{byError, make([]argument, len(form.Lower))}
}

type spatial struct {
	byError   bool
	arguments []argument // by variable
}

// argument is what the parts of a variable that the solution violates add up to.
type argument struct {
	gain  float64 // what their errors are worth at the present duals
	error float64 // their errors, relative to their first ranges
	at    float64
}

func (s *spatial) Split(n *node.Node) (split node.Split, found bool) {
	violated, gain := s.measure(n)
	if violated == nil {
		return split, false
	}
	score := func(j int) float64 { return n.Pseudocosts.SpatialScore(j, s.arguments[j].gain) }
	if s.byError || gain <= n.Precision { // the duals tell nothing
		gain, score = 0, func(j int) float64 { return s.arguments[j].error }
	}
	best := slices.MaxFunc(violated, func(i, j int) int { return cmp.Compare(score(i), score(j)) })
	split, worth := n.SplitRange(best, s.arguments[best].at), min(s.arguments[best].gain, gain)
	for side := range split {
		split[side].Spatial, split[side].Distance = true, worth
	}
	if s.byError || !n.Fractional() {
		return split, s.byError || gain > 0 || n.Refinements >= cutsFirst
	}
	rival := 0.0
	for j, fraction := range n.Fractions {
		rival = max(rival, n.Pseudocosts.Score(j, fraction))
	}
	return split, !n.Form.Integer[best] && n.Pseudocosts.Known() && spatialPreference*n.Pseudocosts.SpatialScore(best, worth) > rival
}

// measure lists the arguments of the violated parts, and returns what the duals say that all errors take off the bound.
func (s *spatial) measure(n *node.Node) (violated []int, gain float64) {
	if n.Vertex() == nil {
		return nil, 0
	}
	clear(s.arguments)
	for _, part := range n.LP.PricedParts() {
		if !part.Confine(n.Box) {
			continue
		}
		harm, at := part.Error(n.LP.LP)
		j := part.Arg
		if part.Shape == nil && n.RelativeWidth(part.Times) > n.RelativeWidth(j) {
			j, at = part.Times, n.Value(part.Times)
		}
		if !(harm > 0) || n.RelativeWidth(j) == 0 {
			continue
		}
		a, worth := &s.arguments[j], min(harm*part.Price, math.MaxFloat64/2)
		a.at, a.gain, gain = at, a.gain+worth, gain+worth
		a.error += harm / typicalRange(n, part.Aux)
		violated = append(violated, j)
	}
	return violated, gain
}

// typicalRange returns the first range of a variable, or if that is wide about the size of its value.
func typicalRange(n *node.Node, j int) float64 {
	if first := n.Form.Bounds(j); !extended.Wide(first) {
		return first.Width()
	}
	return 1 + math.Abs(n.Value(j))
}
