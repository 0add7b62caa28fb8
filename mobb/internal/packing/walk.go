package packing

import (
	"math"
	"slices"
)

// fewestLeft is the number of items left below which it is quicker to try them than to bound them.
const fewestLeft = 3

// walker enumerates depth-first.
type walker struct {
	*Knapsack
	bounds  [][]int64
	behind  []int // the weight of the items from each depth on
	leading int

	task         uint64 // the choices for the leading items
	found, fresh list   // by this walker, and in this task
	y, best      []int64
	nodes        int64
}

// run enumerates the packings of a task, and returns the number of nodes.
func (w *walker) run(task uint64) int64 {
	w.task, w.nodes, w.fresh = task, 0, list{width: w.found.width}
	w.y, w.best = make([]int64, w.found.width), make([]int64, w.found.width)
	w.visit(0, w.capacity, math.MaxInt, 0)
	return w.nodes
}

// visit decides the items from depth on. A packing with room for a welcome item
// that it has left out is no better than another, so the room must end below lightest.
func (w *walker) visit(depth, room, lightest int, chosen uint64) {
	if w.nodes++; room-w.behind[depth] >= lightest {
		return
	}
	if depth == len(w.items) {
		if !w.found.covers(w.y) {
			w.found.add(w.y, chosen)
			w.fresh.add(w.y, chosen)
		}
		return
	}
	if depth >= w.leading && len(w.items)-depth >= fewestLeft {
		for k, least := range w.bounds[depth][room*len(w.y):][:len(w.y)] {
			w.best[k] = w.y[k] + least
		}
		if w.found.covers(w.best) {
			return
		}
	}
	it, free := &w.items[depth], depth >= w.leading
	if it.weight <= room && (free || w.task>>depth&1 == 1) {
		w.move(it, 1)
		w.visit(depth+1, room-it.weight, lightest, chosen|1<<depth)
		w.move(it, -1)
	}
	if it.welcome {
		lightest = min(lightest, it.weight)
	}
	if free || w.task>>depth&1 == 0 {
		w.visit(depth+1, room, lightest, chosen)
	}
}

func (w *walker) move(it *item, sign int64) {
	for k, cost := range it.costs {
		w.y[k] += sign * cost
	}
}

// list holds nondominated packings. Those that have lately covered a vector come first.
type list struct {
	width    int
	values   []int64
	packings []uint64
}

func (l *list) at(i int) []int64 { return l.values[i*l.width:][:l.width] }

// below has no branch that depends on the values, since those cannot be predicted.
func below(a, b []int64) bool {
	var signs int64
	for k, value := range a {
		signs |= b[k] - value
	}
	return signs >= 0
}

func (l *list) covers(y []int64) bool {
	for i := range l.packings {
		if below(l.at(i), y) {
			l.swap(i, i/4)
			return true
		}
	}
	return false
}

func (l *list) swap(i, j int) {
	a, b := l.at(i), l.at(j)
	for k := range a {
		a[k], b[k] = b[k], a[k]
	}
	l.packings[i], l.packings[j] = l.packings[j], l.packings[i]
}

// add takes a packing that the list does not cover.
func (l *list) add(y []int64, packing uint64) {
	for i := range slices.Backward(l.packings) {
		if below(y, l.at(i)) {
			last := len(l.packings) - 1
			l.swap(i, last)
			l.values, l.packings = l.values[:last*l.width], l.packings[:last]
		}
	}
	l.values, l.packings = append(l.values, y...), append(l.packings, packing)
}
