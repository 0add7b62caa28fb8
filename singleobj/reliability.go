package singleobj

import (
	"cmp"
	"math"
	"slices"
	"sync"
)

const (
	// reliable is the number of observations after which a pseudocost is trusted.
	reliable = 4
	// lookahead is the number of trials in a row without a better candidate that ends the choice.
	lookahead = 8
	// trialPivots limits the pivots for one side of a trial.
	trialPivots = 40
	// Trials may take freePivots, and beyond that trialShare of all pivots.
	freePivots, trialShare = 20_000, 0.35
)

// choose returns the best split of the solution's fractional variables. It tries
// those whose pseudocosts are not yet reliable on the LP (Achterberg, Koch and
// Martin 2005). If a trial shows that one side is beyond the cutoff, it returns
// that split with the side second, and the bound on it; otherwise that is -Inf.
func (r *Relaxation) choose(cutoff float64) (best Split, beyond float64) {
	type candidate struct {
		split Split
		score float64
	}
	var candidates []candidate
	r.eachFractional(func(j int, value, fraction float64) {
		candidates = append(candidates, candidate{r.splitAt(j, value), r.branches.score(j, fraction)})
	})
	slices.SortStableFunc(candidates, func(a, b candidate) int { return cmp.Compare(b.score, a.score) })
	if r.steered || float64(r.branches.trialPivots) > freePivots+trialShare*float64(r.lp.Iterations()) {
		return candidates[0].split, math.Inf(-1)
	}
	before := r.lp.Iterations()
	defer func() { r.branches.trialPivots += r.lp.Iterations() - before }()
	prober, bestScore, idle := sync.OnceValue(r.lp.Prober), -1.0, 0
	for _, c := range candidates {
		if costs := r.branches.byVariable[c.split[0].Variable]; min(costs[0].count, costs[1].count) < reliable {
			c.score = 1
			for side, branch := range c.split {
				rise, bound := prober().Try(branch.Variable, branch.Lower, branch.Upper, trialPivots, cutoff-r.constant)
				if r.Learn(branch, rise); bound+r.constant > cutoff || math.IsInf(bound, 1) {
					return Split{c.split[1-side], branch}, bound + r.constant
				}
				c.score *= max(rise, leastGainShare*branch.distance*r.branches.overall[branch.up].or(1))
			}
		}
		if idle++; c.score > bestScore {
			best, bestScore, idle = c.split, c.score, 0
		} else if idle == lookahead {
			break
		}
	}
	return best, math.Inf(-1)
}
