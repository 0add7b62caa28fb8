package node

import (
	"math"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/engine/domain"
)

// largestInteger is where floating-point numbers stop telling whole numbers apart.
const largestInteger = 1 << 52

// Branch is one side of a split of a variable's range.
type Branch struct {
	domain.Change
	// Up is 1 for the upper side, and 0 for the lower.
	Up int
	// Distance is how far it moves the variable, or if Spatial is set what the errors of its parts are worth.
	Distance float64
	Spatial  bool
	// Pruned reports that the rule has shown this side to be beyond the cutoff.
	Pruned bool
}

// Admits reports whether p is on this side.
func (b Branch) Admits(p *front.Point) bool {
	return p.Variables[b.Variable] >= b.Lower && p.Variables[b.Variable] <= b.Upper
}

// Split is the two sides, the more promising one first.
type Split [2]Branch

// SplitAt splits the range of an integer variable between the whole numbers around a value.
func (n *Node) SplitAt(j int, value float64) Split {
	lower, upper := n.Box.Lower[j], n.Box.Upper[j]
	if !(math.Abs(value) < largestInteger) { // from a failed solve
		value = min(max(0, lower), upper)
	}
	last := min(max(math.Floor(value), lower), upper-1) // of the lower side
	down := Branch{Change: domain.Change{Variable: j, Lower: lower, Upper: last}, Distance: value - last}
	up := Branch{Change: domain.Change{Variable: j, Lower: last + 1, Upper: upper}, Up: 1, Distance: last + 1 - value}
	if up.Distance < down.Distance {
		return Split{up, down}
	}
	return Split{down, up}
}

// SplitBest returns the split of the fractional variable with the highest score, or false if there is none.
func (n *Node) SplitBest(score func(j int, fraction float64) float64) (Split, bool) {
	best, bestScore := -1, 0.0
	for j, fraction := range n.Fractions {
		if s := score(j, fraction); s > bestScore || best < 0 {
			best, bestScore = j, s
		}
	}
	if best < 0 {
		return Split{}, false
	}
	return n.SplitAt(best, n.Value(best)), true
}
