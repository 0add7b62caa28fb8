package mobb

import (
	"context"
	"slices"

	"github.com/pareto-minlp/pareto/internal/engine/archive"
	"github.com/pareto-minlp/pareto/internal/engine/node"
	"github.com/pareto-minlp/pareto/internal/running/parallel"
)

// A worker learns what the others have done only in its turns, which fall at set amounts of effort.
// So a search takes the same course however its threads are scheduled.

// ending holds the reasons for which a search ends before its proof.
type ending struct {
	outgrown bool // the front no longer fits the scale
	hopeless bool // for want of a bound, or of effort
}

// leftovers are the open zones that belong to no task.
type leftovers struct {
	deferred  region // for the second round
	abandoned region // that rounding errors keep from being settled. They count in the gap.
}

// exchange is a worker's side of what it shares with the others.
type exchange struct {
	id       int
	clock    *parallel.Clock
	lastTurn int // the effort until then
	began    int // the effort before this search
	view     *archive.View
	ending
	// outbox waits for the next turn.
	outbox struct {
		leftovers
		tasks []*task
	}
	// As of the last turn: the tasks that wait, and the workers that have none.
	queued, idle int
	// sharing is set while the worker returns the rest of its task to the queue.
	sharing bool
}

// work runs tasks until none is left or the search is stopped.
func (w *worker) work(ctx context.Context, clock *parallel.Clock) {
	w.clock, w.began = clock, w.effort()
	clock.Follow(w.effort)
	for t := w.next(ctx); t != nil; t = w.next(ctx) {
		w.run(ctx, t)
	}
}

func (w *worker) effort() int {
	if w.node == nil {
		return 0
	}
	return w.node.Effort() + w.refiner.Effort()
}

// next takes back the worker's task as done and returns its next one. It waits
// while others may still add some, and returns nil at the end.
func (w *worker) next(ctx context.Context) (t *task) {
	w.clock.InTurn(func() {
		previous := w.inHand[w.id]
		for woken := true; t == nil && woken; woken = t == nil && w.clock.Sleep() {
			w.share(func() {
				w.inHand[w.id] = nil
				w.gather()
				if w.ending = w.ended; !w.over(ctx) {
					t = w.queue.pop(previous)
				}
				w.inHand[w.id] = t
			})
			if w.over(ctx) {
				return
			}
		}
	})
	w.sharing = false
	return t
}

// over reports whether the search is to end.
func (w *worker) over(ctx context.Context) bool { return w.outgrown || w.hopeless || ctx.Err() != nil }

// keepInTouch takes a turn if one is due, or if an idle worker can be given a task.
func (w *worker) keepInTouch() {
	if effort := w.effort(); effort-w.lastTurn < parallel.Interval(effort-w.began) && (w.idle == 0 || len(w.outbox.tasks) == 0) {
		w.clock.Tick()
		return
	}
	w.clock.InTurn(func() { w.share(func() { w.outgrown = w.outgrown || w.tooNarrow() }) })
}

// share is the business of a turn. It hands in what the worker has done and brings it up to date, and then calls more with the mutex held.
func (w *worker) share(more func()) {
	s := w.search
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if missed, t := w.view.Merge(), s.inHand[w.id]; missed != nil {
		open := slices.DeleteFunc(slices.Clone(t.open).refresh(nil, s.ideal), func(z zone) bool { return !slices.Contains(missed, z.upper) })
		s.queue.push(s.newTask(t.path, open, t.depth, t.branching))
	}
	for _, t := range w.outbox.tasks {
		s.queue.push(t)
	}
	s.left = leftovers{append(s.left.deferred, w.outbox.deferred...), append(s.left.abandoned, w.outbox.abandoned...)}
	s.ended = ending{s.ended.outgrown || w.outgrown, s.ended.hopeless || w.hopeless}
	w.outbox.tasks, w.outbox.leftovers, w.ending = nil, leftovers{}, s.ended
	more()
	w.idle = w.clock.Wake(s.queue.length)
	w.queued, w.lastTurn = s.queue.length, w.effort()
}

// postpone returns a node to the queue.
func (w *worker) postpone(path *node.Path, open region, depth int) {
	if t := w.newTask(path, open, depth, w.branching); t != nil {
		w.outbox.tasks = append(w.outbox.tasks, t)
	}
}

// queueLength is that of the last turn, with the tasks that the next one will add.
func (w *worker) queueLength() int { return w.queued + len(w.outbox.tasks) }

// othersNeedWork reports whether the worker is to return the rest of its task to the queue. It learns late that
// another has run out of work, so it does that as soon as the queue is empty, and with all its open nodes.
func (w *worker) othersNeedWork() bool {
	w.sharing = w.sharing || w.clock != nil && w.queueLength() < max(w.idle, 1)
	return w.sharing
}
