package node

import (
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/engine/domain"
	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/engine/nonconvex"
	"github.com/pareto-minlp/pareto/internal/engine/relaxation"
	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
	"github.com/pareto-minlp/pareto/internal/expr"
)

const (
	// leastSide is the share of a range that each side of a split gets at least.
	leastSide = 0.3
	// outward is how many times as far out each split of a wide range lies as the one before.
	outward = 10
	// A worker gives up on a proof after mostBlindSplits of ranges that lack a bound, or after
	// fewestBlindSplits once the LP has had blindEffort, in the units of simplex.LP.Effort.
	fewestBlindSplits, mostBlindSplits, blindEffort = 50, 3000, 500_000_000
	// A split of such a range counts as farShare of one if the box has come farOut times as far as its bound, or as 1.
	farShare, farOut = 0.2, 1e3
)

// RelativeWidth returns about the share of its first range that variable j has left, or 0 if it cannot be split.
// A range without a bound loses half of it with each step outward.
func (n *Node) RelativeWidth(j int) float64 {
	const nearZero = 1e-3 // the share of the first range below which a value says nothing about the rounding errors
	now, first := n.Box.Range(j), n.Form.Bounds(j)
	size := max(1, math.Abs(now.Clamp(0)))
	switch {
	case !extended.Usable(now) && size > tolerance.Farthest*max(1, math.Abs(first.Clamp(0))):
		return 0
	case !extended.Usable(now):
		return math.Pow(size/max(1, math.Abs(first.Clamp(0))), -math.Ln2/math.Log(outward))
	case !(now.Width() > tolerance.NarrowestRange*max(math.Abs(now.Lower), nearZero*min(first.Width(), 1))):
		return 0
	case extended.Wide(first):
		return min(now.Width()/(outward*size), 1)
	}
	return now.Width() / first.Width()
}

// SplitRange splits the range of j at a value, or better where an incumbent lies, since the envelopes become
// exact there. Both sides keep some width. A wide range is split at zero, or one step outward.
func (n *Node) SplitRange(j int, at float64) Split {
	on := n.Box.Range(j)
	margin := leastSide * on.Width()
	inner, point := expr.Interval{Lower: on.Lower + margin, Upper: on.Upper - margin}, at
	if near := on.Clamp(0); extended.Wide(on) {
		step := outward * max(1, math.Abs(near))
		if inner = expr.Point(near + step); near == on.Upper {
			inner = expr.Point(near - step)
		} else if near > on.Lower {
			inner = expr.Point(0)
		}
	} else if n.Form.Integer[j] {
		return n.SplitAt(j, at)
	}
	if math.IsNaN(at) {
		point = on.Interior()
	}
	for _, p := range n.Incumbents {
		if inner.Holds(expr.Point(p.Variables[j])) && n.holds(p) {
			point = p.Variables[j]
		}
	}
	if point = inner.Clamp(point); n.Form.Integer[j] {
		return n.SplitAt(j, point)
	}
	down := Branch{Change: domain.Change{Variable: j, Lower: on.Lower, Upper: point}}
	up := Branch{Change: domain.Change{Variable: j, Lower: point, Upper: on.Upper}, Up: 1}
	if at > point {
		return Split{up, down}
	}
	return Split{down, up}
}

// holds reports whether the ranges of the variables to branch on hold a point.
func (n *Node) holds(p *front.Point) bool {
	for j, value := range p.Variables {
		if n.Branchable[j] && !n.Box.Range(j).Holds(expr.Point(value)) {
			return false
		}
	}
	return true
}

// LacksBounds reports whether some nonconvex part has no relaxation in the box.
func (n *Node) LacksBounds() bool {
	return slices.ContainsFunc(n.LP.Parts, func(p relaxation.Part) bool { return extended.Lacks(p.Part, n.Box) })
}

// Hopeless counts a split that is about to be taken, and reports whether so many have been
// made for want of a bound that no proof is to be expected.
func (n *Node) Hopeless(split Split) bool {
	j := split[0].Variable
	switch {
	case n.Nested || n.Form.Convex():
		return false
	case n.Outcome == relaxation.Unbounded || !n.Form.Integer[j] && !extended.Usable(n.Box.Range(j)):
		n.blindSplits++
	case !n.Form.Integer[j] && !extended.Usable(n.Form.Bounds(j)) && math.Abs(n.Box.Range(j).Clamp(0)) > farOut*max(1, math.Abs(n.Form.Bounds(j).Clamp(0))):
		n.blindSplits += farShare
	default:
		return false
	}
	return n.blindSplits > mostBlindSplits || n.blindSplits > fewestBlindSplits && n.LP.Effort() > blindEffort
}

// Obstacle says what keeps the relaxation's solution from being a point, as when a node can be neither settled nor split.
func (n *Node) Obstacle() string {
	if n.Outcome != relaxation.Solved {
		return "the linear relaxation cannot be solved accurately; " + n.Form.WorstScaled()
	}
	x := n.Rounded()
	worst, largest := -1, 0.0
	note := func(aux int, value float64) {
		if miss := math.Abs(value-x[aux]) / (1 + math.Abs(x[aux])); !(miss <= largest) {
			worst, largest = aux, min(miss, math.MaxFloat64)
		}
	}
	for _, part := range n.Form.Parts {
		note(part.Aux, part.Value(nonconvex.Vector(x)))
	}
	for _, term := range n.Form.Terms {
		note(term.Aux, max(term.At(x), x[term.Aux]))
	}
	if n.Local.Finish(x); n.Form.Source != nil {
		if err := n.Form.Source.Check(n.Form.Original(x), tolerance.MixedFeasibility); err != nil {
			return "at the best solution of the relaxation, " + err.Error()
		}
	}
	if worst < 0 {
		return "the bound cannot be computed more exactly; " + n.Form.WorstScaled()
	}
	return "the term " + extended.Brief(n.Form.Meaning(worst)) + " cannot be bounded more exactly"
}
