package front

import (
	"cmp"
	"context"
	"math"
	"slices"
)

// ReferenceLevel is every normalized coordinate of the hypervolume's reference
// point. It lies beyond the nadir, so that the ends of a front count.
const ReferenceLevel = 1.1

// cancellation is the share of an objective's largest magnitude that counts as
// rounding, for values near zero that are differences of large ones.
const cancellation = 1e-12

// Assessment holds the quality indicators of several fronts on one normalization.
// The reference set is the nondominated set of all their points together, and
// objective k is normalized to (y_k - Ideal[k]) / Scale[k].
type Assessment struct {
	// ReferenceSize counts the reference set. If it is zero, Ideal, Nadir and Scale are nil.
	ReferenceSize int
	// Ideal and Nadir are the best and worst values in the reference set, and
	// Scale is its Rounding.Scale.
	Ideal, Nadir, Scale []float64
	// Scores has one entry for each front.
	Scores []Score
	// Unfinished reports that the context ended before some hypervolume was known.
	Unfinished bool
}

// Score holds the indicators of one front. NaN stands for what is undefined or unfinished.
type Score struct {
	// Dominated counts the points that a point of another front dominates by more than rounding.
	Dominated                             int
	Hypervolume, Epsilon, IGDPlus, Spread float64
	// Coverage is the share of the reference set that the front dominates or
	// equals, and Covers holds that share for each front.
	Coverage float64
	Covers   []float64
}

// Assess compares fronts of the same objectives. They may be empty, and may hold
// dominated or repeated points. ctx limits only the hypervolumes.
func Assess(ctx context.Context, fronts [][]*Point) Assessment {
	a := Assessment{Scores: make([]Score, len(fronts))}
	all := slices.Concat(fronts...)
	rounding := roundingOf(all)
	reference := rounding.Nondominated(all)
	a.normalizeBy(reference, rounding)
	normalizedReference := a.normalized(reference)
	for _, i := range smallestFirst(fronts) {
		score := &a.Scores[i]
		if len(fronts[i]) == 0 {
			*score = emptyScore(fronts, reference)
			continue
		}
		own := newIndexed(fronts[i])
		score.Coverage = own.coverage(reference, rounding)
		for _, other := range fronts {
			score.Covers = append(score.Covers, own.coverage(other, rounding))
		}
		if others := slices.Concat(slices.Concat(fronts[:i], fronts[i+1:])...); len(others) > 0 {
			score.Dominated = newIndexed(others).count(fronts[i], rounding, rounding.Dominates)
		}
		normalized := newIndexed(a.normalized(rounding.Nondominated(fronts[i])))
		score.Epsilon = normalized.additiveEpsilon(normalizedReference)
		score.IGDPlus = normalized.igdPlus(normalizedReference)
		score.Spread = spread(normalized.points, normalizedReference)
		score.Hypervolume = a.hypervolume(ctx, normalized.points)
	}
	return a
}

func roundingOf(points []*Point) Rounding {
	if len(points) == 0 {
		return nil
	}
	rounding := RoundingOf(points, len(points[0].Objectives))
	for k := range rounding {
		low, high := Extent(points, k)
		rounding[k].Noise = cancellation * max(-low, high)
	}
	return rounding
}

func (a *Assessment) normalizeBy(reference []*Point, rounding Rounding) {
	if a.ReferenceSize = len(reference); a.ReferenceSize == 0 {
		return
	}
	a.Scale = rounding.Scale(reference)
	for k := range rounding {
		low, high := Extent(reference, k)
		a.Ideal, a.Nadir = append(a.Ideal, low), append(a.Nadir, high)
	}
}

func (a *Assessment) normalized(points []*Point) []*Point {
	normalized := make([]*Point, len(points))
	for i, p := range points {
		values := make([]float64, len(p.Objectives))
		for k, y := range p.Objectives {
			values[k] = (y - a.Ideal[k]) / a.Scale[k]
		}
		normalized[i] = &Point{Objectives: values}
	}
	return normalized
}

// smallestFirst orders the fronts so that a large one does not use up the time of the others.
func smallestFirst(fronts [][]*Point) []int {
	order := make([]int, len(fronts))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(i, j int) int { return cmp.Compare(len(fronts[i]), len(fronts[j])) })
	return order
}

// emptyScore is the score of a front without points, which covers nothing and has no distances.
func emptyScore(fronts [][]*Point, reference []*Point) Score {
	noneOf := func(points []*Point) float64 {
		if len(points) == 0 {
			return math.NaN()
		}
		return 0
	}
	score := Score{Epsilon: math.NaN(), IGDPlus: math.NaN(), Spread: math.NaN(), Coverage: noneOf(reference)}
	for _, other := range fronts {
		score.Covers = append(score.Covers, noneOf(other))
	}
	return score
}

func (a *Assessment) hypervolume(ctx context.Context, normalized []*Point) float64 {
	volume, err := Hypervolume(ctx, normalized, slices.Repeat([]float64{ReferenceLevel}, len(a.Scale)))
	if err != nil {
		a.Unfinished = true
		return math.NaN()
	}
	return volume
}
