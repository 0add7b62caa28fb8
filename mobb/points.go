package mobb

import (
	"context"
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/engine/archive"
	"github.com/pareto-minlp/pareto/internal/engine/core"
	"github.com/pareto-minlp/pareto/internal/engine/goal"
	"github.com/pareto-minlp/pareto/internal/engine/local"
	"github.com/pareto-minlp/pareto/internal/engine/schedule"
	"github.com/pareto-minlp/pareto/refine"
)

const (
	// leastAdvance is the share of the tolerance by which a point must get
	// beyond a zone to be worth the zones that it creates. Points are cheaper
	// than nodes, and denser points let weaker bounds close a zone.
	leastAdvance = 0.4
	// In a frugal search frugalAdvance is enough, and so is closingRatio times the reach of a zone, down to closingAdvance.
	frugalAdvance, closingRatio, closingAdvance = 0.2, 2.5, 0.03
	// A point is nearly optimal for a zone if it attains boundShare of the
	// relaxation's bound, give or take nearlyOptimal times the tolerance.
	boundShare, nearlyOptimal = 0.9, 0.7
)

// add offers a point to the archive and reports whether it was taken.
func (w *worker) add(ctx context.Context, p *front.Point) bool {
	if p = w.pullBack(ctx, p); p == nil || w.overshoots(p) || !w.view.Add(p) {
		return false
	}
	if w.eager {
		p = refine.Point(ctx, w.refiner, p, refinement(w.start))
		w.view.Add(p)
	}
	if w.latest, w.advanced = p, true; !front.Below(p.Objectives, w.ceiling) {
		w.outgrown = true
	}
	return true
}

// overshoots reports whether a point would widen the front by much although no zone needs it. It is most likely dominated.
func (w *worker) overshoots(p *front.Point) bool {
	return !front.Below(p.Objectives, w.ceiling) && w.node.Goal.Value(p) > w.precision/2 && !w.Improves(p.Objectives)
}

// advance is how far a point must get beyond a zone.
func (s *search) advance() float64 {
	if s.frugal {
		return frugalAdvance * s.start.Tolerance
	}
	return leastAdvance * s.start.Tolerance
}

// worthwhile is the largest distance from a target at which a point is taken.
func (w *worker) worthwhile() float64 {
	return w.start.Tolerance - w.advance()
}

// closing is the largest distance from the target of the focus at which a point leaves nothing open of it,
// given how far the root reaches beyond that target. It is -Inf unless the search is frugal.
func (w *worker) closing(reach float64) float64 {
	if w.current.depth > 0 || !w.frugal {
		return math.Inf(-1)
	}
	return w.start.Tolerance - max(closingRatio*reach, closingAdvance*w.start.Tolerance)
}

// find returns the first point that the heuristics of an occasion find within a cutoff, or else their best one, or nil.
func (w *worker) find(ctx context.Context, when schedule.Timing, cutoff float64) (best *front.Point) {
	n := w.node
	n.Cutoff = cutoff
	for point := range n.Points(ctx, when) {
		if best = n.Goal.Better(best, point); n.Goal.Value(best) <= cutoff+n.Precision {
			break
		}
	}
	return best
}

// take adds a point if it is worthwhile, and reports whether the zones or the relaxation's solution have changed.
func (w *worker) take(ctx context.Context, point *front.Point) (changed bool) {
	return w.node.Goal.Value(point) <= max(w.worthwhile(), w.closing(-w.current.bound)) && w.add(ctx, point) || w.node.NeedsResolve()
}

// searchBeforeProbe tries to get beyond a new zone as far as the bounds so far allow, without a solve. It reports whether it did.
func (w *worker) searchBeforeProbe(ctx context.Context, p *subproblem) bool {
	n := w.node
	if n.Form.Discrete || w.view.Claimed(p.focus) {
		return false
	}
	n.Aim(w.clip(p.focus.Target))
	n.Presume(-p.open[p.open.index(p.focus)].reach)
	n.Incumbents = w.neighbours(p.focus)
	cutoff := max(min(n.Bound+nearlyOptimal*w.start.Tolerance, w.worthwhile()-n.Precision), w.closing(-n.Bound))
	return w.add(ctx, w.find(ctx, schedule.BeforeProbe, cutoff))
}

// searchNewZone tries, once for each zone, to get beyond the focus without branching.
// It reports whether the node must be probed anew.
func (w *worker) searchNewZone(ctx context.Context, p *subproblem, fractional bool) (changed bool) {
	if fractional && p.depth == 0 && w.deepen(ctx, p) {
		return !w.view.Live(p.focus)
	}
	slack, probes := nearlyOptimal*w.start.Tolerance, w.probes
	enough := p.bound + slack
	if !w.node.Form.Convex() { // whose bound may be far from all points
		enough = max(enough, w.worthwhile())
	}
	point := w.find(ctx, schedule.NewGoal, enough)
	if value := w.node.Goal.Value(point); fractional && p.depth == 0 && value > max(min(w.worthwhile(), p.bound+slack), w.closing(-p.bound)) {
		cutoff := max(min(w.worthwhile(), boundShare*p.bound+slack, value), w.closing(-p.bound))
		if found := w.find(ctx, schedule.AtRoot, cutoff); w.node.Goal.Value(found) <= cutoff+w.precision {
			point = found
		}
		if w.node.NeedsResolve() {
			p.open.markProbed(p.focus)
		}
	}
	return w.take(ctx, point) || w.probes > probes
}

// searchInTree is searchNewZone for a node below the root that is about to be split.
func (w *worker) searchInTree(ctx context.Context, p *subproblem) (changed bool) {
	p.searched = true
	probes := w.probes
	return w.take(ctx, w.find(ctx, schedule.InTree, w.worthwhile())) || w.probes > probes
}

// searchBeforeTree looks harder for points before a root node branches, because a tree for
// zones that a point could have moved is many times too large. It reports whether a zone has moved.
func (w *worker) searchBeforeTree(ctx context.Context, p *subproblem) (moved bool) {
	n := w.node
	n.Cutoff, n.Incumbents = w.worthwhile(), nil
	for _, z := range p.open {
		n.Incumbents = append(n.Incumbents, w.view.Neighbours(z.upper)...)
	}
	for point := range n.Points(ctx, schedule.BeforeTree) {
		if n.Goal.Value(point) <= n.Cutoff+n.Precision {
			w.add(ctx, point)
		}
		if p.open.stale(w.view) {
			break
		}
	}
	return len(p.open) == 0 || p.open.stale(w.view)
}

// neighbours returns the points that define a zone. It remembers the last
// answer, since the focus seldom moves.
func (w *worker) neighbours(upper *archive.LocalUpperBound) []*front.Point {
	if upper != w.lastUpper {
		w.lastUpper, w.lastNeighbours = upper, w.view.Neighbours(upper)
	}
	return w.lastNeighbours
}

// shareParts gives each point of a curve those parts of its neighbours that are better in both objectives, in one sweep each way.
// Neighbours then differ only where they must, which keeps the local solves between them small.
func shareParts(c *core.Core, points []*front.Point, scale []float64) []*front.Point {
	solver, shared := local.New(c.Form, scale), slices.Clone(points)
	for range 2 {
		for i := 1; i < len(shared); i++ {
			shared[i] = solver.Recombine(&goal.Goal{Direction: scale, Caps: shared[i].Objectives}, shared[i], shared[i-1])
		}
		slices.Reverse(shared)
	}
	return c.Rounding.Nondominated(shared)
}
