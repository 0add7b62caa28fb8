package singleobj

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/engine/relaxation"
	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
)

// neighbourhoodNodes limits the tree of a heuristic. It gets twice as many where many branches are infeasible.
const neighbourhoodNodes = 200

// The methods here make a search the node.Tree of its plug-ins.

func (t *search) Resolve(ctx context.Context) bool { return t.bound(ctx) == relaxation.Solved }

// Cap includes the cutoff where that may supply a missing bound.
func (t *search) Cap(k int) float64 {
	limit := t.node.Goal.Caps[k] + t.node.Goal.Slack(k)
	if t.core.Missing != nil && t.best != nil && t.Weights[k] > 0 && t.Weights[k] == floats.Sum(t.Weights) {
		t.Discard(math.Inf(-1))
		return min(limit, t.cutoff()/t.Weights[k])
	}
	return limit
}

func (t *search) Limit() (normal []float64, limit float64) { return t.Weights, t.cutoff() }

func (t *search) Discard(bound float64) {
	t.queue.discard(max(bound, math.Nextafter(t.cutoff(), math.Inf(1))))
}

func (t *search) Explore(ctx context.Context, ceiling float64) (*front.Point, bool) {
	if t.budget > 0 {
		return nil, false
	}
	p := t.Problem
	if p.Start, p.Observe = t.best, nil; ceiling > t.cutoff() {
		p.Start, p.Floor = nil, nil
	} else {
		ceiling = t.ceiling
	}
	nodes := int64(neighbourhoodNodes)
	if t.node.Pseudocosts.ManyDeadEnds() {
		nodes *= 2
	}
	result := t.subtree(ctx, p, ceiling, nodes)
	if result.Point == t.best {
		return nil, !result.Unfinished
	}
	return result.Point, !result.Unfinished
}

func (t *search) Improves(y []float64) bool {
	if t.met != nil {
		return t.met.Reaches(y)
	}
	return t.node.Goal.Value(&front.Point{Objectives: y}) < min(t.cutoff(), t.value)
}

func (t *search) Offer(_ context.Context, p *front.Point) bool {
	t.offer(p)
	t.update()
	return p != nil && (t.met != nil && t.met.Add(p) || t.best == p)
}

func (t *search) Wants(p *front.Point) bool {
	value := t.node.Goal.Value(p)
	return value < t.cutoff()-tolerance.Feasibility*(1+math.Abs(value)) && front.Below(p.Objectives, t.node.Goal.Caps)
}
