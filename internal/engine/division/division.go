// Package division cuts objective space into boxes that can be searched apart.
//
// The boxes below the local upper bounds of a front overlap from three objectives on, so
// they make poor parts. These boxes are the cells of a k-d tree instead: they share only
// their faces, and every objective vector lies in one, whatever points are found later.
package division

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/pareto-minlp/pareto/front"
)

// Box is the objective vectors from Lower to Upper, both included. Its sides may be infinite.
type Box struct{ Lower, Upper []float64 }

// Holds reports whether y lies in the box.
func (b Box) Holds(y []float64) bool { return front.Below(b.Lower, y) && front.Below(y, b.Upper) }

// Touches reports whether two boxes have a vector in common.
func (b Box) Touches(other Box) bool {
	return front.Below(b.Lower, other.Upper) && front.Below(other.Lower, b.Upper)
}

// Relevant returns few of the points that dominate as much of the box as all of them do.
func (b Box) Relevant(rounding front.Rounding, points []*front.Point) (relevant []*front.Point) {
	var projections []*front.Point
	origin := map[*front.Point]*front.Point{}
	for _, p := range points {
		projection := &front.Point{Objectives: slices.Clone(p.Objectives)}
		for k, lower := range b.Lower {
			projection.Objectives[k] = max(p.Objectives[k], lower)
		}
		projections, origin[projection] = append(projections, projection), p
	}
	for _, projection := range rounding.Nondominated(projections) {
		relevant = append(relevant, origin[projection])
	}
	return relevant
}

// Divide returns boxes that fill objective space and hold about equal work. There must be a sample. It reorders them.
func Divide(samples []Sample, scale []float64, count int) []Box {
	everything := Box{slices.Repeat([]float64{math.Inf(-1)}, len(scale)), slices.Repeat([]float64{math.Inf(1)}, len(scale))}
	return everything.divide(samples, scale, count)
}

// divide cuts across the objective in which the work is spread most, which keeps the faces small.
func (b Box) divide(samples []Sample, scale []float64, count int) []Box {
	if count == 1 {
		return []Box{b}
	}
	axis, total := widest(samples, scale), 0.0
	slices.SortFunc(samples, func(a, b Sample) int { return cmp.Compare(a.At[axis], b.At[axis]) })
	for _, s := range samples {
		total += s.Work
	}
	cut := 0
	for left := total*float64(count/2)/float64(count) - samples[0].Work; left > 0 && cut < len(samples)-1; left -= samples[cut].Work {
		cut++
	}
	low, high := Box{b.Lower, slices.Clone(b.Upper)}, Box{slices.Clone(b.Lower), b.Upper}
	low.Upper[axis], high.Lower[axis] = samples[cut].At[axis], samples[cut].At[axis]
	return append(low.divide(slices.Clone(samples[:cut+1]), scale, count/2), high.divide(samples[cut:], scale, count-count/2)...)
}

func widest(samples []Sample, scale []float64) (axis int) {
	values, weights, most := make([]float64, len(samples)), make([]float64, len(samples)), 0.0
	for k := range scale {
		for i, s := range samples {
			values[i], weights[i] = s.At[k]/scale[k], s.Work
		}
		if variance := stat.PopVariance(values, weights); variance > most {
			axis, most = k, variance
		}
	}
	return axis
}
