package front

import (
	"math"
	"slices"
)

// metric is a distance from the point y to the target. It never falls as y grows.
type metric func(y, target []float64) float64

// excess is max_k (y_k - target_k).
func excess(y, target []float64) float64 {
	largest := math.Inf(-1)
	for k := range y {
		largest = max(largest, y[k]-target[k])
	}
	return largest
}

// shortfall is the Euclidean length of max(y - target, 0).
func shortfall(y, target []float64) float64 {
	sum := 0.0
	for k := range y {
		worse := max(y[k]-target[k], 0)
		sum += worse * worse
	}
	return math.Sqrt(sum)
}

// mirrored returns the points (y, -y), between which the shortfall is the Euclidean distance.
func mirrored(points ...*Point) []*Point {
	doubled := make([]*Point, len(points))
	for i, p := range points {
		doubled[i] = &Point{Objectives: slices.Repeat(p.Objectives, 2)}
		for k, y := range p.Objectives {
			doubled[i].Objectives[len(p.Objectives)+k] = -y
		}
	}
	return doubled
}

// nearest returns the least distance to the target from a point other than skip.
func (s indexed) nearest(target []float64, distance metric, skip *Point) float64 {
	least := math.Inf(1)
	var visit func(t *tree)
	visit = func(t *tree) {
		switch {
		case distance(t.ideal, target) >= least:
		case t.low == nil:
			for _, i := range t.members {
				if p := s.points[i]; p != skip {
					least = min(least, distance(p.Objectives, target))
				}
			}
		case distance(t.low.ideal, target) <= distance(t.high.ideal, target):
			visit(t.low)
			visit(t.high)
		default:
			visit(t.high)
			visit(t.low)
		}
	}
	visit(s.tree)
	return least
}

// additiveEpsilon returns the least amount that, taken off every objective,
// makes the points cover the reference set (Zitzler et al. 2003).
func (s indexed) additiveEpsilon(reference []*Point) float64 {
	epsilon := math.Inf(-1)
	for _, r := range reference {
		epsilon = max(epsilon, s.nearest(r.Objectives, excess, nil))
	}
	return epsilon
}

// igdPlus returns the mean over the reference set of the least shortfall of a
// point (Ishibuchi et al. 2015).
func (s indexed) igdPlus(reference []*Point) float64 {
	sum := 0.0
	for _, r := range reference {
		sum += s.nearest(r.Objectives, shortfall, nil)
	}
	return sum / float64(len(reference))
}

// spread returns the generalized spread (Zhou et al. 2006) of distinct points,
//
//	(E + sum_i |d_i - mean(d)|) / (E + sum_i d_i),
//
// where d_i is the distance from point i to its nearest neighbour, and E sums over
// the objectives the distance to the front from the reference point that is best
// in that objective. It is NaN for one point.
func spread(points, reference []*Point) float64 {
	if len(points) == 1 {
		return math.NaN()
	}
	s, ends := newIndexed(mirrored(points...)), 0.0
	for k := range reference[0].Objectives {
		ends += s.nearest(mirrored(lexicographicMinimum(reference, k))[0].Objectives, shortfall, nil)
	}
	distances, sum := make([]float64, len(s.points)), 0.0
	for i, p := range s.points {
		distances[i] = s.nearest(p.Objectives, shortfall, p)
		sum += distances[i]
	}
	deviation := 0.0
	for _, d := range distances {
		deviation += math.Abs(d - sum/float64(len(distances)))
	}
	return (ends + deviation) / (ends + sum)
}

// lexicographicMinimum returns the point that is best in objective k, then in the following ones in cyclic order.
func lexicographicMinimum(points []*Point, k int) *Point {
	return slices.MinFunc(points, func(a, b *Point) int {
		if order := slices.Compare(a.Objectives[k:], b.Objectives[k:]); order != 0 {
			return order
		}
		return slices.Compare(a.Objectives, b.Objectives)
	})
}

// count returns for how many targets some point stands in the relation, which
// is r.Covers or implies it.
func (s indexed) count(targets []*Point, r Rounding, relation func(a, b []float64) bool) int {
	count := 0
	for _, target := range targets {
		if s.anyCovering(target, r, func(i int) bool { return relation(s.points[i].Objectives, target.Objectives) }) {
			count++
		}
	}
	return count
}

// coverage returns the share of the targets that a point dominates or equals:
// the C-metric of Zitzler and Thiele (1999). It is NaN if there are none.
func (s indexed) coverage(targets []*Point, r Rounding) float64 {
	return float64(s.count(targets, r, r.Covers)) / float64(len(targets))
}
