package singleobj

import (
	"container/heap"
	"math"
	"sync"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/engine/node"
)

// openNode is a node that waits, with the branch that led to it and its parent's bound.
type openNode struct {
	path   *node.Path
	branch node.Branch
	bound  float64
}

// queue is what the workers of one tree share: the nodes that are left, and the best point.
type queue struct {
	mutex   sync.Mutex
	changed sync.Cond
	waiting openNodes
	deep    []openNode      // nodes that come first, the last one before all
	inHand  map[int]float64 // the bound of each busy worker's node
	closed  bool

	discarded float64 // the least bound of what was given up
	point     *front.Point
	value     float64
}

func newQueue() *queue {
	q := &queue{inHand: map[int]float64{}, discarded: math.Inf(1), value: math.Inf(1)}
	q.changed.L = &q.mutex
	return q
}

// hold records the bound of the node that a worker has in hand.
func (q *queue) hold(worker int, bound float64) {
	q.mutex.Lock()
	defer q.mutex.Unlock()
	q.inHand[worker] = bound
}

func (q *queue) push(n openNode, depthFirst bool) {
	q.mutex.Lock()
	defer q.mutex.Unlock()
	if depthFirst {
		q.deep = append(q.deep, n)
	} else {
		heap.Push(&q.waiting, n)
	}
	q.changed.Signal()
}

// rank puts the nodes that were to come first among the others.
func (q *queue) rank() {
	q.mutex.Lock()
	defer q.mutex.Unlock()
	for _, n := range q.deep {
		heap.Push(&q.waiting, n)
	}
	q.deep = q.deep[:0]
}

// next takes back a worker's node as done and returns its next one. It waits
// while others may still add some, and returns false at the end.
func (q *queue) next(worker int) (n openNode, ok bool) {
	q.mutex.Lock()
	defer q.mutex.Unlock()
	delete(q.inHand, worker)
	for !q.closed && len(q.waiting)+len(q.deep) == 0 && len(q.inHand) > 0 {
		q.changed.Wait()
	}
	switch last := len(q.deep) - 1; {
	case q.closed || last < 0 && len(q.waiting) == 0:
		return n, false
	case last >= 0:
		n, q.deep = q.deep[last], q.deep[:last]
	default:
		n = heap.Pop(&q.waiting).(openNode)
	}
	q.inHand[worker] = n.bound
	return n, true
}

// close makes next return false from now on. The worker must be done with its node.
func (q *queue) close(worker int) {
	q.mutex.Lock()
	defer q.mutex.Unlock()
	delete(q.inHand, worker)
	q.closed = true
	q.changed.Broadcast()
}

// state reports whether a node waits, and whether the workers are to stop.
func (q *queue) state() (unfinished, closed bool) {
	q.mutex.Lock()
	defer q.mutex.Unlock()
	return len(q.waiting)+len(q.deep) > 0, q.closed
}

func (q *queue) discard(bound float64) {
	q.mutex.Lock()
	defer q.mutex.Unlock()
	q.discarded = min(q.discarded, bound)
}

// exchange offers a point with its value, and returns the best one.
func (q *queue) exchange(p *front.Point, value float64) (*front.Point, float64) {
	q.mutex.Lock()
	defer q.mutex.Unlock()
	if value < q.value {
		q.point, q.value = p, value
	}
	return q.point, q.value
}

// bound returns the least bound of all nodes, also of those in hand or given up.
func (q *queue) bound() float64 {
	q.mutex.Lock()
	defer q.mutex.Unlock()
	bound := q.discarded
	if len(q.waiting) > 0 {
		bound = min(bound, q.waiting[0].bound)
	}
	for _, n := range q.deep {
		bound = min(bound, n.bound)
	}
	for _, held := range q.inHand {
		bound = min(bound, held)
	}
	return bound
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
