package singleobj

import (
	"cmp"
	"container/heap"
	"context"
	"math"

	"github.com/pareto-minlp/pareto/internal/front"
)

const (
	// cutPrecision is the share of the allowed gap that the cuts may leave open.
	cutPrecision = 0.25
	// finestPrecision is the relative precision of the cuts if no gap is allowed.
	finestPrecision = 1e-7
	// divePeriod is the number of nodes between dives while there is no point.
	divePeriod = 100
	// nearlyOptimal is the relative gap at which heuristics have little left to find.
	nearlyOptimal = 0.01
)

// search is one run of branch-and-cut.
type search struct {
	*Relaxation
	Problem
	best      *front.Point
	value     float64 // of best
	discarded float64 // the least bound of what was given up
	open      openNodes
	core      *Core
	nodes     int64
	unbounded bool

	limit      float64 // a cutoff that holds without a point
	lastEffort int     // if positive, the LP's effort at which the search gives up
	budget     int64   // if positive, the nodes after which the search gives up
	// The node of the next neighbourhood search, and how many have failed in a row.
	nextSearch, failures int64
}

func newSearch(core *Core, r *Relaxation, p Problem) *search {
	return &search{Relaxation: r, Problem: p, core: core, value: math.Inf(1), discarded: math.Inf(1), limit: math.Inf(1)}
}

// branchAndCut searches below a node that has the given bound.
func (t *search) branchAndCut(ctx context.Context, root *Path, bound float64) {
	if !t.form.Infeasible && !math.IsInf(bound, 1) {
		t.open = openNodes{{path: root, bound: bound}}
	}
	for len(t.open) > 0 && !t.mustStop(ctx) {
		t.plunge(ctx, heap.Pop(&t.open).(openNode))
	}
}

func (t *search) mustStop(ctx context.Context) bool {
	return ctx.Err() != nil || t.unbounded || t.Floor != nil && t.best != nil && *t.Floor >= t.cutoff() ||
		t.budget > 0 && t.nodes >= t.budget ||
		t.lastEffort > 0 && t.nodes > firstNodes && t.lp.Effort() > t.lastEffort ||
		t.NodeLimit > 0 && t.nodes >= t.NodeLimit && t.best != nil && (len(t.open) == 0 || t.open[0].bound > -math.MaxFloat64)
}

func (t *search) offer(p *front.Point) {
	if value := t.goal.value(p); value < t.value {
		t.best, t.value = p, value
	}
}

// resolution is the least improvement on the best point that is one at all.
func (t *search) resolution() float64 {
	rounding, step, terms := 0.0, math.Inf(1), 0
	for k, weight := range t.Weights {
		if weight > 0 {
			rounding += weight * t.rounding.Slack(k, t.best.Objectives[k])
			step = weight * t.form.Objectives[k].Step
			terms++
		}
	}
	if terms > 1 {
		return rounding
	}
	return max(rounding, step)
}

// allowance is the gap that may remain at about the given value.
func (t *search) allowance(value float64) float64 {
	return max(t.Allowance, t.Gap*min(front.ScaleOfValue(value), math.MaxFloat64))
}

// cutoff is the bound beyond which a node is of no interest.
func (t *search) cutoff() float64 {
	if t.best == nil {
		return t.limit
	}
	return min(t.limit, t.value-max(t.resolution(), t.allowance(t.value)))
}

// precision is how exactly the cuts must represent a node with about the given bound.
func (t *search) precision(bound float64) float64 {
	if t.best != nil {
		bound = t.value
	}
	return cutPrecision * cmp.Or(t.allowance(bound), finestPrecision*min(front.ScaleOfValue(bound), math.MaxFloat64))
}

// result describes the search while a node with the given bound is in hand.
func (t *search) result(inHand float64) Result {
	bound := min(t.discarded, inHand, t.value)
	if len(t.open) > 0 {
		bound = min(bound, t.open[0].bound)
	}
	if t.Floor != nil {
		bound = max(bound, min(*t.Floor, t.value))
	}
	if t.best != nil && bound > t.value-t.resolution() {
		bound = t.value
	}
	return Result{Point: t.best, Bound: bound, Unbounded: t.unbounded}
}

// plunge follows the promising branches from a node down to a leaf, and queues the others.
func (t *search) plunge(ctx context.Context, n openNode) {
	if n.bound > t.cutoff() {
		t.discarded = min(t.discarded, n.bound)
		return
	}
	for feasible := t.Restore(n.path); feasible; feasible = t.Narrow(n.branch.Change) {
		t.nodes++
		t.core.Nodes.Add(1)
		split, open := t.explore(ctx, &n)
		if !open {
			t.discarded = min(t.discarded, n.bound)
			return
		}
		if t.Observe != nil {
			t.Observe(t.result(n.bound))
		}
		here := t.Save()
		heap.Push(&t.open, openNode{here.Then(split[1].Change), split[1], n.bound})
		if n.branch = split[0]; t.mustStop(ctx) {
			heap.Push(&t.open, openNode{here.Then(split[0].Change), split[0], n.bound})
			return
		}
	}
}

// explore raises the bound of the current node, and returns its split unless
// nothing more can be done with it.
func (t *search) explore(ctx context.Context, n *openNode) (split Split, open bool) {
	t.Enter(t.nodes == 1)
	heuristics := t.dueHeuristics()
	for round, leafRounds := 0, 0; ; round++ {
		unscaled := math.IsInf(n.bound, -1) && t.best == nil
		switch outcome := t.raise(ctx, n, round); {
		case outcome == CutOff || ctx.Err() != nil:
			return Split{}, false
		case outcome == Unbounded:
			return t.escape(ctx, n)
		case outcome == Unknown:
			// Enumeration does without the relaxation.
			if split, open = t.Unfixed(); !open {
				t.settles(ctx, n)
			}
			return split, open
		case unscaled && round == 0:
			continue // now that there is a value for the precision to refer to
		case !t.fixByCutoff():
			n.bound = math.Inf(1)
			return Split{}, false
		case t.Stale():
			continue
		}
		if _, fractional := t.Fractional(); !fractional {
			if t.settles(ctx, n) {
				return Split{}, false
			}
			if leafRounds++; leafRounds > MostLeafRounds || !t.CutAll() {
				return t.Unfixed()
			}
			continue
		}
		if len(heuristics) > 0 {
			heuristics[0](ctx)
			heuristics = heuristics[1:]
			continue
		}
		split, beyond := t.choose(t.cutoff())
		if math.IsInf(beyond, -1) {
			return split, true
		}
		if t.discarded = min(t.discarded, beyond); !t.Narrow(split[0].Change) {
			n.bound = math.Inf(1)
			return Split{}, false
		}
	}
}

// raise solves the relaxation of the node, and raises its bound.
func (t *search) raise(ctx context.Context, n *openNode, round int) (outcome Outcome) {
	if t.steers() && !t.newCuts && round < MostLeafRounds {
		outcome = t.Steer(ctx, t.cutoff(), t.precision(n.bound))
	} else {
		outcome = t.Tighten(ctx, t.cutoff(), t.precision(n.bound))
	}
	if round == 0 {
		t.Learn(n.branch, t.bound-n.bound)
	}
	n.bound = max(n.bound, t.bound)
	return outcome
}

// fixByCutoff fixes variables by their reduced costs. It returns false if nothing is left.
func (t *search) fixByCutoff() bool {
	leastRise, feasible := t.FixByReducedCost(t.cutoff() - t.bound)
	if leastRise < math.MaxFloat64 {
		t.discarded = min(t.discarded, t.bound+leastRise)
	}
	return feasible
}

// dueHeuristics returns the heuristics to run at the current node if it is fractional.
func (t *search) dueHeuristics() (due []func(context.Context)) {
	if t.nodes == 1 {
		due = append(due, func(ctx context.Context) { t.offer(t.Rounded(ctx)) })
	}
	if t.nodes == 1 || t.best == nil && t.nodes%divePeriod == 0 {
		due = append(due, func(ctx context.Context) {
			if t.value-t.bound > nearlyOptimal*front.ScaleOfValue(t.bound) {
				t.offer(t.Dive(ctx, t.cutoff(), t.precision(t.bound)))
			}
		})
	}
	if t.nodes == 1 && t.budget == 0 {
		due = append(due, func(ctx context.Context) {
			if t.best == nil {
				t.offer(t.pump(ctx, t.precision(t.bound)))
			}
		})
	}
	if t.nodes > t.nextSearch {
		due = append(due, func(ctx context.Context) {
			if t.nodes > neighbourhoodPeriod || t.value-t.bound > nearlyOptimal*front.ScaleOfValue(t.bound) {
				t.searchNeighbourhood(ctx)
			}
		})
	}
	return due
}

// escape deals with a node whose relaxation is unbounded. Ordered sets can bound
// what the relaxation does not, so with those the search is unbounded only once
// they are decided and the node has a solution.
func (t *search) escape(ctx context.Context, n *openNode) (split Split, open bool) {
	if split, open = t.openSet(); open {
		return split, true
	}
	if t.unbounded = true; len(t.form.Sets) > 0 {
		anything := newSearch(t.core, t.Relaxation, Problem{Weights: make([]float64, len(t.Weights))})
		t.Weigh(anything.Weights, t.Caps, t.Leeway)
		anything.branchAndCut(ctx, t.Save(), math.Inf(-1))
		t.Weigh(t.Weights, t.Caps, t.Leeway)
		if t.unbounded = anything.best != nil; math.IsInf(anything.result(math.Inf(1)).Bound, 1) {
			n.bound = math.Inf(1)
		}
	}
	return Split{}, false
}

// settles takes the point of the relaxation's solution, and reports whether that finishes the node.
func (t *search) settles(ctx context.Context, n *openNode) bool {
	point := t.Point(ctx, t.bound+t.precision(n.bound))
	if t.offer(point); t.Exhausted(point) {
		n.bound = math.Inf(1)
		return true
	}
	return n.bound > t.cutoff()
}
