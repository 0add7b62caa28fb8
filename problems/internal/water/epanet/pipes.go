package epanet

import (
	"cmp"
	"maps"
	"slices"
)

const (
	// leastLength keeps a resistance from underflowing.
	leastLength = 1e-6
	// leastRoughness is below any Hazen-Williams coefficient, and above the usual roughness of the other formulas.
	leastRoughness = 5
)

func (r *reader) readPipe(line record) error {
	const layout = "a pipe's id, two nodes, length, diameter and roughness, then optionally its minor loss and status"
	if err := cmp.Or(line.expect(6, 8, layout), line.addID(r.pipeLines, "pipe")); err != nil {
		return err
	}
	from, fromErr := r.node(line, 1)
	to, toErr := r.node(line, 2)
	length, lengthErr := line.number(3, "length")
	_, diameterErr := line.number(4, "diameter")
	roughness, roughnessErr := line.number(5, "roughness")
	switch err := cmp.Or(fromErr, toErr, lengthErr, diameterErr, roughnessErr); {
	case err != nil:
		return err
	case from == to:
		return line.errorf(2, "pipe %s starts and ends at node %s", line.quoted(0), line.quoted(1))
	case length < leastLength:
		return line.errorf(3, "the length of pipe %s must be positive (at least %g), not %g", line.quoted(0), leastLength, length)
	case roughness < leastRoughness:
		return line.errorf(5, "the roughness of pipe %s must be at least %d, not %g; give its Hazen-Williams coefficient, such as 130", line.quoted(0), leastRoughness, roughness)
	}
	r.Pipes = append(r.Pipes, Pipe{ID: line.text(0), From: from, To: to, Length: length * r.units.length, Roughness: roughness})
	return r.readFittings(line)
}

// readFittings reads the minor loss and the status of a pipe. Either may be left out.
func (r *reader) readFittings(line record) error {
	next := 6
	if len(line.fields) == 8 || len(line.fields) == 7 && !slices.Contains([]string{"OPEN", "CLOSED", "CV"}, line.keyword(next)) {
		loss, err := line.number(next, "minor loss")
		if err != nil {
			return err
		}
		if loss != 0 {
			return line.errorf(next, "pipe %s has a minor loss, which is not supported; set it to 0, and add an equivalent length", line.quoted(0))
		}
		next++
	}
	if next < len(line.fields) {
		return r.setStatus(line, next)
	}
	return nil
}

func (r *reader) readStatus(line record) error {
	if err := line.expect(2, 2, "one pipe's id and OPEN or CLOSED"); err != nil {
		return err
	}
	if _, known := r.pipeLines[line.text(0)]; !known {
		return line.errorf(0, "the pipe %s is not in [PIPES]%s", line.quoted(0), suggestion(line.text(0), slices.Sorted(maps.Keys(r.pipeLines))))
	}
	return r.setStatus(line, 1)
}

func (r *reader) setStatus(line record, i int) error {
	switch status := line.keyword(i); status {
	case "OPEN", "CLOSED":
		r.closed[line.text(0)] = status == "CLOSED"
		return nil
	case "CV":
		return line.errorf(i, "pipe %s has a check valve (CV), which is not supported; make it OPEN or CLOSED", line.quoted(0))
	}
	return line.errorf(i, "unknown status %s; write OPEN or CLOSED", line.quoted(i))
}
