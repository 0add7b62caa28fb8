package singleobj

import (
	"cmp"
	"context"
	"math"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/engine/archive"
	"github.com/pareto-minlp/pareto/internal/engine/core"
	"github.com/pareto-minlp/pareto/internal/engine/node"
	"github.com/pareto-minlp/pareto/internal/engine/schedule"
	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
	"github.com/pareto-minlp/pareto/internal/running/parallel"
)

// cutShare is the share of the allowed gap that the cuts may leave open.
const cutShare = 0.25

// search is one worker's part in a run of branch-and-cut.
type search struct {
	Problem
	solver *Solver
	core   *core.Core
	node   *node.Node
	queue  queue
	pace   *schedule.Pace
	member

	best      *front.Point
	value     float64 // of best
	nodes     int64
	unbounded bool
	hopeless  bool // for want of a bound
	current   openNode
	solves    int            // of the current node
	met       *archive.View  // all points, while scouting for a front
	around    []*front.Point // the incumbents, while rounding for a front
	unit      float64        // if positive, what gaps are relative to
	began     int            // the node's effort at the start

	ceiling    float64 // a cutoff that holds without a point
	lastEffort int     // if positive, the LP's effort at which the search gives up
	budget     int64   // if positive, the nodes after which the search gives up
	helpers    int     // the workers that may join this one
}

// newSearch returns a search that has not begun.
func (s *Solver) newSearch(p Problem, ceiling float64) *search {
	t := &search{Problem: p, solver: s, core: core.Of(s), node: s.root(p.Weights, p.Caps, p.Leeway), pace: &schedule.Pace{}, queue: newQueue(), ceiling: ceiling, value: math.Inf(1)}
	t.Weights = t.node.Goal.Weights // one for each objective
	t.began = t.node.Effort()
	t.offer(p.Start)
	return t
}

// branchAndCut searches the whole tree, whose root has the given bound.
func (t *search) branchAndCut(ctx context.Context, bound float64) {
	if math.IsInf(bound, 1) {
		return
	}
	if t.queue.push(openNode{bound: bound}, false); t.helpers > 0 {
		t.searchTogether(ctx, 1+t.helpers)
	} else {
		t.searchQueue(ctx)
	}
}

// searchQueue plunges from one node after another, until none is left or the search is to stop.
func (t *search) searchQueue(ctx context.Context) {
	for goOn := true; goOn && (!t.queue.empty() || t.refill()); {
		goOn = t.plunge(ctx, t.queue.pop())
		t.queue.inHand = math.Inf(1)
	}
}

// plunge follows the promising branches from a node down to a leaf, and queues
// the others. It returns false if the search is to stop.
func (t *search) plunge(ctx context.Context, start openNode) bool {
	if start.bound > t.cutoff() {
		t.queue.discard(start.bound)
		return true
	}
	if t.mustStop(ctx) {
		t.queue.push(start, false)
		return false
	}
	t.current = start
	for n, feasible := &t.current, t.node.Restore(ctx, start.path); feasible; feasible = t.node.Narrow(ctx, n.branch.Change) {
		t.nodes++
		t.core.Nodes.Add(1)
		split, open := t.explore(ctx)
		if t.node.Leave(!open); !open {
			t.queue.discard(n.bound)
			return !t.unbounded
		}
		if t.node.Hopeless(split) {
			t.giveUp()
			t.hopeless = true
		}
		here := t.node.Save()
		t.queue.push(openNode{here.Then(split[1].Change), split[1], n.bound}, t.depthFirst())
		t.queue.inHand = n.bound
		if t.keepInTouch(); t.Observe != nil {
			t.Observe(t.result(n.bound))
		}
		if n.branch = split[0]; t.mustStop(ctx) {
			t.queue.push(openNode{here.Then(split[0].Change), split[0], n.bound}, false)
			return false
		}
	}
	t.node.Pseudocosts.Record(t.current.branch, math.Inf(1))
	return true
}

// depthFirst reports whether a sibling is to come before all other nodes. That saves memory. It also finds a first
// point where most plunges end in a dead end, if the search leaves a hopeless subtree from time to time.
func (t *search) depthFirst() bool {
	const backtrackedNodes = 300
	if t.core.DepthFirst.Load() {
		return true
	}
	seeking := t.best == nil && t.node.Pseudocosts.ManyDeadEnds()
	if !seeking || t.nodes%backtrackedNodes == 0 {
		t.queue.rank()
	}
	return seeking
}

func (t *search) mustStop(ctx context.Context) bool {
	return t.closed || parallel.Stopped(ctx) || t.unbounded || t.hopeless ||
		t.Floor != nil && t.best != nil && *t.Floor >= t.cutoff() ||
		t.budget > 0 && (t.nodes >= t.budget || t.node.Spent()) ||
		t.lastEffort > 0 && t.nodes > firstNodes && t.node.LP.Effort() > t.lastEffort ||
		(t.NodeLimit > 0 && t.nodes >= t.NodeLimit || t.tired()) && t.best != nil && t.queue.bound() > -math.MaxFloat64
}

// tired reports whether the effort limit is reached.
func (t *search) tired() bool { return t.EffortLimit > 0 && t.node.Effort()-t.began > t.EffortLimit }

// offer keeps a point if it is the best so far. It may also bring a better one from another worker.
func (t *search) offer(p *front.Point) {
	t.take(p)
	t.keepInTouch()
}

func (t *search) take(p *front.Point) {
	if value := t.node.Goal.Value(p); value < t.value {
		t.best, t.value = p, value
	}
}

// resolution is the least improvement on the best point that is one at all.
func (t *search) resolution() float64 {
	rounding, step, terms := 0.0, math.Inf(1), 0
	for k, weight := range t.Weights {
		if weight > 0 {
			rounding += weight * t.core.Rounding.Slack(k, t.best.Objectives[k])
			step = weight * t.core.Form.Objectives[k].Step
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
	return max(t.Allowance, t.Gap*t.core.Size(t.Weights, value))
}

// cutoff is the bound beyond which a node is of no interest.
func (t *search) cutoff() float64 {
	if t.best == nil {
		return t.ceiling
	}
	return min(t.ceiling, t.value-max(t.resolution(), t.allowance(t.value)))
}

// precision is how exactly the cuts must represent the current node.
func (t *search) precision() float64 {
	size := t.current.bound
	if t.best != nil {
		size = t.value
	}
	return cutShare * cmp.Or(t.allowance(size), tolerance.Improvement*t.core.Size(t.Weights, size))
}

// result describes the search, with a bound that is at most the given one.
func (t *search) result(known float64) Result {
	bound := min(t.queue.bound(), known, t.value)
	if t.Floor != nil {
		bound = max(bound, min(*t.Floor, t.value))
	}
	if t.best != nil && bound > t.value-t.resolution() {
		bound = t.value
	}
	return Result{Point: t.best, Bound: bound, Unbounded: t.unbounded, Unfinished: bound < t.cutoff()}
}

// finish is the result of a search that has ended. One that was stopped without a point tries the solution nearest to zero.
func (t *search) finish(ctx context.Context) Result {
	if t.best == nil && ctx.Err() != nil {
		t.offer(t.node.Local.Finish(make([]float64, len(t.core.Form.Lower))))
	}
	return t.result(math.Inf(1))
}
