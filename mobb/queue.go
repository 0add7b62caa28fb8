package mobb

import (
	"math"
	"slices"
	"sync"
	"sync/atomic"

	"gonum.org/v1/gonum/floats"

	"github.com/pareto-minlp/pareto/internal/engine/node"
)

// task is a node that waits for a worker. It is immutable.
type task struct {
	path  *node.Path
	open  region
	gap   float64
	place []float64 // of one of its zones, in units of the scale
	depth int       // the number of branchings on variables above it
}

const (
	// Tasks are ranked by level: level l holds gaps of about levelRatio^-l.
	levelRatio, levels = 4, 16
	// nearbyTasks is how many of a level's latest tasks compete on distance.
	nearbyTasks = 128
)

func levelOf(gap float64) int {
	return int(min(max(-math.Log(gap)/math.Log(levelRatio), 0), levels-1))
}

// floorOf returns the gap at which a level ends.
func floorOf(level int) float64 {
	if level == levels-1 {
		return 0
	}
	return math.Pow(levelRatio, -float64(level+1))
}

// queue hands out the tasks with the largest gaps first, so that a run that is
// stopped is evenly good. Among those it prefers a worker's neighbourhood,
// where its basis and cuts are nearly right.
type queue struct {
	mutex   sync.Mutex
	changed sync.Cond
	waiting [levels][]*task
	inHand  []*task // by worker
	closed  bool

	// Workers read these without the lock, to decide when to give tasks back.
	length, idle atomic.Int64
}

func newQueue(workers int) *queue {
	q := &queue{inHand: make([]*task, workers)}
	q.changed.L = &q.mutex
	return q
}

func (q *queue) push(t *task) {
	q.mutex.Lock()
	defer q.mutex.Unlock()
	level := levelOf(t.gap)
	q.waiting[level] = append(q.waiting[level], t)
	q.length.Add(1)
	q.changed.Signal()
}

// next takes back a worker's task as done and returns its next one. It waits
// while others may still add some, and returns nil at the end.
func (q *queue) next(worker int) *task {
	q.mutex.Lock()
	defer q.mutex.Unlock()
	previous := q.inHand[worker]
	q.inHand[worker] = nil
	for !q.closed && q.length.Load() == 0 {
		if !slices.ContainsFunc(q.inHand, func(t *task) bool { return t != nil }) {
			q.changed.Broadcast()
			return nil
		}
		q.idle.Add(1)
		q.changed.Wait()
		q.idle.Add(-1)
	}
	if q.closed {
		return nil
	}
	tasks := &q.waiting[slices.IndexFunc(q.waiting[:], func(tasks []*task) bool { return len(tasks) > 0 })]
	chosen := nearest(*tasks, previous)
	q.inHand[worker] = (*tasks)[chosen]
	*tasks = slices.Delete(*tasks, chosen, chosen+1)
	q.length.Add(-1)
	return q.inHand[worker]
}

func nearest(tasks []*task, to *task) int {
	chosen, least := len(tasks)-1, math.Inf(1)
	for i := chosen; to != nil && least > 0 && i >= max(0, len(tasks)-nearbyTasks); i-- {
		if distance := floats.Distance(tasks[i].place, to.place, 1); distance < least {
			chosen, least = i, distance
		}
	}
	return chosen
}

// close makes next return nil from now on.
func (q *queue) close() {
	q.mutex.Lock()
	defer q.mutex.Unlock()
	q.closed = true
	q.changed.Broadcast()
}

// unfinished returns the tasks that are waiting or in hand.
func (q *queue) unfinished() []*task {
	q.mutex.Lock()
	defer q.mutex.Unlock()
	tasks := slices.Concat(append(q.waiting[:], q.inHand)...)
	return slices.DeleteFunc(tasks, func(t *task) bool { return t == nil })
}
