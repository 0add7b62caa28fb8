package singleobj

import (
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/engine/domain"
	"github.com/pareto-minlp/pareto/internal/engine/extended"
)

const (
	// integerTolerance is the distance from a whole number that counts as none.
	integerTolerance = 1e-6
	// largestInteger is where floating-point numbers stop telling whole numbers apart.
	largestInteger = 1 << 52
	// leastGainShare keeps a side without gain from zeroing a product of gains.
	leastGainShare = 1e-3
	// largestSpatialRate keeps a lucky gain from a tiny error out of the averages.
	largestSpatialRate = 2
)

// Branch is one side of a split of a variable's range.
type Branch struct {
	domain.Change
	up       int     // 1 for the upper part
	distance float64 // by which it moves the variable, or if spatial is set the worth of its errors
	spatial  bool
}

// Admits reports whether p is on this side.
func (b Branch) Admits(p *front.Point) bool {
	return p.Variables[b.Variable] >= b.Lower && p.Variables[b.Variable] <= b.Upper
}

// Split is the two sides, the more promising one first.
type Split [2]Branch

func (r *Relaxation) splitAt(j int, value float64) Split {
	lower, upper := r.box.Lower[j], r.box.Upper[j]
	if !(math.Abs(value) < largestInteger) { // from a failed solve
		value = min(max(0, lower), upper)
	}
	last := min(max(math.Floor(value), lower), upper-1) // of the lower part
	down := Branch{domain.Change{Variable: j, Lower: lower, Upper: last}, 0, value - last, false}
	up := Branch{domain.Change{Variable: j, Lower: last + 1, Upper: upper}, 1, last + 1 - value, false}
	if up.distance < down.distance {
		return Split{up, down}
	}
	return Split{down, up}
}

// mean is a running average.
type mean struct{ sum, count float64 }

func (m *mean) add(value float64) { m.sum, m.count = m.sum+value, m.count+1 }

func (m mean) or(fallback float64) float64 {
	if m.count == 0 {
		return fallback
	}
	return m.sum / m.count
}

// pseudocosts remember by how much branching on each variable raised the bound,
// per unit of distance (Benichou et al. 1971).
type pseudocosts struct {
	byVariable [][2]mean
	overall    [2]mean
	// The same for spatial splits.
	byRange [][2]mean
	spatial [2]mean

	trialPivots int // spent on making them reliable
}

func newPseudocosts(form *extended.Form) pseudocosts {
	p := pseudocosts{byVariable: make([][2]mean, len(form.Lower))}
	if !form.Convex() {
		p.byRange = make([][2]mean, len(form.Lower))
	}
	return p
}

func (p *pseudocosts) score(j int, fraction float64) float64 {
	score := 1.0
	for up, distance := range [2]float64{fraction, 1 - fraction} {
		typical := p.overall[up].or(1)
		score *= distance * max(p.byVariable[j][up].or(typical), leastGainShare*typical)
	}
	return score
}

// spatialScore is score for an argument whose errors have the given worth.
func (p *pseudocosts) spatialScore(j int, worth float64) float64 {
	score := 1.0
	for up, rate := range p.byRange[j] {
		typical := p.spatial[up].or(1)
		score *= worth * max((rate.sum+typical)/(rate.count+1), leastGainShare)
	}
	return score
}

// Learn records that taking a branch raised the bound by gain.
func (r *Relaxation) Learn(b Branch, gain float64) {
	if !(math.Abs(gain) <= math.MaxFloat64) {
		return
	}
	p, rate := &r.branches, max(gain, 0)/b.distance
	switch {
	case b.spatial && b.distance > 0:
		p.byRange[b.Variable][b.up].add(min(rate, largestSpatialRate))
		p.spatial[b.up].add(min(rate, largestSpatialRate))
	case b.distance > integerTolerance:
		p.byVariable[b.Variable][b.up].add(rate)
		p.overall[b.up].add(rate)
	}
}

// eachFractional visits the integer variables whose values are not whole.
func (r *Relaxation) eachFractional(visit func(j int, value, fraction float64)) {
	for _, j := range r.lp.Unfixed() {
		if !r.integer[j] {
			continue
		}
		value := r.value(j)
		if fraction := value - math.Floor(value); fraction >= integerTolerance && fraction <= 1-integerTolerance && !r.box.Fixed(j) {
			visit(j, value, fraction)
		}
	}
}

// fractional returns the split of the fractional variable with the highest
// score, or false if there is none.
func (r *Relaxation) fractional(score func(j int, fraction float64) float64) (Split, bool) {
	best, bestScore := -1, 0.0
	r.eachFractional(func(j int, _, fraction float64) {
		if s := score(j, fraction); s > bestScore || best < 0 {
			best, bestScore = j, s
		}
	})
	if best < 0 {
		return Split{}, false
	}
	return r.splitAt(best, r.value(best)), true
}

// Fractional returns the most promising split that removes the relaxation's
// solution, or false if that solution is integral.
func (r *Relaxation) Fractional() (Split, bool) { return r.fractional(r.branches.score) }

// Unfixed returns a split for a node whose integral solution settled nothing,
// or false if there is none. It takes the argument of a violated part, a
// variable that rounding has moved, or else one that the objectives depend on.
func (r *Relaxation) Unfixed() (Split, bool) {
	if split, _, ok := r.Spatial(math.Inf(1)); ok {
		return split, true
	}
	best, bestScore := -1, -1.0
	for _, j := range r.lp.Unfixed() {
		if !r.integer[j] || r.box.Fixed(j) {
			continue
		}
		value := r.value(j)
		score := math.Abs(value - math.Round(value))
		if _, decisive := slices.BinarySearch(r.form.Decisive, j); decisive {
			score += integerTolerance / 1000
		}
		if score > bestScore || best < 0 {
			best, bestScore = j, score
		}
	}
	if best < 0 {
		return Split{}, false
	}
	return r.splitAt(best, r.value(best)), true
}

// Coincides reports whether the solutions of r and other have the same whole integers.
func (r *Relaxation) Coincides(other *Relaxation) bool {
	return all(r.lp.Unfixed(), func(j int) bool {
		whole := math.Round(other.value(j))
		return !r.integer[j] || math.Abs(r.value(j)-whole) < integerTolerance
	})
}

// Stale reports whether propagation has removed the relaxation's solution from the node.
func (r *Relaxation) Stale() bool {
	for _, change := range r.box.Trail()[r.synced:] {
		if j := change.Variable; r.integer[j] {
			if value := r.value(j); value < r.box.Lower[j]-integerTolerance || value > r.box.Upper[j]+integerTolerance {
				return true
			}
		}
	}
	return false
}
