package nlp

import (
	"math"
	"slices"
)

// ordering finds a pivot order with little fill, by eliminating a node of
// minimum degree from the graph of the matrix again and again.
type ordering struct {
	order []int // the nodes in pivot order
	rank  []int // the inverse of order

	neighbours [][]int
	buckets    [][]int // of nodes by degree, with stale entries
	mark       []int
}

const unranked = -1

func emptyLists(lists [][]int, n int) [][]int {
	lists = slices.Grow(lists[:0], n)[:n]
	for i := range lists {
		lists[i] = lists[i][:0]
	}
	return lists
}

func (o *ordering) reset(size int) {
	o.neighbours, o.buckets = emptyLists(o.neighbours, size), emptyLists(o.buckets, size)
	o.order, o.rank, o.mark = o.order[:0], resized(o.rank, size), resized(o.mark, size)
}

// connect adds an edge, which may be there already.
func (o *ordering) connect(a, b int) {
	o.neighbours[a], o.neighbours[b] = append(o.neighbours[a], b), append(o.neighbours[b], a)
}

// dropRepeats leaves each edge once.
func (o *ordering) dropRepeats() {
	for v, list := range o.neighbours {
		kept := list[:0]
		for _, u := range list {
			if o.mark[u] != v+1 {
				o.mark[u], kept = v+1, append(kept, u)
			}
		}
		o.neighbours[v] = kept
	}
	clear(o.mark)
}

// minimumDegree sets order and rank. Dense nodes, such as the rows of objectives, go last.
// It gives up once the factorization is sure to take more than the given effort.
func (o *ordering) minimumDegree(effort int) bool {
	const sparseDegree = 16
	o.dropRepeats()
	size := len(o.rank)
	dense, last := sparseDegree+int(math.Sqrt(float64(size))), size
	for v, list := range o.neighbours {
		if o.rank[v] = unranked; len(list) > dense {
			last--
			o.rank[v] = last
		}
	}
	for v, list := range o.neighbours {
		if o.rank[v] == unranked {
			o.neighbours[v] = slices.DeleteFunc(list, func(u int) bool { return o.rank[u] != unranked })
			o.file(v)
		}
	}
	for degree, next := 0, 0; next < last; {
		bucket := o.buckets[degree]
		if len(bucket) == 0 {
			degree++
			continue
		}
		v := bucket[len(bucket)-1]
		o.buckets[degree] = bucket[:len(bucket)-1]
		if o.rank[v] == unranked && len(o.neighbours[v]) == degree {
			o.rank[v] = next
			next++
			if effort -= degree * degree / flopsPerUnit; effort < 0 {
				return false
			}
			o.eliminate(v)
			degree = max(degree-1, 0)
		}
	}
	o.order = resized(o.order, size)
	for v, rank := range o.rank {
		o.order[rank] = v
	}
	return true
}

func (o *ordering) file(v int) {
	degree := len(o.neighbours[v])
	o.buckets[degree] = append(o.buckets[degree], v)
}

// eliminate removes v and joins its neighbours to each other.
func (o *ordering) eliminate(v int) {
	clique := o.neighbours[v]
	for _, u := range clique {
		o.mark[u] = v + 1
	}
	for _, u := range clique {
		list := slices.DeleteFunc(o.neighbours[u], func(w int) bool { return w == v || o.mark[w] == v+1 })
		for _, w := range clique {
			if w != u {
				list = append(list, w)
			}
		}
		o.neighbours[u] = list
		o.file(u)
	}
}
