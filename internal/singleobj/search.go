package singleobj

import (
	"container/heap"
	"context"
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/front"
	"github.com/pareto-minlp/pareto/internal/reform"
)

// AnyPoint as the objective of a Problem asks for feasibility alone.
const AnyPoint = -1

// Problem is to minimize one objective of an extended form while others are capped.
type Problem struct {
	// Objective is its index, or AnyPoint.
	Objective int
	// Caps are upper limits for all objectives, with +Inf for none. Nil means none at all.
	Caps []float64
	// Start, if not nil, is a point within the caps.
	Start *front.Point
	// Gap ends the search once the bound is that near, relative to front.ScaleOfValue.
	Gap float64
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
	Nodes     int64
}

// Solver minimizes objectives of one extended form by LP/NLP-based
// branch-and-cut. Its basis, cuts and pseudocosts carry over from one problem
// to the next. It is not safe for concurrent use.
type Solver struct{ relaxation *Relaxation }

// NewSolver returns a solver for the form.
func NewSolver(form *reform.Extended) *Solver { return &Solver{newRelaxation(form, nil)} }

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
	nodes     int64
	unbounded bool
}

// Minimize runs until the gap or the node limit is reached or ctx ends.
func (s *Solver) Minimize(ctx context.Context, p Problem) Result {
	t := &search{Relaxation: s.relaxation, Problem: p, value: math.Inf(1), discarded: math.Inf(1)}
	t.setGoal()
	t.offer(p.Start)
	if !t.form.Infeasible {
		t.open = openNodes{{bound: math.Inf(-1)}}
	}
	for len(t.open) > 0 && !t.mustStop(ctx) {
		t.plunge(ctx, heap.Pop(&t.open).(openNode))
	}
	return t.result(math.Inf(1))
}

// RootBound returns the bound that the root relaxation gives for an objective.
func (s *Solver) RootBound(ctx context.Context, objective int) float64 {
	const precision = 1e-3
	t := &search{Relaxation: s.relaxation, Problem: Problem{Objective: objective}}
	t.setGoal()
	if t.form.Infeasible || !t.Restore(nil) {
		return math.Inf(1)
	}
	if t.Tighten(ctx, math.Inf(1), math.MaxFloat64) == Solved {
		t.Tighten(ctx, math.Inf(1), precision*front.ScaleOfValue(t.bound))
	}
	return t.bound
}

func (t *search) setGoal() {
	p := len(t.form.Objectives)
	t.goal.weights = make([]float64, p)
	if t.Objective != AnyPoint {
		t.goal.weights[t.Objective] = 1
	}
	if t.Caps == nil {
		t.Caps = slices.Repeat([]float64{math.Inf(1)}, p)
	}
	t.Aim(t.Caps)
	t.setCosts()
	t.cuts.setWeights(t.goal.weights)
	t.polished = t.polished[:0]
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
	if t.Objective == AnyPoint {
		return math.Inf(1)
	}
	return max(t.form.Objectives[t.Objective].Step, t.rounding.Slack(t.Objective, t.value))
}

// cutoff is the bound beyond which a node is of no interest.
func (t *search) cutoff() float64 {
	if t.best == nil {
		return math.Inf(1)
	}
	return t.value - max(t.resolution(), t.Gap*front.ScaleOfValue(t.value))
}

// precision is how exactly the cuts must represent a node with about the given bound.
func (t *search) precision(bound float64) float64 {
	if t.best != nil {
		bound = t.value
	}
	return min(cutPrecision*max(t.Gap, finestPrecision)*front.ScaleOfValue(bound), math.MaxFloat64)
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
	return Result{Point: t.best, Bound: bound, Unbounded: t.unbounded, Nodes: t.nodes}
}

// plunge follows the promising branches from a node down to a leaf, and queues the others.
func (t *search) plunge(ctx context.Context, n openNode) {
	if n.bound > t.cutoff() {
		t.discarded = min(t.discarded, n.bound)
		return
	}
	for feasible := t.Restore(n.path); feasible; feasible = t.Narrow(n.branch.Change) {
		t.nodes++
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
		if outcome != Solved {
			t.unbounded = outcome == Unbounded
			return Split{}, false
		}
		if unscaled && round == 0 {
			continue // now that there is a value for the precision to refer to
		}
		leastRise, feasible := t.FixByReducedCost(t.cutoff() - t.bound)
		t.discarded = min(t.discarded, t.bound+leastRise)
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
		point := t.Point(ctx, t.bound+t.precision(n.bound))
		if t.offer(point); n.bound > t.cutoff() {
			return Split{}, false
		}
		if t.Exhausted(point) {
			n.bound = math.Inf(1)
			return Split{}, false
		}
		if round >= MostLeafRounds || !t.CutAll() {
			return t.Unfixed()
		}
	}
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
