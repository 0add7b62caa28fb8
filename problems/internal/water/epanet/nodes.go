package epanet

import (
	"maps"
	"slices"
)

// demands are the lines that give a junction's demand: its own line in
// [JUNCTIONS], unless it has lines in [DEMANDS], which replace that and add up.
type demands struct {
	own    record
	listed []record
}

func (r *reader) readJunction(line record) error {
	if err := line.expect(2, 4, "a junction's id and elevation, then optionally its demand and pattern"); err != nil {
		return err
	}
	elevation, err := line.number(1, "elevation")
	if err != nil {
		return err
	}
	r.Junctions, r.demands = r.Junctions+1, append(r.demands, demands{own: line})
	return r.addNode(line, elevation)
}

func (r *reader) readReservoir(line record) error {
	if err := line.expect(2, 3, "a reservoir's id and head, then optionally its pattern"); err != nil {
		return err
	}
	head, err := r.patterned(line, 1, "head", "")
	if err != nil {
		return err
	}
	return r.addNode(line, head)
}

func (r *reader) addNode(line record, level float64) error {
	if err := line.addID(r.nodeLines, "node"); err != nil {
		return err
	}
	r.nodeIndex[line.text(0)] = len(r.Nodes)
	r.Nodes = append(r.Nodes, Node{ID: line.text(0), At: line.at, Level: level * r.units.length})
	return nil
}

// node returns the index of the node that a field names.
func (r *reader) node(line record, i int) (int, error) {
	index, known := r.nodeIndex[line.text(i)]
	if !known {
		return 0, line.errorf(i, "the node %s is in neither [JUNCTIONS] nor [RESERVOIRS]%s", line.quoted(i), suggestion(line.text(i), slices.Sorted(maps.Keys(r.nodeIndex))))
	}
	return index, nil
}

func (r *reader) readDemand(line record) error {
	// The category is a comment as EPANET saves it, and a fourth field in its manual.
	if err := line.expect(2, 4, "a junction's id and demand, then optionally its pattern and category"); err != nil {
		return err
	}
	if line.keyword(0) == "MULTIPLY" { // The older form of DEMAND MULTIPLIER.
		return r.readMultiplier(line, 1)
	}
	j, err := r.node(line, 0)
	if err != nil {
		return err
	}
	if j >= r.Junctions {
		return line.errorf(0, "%s is a reservoir, and only junctions have demands; delete the line", line.quoted(0))
	}
	r.demands[j].listed = append(r.demands[j].listed, line)
	return nil
}

func (r *reader) sumDemands() error {
	for j, given := range r.demands {
		lines, i := given.listed, 1
		if len(lines) == 0 && len(given.own.fields) > 2 {
			lines, i = []record{given.own}, 2
		}
		for _, line := range lines {
			demand, err := r.patterned(line, i, "demand", r.defaultPattern)
			if err != nil {
				return err
			}
			r.Nodes[j].Demand += demand * r.multiplier * r.units.flow
		}
	}
	return nil
}
