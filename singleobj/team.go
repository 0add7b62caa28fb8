package singleobj

import (
	"context"
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/running/parallel"
)

// mostLent is the number of nodes that a worker takes along until its next turn.
const mostLent = 16

// pool is what the workers of one tree share. They use it in their turns only, so the search does not depend on timing.
type pool struct {
	waiting openNodes
	lent    []float64 // the least bound of each worker's nodes
	best    *front.Point
	closed  bool
}

// member is a worker's place in a team.
type member struct {
	pool     *pool // nil for a lone worker
	clock    *parallel.Clock
	worker   int
	nextTurn int  // the effort at which it is due
	closed   bool // another worker has stopped
}

// searchTogether searches the nodes of the queue with so many workers, of which t is the first.
func (t *search) searchTogether(ctx context.Context, workers int) {
	shared, team := &pool{lent: slices.Repeat([]float64{math.Inf(1)}, workers)}, []*search{t}
	for len(team) < workers {
		helper := t.solver.Fork().newSearch(t.Problem, t.ceiling)
		helper.nodes = 1
		helper.node.Pseudocosts.Adopt(&t.node.Pseudocosts)
		team = append(team, helper)
	}
	shared.lent[0] = t.queue.own()
	parallel.Team(ctx, workers, func(ctx context.Context, clock *parallel.Clock, worker int) {
		s := team[worker]
		s.member = member{pool: shared, clock: clock, worker: worker}
		clock.Follow(s.node.Effort)
		s.searchQueue(ctx)
		clock.InTurn(func() {
			s.queue.rank()
			s.handIn()
			shared.closed = true
		})
	})
	t.member, t.queue.waiting, t.queue.others = member{}, shared.waiting, slices.Min(shared.lent)
	t.offer(shared.best)
	t.unbounded = slices.ContainsFunc(team, func(s *search) bool { return s.unbounded })
}

// refill gets an empty queue more nodes, and reports whether it did. It waits while others may still add some.
func (t *search) refill() bool {
	if t.pool != nil {
		t.clock.InTurn(func() {
			for t.exchange(); t.queue.empty() && !t.closed && t.clock.Sleep(); {
				t.exchange()
			}
		})
	}
	return !t.queue.empty()
}

// keepInTouch takes a turn if one is due.
func (t *search) keepInTouch() {
	if t.pool != nil && t.node.Effort() >= t.nextTurn {
		t.clock.InTurn(t.exchange)
	}
}

// exchange is the business of a turn: the worker trades its nodes for its share of the best ones.
func (t *search) exchange() {
	p, q := t.pool, &t.queue
	if len(p.waiting)+len(q.waiting) == 0 && len(q.deep) > 1 { // for an idle worker
		q.push(q.deep[0], false)
		q.deep = slices.Delete(q.deep, 0, 1)
	}
	t.handIn()
	share := len(p.waiting) / len(p.lent)
	if q.inHand == math.Inf(1) && q.empty() {
		share = max(share, 1)
	}
	p.waiting.moveTo(&q.waiting, min(share, mostLent))
	p.lent[t.worker] = math.Inf(1)
	q.others, p.lent[t.worker] = min(p.waiting.bound(), slices.Min(p.lent)), q.own()
	t.clock.Wake(len(p.waiting))
	t.nextTurn = t.node.Effort() + parallel.Interval(t.node.Effort()-t.began)
}

// handIn gives the pool the worker's ranked nodes, and trades best points with it.
func (t *search) handIn() {
	p := t.pool
	t.queue.waiting.moveTo(&p.waiting, len(t.queue.waiting))
	p.best = t.node.Goal.Better(p.best, t.best)
	t.take(p.best)
	p.lent[t.worker], t.closed = t.queue.own(), p.closed
}
