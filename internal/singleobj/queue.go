package singleobj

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
