package node

import (
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
)

// debugPoints returns the debug solution's points in the box, if asked only those that the tree wants.
func (n *Node) debugPoints(wanted bool) []*front.Point {
	if n.Form.Debug == nil || n.Assumed() {
		return nil
	}
	return slices.DeleteFunc(n.Form.Debug.Within(n.Box.Lower, n.Box.Upper), func(p *front.Point) bool {
		return wanted && n.Tree != nil && (n.Nested || !n.Tree.Wants(p))
	})
}

// Wanted returns the points of the debug solution that the node must not lose.
func (n *Node) Wanted() []*front.Point { return n.debugPoints(true) }

// CheckBound reports the points of the debug solution in the box whose goal is below a bound.
func (n *Node) CheckBound(step string, bound float64) {
	for _, p := range n.debugPoints(false) {
		value := n.Goal.Value(p)
		if value < bound-tolerance.Feasibility*(1+math.Abs(value)) && (n.Goal.Direction != nil || front.Below(p.Objectives, n.Goal.Caps)) {
			n.Form.Debug.Lose(step, p)
		}
	}
}
