package generate

import (
	"cmp"
	"fmt"

	"github.com/gocarina/gocsv"
)

// MaxJunctions limits a generated water network, so that the widest pipe can carry all its demand.
const MaxJunctions = 100

// WaterSize selects a water network. The default is 10 junctions.
type WaterSize struct {
	Junctions int
	Seed      uint64
}

const leastPressure = 20

// Water returns the TOML file of a water network, its EPANET file and its
// diameters. Each junction is linked to the nearest of the nodes before it, and
// every second one also to the next nearest, which closes a loop.
//
// With the widest pipes everywhere no water is faster than 1 m/s, and so loses
// under 1 m of head in 100 m. The reservoir is high enough for that loss along the
// links to the nearest, so the problem is feasible.
func Water(size WaterSize) ([]File, error) {
	count := cmp.Or(size.Junctions, 10)
	r := newRandom(size.Seed, 0)
	// Node 0 is the reservoir, in a corner, and way is the length of the path from it.
	nodes, way, names := []node{{}}, []int64{0}, []string{"source"}
	var junctions, pipes []byte
	var head, demand int64
	for j := 1; j <= count; j++ {
		n, elevation := node{r.between(0, 1500), r.between(0, 1500), r.between(4, 14)}, r.between(40, 60)
		neighbours := nearestTwo(n, nodes)[:2-j%2]
		nodes, way, names = append(nodes, n), append(way, way[neighbours[0]]+n.distance(nodes[neighbours[0]])), append(names, numbered("j", j-1))
		junctions = fmt.Appendf(junctions, "%-7s %-10d %d\n", names[j], elevation, n.demand)
		for k, i := range neighbours {
			pipes = fmt.Appendf(pipes, "%-7s %-7s %-7s %-7d %-9d %d\n", numbered("p", (j-1)*3/2+k), names[i], names[j], n.distance(nodes[i]), 200, 130)
		}
		head, demand = max(head, elevation+leastPressure+1+way[j]/100), demand+n.demand
	}
	network := File{"water.inp", fmt.Appendf(nil, `[TITLE]
A fictitious town, generated with seed %d. The design replaces the diameters below.

[JUNCTIONS]
;id     elevation  demand
%s
[RESERVOIRS]
;id     head
%-7s %d

[PIPES]
;id     from    to      length  diameter  roughness
%s
[OPTIONS]
UNITS     LPS
HEADLOSS  H-W

[END]
`, size.Seed, junctions, names[0], head, pipes)}
	catalogue, err := pipeCatalogue(demand)
	diameters := File{"water-diameters.csv", catalogue}
	text := fmt.Appendf(nil, `# The pipes of a fictitious town, generated with seed %d.
problem = "water"
network = %q
diameters = %q
min_pressure = %d  # metres, at every junction
`, size.Seed, network.Name, diameters.Name, leastPressure)
	return []File{{"water.toml", text}, network, diameters}, err
}

// pipeCatalogue ends with the first diameter from 250 mm on that carries the
// demand at 1 m/s. There, d mm carry more than d*d/1274 litres per second.
func pipeCatalogue(demand int64) ([]byte, error) {
	type row struct {
		Diameter int64 `csv:"diameter_mm"`
		Cost     int64 `csv:"cost_per_m"`
	}
	var rows []row
	for _, d := range []int64{80, 100, 150, 200, 250, 300, 400, 500, 600, 800, 1000, 1200, 1400} {
		rows = append(rows, row{d, 10 + d/5 + d*d/1000})
		if d >= 250 && d*d >= 1274*demand {
			break
		}
	}
	return gocsv.MarshalBytes(rows)
}
