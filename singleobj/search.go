package singleobj

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/running/parallel"
)

const (
	// cutPrecision is the share of the allowed gap that the cuts may leave open.
	cutPrecision = 0.25
	// finestPrecision is the relative precision of the cuts if no gap is allowed.
	finestPrecision = 1e-7
)

// search is one worker's part in a run of branch-and-cut.
type search struct {
	*Relaxation
	Problem
	core      *Core
	tree      *frontier
	worker    int
	best      *front.Point // as of this worker's last offer
	value     float64      // of best
	nodes     int64
	unbounded bool

	limit      float64 // a cutoff that holds without a point
	lastEffort int     // if positive, the LP's effort at which the search gives up
	budget     int64   // if positive, the nodes after which the search gives up
	helpers    int     // the workers of the core that may join this one
	shrinks    Schedule
	// The node of the next neighbourhood search, and how many have failed in a row.
	nextSearch, failures int64
}

func newSearch(core *Core, r *Relaxation, p Problem) *search {
	return &search{Relaxation: r, Problem: p, core: core, tree: newFrontier(), value: math.Inf(1), limit: math.Inf(1)}
}

// branchAndCut searches below a node that has the given bound.
func (t *search) branchAndCut(ctx context.Context, root *Path, bound float64) {
	if t.form.Infeasible || math.IsInf(bound, 1) {
		return
	}
	t.tree.push(openNode{path: root, bound: bound}, false)
	first, _ := t.tree.next(0)
	team := []*search{t}
	for worker := 1; worker <= t.helpers; worker++ {
		team = append(team, t.helper(worker))
	}
	parallel.For(len(team), len(team), func(_, worker int) {
		defer t.tree.close(worker) // after a panic too, or the others would wait for this worker
		if worker == 0 && !t.plunge(ctx, first) {
			return
		}
		for {
			if n, ok := t.tree.next(worker); !ok || !team[worker].plunge(ctx, n) {
				return
			}
		}
	})
	t.offer(nil)
	t.unbounded = slices.ContainsFunc(team, func(s *search) bool { return s.unbounded })
}

// helper returns another worker's part in this search, with what this one has learnt.
func (t *search) helper(worker int) *search {
	h := newSearch(t.core, t.core.Solver(worker).relaxation, t.Problem)
	h.tree, h.worker, h.limit, h.nodes, h.nextSearch = t.tree, worker, t.limit, 1, neighbourhoodPeriod
	h.branches.overall = t.branches.overall
	copy(h.branches.byVariable, t.branches.byVariable)
	h.Weigh(t.Weights, t.Caps, t.Leeway)
	return h
}

func (t *search) mustStop(ctx context.Context) bool {
	_, closed := t.tree.state()
	return closed || ctx.Err() != nil || t.unbounded ||
		t.Floor != nil && t.best != nil && *t.Floor >= t.cutoff() ||
		t.budget > 0 && t.nodes >= t.budget ||
		t.lastEffort > 0 && t.nodes > firstNodes && t.lp.Effort() > t.lastEffort ||
		t.NodeLimit > 0 && t.nodes >= t.NodeLimit && t.best != nil && t.tree.bound() > -math.MaxFloat64
}

// offer also takes over a better point of another worker.
func (t *search) offer(p *front.Point) {
	t.best, t.value = t.tree.exchange(p, t.goal.value(p))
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

// beyondCutoff is a bound on what a reduction by the cutoff has removed.
func (t *search) beyondCutoff() float64 { return math.Nextafter(t.cutoff(), math.Inf(1)) }

// precision is how exactly the cuts must represent a node with about the given bound.
func (t *search) precision(bound float64) float64 {
	if t.best != nil {
		bound = t.value
	}
	return cutPrecision * cmp.Or(t.allowance(bound), finestPrecision*min(front.ScaleOfValue(bound), math.MaxFloat64))
}

// result describes the search, with a bound that is at most the given one.
func (t *search) result(known float64) Result {
	bound := min(t.tree.bound(), known)
	t.offer(nil)
	bound = min(bound, t.value)
	if t.Floor != nil {
		bound = max(bound, min(*t.Floor, t.value))
	}
	if t.best != nil && bound > t.value-t.resolution() {
		bound = t.value
	}
	return Result{Point: t.best, Bound: bound, Unbounded: t.unbounded, Unfinished: bound < t.cutoff()}
}

// plunge follows the promising branches from a node down to a leaf, and queues
// the others. It returns false if the search is to stop.
func (t *search) plunge(ctx context.Context, n openNode) bool {
	if t.offer(nil); n.bound > t.cutoff() {
		t.tree.discard(n.bound)
		return true
	}
	if t.mustStop(ctx) {
		t.tree.push(n, false)
		return false
	}
	for feasible := t.Restore(n.path); feasible; feasible = t.Narrow(n.branch.Change) {
		t.nodes++
		t.core.Nodes.Add(1)
		split, open := t.explore(ctx, &n)
		if !open {
			t.tree.discard(n.bound)
			return !t.unbounded
		}
		here := t.Save()
		t.tree.push(openNode{here.Then(split[1].Change), split[1], n.bound}, t.core.Frugal.Load())
		t.tree.hold(t.worker, n.bound)
		if t.offer(nil); t.Observe != nil {
			t.Observe(t.result(n.bound))
		}
		if n.branch = split[0]; t.mustStop(ctx) {
			t.tree.push(openNode{here.Then(split[0].Change), split[0], n.bound}, false)
			return false
		}
	}
	return true
}
