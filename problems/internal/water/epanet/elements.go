package epanet

import (
	"maps"
	"slices"
	"strings"

	"github.com/pareto-minlp/pareto/internal/reading/input"
)

// demands are the lines that give a junction's demand: its own line in
// [JUNCTIONS], unless it has lines in [DEMANDS], which replace that and add up.
type demands struct {
	own    record
	listed []record
}

func (r *reader) readJunction(line record) {
	line.expect(2, 4, "a junction's id and elevation, then optionally its demand and pattern")
	r.addNode(line, line.number(1, "elevation"))
	r.Junctions, r.demands = r.Junctions+1, append(r.demands, demands{own: line})
}

func (r *reader) readReservoir(line record) {
	line.expect(2, 3, "a reservoir's id and head, then optionally its pattern")
	r.addNode(line, r.patterned(line, 1, "head", ""))
}

// readTank reads what EPANET takes for a reservoir: a line as short as one, or a tank without a diameter.
func (r *reader) readTank(line record) {
	const diameter = 5
	switch {
	case len(line.fields) <= 3:
		r.readReservoir(line)
	case len(line.fields) > diameter && line.number(diameter, "diameter") == 0 && strings.Trim(line.text(diameter+2), "*") == "":
		r.addNode(line, line.number(1, "elevation")+line.number(2, "initial level"))
	default:
		refuseElement("tank", "replace it by a reservoir at the water level to design for")(line)
	}
}

func (r *reader) addNode(line record, level float64) {
	line.addID(r.nodeLines, "node")
	r.nodeIndex[line.text(0)] = len(r.Nodes)
	r.Nodes = append(r.Nodes, Node{ID: line.text(0), At: line.at, Level: level * r.units.length})
}

// node returns the index of the node that a field names.
func (r *reader) node(line record, i int) int {
	index, known := r.nodeIndex[line.text(i)]
	if !known {
		line.failf(i, "the node %s is in neither [JUNCTIONS] nor [RESERVOIRS]%s", line.quoted(i), suggestion(line.text(i), r.nodeIndex))
	}
	return index
}

func (r *reader) readDemand(line record) {
	// The category is a comment as EPANET saves it, and a fourth field in its manual.
	line.expect(2, 4, "a junction's id and demand, then optionally its pattern and category")
	if line.keyword(0) == "MULTIPLY" { // The older form of DEMAND MULTIPLIER.
		r.readMultiplier(line, 1)
	} else if j := r.node(line, 0); j < r.Junctions {
		r.demands[j].listed = append(r.demands[j].listed, line)
	} else {
		line.failf(0, "%s is a reservoir, and only junctions have demands; delete the line", line.quoted(0))
	}
}

func (r *reader) sumDemands() {
	for j, given := range r.demands {
		lines, i := given.listed, 1
		if len(lines) == 0 && len(given.own.fields) > 2 {
			lines, i = []record{given.own}, 2
		}
		for _, line := range lines {
			if line.first == nil { // A suggestion for every further line would be slow.
				r.Nodes[j].Demand += r.patterned(line, i, "demand", r.defaultPattern) * r.multiplier * r.units.flow
			}
		}
	}
}

// pattern is the multipliers of successive periods. It repeats when they run out.
type pattern struct {
	multipliers []float64
	varies      bool
}

// readPattern continues the pattern if earlier lines have the same id.
func (r *reader) readPattern(line record) {
	p := r.patterns[line.text(0)]
	for i := 1; i < len(line.fields); i++ {
		multiplier := line.number(i, "multiplier")
		p.multipliers = append(p.multipliers, multiplier)
		p.varies = p.varies || multiplier != p.multipliers[0]
	}
	r.patterns[line.text(0)] = p
}

// patterned returns the number in a field, times the multiplier of the pattern
// that the next field names. The fallback stands in for that field, and need not exist.
func (r *reader) patterned(line record, i int, what, fallback string) float64 {
	base, id := line.number(i, what), line.text(i+1)
	if id == "" {
		id = fallback
	} else if _, known := r.patterns[id]; !known {
		line.failf(i+1, "the pattern %s is not in [PATTERNS]%s", line.quoted(i+1), suggestion(id, r.patterns))
	}
	p := r.patterns[id]
	switch {
	case base == 0 || len(p.multipliers) == 0:
		return base
	case p.varies && r.period == 0:
		line.failf(i, "the %s follows the pattern %s, which varies, and one steady state is designed for; choose it in the TOML file, as with pattern_period = %d for this pattern's peak",
			what, input.Quote(id), 1+slices.Index(p.multipliers, slices.Max(p.multipliers)))
	}
	return base * p.multipliers[max(r.period-1, 0)%len(p.multipliers)]
}

// suggestion ends a message about an unknown id with the nearest known one, if any is close.
func suggestion[V any](id string, known map[string]V) string {
	if nearest := input.Nearest(id, slices.Sorted(maps.Keys(known))); nearest != "" {
		return "; did you mean " + input.Quote(nearest) + "?"
	}
	return ""
}

// leastLength keeps a resistance from underflowing.
const leastLength = 1e-6

func (r *reader) readPipe(line record) {
	line.expect(6, 8, "a pipe's id, two nodes, length, diameter and roughness, then optionally its minor loss and status")
	line.addID(r.pipeLines, "pipe")
	from, to := r.node(line, 1), r.node(line, 2)
	length, diameter, roughness := line.number(3, "length"), line.number(4, "diameter"), line.number(5, "roughness")
	if r.Formula == DarcyWeisbach { // It is in thousandths of the unit of length.
		roughness *= r.units.length
	}
	wanted := r.Formula.CheckRoughness(roughness)
	switch {
	case from == to:
		line.failf(2, "pipe %s starts and ends at node %s", line.quoted(0), line.quoted(1))
	case length < leastLength:
		line.failf(3, "the length of pipe %s must be positive (at least %g), not %g", line.quoted(0), leastLength, length)
	case wanted != "":
		line.failf(5, "the roughness of pipe %s must be %s, not %g", line.quoted(0), wanted, roughness)
	}
	r.Pipes = append(r.Pipes, Pipe{
		ID: line.text(0), At: line.at, From: from, To: to, Length: length * r.units.length,
		Diameter: diameter * r.units.diameter(), Roughness: roughness, MinorLoss: r.readFittings(line),
	})
}

// readFittings reads the minor loss and the status of a pipe. Either may be left out.
func (r *reader) readFittings(line record) (minorLoss float64) {
	next := 6
	if len(line.fields) == 8 || len(line.fields) == 7 && !slices.Contains([]string{"OPEN", "CLOSED", "CV"}, line.keyword(next)) {
		if minorLoss = line.number(next, "minor loss"); minorLoss < 0 {
			line.failf(next, "the minor loss of pipe %s must be 0 or more, not %g", line.quoted(0), minorLoss)
		}
		next++
	}
	if next < len(line.fields) {
		r.setStatus(line, next)
	}
	return minorLoss
}

func (r *reader) readStatus(line record) {
	line.expect(2, 2, "one pipe's id and OPEN or CLOSED")
	if _, known := r.pipeLines[line.text(0)]; !known {
		line.failf(0, "the pipe %s is not in [PIPES]%s", line.quoted(0), suggestion(line.text(0), r.pipeLines))
	}
	r.setStatus(line, 1)
}

func (r *reader) setStatus(line record, i int) {
	switch status := line.keyword(i); status {
	case "OPEN", "CLOSED":
		r.closed[line.text(0)] = status == "CLOSED"
	case "CV":
		line.failf(i, "pipe %s has a check valve (CV), which is not supported; make it OPEN or CLOSED", line.quoted(0))
	default:
		line.failf(i, "unknown status %s; write OPEN or CLOSED", line.quoted(i))
	}
}
