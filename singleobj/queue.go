package singleobj

import (
	"container/heap"
	"math"
	"sync"

	"github.com/pareto-minlp/pareto/front"
)

// openNode is a node that waits, with the branch that led to it and its parent's bound.
type openNode struct {
	path   *Path
	branch Branch
	bound  float64
}

// frontier is what the workers of one tree share: the nodes that are left, and the best point.
type frontier struct {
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

func newFrontier() *frontier {
	f := &frontier{inHand: map[int]float64{}, discarded: math.Inf(1), value: math.Inf(1)}
	f.changed.L = &f.mutex
	return f
}

// hold records the bound of the node that a worker has in hand.
func (f *frontier) hold(worker int, bound float64) {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	f.inHand[worker] = bound
}

func (f *frontier) push(n openNode, depthFirst bool) {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	if depthFirst {
		f.deep = append(f.deep, n)
	} else {
		heap.Push(&f.waiting, n)
	}
	f.changed.Signal()
}

// next takes back a worker's node as done and returns its next one. It waits
// while others may still add some, and returns false at the end.
func (f *frontier) next(worker int) (n openNode, ok bool) {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	delete(f.inHand, worker)
	for !f.closed && len(f.waiting)+len(f.deep) == 0 && len(f.inHand) > 0 {
		f.changed.Wait()
	}
	switch last := len(f.deep) - 1; {
	case f.closed || last < 0 && len(f.waiting) == 0:
		return n, false
	case last >= 0:
		n, f.deep = f.deep[last], f.deep[:last]
	default:
		n = heap.Pop(&f.waiting).(openNode)
	}
	f.inHand[worker] = n.bound
	return n, true
}

// close makes next return false from now on. The worker must be done with its node.
func (f *frontier) close(worker int) {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	delete(f.inHand, worker)
	f.closed = true
	f.changed.Broadcast()
}

// state reports whether a node waits, and whether the workers are to stop.
func (f *frontier) state() (unfinished, closed bool) {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	return len(f.waiting)+len(f.deep) > 0, f.closed
}

func (f *frontier) discard(bound float64) {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	f.discarded = min(f.discarded, bound)
}

// exchange offers a point with its value, and returns the best one.
func (f *frontier) exchange(p *front.Point, value float64) (*front.Point, float64) {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	if value < f.value {
		f.point, f.value = p, value
	}
	return f.point, f.value
}

// bound returns the least bound of all nodes, also of those in hand or given up.
func (f *frontier) bound() float64 {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	bound := f.discarded
	if len(f.waiting) > 0 {
		bound = min(bound, f.waiting[0].bound)
	}
	for _, n := range f.deep {
		bound = min(bound, n.bound)
	}
	for _, held := range f.inHand {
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
