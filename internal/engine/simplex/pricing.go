package simplex

import (
	"math"
	"math/bits"
	"slices"

	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
)

// shortlist holds the candidates for a pivot in blocks of 64, each with a bound on the merits in it.
// A choice looks only into the blocks that could hold the best, so a sparse pivot costs no pass over all candidates.
type shortlist struct {
	members bitset
	most    []float64 // by block
}

// reset empties the list, and makes room for the numbers below n.
func (s *shortlist) reset(n int) {
	s.members = s.members.reset(n)
	s.most = slices.Grow(s.most[:0], len(s.members))[:len(s.members)]
	clear(s.most)
}

// add must be called for each candidate whose merit may have risen.
func (s *shortlist) add(i int) {
	s.members.set(i)
	s.most[i>>6] = math.Inf(1)
}

// chooseLeaving returns the position with the largest infeasibility per edge length, or -1.
func (lp *LP) chooseLeaving() int {
	list, best, bestMerit := &lp.work.suspects, -1, 0.0
	for block, most := range list.most {
		if most <= bestMerit {
			continue
		}
		most = 0
		for left := list.members[block]; left != 0; left &= left - 1 {
			i := block<<6 + bits.TrailingZeros64(left)
			if b := &lp.basis[i]; !b.infeasible() {
				list.members[block] &^= left & -left
			} else if excess := b.excess(); excess*excess > most*b.weight {
				if most = excess * excess / b.weight; most > bestMerit {
					best, bestMerit = i, most
				}
			}
		}
		list.most[block] = most
	}
	return best
}

// chooseEntering returns the variable with the steepest estimated edge, or -1.
func (lp *LP) chooseEntering() int {
	list, best, bestMerit := &lp.work.candidates, -1, 0.0
	for block, most := range list.most {
		if most <= bestMerit {
			continue
		}
		most = 0
		for left := list.members[block]; left != 0; left &= left - 1 {
			v := block<<6 + bits.TrailingZeros64(left)
			if gain, weight := lp.dualInfeasibility(v), lp.work.devex[v]; !(gain > tolerance.Dual) {
				list.members[block] &^= left & -left
			} else if most == 0 || gain*gain > most*weight {
				if most = max(gain*gain/weight, math.SmallestNonzeroFloat64); most > bestMerit {
					best, bestMerit = v, most
				}
			}
		}
		list.most[block] = most
	}
	return best
}
