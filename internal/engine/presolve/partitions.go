package presolve

import (
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/engine/draft"
	"github.com/pareto-minlp/pareto/internal/engine/sparse"
	"github.com/pareto-minlp/pareto/internal/expr"
)

// The reductions of partitions may visit leastPartitionWork entries, and partitionWorkPerEntry more for each that there is.
const leastPartitionWork, partitionWorkPerEntry = 1_000_000, 300

// partitions are the rows that choose exactly one of their binaries, without those that are fixed at zero.
type partitions struct {
	*draft.Draft
	rows    []int   // their places in the draft
	members [][]int // by partition
	of      [][]int // the partitions of each variable
	work    int
}

// reducePartitions applies the rules for set partitioning (Hoffman and Padberg 1993) until they find no more.
func reducePartitions(d *draft.Draft) {
	p := &partitions{Draft: d, work: leastPartitionWork}
	for first, changed := true, true; changed && p.work > 0; first = false {
		if entries := p.collect(); first {
			p.work += partitionWorkPerEntry * entries
		}
		if changed = p.subtractOverlaps(); !changed {
			changed = p.fixBlockers()
		}
	}
}

func (p *partitions) collect() (entries int) {
	p.rows, p.members, p.of = nil, nil, make([][]int, len(p.Lower))
	for i, row := range p.Rows {
		other := func(e sparse.Entry) bool {
			return (e.Value != 1 || !p.Binary(e.Index)) && (p.Lower[e.Index] != 0 || p.Upper[e.Index] != 0)
		}
		if row.Lower != 1 || row.Upper != 1 || slices.ContainsFunc(row.Entries, other) {
			continue
		}
		var members []int
		for _, e := range row.Entries {
			if p.Upper[e.Index] > 0 {
				members, p.of[e.Index] = append(members, e.Index), append(p.of[e.Index], len(p.rows))
			}
		}
		p.rows, p.members, entries = append(p.rows, i), append(p.members, members), entries+len(members)
	}
	p.work -= entries
	return entries
}

// subtractOverlaps looks for a partition that holds all of another. Its other members are zero, and it is then redundant.
func (p *partitions) subtractOverlaps() (changed bool) {
	shared, dropped := make([]int, len(p.rows)), make([]bool, len(p.rows))
	for a, members := range p.members {
		if dropped[a] || len(members) == 0 || p.work < 0 {
			continue
		}
		for _, b := range p.of[members[0]] {
			shared[b] = 0
		}
		for _, j := range members {
			for _, b := range p.of[j] {
				shared[b]++
			}
			p.work -= len(p.of[j])
		}
		for _, b := range p.of[members[0]] {
			if b == a || dropped[b] || shared[b] < len(members) {
				continue
			}
			for _, j := range p.members[b] {
				if !slices.Contains(p.of[j], a) {
					p.Restrict(j, expr.Point(0))
				}
			}
			p.Rows[p.rows[b]] = sparse.Row{Lower: math.Inf(-1), Upper: math.Inf(1)}
			dropped[b], changed = true, true
		}
	}
	return changed
}

// fixBlockers sets a binary to zero if it excludes all members of a partition that it is not in.
func (p *partitions) fixBlockers() (changed bool) {
	mine := make([]bool, len(p.rows))
	excluded := func(k int) bool {
		p.work--
		return p.Upper[k] == 0 || slices.ContainsFunc(p.of[k], func(a int) bool { return mine[a] })
	}
	// The first member of such a partition shares one with the binary.
	candidates := make([][]int, len(p.rows))
	for b, members := range p.members {
		for k := 0; len(members) > 0 && k < len(p.of[members[0]]); k++ {
			a := p.of[members[0]][k]
			candidates[a] = append(candidates[a], b)
		}
	}
	for j, own := range p.of {
		for _, a := range own {
			mine[a] = true
		}
		blocked := func(b int) bool {
			return !mine[b] && !slices.ContainsFunc(p.members[b], func(k int) bool { return !excluded(k) })
		}
		if p.work > 0 && slices.ContainsFunc(own, func(a int) bool { return slices.ContainsFunc(candidates[a], blocked) }) {
			p.Restrict(j, expr.Point(0))
			changed = true
		}
		for _, a := range own {
			mine[a] = false
		}
	}
	return changed
}
