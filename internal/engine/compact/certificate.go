package compact

import (
	"math"

	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
)

// halfSpace is weights.y >= height, for the objectives y in the units of their rows and without their constants.
type halfSpace struct {
	weights []float64
	height  float64
}

// Whatever the multipliers y_i of the rows, their activities r satisfy y.r - (A'y).x = 0. Taking each term but those of the
// objectives at its least in the box gives a half-space that holds all points of the node (Neumaier and Shcherbina 2004).

// certifyDuals makes h that of the duals, and recomputes the reduced costs.
func (s *node) certifyDuals(h *halfSpace) {
	rates := s.reducedCost[:s.n]
	s.begin(h, rates)
	for w, i := range s.tight {
		s.reducedCost[s.n+i] = s.inverse[w][0]
		s.addRow(h, rates, i, s.inverse[w][0])
	}
	s.addColumns(h, rates)
}

// certifyRay makes h that of the ray at which a solve has ended. If it has no weights and a positive height, the node has no point.
func (s *node) certifyRay(h *halfSpace) {
	s.begin(h, s.byColumn)
	if s.ray.Index >= s.n {
		s.addRow(h, s.byColumn, s.ray.Index-s.n, s.ray.Value)
	}
	for w, i := range s.tight {
		s.addRow(h, s.byColumn, i, s.byRow[w])
	}
	s.addColumns(h, s.byColumn)
}

func (s *node) begin(h *halfSpace, rates []float64) {
	h.height = 0
	clear(h.weights)
	clear(rates)
}

// addRow leaves out a row whose multiplier points at a missing bound.
func (s *node) addRow(h *halfSpace, rates []float64, i int, multiplier float64) {
	limit := s.lower[s.n+i]
	if multiplier < 0 {
		limit = s.upper[s.n+i]
	}
	switch {
	case math.Abs(multiplier) <= tolerance.DenseDrop || math.IsInf(limit, 0):
		return
	case i < s.objectives():
		h.weights[i] = -multiplier
	default:
		h.height += multiplier * limit
	}
	h.height -= tolerance.SumRoundoff * math.Abs(multiplier) * s.size[i]
	s.rows[i].AddTo(rates, -multiplier)
	s.work += len(s.rows[i])
}

func (s *node) addColumns(h *halfSpace, rates []float64) {
	lower, upper, twice := s.lower[:len(rates)], s.upper[:len(rates)], 0.0
	for j := goalColumn + 1; j < len(rates); j++ {
		twice += rates[j]*(lower[j]+upper[j]) - math.Abs(rates[j])*(upper[j]-lower[j])
	}
	h.height += twice / 2
	s.work += len(rates)
}

// fixByReducedCosts removes the values that would raise the half-space of the duals by more than room, and reports whether there were any.
func (s *node) fixByReducedCosts(room float64) (narrowed bool) {
	lower, upper := s.lower[:s.n], s.upper[:s.n]
	for j := goalColumn + 1; j < len(lower); j++ {
		if rate := s.reducedCost[j]; math.Abs(rate)*(upper[j]-lower[j]) > room {
			s.confine(j, rate, room)
			narrowed = true
		}
	}
	s.work += s.n
	return narrowed
}
