package mobb

import (
	"context"
	"math"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/engine/archive"
	"github.com/pareto-minlp/pareto/internal/engine/node"
	"github.com/pareto-minlp/pareto/internal/engine/relaxation"
	"github.com/pareto-minlp/pareto/internal/engine/schedule"
)

const (
	// cutShare is the share of a point's least advance that the cuts may leave open. At 1 or more, points that make none would be taken for ever.
	cutShare = 0.75
	// exactPrecision takes its place if the front is to be exact.
	exactPrecision = 1e-5
	// Up to probedTogether zones are probed in one root node however far apart they are, since each probe fixes variables for the next.
	probedTogether = 8
	// The heuristics are told of no wider gap than integralGap in an Integral form, whose points are soon good however far its bound is.
	integralGap = 0.01
)

// bound probes the node's zones one at a time until all are closed or there
// is a reason to branch. Below the root the first zone that stays open is such
// a reason: the others go to the children unprobed, since most close on the way.
func (w *worker) bound(ctx context.Context, p *subproblem) verdict {
	for {
		p.open = p.open.refresh(w.view, w.ideal)
		if p.depth == 0 && !w.branching && w.impatient(p) {
			w.postponeSmall(p)
		}
		switch stopped := w.stopped(ctx); {
		case len(p.open) == 0 || stopped && w.nested:
			return fathom
		case stopped:
			return postpone
		case len(p.open) > w.groupSize, w.integral && p.depth == 0 && len(p.open) > probedTogether && w.scattered(p.open):
			return splitObjectives
		case p.depth == 0 && !w.branching && len(p.open) > 1 && w.advanced && w.othersNeedWork():
			return splitObjectives
		}
		if !p.propagated && !w.node.Propagate(ctx, schedule.BeforeSolve) {
			return p.close()
		}
		p.propagated = true
		mayBranch := w.moveFocus(p)
		if w.searchBeforeProbe(ctx, p) {
			continue
		}
		v := undecided
		switch outcome := w.probe(ctx, p); {
		case outcome == relaxation.Solved:
			v = w.inspect(ctx, p, mayBranch)
		case outcome != relaxation.CutOff && !w.stopped(ctx):
			v = w.enumerate(ctx, p)
		}
		if v == splitVariable && !mayBranch { // the other zones have yet to get their points
			p.open.markProbed(p.focus)
		} else if v != undecided {
			return v
		}
	}
}

// moveFocus picks the zone to probe: the same one while it is open, and then
// its nearest neighbour, which takes few pivots. The root probes every zone
// before it branches for the deepest; mayBranch reports that it may.
func (w *worker) moveFocus(p *subproblem) (mayBranch bool) {
	var next *archive.LocalUpperBound
	nearest := math.Inf(1)
	for i := range p.open {
		z := &p.open[i]
		if p.focus == nil || p.depth == 0 && z.probed {
			continue
		}
		if z.upper == p.focus {
			return p.depth > 0
		}
		if distance := w.distance(z.upper, p.focus); next == nil || distance < nearest {
			next, nearest = z.upper, distance
		}
	}
	mayBranch = p.depth > 0
	if next == nil {
		deepest := p.open.farthestReaching()
		next, mayBranch = deepest.upper, mayBranch || deepest.probed
	}
	if next != p.focus {
		p.focus, w.node.Refinements, p.branch = next, 0, node.Branch{}
	}
	return mayBranch
}

// probe solves the relaxation for the target of the focus. The duals give a
// half-space for the node's bound set, which closes zones and fixes variables.
// The outcome is Solved if the relaxation has a solution that reaches the target,
// and CutOff if that is disproved or the solution has been fixed away.
func (w *worker) probe(ctx context.Context, p *subproblem) relaxation.Outcome {
	n := w.node
	w.probes, w.advanced = w.probes+1, true
	if n.Aim(p.focus.Target); n.Assumed() {
		n.Incumbents = w.neighbours(p.focus)
	}
	if p.depth == 0 {
		if i := p.open.index(p.focus); i >= 0 {
			w.core.Recall(n, p.open[i].support.normal)
		}
	}
	n.Solve(ctx, 0, w.precision)
	n.Pseudocosts.Record(p.branch, n.Bound-p.bound)
	p.branch, p.bound, n.Gap = node.Branch{}, n.Bound, -n.Bound
	if w.integral {
		n.Gap = min(n.Gap, integralGap)
	}
	if n.Outcome == relaxation.Unknown || n.Outcome == relaxation.Unbounded {
		return n.Outcome
	}
	if n.Assumed() && p.depth == 0 { // a local optimum says nothing about other zones
		n.Room = math.Inf(1)
		if i := p.open.index(p.focus); i >= 0 && n.Outcome == relaxation.CutOff {
			p.open = p.open.without(i)
		}
		return n.Outcome
	}
	if !math.IsInf(p.bound, 1) {
		wanted := n.Wanted()
		p.open, n.Room = p.open.restrict(&halfSpace{normal: n.Normal(), anchor: p.focus.Target, height: p.bound})
		w.checkClosing(wanted)
	}
	if math.IsInf(p.bound, 1) || len(p.open) == 0 || !n.Propagate(ctx, schedule.AfterSolve) {
		p.close()
		return relaxation.CutOff
	}
	if n.SolutionOutsideBox() {
		return relaxation.CutOff
	}
	return n.Outcome
}

// inspect deals with a solution of the relaxation that reaches the target of the focus.
func (w *worker) inspect(ctx context.Context, p *subproblem, mayBranch bool) verdict {
	fractional := w.node.Fractional()
	switch w.node.Incumbents = w.neighbours(p.focus); {
	case w.searchWithinNadir(ctx, p), w.view.Claim(p.focus) && w.searchNewZone(ctx, p, fractional):
		return undecided
	case !fractional:
		return w.takePoint(ctx, p, mayBranch)
	case !mayBranch:
		p.open.markProbed(p.focus)
		return undecided
	case p.depth > 0 && !p.searched && w.searchInTree(ctx, p):
		return undecided
	}
	var found bool
	if p.split, found = w.node.Split(ctx, schedule.BeforeSplit); !found {
		return w.enumerate(ctx, p)
	}
	return splitVariable
}

// takePoint takes the point of an integral solution. That normally enters the
// focus, and probing its successors traces this convex piece of the front. If it
// falls short, the relaxation needs cuts, or else another branching.
func (w *worker) takePoint(ctx context.Context, p *subproblem, mayBranch bool) verdict {
	n := w.node
	point, solved := w.pointOfSolution(ctx)
	// On a continuous front, points that barely enter a zone could go on for ever.
	if n.Form.Discrete || n.Goal.Value(point) <= w.worthwhile() {
		w.add(ctx, point)
	}
	if n.Exhausted(point) {
		return fathom
	}
	if !w.view.Live(p.focus) {
		return undecided
	}
	var found bool
	switch p.split, found = n.Split(ctx, schedule.BeforeSplit); {
	case found && mayBranch:
		return splitVariable
	case found:
		p.open.markProbed(p.focus)
	case !n.Refine() && solved:
		return w.enumerate(ctx, p)
	}
	return undecided
}

// pointOfSolution makes a point of an integral solution, with a local solve if rounding does not do.
// A nonconvex form gets that solve less often when it seldom helps, and solved reports whether it was allowed.
func (w *worker) pointOfSolution(ctx context.Context) (point *front.Point, solved bool) {
	n := w.node
	if n.Form.Convex() {
		return n.Point(ctx, w.worthwhile()), true
	}
	if n.Refinements == 0 && !w.localSolves.Due() {
		return n.Point(ctx, math.Inf(1)), false
	}
	point = n.Point(ctx, w.worthwhile())
	w.localSolves.Record(n.Goal.Value(point) <= w.worthwhile())
	return point, true
}

// enumerate goes on where the relaxation is of no more help: it branches while
// it can, and then evaluates the one assignment of the integers that is left.
func (w *worker) enumerate(ctx context.Context, p *subproblem) verdict {
	n := w.node
	var found bool
	if p.split, found = n.Split(ctx, schedule.Stuck); found {
		return splitVariable
	}
	if n.Form.Discrete {
		point := n.Point(ctx, math.MaxFloat64)
		if w.add(ctx, point); n.Exhausted(point) {
			return fathom
		}
	}
	if !n.Retry() {
		w.giveUp(p)
	}
	return undecided
}

// giveUp takes the focus out of the node without a proof.
func (w *worker) giveUp(p *subproblem) {
	if i := p.open.index(p.focus); i >= 0 {
		if !w.nested {
			w.outbox.abandoned = append(w.outbox.abandoned, p.open[i])
			if w.core.Stall(w.node); w.node.LacksBounds() {
				w.hopeless = true
			}
		}
		p.open = p.open.without(i)
	}
}
