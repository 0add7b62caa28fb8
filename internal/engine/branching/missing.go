package branching

import (
	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/engine/node"
	"github.com/pareto-minlp/pareto/internal/engine/relaxation"
)

// ownArgument weighs the arguments of a part that lacks a bound against those of the parts that may feed it.
const ownArgument = 4

// MissingBounds splits a node whose relaxation has no solution to go by, because a nonconvex part lacks a bound.
// It takes the argument that has been split least, which steps out along an unbounded range or closes in on a pole.
func MissingBounds(form *extended.Form) node.Rule {
	if form.Unbounded() == nil {
		return nil
	}
	return missingBounds{}
}

type missingBounds struct{}

func (missingBounds) Split(n *node.Node) (node.Split, bool) {
	if n.Outcome == relaxation.Solved || !n.LacksBounds() {
		return node.Split{}, false
	}
	best, bestScore, own := -1, 0.0, false
	for _, part := range n.LP.Parts {
		weight, lacks := 1.0, extended.Lacks(part.Part, n.Box)
		if lacks {
			weight = ownArgument
		}
		for _, j := range part.Args() {
			score := weight * n.RelativeWidth(j)
			if own = own || lacks && score > 0; score > bestScore {
				best, bestScore = j, score
			}
		}
	}
	if !own {
		return node.Split{}, false
	}
	on := n.Box.Range(best)
	if on.Lower < 0 && on.Upper > 0 {
		return n.SplitRange(best, 0), true
	}
	return n.SplitRange(best, on.Interior()), true
}
