package singleobj

import (
	"cmp"
	"container/heap"
	"context"
	"math"

	"github.com/pareto-minlp/pareto/internal/front"
)

// Problem is to minimize a weighted sum of the objectives while they are capped.
type Problem struct {
	// Weights are not negative. If all are zero, any feasible point will do.
	Weights []float64
	// Caps are upper limits for the objectives, with +Inf for none. A point may
	// exceed them by Leeway, since a cap at an optimum leaves no interior, which
	// a nonlinear solver cannot do without. Both may be nil.
	Caps, Leeway []float64
	// Start, if not nil and within the caps, is the point to beat.
	Start *front.Point
	// The search ends once the bound is within Allowance of the best point, or
	// within Gap relative to front.ScaleOfValue.
	Allowance, Gap float64
	// NodeLimit, if positive, ends it after that many nodes provided there is a point.
	NodeLimit int64
	// Observe, if not nil, is called after every node with the state so far.
	Observe func(Result)
}

// Result is the state of a search. Point is nil and Bound is +Inf for an infeasible problem.
type Result struct {
	// Point is the best one found, or nil.
	Point *front.Point
	// Bound is a proven lower bound on the objective.
	Bound float64
	// Unbounded reports that the relaxation has no finite optimum.
	Unbounded bool
}

// Solver minimizes objectives of one extended form by LP/NLP-based
// branch-and-cut. Its basis, cuts and pseudocosts carry over from one problem
// to the next. It is not safe for concurrent use.
type Solver struct {
	*Core
	relaxation *Relaxation
}

const (
	// cutPrecision is the share of the allowed gap that the cuts may leave open.
	cutPrecision = 0.25
	// finestPrecision is the relative precision of the cuts if no gap is allowed.
	finestPrecision = 1e-7
	// divePeriod is the number of nodes between dives while there is no point.
	divePeriod = 100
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
}

// Minimize runs until the gap or the node limit is reached or ctx ends.
func (s *Solver) Minimize(ctx context.Context, p Problem) Result {
	s.Subproblems.Add(1)
	t := &search{Relaxation: s.relaxation, Problem: p, core: s.Core, value: math.Inf(1), discarded: math.Inf(1)}
	t.Weigh(p.Weights, p.Caps, p.Leeway)
	t.offer(p.Start)
	if !t.form.Infeasible {
		t.open = openNodes{{bound: math.Inf(-1)}}
	}
	for len(t.open) > 0 && !t.mustStop(ctx) {
		t.plunge(ctx, heap.Pop(&t.open).(openNode))
	}
	if t.best == nil && ctx.Err() != nil {
		t.offer(t.trivialPoint())
	}
	return t.result(math.Inf(1))
}

// Polish returns the optimum of the last problem among the solutions with the
// integers of p, which may be nil. If that fails it returns p.
func (s *Solver) Polish(ctx context.Context, p *front.Point) *front.Point {
	r := s.relaxation
	if p == nil || r.form.Discrete {
		return p
	}
	if better := r.polisher.solve(ctx, &r.goal, p.Variables); r.Value(better) < r.Value(p) {
		return better
	}
	return p
}

// RootBound returns the bound that the root relaxation gives for a weighted sum.
func (s *Solver) RootBound(ctx context.Context, weights []float64) float64 {
	const precision = 1e-3
	r := s.relaxation
	r.Weigh(weights, nil, nil)
	if r.form.Infeasible || !r.Restore(nil) {
		return math.Inf(1)
	}
	if r.Tighten(ctx, math.Inf(1), math.MaxFloat64) == Solved {
		r.Tighten(ctx, math.Inf(1), precision*front.ScaleOfValue(r.bound))
	}
	return r.bound
}

// Only returns the weights that select objective k of n.
func Only(k, n int) []float64 {
	weights := make([]float64, n)
	weights[k] = 1
	return weights
}

func (t *search) mustStop(ctx context.Context) bool {
	return ctx.Err() != nil || t.unbounded || t.NodeLimit > 0 && t.nodes >= t.NodeLimit && t.best != nil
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
		return math.Inf(1)
	}
	return t.value - max(t.resolution(), t.allowance(t.value))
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
	dive := t.nodes == 1 || t.best == nil && t.nodes%divePeriod == 0
	for round := 0; ; round++ {
		outcome := t.Tighten(ctx, t.cutoff(), t.precision(n.bound))
		if round == 0 {
			t.Learn(n.branch, t.bound-n.bound)
		}
		unscaled := math.IsInf(n.bound, -1) && t.best == nil
		n.bound = max(n.bound, t.bound)
		if t.unbounded = outcome == Unbounded; outcome == CutOff || t.unbounded || ctx.Err() != nil {
			return Split{}, false
		}
		if outcome == Unknown {
			// Enumeration does without the relaxation.
			if split, open = t.Unfixed(); !open {
				t.settles(ctx, n)
			}
			return split, open
		}
		if unscaled && round == 0 {
			continue // now that there is a value for the precision to refer to
		}
		leastRise, feasible := t.FixByReducedCost(t.cutoff() - t.bound)
		if leastRise < math.MaxFloat64 {
			t.discarded = min(t.discarded, t.bound+leastRise)
		}
		if !feasible {
			n.bound = math.Inf(1)
			return Split{}, false
		}
		if t.Stale() {
			continue
		}
		split, fractional := t.Fractional()
		switch {
		case fractional && dive:
			dive = false
			t.offer(t.Dive(ctx, t.cutoff(), t.precision(n.bound)))
			continue
		case fractional:
			return split, true
		}
		if t.settles(ctx, n) {
			return Split{}, false
		}
		if round >= MostLeafRounds || !t.CutAll() {
			return t.Unfixed()
		}
	}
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

// openNode is a node that waits, with the branch that led to it and its parent's bound.
type openNode struct {
	path   *Path
	branch Branch
	bound  float64
}

// openNodes is a heap with the least bound on top.
type openNodes []openNode

func (h openNodes) Len() int           { return len(h) }
func (h openNodes) Less(i, j int) bool { return h[i].bound < h[j].bound }
func (h openNodes) Swap(i, j int)      { h[i], h[j] = h[j], h[i] }

// Push and Pop take any because container/heap does.
func (h *openNodes) Push(n any) { *h = append(*h, n.(openNode)) }

func (h *openNodes) Pop() any {
	last := len(*h) - 1
	n := (*h)[last]
	(*h)[last], *h = openNode{}, (*h)[:last]
	return n
}
