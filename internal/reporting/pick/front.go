package pick

import (
	"slices"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/reporting"
)

// Front holds the regrets of some points. The regret in an objective runs from
// 0 at its best value among them to 1 at its worst.
type Front struct {
	regrets    [][]float64
	objectives []reporting.Objective
	// A value v has the regret (sign*v - ideal) / scale.
	ideal, scale []float64
}

// New returns the front of one or more points, given in the user's own signs.
// Its rules return indices of these points.
func New(points reporting.Front) Front {
	f, values := Front{objectives: points.Objectives}, points.Minimized()
	f.scale = front.RoundingOf(values, len(f.objectives)).Scale(values)
	for k := range f.objectives {
		best, _ := front.Extent(values, k)
		f.ideal = append(f.ideal, best)
	}
	for _, point := range points.Points {
		regrets := make([]float64, len(point))
		for k, v := range point {
			regrets[k] = f.regret(k, v)
		}
		f.regrets = append(f.regrets, regrets)
	}
	return f
}

func (f Front) regret(k int, value float64) float64 {
	return (f.objectives[k].Sense.Sign()*value - f.ideal[k]) / f.scale[k]
}

// Nondominated returns, in ascending order, the indices of the points that no
// other dominates, with one of each set of equals.
func Nondominated(f reporting.Front) []int {
	values := f.Minimized()
	index := make(map[*front.Point]int, len(values))
	for i, p := range values {
		index[p] = i
	}
	var kept []int
	for _, p := range front.RoundingOf(values, len(f.Objectives)).Nondominated(values) {
		kept = append(kept, index[p])
	}
	slices.Sort(kept)
	return kept
}
