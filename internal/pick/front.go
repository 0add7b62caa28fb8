package pick

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/pareto-minlp/pareto/front"
)

// Front holds the regrets of some points. The regret in an objective runs from
// 0 at its best value among them to 1 at its worst.
type Front struct {
	regrets [][]float64
	// A value v has the regret (sign*v - ideal) / scale.
	sign, ideal, scale []float64
}

// New returns the front of one or more points, given in the user's own signs.
// Its rules return indices of these points.
func New(points [][]float64, maximize []bool) Front {
	f, values := Front{sign: signs(maximize)}, minimized(points, maximize)
	f.scale = make(front.Rounding, len(maximize)).Scale(values)
	for k := range maximize {
		best, _ := front.Extent(values, k)
		f.ideal = append(f.ideal, best)
	}
	for _, point := range points {
		regrets := make([]float64, len(point))
		for k, v := range point {
			regrets[k] = f.regret(k, v)
		}
		f.regrets = append(f.regrets, regrets)
	}
	return f
}

func (f Front) regret(k int, value float64) float64 {
	return (f.sign[k]*value - f.ideal[k]) / f.scale[k]
}

// Nondominated returns, in ascending order, the indices of the points that no
// other dominates, with one of each set of equals.
func Nondominated(points [][]float64, maximize []bool) []int {
	values := minimized(points, maximize)
	index := make(map[*front.Point]int, len(values))
	for i, p := range values {
		index[p] = i
	}
	var kept []int
	for _, p := range make(front.Rounding, len(maximize)).Nondominated(values) {
		kept = append(kept, index[p])
	}
	slices.Sort(kept)
	return kept
}

func signs(maximize []bool) []float64 {
	sign := slices.Repeat([]float64{1}, len(maximize))
	for k := range sign {
		if maximize[k] {
			sign[k] = -1
		}
	}
	return sign
}

func minimized(points [][]float64, maximize []bool) []*front.Point {
	sign, values := signs(maximize), make([]*front.Point, len(points))
	for i, point := range points {
		values[i] = &front.Point{Objectives: floats.MulTo(make([]float64, len(sign)), sign, point)}
	}
	return values
}
