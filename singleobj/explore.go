package singleobj

import (
	"cmp"
	"context"
	"math"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/engine/node"
	"github.com/pareto-minlp/pareto/internal/engine/relaxation"
	"github.com/pareto-minlp/pareto/internal/engine/schedule"
)

// nearlyOptimal is the relative gap at which the heuristics of the root have little left to find.
const nearlyOptimal = 0.01

// explore raises the bound of the current node, and returns its split unless nothing more can be done with it.
func (t *search) explore(ctx context.Context) (split node.Split, open bool) {
	n := t.node
	n.Visit, t.solves = node.Visit{Tree: t, Pace: t.pace, Root: t.nodes == 1, Nested: t.budget > 0}, 0
	if t.update(); !n.Propagate(ctx, schedule.BeforeSolve) {
		t.markInfeasible()
	} else if n.Root && !n.Nested && n.LP.Iterations() == 0 && t.backEnd() == n.LP {
		t.awaitRoot(ctx)
	}
	for searched := false; ; {
		switch t.bound(ctx) {
		case relaxation.CutOff:
			return split, false
		case relaxation.Unbounded:
			if !searched && n.Root && n.LacksBounds() {
				searched = true
				t.findBounds(ctx)
				continue
			}
			return t.handleUnbounded(ctx)
		case relaxation.Unknown:
			if split, open = n.Split(ctx, schedule.Stuck); open || t.tryFathom(ctx) || !t.retry() {
				return split, open
			}
			continue
		}
		fractional := n.Fractional()
		if !fractional {
			if t.tryFathom(ctx) {
				return split, false
			}
			if split, open = n.Split(ctx, schedule.BeforeSplit); !open {
				if n.Refine() {
					continue
				}
				if split, open = n.Split(ctx, schedule.Stuck); open {
					return split, true
				}
				if !searched && t.best == nil {
					searched = true
					t.findPoints(ctx)
				} else if !t.retry() {
					return split, false
				}
				continue
			}
		}
		if !searched && (fractional || n.Root || n.Form.Integer[split[0].Variable]) {
			if searched = true; t.findPoints(ctx) {
				continue
			}
		}
		if t.tighten(ctx) {
			continue
		}
		if fractional {
			split, _ = n.Split(ctx, schedule.BeforeSplit)
		}
		if !split[1].Pruned {
			return split, true
		}
		if !n.Narrow(ctx, split[0].Change) || !n.Propagate(ctx, schedule.BeforeSolve) {
			t.markInfeasible()
		}
	}
}

// bound solves the relaxation of the current node and fixes variables, until the solution survives that.
func (t *search) bound(ctx context.Context) relaxation.Outcome {
	n, current := t.node, &t.current
	for !math.IsInf(current.bound, 1) {
		unscaled := math.IsInf(current.bound, -1) && t.best == nil && t.solves == 0
		n.SolveBy(ctx, t.backEnd(), t.cutoff(), t.precision())
		if t.solves++; t.solves == 1 {
			n.Pseudocosts.Record(current.branch, n.Bound-current.bound)
		}
		current.bound = max(current.bound, n.Bound)
		switch t.update(); {
		case ctx.Err() != nil || n.Spent():
			return relaxation.CutOff // with the bound that it has
		case n.Outcome == relaxation.CutOff:
			n.KeepProof()
			return n.Outcome
		case n.Outcome != relaxation.Solved:
			return n.Outcome
		case unscaled: // again, now that there is a value for the precision to refer to
		case !n.Propagate(ctx, schedule.AfterSolve):
			t.markInfeasible()
		case !n.SolutionOutsideBox():
			return relaxation.Solved
		}
	}
	return relaxation.CutOff
}

// update tells the plug-ins how the search stands.
func (t *search) update() {
	n := t.node
	n.Cutoff, n.Precision, n.Gap = t.cutoff(), t.precision(), 1
	if t.best != nil {
		n.Gap = (t.value - t.current.bound) / cmp.Or(t.unit, t.core.Size(t.Weights, t.value))
	}
	if n.Room = n.Cutoff - n.Bound; t.around != nil {
		n.Incumbents = t.around
	} else if t.best != nil && (n.Incumbents == nil || n.Incumbents[0] != t.best) {
		n.Incumbents = []*front.Point{t.best}
	}
}

// markInfeasible records that the box holds no point within the cutoff.
func (t *search) markInfeasible() { t.current.bound = math.Inf(1) }

// tryFathom takes the point of the relaxation's solution, and reports whether that finishes the node.
func (t *search) tryFathom(ctx context.Context) bool {
	point := t.node.Point(ctx, t.node.Bound+t.precision())
	if t.offer(point); t.node.Exhausted(point) {
		t.node.CheckBound("fathoming a node whose integers are fixed", t.value)
		t.markInfeasible()
		return true
	}
	t.update()
	return t.current.bound > t.cutoff()
}

// findPoints runs the heuristics that are due, and reports whether the node must be bounded anew.
func (t *search) findPoints(ctx context.Context) (changed bool) {
	n, when, before, solves := t.node, schedule.InTree, t.best, t.solves
	if n.Root && n.Nested {
		when = schedule.AtRoot
	} else if n.Root {
		when = schedule.NewGoal | schedule.AtRoot | schedule.BeforeTree
	}
	for point := range n.Points(ctx, when) {
		t.offer(point)
		if t.best != nil && t.tired() || point != nil && !t.Resolve(ctx) || n.Root && t.value-t.current.bound <= nearlyOptimal*t.core.Size(t.Weights, t.current.bound) && t.best != nil && !math.IsInf(t.current.bound, -1) {
			break
		}
	}
	return t.best != before || t.solves > solves || n.NeedsResolve()
}

// findBounds looks for a point at a root that is unbounded for want of bounds, and for the bounds that its value implies.
func (t *search) findBounds(ctx context.Context) {
	n := t.node
	for point := range n.Points(ctx, schedule.Unbounded) {
		t.offer(point)
		t.update()
	}
	if !n.Propagate(ctx, schedule.BeforeSolve) {
		t.markInfeasible()
	}
}

// retry reports whether a node that is stuck gets another solve.
func (t *search) retry() bool {
	again := t.node.Retry()
	if !again {
		t.giveUp()
	}
	return again
}

// giveUp leaves the current node in the gap, and has the core note why. Without a bound, no proof is left to work for.
func (t *search) giveUp() {
	if !t.node.Nested {
		t.core.Stall(t.node)
		t.hopeless = t.hopeless || t.best != nil && t.node.LacksBounds()
	}
}

// tighten runs the costly propagators, and reports whether the node must be bounded anew.
// A search with a node limit is to be quick, and does without until it is past that limit.
func (t *search) tighten(ctx context.Context) (changed bool) {
	if t.NodeLimit > 0 && t.core.Missing == nil && (t.best != nil || t.nodes < t.NodeLimit) {
		return false
	}
	changed, feasible := t.node.Tighten(ctx)
	if !feasible {
		t.markInfeasible()
	}
	return changed
}

// handleUnbounded deals with a node whose relaxation is unbounded. That makes the search unbounded
// once the ordered sets are decided and the nonconvex parts bounded, if the node has a solution.
func (t *search) handleUnbounded(ctx context.Context) (split node.Split, open bool) {
	if split, open = t.node.Split(ctx, schedule.Unbounded); open {
		return split, true
	}
	if t.node.LacksBounds() {
		t.giveUp()
		return split, false
	}
	found := t.subtree(ctx, Problem{Weights: make([]float64, len(t.Weights)), Caps: t.Caps, Leeway: t.Leeway}, math.Inf(1), 0)
	if t.unbounded = found.Point != nil; math.IsInf(found.Bound, 1) {
		t.markInfeasible()
	}
	return split, false
}

// subtree solves a problem below the current node, with a limit on the nodes if that is positive.
func (t *search) subtree(ctx context.Context, p Problem, ceiling float64, nodes int64) (found Result) {
	t.node.Nest(func() {
		sub := t.solver.newSearch(p, ceiling)
		if sub.budget = nodes; nodes > 0 {
			sub.pace = &t.solver.nestedPace
		}
		sub.branchAndCut(ctx, math.Inf(-1))
		found = sub.result(math.Inf(1))
	})
	t.node.Weigh(t.Weights, t.Caps, t.Leeway)
	return found
}
