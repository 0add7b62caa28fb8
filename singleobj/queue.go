package singleobj

import (
	"container/heap"
	"math"

	"github.com/pareto-minlp/pareto/internal/engine/node"
)

// openNode is a node that waits, with the branch that led to it and its parent's bound.
type openNode struct {
	path   *node.Path
	branch node.Branch
	bound  float64
}

// queue holds the nodes that one worker has left.
type queue struct {
	waiting openNodes
	deep    []openNode // nodes that come first, the last one before all
	// The least bounds of the node in hand, of what was given up, and of the other workers' nodes.
	inHand, discarded, others float64
}

func newQueue() queue { return queue{inHand: math.Inf(1), discarded: math.Inf(1), others: math.Inf(1)} }

func (q *queue) empty() bool { return len(q.waiting)+len(q.deep) == 0 }

func (q *queue) push(n openNode, depthFirst bool) {
	if depthFirst {
		q.deep = append(q.deep, n)
	} else {
		heap.Push(&q.waiting, n)
	}
}

// rank puts the nodes that were to come first among the others.
func (q *queue) rank() {
	for _, n := range q.deep {
		heap.Push(&q.waiting, n)
	}
	q.deep = q.deep[:0]
}

// pop takes the next node in hand. There must be one.
func (q *queue) pop() (n openNode) {
	if last := len(q.deep) - 1; last >= 0 {
		n, q.deep = q.deep[last], q.deep[:last]
	} else {
		n = heap.Pop(&q.waiting).(openNode)
	}
	q.inHand = n.bound
	return n
}

func (q *queue) discard(bound float64) { q.discarded = min(q.discarded, bound) }

// own returns the least bound of the worker's nodes, also of those in hand or given up.
func (q *queue) own() float64 {
	bound := min(q.inHand, q.discarded, q.waiting.bound())
	for _, n := range q.deep {
		bound = min(bound, n.bound)
	}
	return bound
}

// bound returns the least bound of all nodes.
func (q *queue) bound() float64 { return min(q.own(), q.others) }

// openNodes is a heap with the least bound on top.
type openNodes []openNode

func (h openNodes) Len() int           { return len(h) }
func (h openNodes) Less(i, j int) bool { return h[i].bound < h[j].bound }
func (h openNodes) Swap(i, j int)      { h[i], h[j] = h[j], h[i] }

func (h openNodes) bound() float64 {
	if len(h) == 0 {
		return math.Inf(1)
	}
	return h[0].bound
}

// moveTo moves up to count of the best nodes to another heap.
func (h *openNodes) moveTo(other *openNodes, count int) {
	for range min(count, len(*h)) {
		heap.Push(other, heap.Pop(h))
	}
}

// Push and Pop take any because container/heap does.
func (h *openNodes) Push(n any) { *h = append(*h, n.(openNode)) }

func (h *openNodes) Pop() any {
	last := len(*h) - 1
	n := (*h)[last]
	(*h)[last], *h = openNode{}, (*h)[:last]
	return n
}
