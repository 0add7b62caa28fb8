package compact

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
)

// chooseLeaving returns the basic variable with the largest infeasibility per length of its row of the inverse (dual steepest edge).
func (s *node) chooseLeaving() (leaving int, excess float64) {
	leaving, best := outside, 0.0
	for _, j := range s.basic[1:] {
		if its := s.excess(j); its*its > best*s.weight[j] {
			leaving, excess, best = j, its, its*its/s.weight[j]
		}
	}
	lower, upper := s.lower[:len(s.value)], s.upper[:len(s.value)]
	for v := s.n; v < len(s.value); v++ {
		if value := s.value[v]; value > upper[v]+tolerance.DensePrimal || value < lower[v]-tolerance.DensePrimal {
			if its := s.excess(v); its*its > best*s.weight[v] && s.place[v] == outside {
				leaving, excess, best = v, its, its*its/s.weight[v]
			}
		}
	}
	s.work += len(s.basic) + len(s.least)
	return leaving, excess
}

// updateWeights applies w += r*(r*w_leaving - 2*overlap) to each basic variable, where r is its rate in the pivot column over the pivot,
// and overlap the product of its row of the inverse with that of the leaving one (Forrest and Goldfarb 1992).
func (s *node) updateWeights(leaving, entering int, pivot float64) {
	length, overlap := floats.Dot(s.byRow, s.byRow), resized(s.overlap, len(s.change))
	if clear(overlap); leaving >= s.n {
		length++
	}
	for w, rate := range s.byRow {
		if rate != 0 {
			floats.AddScaled(overlap, rate, s.inverse[w])
			s.work += len(overlap) / denseSpeed
		}
	}
	rows := resized(s.byActivity, len(s.least))
	s.overlap, s.byActivity = overlap, rows
	clear(rows)
	for b, j := range s.basic {
		ratio, product := s.change[b]/pivot, overlap[b]
		if math.Abs(ratio)+math.Abs(product) < tolerance.DenseDrop {
			continue
		}
		s.weight[j] = atLeast(s.weight[j]+ratio*(ratio*length-2*product), tolerance.EdgeWeight)
		for _, e := range s.columns[j] {
			row := &rows[e.Index]
			row[0], row[1] = row[0]+ratio*e.Value, row[1]+product*e.Value
		}
		s.work += len(s.columns[j])
	}
	weights := s.weight[s.n:][:len(rows)]
	for i, row := range rows {
		weights[i] = atLeast(weights[i]+row[0]*(row[0]*length-2*row[1]), 1)
	}
	s.weight[entering] = atLeast(length/(pivot*pivot), tolerance.EdgeWeight)
	s.work += len(rows)
}

// atLeast is max without its care for NaN.
func atLeast(value, least float64) float64 {
	if value < least {
		return least
	}
	return value
}
