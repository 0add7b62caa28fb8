package branching

import (
	"cmp"
	"math"
	"slices"
	"sync"

	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/engine/node"
)

const (
	// reliable is the number of observations after which a pseudocost is trusted.
	reliable = 4
	// lookahead is the number of trials in a row without a better candidate that ends the choice.
	lookahead = 8
	// trialPivots limits the pivots for one side of a trial.
	trialPivots = 40
	// Trials may take freeEffort, and beyond that trialShare of all that the LP has had.
	freeEffort, trialShare = 20_000_000, 0.35
	// The short tree of a heuristic would not repay dear trials, and gets none after nestedEffort.
	nestedEffort = 2_000_000
)

// Reliability tries on the LP the fractional variables whose pseudocosts are not yet reliable
// (Achterberg, Koch and Martin 2005). It is for weighted sums, since a trial for one
// target says nothing about the other targets of a node.
func Reliability(*extended.Form) node.Rule { return &reliability{} }

type reliability struct {
	effort int // spent on trials
}

type candidate struct {
	split node.Split
	score float64
}

func (r *reliability) Split(n *node.Node) (best node.Split, found bool) {
	lp, costs := n.Vertex(), &n.Pseudocosts
	if lp == nil || n.Nested && r.effort > nestedEffort || n.Goal.Direction != nil || float64(r.effort) > freeEffort+trialShare*float64(lp.Effort()) {
		return best, false
	}
	var candidates []candidate
	for j, fraction := range n.Fractions {
		candidates = append(candidates, candidate{n.SplitAt(j, n.Value(j)), costs.Score(j, fraction)})
	}
	slices.SortStableFunc(candidates, func(a, b candidate) int { return cmp.Compare(b.score, a.score) })
	defer func(before int) { r.effort += lp.Effort() - before }(lp.Effort())
	prober, bestScore, idle := sync.OnceValue(lp.Prober), -1.0, 0
	for _, c := range candidates {
		if costs.Observations(c.split[0].Variable) < reliable && !n.Spent() {
			c.score = 1
			for side, branch := range c.split {
				rise, bound := prober().Try(branch.Variable, branch.Lower, branch.Upper, trialPivots, n.Cutoff-lp.Constant)
				costs.Record(branch, rise)
				if branch.Pruned = bound+lp.Constant > n.Cutoff || math.IsInf(bound, 1); branch.Pruned {
					n.Tree.Discard(bound + lp.Constant)
					return node.Split{c.split[1-side], branch}, true
				}
				c.score *= max(rise, costs.LeastGain(branch))
			}
		}
		if idle++; c.score > bestScore {
			best, bestScore, idle = c.split, c.score, 0
		} else if idle == lookahead {
			break
		}
	}
	return best, candidates != nil
}
