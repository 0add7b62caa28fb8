package epanet

import "github.com/pareto-minlp/pareto/internal/reading/input"

// Network is in metres and litres per second, whatever the units of its file.
type Network struct {
	// Nodes holds the junctions and then the reservoirs, each in the file's order.
	Nodes []Node
	// Junctions is how many of the nodes are junctions.
	Junctions int
	// Pipes holds the pipes that are open.
	Pipes []Pipe
}

// Node is a junction or a reservoir.
type Node struct {
	ID string
	At input.Position
	// Level is a junction's elevation, or a reservoir's head.
	Level float64
	// Demand is negative where water enters, and zero at a reservoir.
	Demand float64
}

// Pipe joins two different nodes, which are given by their index.
type Pipe struct {
	ID       string
	From, To int
	// Roughness is the Hazen-Williams coefficient C.
	Length, Roughness float64
}

// Other returns the end of the pipe that is not the given one.
func (p Pipe) Other(node int) int { return p.From + p.To - node }

// Incident returns the indices of the pipes that end at each node.
func (n *Network) Incident() [][]int {
	incident := make([][]int, len(n.Nodes))
	for e, pipe := range n.Pipes {
		incident[pipe.From] = append(incident[pipe.From], e)
		incident[pipe.To] = append(incident[pipe.To], e)
	}
	return incident
}

// Spread searches breadth first from the reservoirs. It calls visit once for
// each junction that it reaches, with the pipe by which it does.
func (n *Network) Spread(visit func(junction, pipe int)) {
	incident, reached := n.Incident(), make([]bool, n.Junctions)
	var queue []int
	for reservoir := n.Junctions; reservoir < len(n.Nodes); reservoir++ {
		queue = append(queue, reservoir)
	}
	for ; len(queue) > 0; queue = queue[1:] {
		for _, e := range incident[queue[0]] {
			if next := n.Pipes[e].Other(queue[0]); next < n.Junctions && !reached[next] {
				reached[next], queue = true, append(queue, next)
				visit(next, e)
			}
		}
	}
}
