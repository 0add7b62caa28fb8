package water

import (
	"math"

	"github.com/pareto-minlp/pareto/internal/expr"
	"github.com/pareto-minlp/pareto/problems/internal/water/epanet"
)

// headRanges encloses the head at each node in any feasible design. A range is
// crossed where min_pressure is out of reach.
//
// Take a level above the highest reservoir. Every pipe that crosses it flows
// down, and together they carry at most the water that enters at junctions. So
// along any path from a reservoir, the head rises above the highest one by at
// most the loss of that flow in the narrowest pipes. Without inflows, that is zero.
func (d *design) headRanges() []expr.Interval {
	ranges, highest, inflow := make([]expr.Interval, len(d.Nodes)), math.Inf(-1), 0.0
	for v, node := range d.Nodes {
		inflow += max(0, -node.Demand)
		if v >= d.Junctions {
			ranges[v], highest = expr.Point(node.Level), max(highest, node.Level)
		}
	}
	d.Spread(func(j, e int) {
		level, pressure := d.Nodes[j].Level, d.pressures[j]
		rise := largest(d.choices[e], func(c choice) float64 { return c.loss.at(inflow) })
		reach := max(highest, ranges[d.Pipes[e].Other(j)].Upper) + rise
		ranges[j] = expr.Interval{Lower: level + pressure.least, Upper: min(reach, level+pressure.most)}
	})
	return ranges
}

// flowRanges encloses the flow of each pipe in any feasible design. None is crossed.
func (d *design) flowRanges(heads []expr.Interval) []expr.Interval {
	ranges := balanceRanges(d.Network)
	for e, pipe := range d.Pipes {
		// A range that is not a single flow holds zero, as does what it is cut with.
		if ranges[e].Width() == 0 {
			continue
		}
		most := func(from, to int) float64 {
			drop := max(0, heads[from].Upper-heads[to].Lower)
			return largest(d.choices[e], func(c choice) float64 { return min(c.loss.flowAt(drop), c.capacity) })
		}
		ranges[e] = ranges[e].Intersect(either(most(pipe.To, pipe.From), most(pipe.From, pipe.To)))
	}
	return ranges
}

// either returns the flows up to a most in each direction. Its lower end is never -0.
func either(backward, forward float64) expr.Interval {
	return expr.Interval{Lower: 0 - backward, Upper: forward}
}

// balanceRanges encloses the flows by the demands alone.
//
// With all reservoirs taken as one node, a bridge carries the demand beyond it.
// The bridges part the network into meshes, in which each node draws a known
// amount. Water runs downhill, never in a circle, so a pipe carries at most all
// that is drawn in its mesh, less what its upper end draws. This fails only in the
// mesh of reservoirs that differ in head, where one may feed another without limit.
func balanceRanges(n *epanet.Network) []expr.Interval {
	m := findMeshes(n)
	drawn := make([]float64, len(m.draw))
	for v, draw := range m.draw {
		drawn[m.mesh[v]] += max(0, draw)
	}
	for _, reservoir := range n.Nodes[n.Junctions:] {
		if reservoir.Level != n.Nodes[n.Junctions].Level {
			drawn[m.root] = math.Inf(1)
		}
	}
	ranges := make([]expr.Interval, len(n.Pipes))
	for e, pipe := range n.Pipes {
		from, to := m.merged(pipe.From), m.merged(pipe.To)
		if flow, isBridge := m.bridges[e]; isBridge {
			ranges[e] = expr.Point(flow)
		} else {
			total := drawn[m.mesh[from]]
			ranges[e] = either(total-max(0, m.draw[to]), total-max(0, m.draw[from]))
		}
	}
	return ranges
}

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
