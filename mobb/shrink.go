package mobb

import (
	"context"
	"math"

	"github.com/pareto-minlp/pareto/singleobj"
)

// shrink narrows the ranges of a nonconvex node that is about to branch to what
// its targets allow, and bounds it again for as long as that pays. The envelopes
// close in on their parts, often so far that no branching is left to do.
func (w *worker) shrink(ctx context.Context, n *node) verdict {
	if n.depth > 0 && !w.shrinks.Due() {
		return splitVariable
	}
	v := splitVariable
	for lost := 1.0; v == splitVariable && lost > singleobj.PayingShrinkage; {
		if n.depth == 0 && w.probe(ctx, n) != singleobj.Solved { // heuristics have left other duals
			v = w.bound(ctx, n)
			continue
		}
		caps, normal := make([]float64, len(w.caps)), w.relaxation.Normal()
		for k := range caps {
			caps[k] = n.open.highest(k)
		}
		var feasible bool
		if lost, feasible = w.relaxation.Shrink(ctx, caps, normal, n.open.highestAlong(normal)); !feasible {
			v = fathom
			break
		}
		n.rounds = 0
		v = w.bound(ctx, n)
	}
	w.shrinks.Record(v == fathom)
	return v
}

// highestAlong returns the largest value of normal.y at a target.
func (open openings) highestAlong(normal []float64) float64 {
	plane, highest := halfSpace{normal: normal, anchor: make([]float64, len(normal))}, math.Inf(-1)
	for i := range open {
		highest = max(highest, plane.depth(open[i].corner.Target))
	}
	return highest
}
