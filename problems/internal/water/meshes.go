package water

import "github.com/pareto-minlp/pareto/problems/internal/water/epanet"

// meshes are the 2-edge-connected components of a network whose reservoirs are
// merged into one node, the root. The slices are by junction, and then the root.
type meshes struct {
	root int
	// mesh names the mesh of each node by the member that is nearest to the root.
	mesh []int
	// draw is what leaves the mesh at each node, as demand or over bridges. It sums to zero in a mesh.
	draw []float64
	// bridges holds the flow of each pipe that joins two meshes.
	bridges map[int]float64
}

func (m *meshes) merged(node int) int { return min(node, m.root) }

// findMeshes is a depth-first search for bridges (Tarjan 1974).
func findMeshes(n *epanet.Network) *meshes {
	root := n.Junctions
	m := &meshes{root: root, mesh: make([]int, root+1), draw: make([]float64, root+1), bridges: map[int]float64{}}
	incident := n.Incident()
	for _, pipes := range incident[root+1:] {
		incident[root] = append(incident[root], pipes...)
	}
	depth := make([]int, root+1) // From 1, once a node is seen.
	var unassigned []int

	// search returns the least depth that the subtree of v has a pipe to, other than the one it is entered by, and its demand.
	var search func(v, entry, level int) (reach int, demand float64)
	search = func(v, entry, level int) (reach int, demand float64) {
		first := len(unassigned)
		depth[v], reach, demand, unassigned = level, level, n.Nodes[v].Demand, append(unassigned, v)
		m.draw[v] = demand
		for _, e := range incident[v] {
			next, direction := m.merged(n.Pipes[e].To), 1.0
			if next == v {
				next, direction = m.merged(n.Pipes[e].From), -1
			}
			switch {
			case e == entry:
			case depth[next] > 0:
				reach = min(reach, depth[next])
			default:
				reachBeyond, demandBeyond := search(next, e, level+1)
				reach, demand = min(reach, reachBeyond), demand+demandBeyond
				if reachBeyond > level {
					m.bridges[e] = direction*demandBeyond + 0 // The sum is never -0.
					m.draw[v] += demandBeyond
				}
			}
		}
		if reach == level { // The water of a whole mesh enters at v.
			m.draw[v] -= demand
			for _, member := range unassigned[first:] {
				m.mesh[member] = v
			}
			unassigned = unassigned[:first]
		}
		return reach, demand
	}
	search(root, -1, 1)
	return m
}
