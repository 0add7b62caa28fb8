package epanet

import (
	"slices"
)

const (
	// leastLength keeps a resistance from underflowing.
	leastLength = 1e-6
	// leastRoughness is below any Hazen-Williams coefficient, and above the usual roughness of the other formulas.
	leastRoughness = 5
)

func (r *reader) readPipe(line record) {
	line.expect(6, 8, "a pipe's id, two nodes, length, diameter and roughness, then optionally its minor loss and status")
	line.addID(r.pipeLines, "pipe")
	from, to := r.node(line, 1), r.node(line, 2)
	length, _, roughness := line.number(3, "length"), line.number(4, "diameter"), line.number(5, "roughness")
	switch {
	case from == to:
		line.failf(2, "pipe %s starts and ends at node %s", line.quoted(0), line.quoted(1))
	case length < leastLength:
		line.failf(3, "the length of pipe %s must be positive (at least %g), not %g", line.quoted(0), leastLength, length)
	case roughness < leastRoughness:
		line.failf(5, "the roughness of pipe %s must be at least %d, not %g; give its Hazen-Williams coefficient, such as 130", line.quoted(0), leastRoughness, roughness)
	}
	r.Pipes = append(r.Pipes, Pipe{ID: line.text(0), From: from, To: to, Length: length * r.units.length, Roughness: roughness})
	r.readFittings(line)
}

// readFittings reads the minor loss and the status of a pipe. Either may be left out.
func (r *reader) readFittings(line record) {
	next := 6
	if len(line.fields) == 8 || len(line.fields) == 7 && !slices.Contains([]string{"OPEN", "CLOSED", "CV"}, line.keyword(next)) {
		if line.number(next, "minor loss") != 0 {
			line.failf(next, "pipe %s has a minor loss, which is not supported; set it to 0, and add an equivalent length", line.quoted(0))
		}
		next++
	}
	if next < len(line.fields) {
		r.setStatus(line, next)
	}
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
