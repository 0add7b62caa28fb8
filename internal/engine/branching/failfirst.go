package branching

import (
	"math/rand/v2"

	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/engine/node"
)

// noise is the share by which a score may be raised at random, so that subtrees do not all branch in one order.
const noise = 0.5

// FailFirst (Haralick and Elliott 1980) splits the fractional variable whose sides have most often been infeasible.
// It is for models in which many are, and for trees that seek a point more than a proof: those that have none yet, and
// those of heuristics. Once there is a point, the pseudocosts count too.
func FailFirst(*extended.Form) node.Rule {
	return failFirst{rand.New(rand.NewPCG(1, 1))}
}

type failFirst struct{ random *rand.Rand }

func (f failFirst) Split(n *node.Node) (node.Split, bool) {
	costs := &n.Pseudocosts
	if !costs.ManyDeadEnds() || n.Goal.Direction != nil || len(n.Incumbents) > 0 && !n.Nested {
		return node.Split{}, false
	}
	return n.SplitBest(func(j int, fraction float64) float64 {
		if len(n.Incumbents) > 0 {
			return costs.DeadEndScore(j) * costs.Score(j, fraction)
		}
		return costs.DeadEndScore(j) * (1 + noise*f.random.Float64())
	})
}
