package node

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/engine/local"
	"github.com/pareto-minlp/pareto/internal/engine/relaxation"
	"github.com/pareto-minlp/pareto/internal/engine/schedule"
	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
)

// points is what Point remembers of its local solves.
type points struct {
	rounded  []float64
	polished []float64 // the last start for this goal
	// A nonconvex form may have better points with the same integers. best is the goal to beat.
	retries schedule.Backoff
	best    float64
}

// Point turns the solution, with its integers rounded, into a feasible point, or
// returns nil. If the rounded solution is infeasible, or its goal is not
// good enough, it solves the nonlinear program with the integers fixed, and the
// relaxation learns from that (Quesada and Grossmann 1992).
func (n *Node) Point(ctx context.Context, goodEnough float64) *front.Point {
	x := n.Rounded()
	rounded := n.Local.Finish(x)
	if rounded != nil && n.efficient() {
		rounded.Polished = true
	}
	if n.Goal.Value(rounded) <= goodEnough || !n.Form.Mixed {
		return rounded
	}
	again := len(n.polished) > 0 && n.Form.SameIntegers(n.polished, x)
	if again && (n.Form.Convex() || !n.retries.Due()) {
		return rounded
	}
	n.polished = append(n.polished[:0], x...)
	polished := n.Local.Solve(ctx, &n.Goal, x)
	if value := n.Goal.Value(polished); again {
		n.retries.Record(value < n.best-tolerance.Improvement*math.Abs(value))
		n.best = min(n.best, value)
	} else {
		n.best = value
	}
	if polished == nil {
		return rounded
	}
	n.Source.Learn(polished.Variables)
	return n.Goal.Better(polished, rounded)
}

// efficient reports whether the solution is that of a linear form, with whole integers, for a goal that prices every objective.
func (n *Node) efficient() bool {
	if !n.Form.Linear() || n.Form.Discrete || n.Vertex() == nil || n.Outcome != relaxation.Solved || n.LP.Goal.Substitute != nil || n.Fractional() || n.SolutionOutsideBox() {
		return false
	}
	if n.Goal.Direction == nil {
		return slices.Min(n.Goal.Weights) > 0
	}
	weights := n.Normal()
	floats.Mul(weights, n.Goal.Direction)
	return slices.Min(weights) > local.Augmentation
}

// Rounded returns the solution with whole integers within the box. It is valid until the next call.
func (n *Node) Rounded() []float64 {
	x := n.rounded
	for j := range x {
		switch x[j] = n.Value(j); {
		case !n.integer[j]:
		case n.Box.Fixed(j):
			x[j] = n.Box.Lower[j] // even if a failed solve has left no number
		default:
			x[j] = min(max(math.Round(x[j]), n.Box.Lower[j]), n.Box.Upper[j])
		}
	}
	return x
}

// Exhausted reports that the box holds nothing beyond what Point has made of it,
// which may be nil: the variables that matter are all fixed.
func (n *Node) Exhausted(point *front.Point) bool {
	free := func(j int) bool { return n.integer[j] && !n.Box.Fixed(j) }
	if point != nil {
		return n.Form.Discrete && !slices.ContainsFunc(n.Form.Decisive, free)
	}
	return !n.Form.Mixed && !slices.ContainsFunc(n.LP.Unfixed(), free)
}

// recombine returns a point, or nil, with those parts of the incumbents that are better. Only a large mixed form has such parts.
func (n *Node) recombine(p *front.Point) *front.Point {
	if p == nil || !n.Form.Mixed || len(n.Form.Lower) < extended.LargeForm {
		return p
	}
	for _, other := range n.Incumbents[:min(len(n.Incumbents), len(n.Form.Objectives))] {
		p = n.Local.Recombine(&n.Goal, p, other)
	}
	return p
}
