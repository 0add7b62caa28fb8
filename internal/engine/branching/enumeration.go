package branching

import (
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/engine/node"
	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
)

// Enumeration splits a node whose relaxation is of no help. It takes an integer variable
// that rounding has moved, or else one that the objectives depend on.
func Enumeration(*extended.Form) node.Rule { return enumeration{} }

type enumeration struct{}

func (enumeration) Split(n *node.Node) (node.Split, bool) {
	const decisiveBonus = tolerance.Integrality / 1000
	best, bestScore := -1, -1.0
	for j := range n.Integers {
		score := math.Abs(n.Value(j) - math.Round(n.Value(j)))
		if _, decisive := slices.BinarySearch(n.Form.Decisive, j); decisive {
			score += decisiveBonus
		}
		if !n.Box.Fixed(j) && (score > bestScore || best < 0) {
			best, bestScore = j, score
		}
	}
	if best < 0 {
		return node.Split{}, false
	}
	if on := n.Box.Range(best); bestScore <= decisiveBonus && on.Bounded() { // halving ends sooner than taking off one value after another
		return n.SplitAt(best, on.Interior()), true
	}
	return n.SplitAt(best, n.Value(best)), true
}
