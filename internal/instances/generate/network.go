package generate

import "cmp"

// Limits on a generated network.
const (
	MinNodes = 2
	MaxNodes = 10_000
)

// NetworkSize selects a network. The default is 20 nodes.
type NetworkSize struct {
	Nodes int
	Seed  uint64
}

type node struct{ x, y, demand int64 }

// distance is measured along a grid of streets, and is never zero.
func (a node) distance(b node) int64 { return 1 + max(a.x-b.x, b.x-a.x) + max(a.y-b.y, b.y-a.y) }

// Network returns a network design model and its data. Each node is linked both
// ways to the two nearest of the nodes before it. The links to the nearest form
// a tree that has the capacity to meet the demand alone, so the model is feasible.
func Network(size NetworkSize) ([]File, error) {
	count := cmp.Or(size.Nodes, 20)
	r := newRandom(size.Seed, 0)
	nodes := drawNodes(r, count)
	// needed[i] becomes the net demand of the subtree at i.
	needed, neighbours := make([]int64, count), make([][]int, count)
	for i := count - 1; i > 0; i-- {
		neighbours[i] = nearestTwo(nodes[i], nodes[:i])
		needed[i] += nodes[i].demand
		needed[neighbours[i][0]] += needed[i]
	}
	var demands, arcs [][]string
	for i, n := range nodes {
		demands = append(demands, wholeRow(numbered("n", i), n.demand))
		for _, j := range neighbours[i] {
			length := n.distance(nodes[j])
			arcs = append(arcs, drawArc(r, j, i, length, needed[i]), drawArc(r, i, j, length, -needed[i]))
		}
	}
	data := newDataFile("network", size.Seed)
	data.table("NODES", "demand", demands)
	data.table("ARCS", "capacity build_cost unit_cost congestion", arcs)
	return data.files()
}

// drawNodes makes every eighth node a source, for as much as the next seven consume.
func drawNodes(r random, count int) []node {
	const nodesForEachSource = 8
	nodes := make([]node, count)
	for i := range nodes {
		nodes[i] = node{x: r.between(0, 1000), y: r.between(0, 1000)}
		if source := i - i%nodesForEachSource; i != source {
			nodes[i].demand = r.between(5, 25)
			nodes[source].demand -= nodes[i].demand
		}
	}
	return nodes
}

// nearestTwo returns the indexes of up to two of the others, the nearest first.
func nearestTwo(n node, others []node) []int {
	first, second := -1, -1
	for j, other := range others {
		switch distance := n.distance(other); {
		case first < 0 || distance < n.distance(others[first]):
			first, second = j, first
		case second < 0 || distance < n.distance(others[second]):
			second = j
		}
	}
	return []int{first, second}[:min(2, len(others))]
}

// drawArc returns an arc that can carry at least the given flow. Its costs grow with its length.
func drawArc(r random, from, to int, length, flow int64) []string {
	row := wholeRow(numbered("n", from)+" "+numbered("n", to), max(flow, 0)+r.between(40, 120), length*r.between(10, 30)/10)
	return append(row, decimal(length*r.between(5, 15), 3), decimal(length*r.between(5, 30), 4))
}
