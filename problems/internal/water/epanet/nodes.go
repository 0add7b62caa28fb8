package epanet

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
