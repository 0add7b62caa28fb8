package mobb

import (
	"context"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/engine/relaxation"
)

// neighbourhoodNodes limits the tree of a heuristic.
const neighbourhoodNodes = 100

// The exported methods here make a worker the node.Tree of its plug-ins.

func (w *worker) Resolve(ctx context.Context) bool {
	if w.clipped != nil {
		return w.solveClipped(ctx)
	}
	return w.probe(ctx, w.current) == relaxation.Solved
}

func (w *worker) Cap(k int) float64 { return w.current.open.highest(k) }

func (w *worker) Limit() (normal []float64, limit float64) {
	normal = w.node.Normal()
	return normal, w.current.open.highestAlong(normal)
}

// Discard has nothing to record, since the gap rests on the zones alone.
func (w *worker) Discard(float64) {}

func (w *worker) Explore(ctx context.Context, _ float64) (*front.Point, bool) {
	if w.nested || w.clipped != nil {
		return nil, false
	}
	p := w.current
	w.nested, w.nestedNodes, w.latest = true, neighbourhoodNodes, nil
	w.node.Nest(func() { w.explore(ctx, subproblem{open: p.open, depth: 1, focus: p.focus}) })
	w.nested, w.current = false, p
	w.node.Aim(p.focus.Target)
	return w.latest, w.nestedNodes >= 0
}

func (w *worker) Improves(y []float64) bool { return w.view.Reaches(y) }

func (w *worker) Offer(ctx context.Context, p *front.Point) bool {
	return p != nil && w.Improves(p.Objectives) && w.add(ctx, p)
}

func (w *worker) Wants(point *front.Point) bool { return w.current.open.holds(point, w.start.Scale) }

// checkClosing reports the points of the debug solution whose zones a half-space has closed.
func (w *worker) checkClosing(wanted []*front.Point) {
	for _, point := range wanted {
		if !w.Wants(point) {
			w.core.Form.Debug.Lose("closing a zone", point)
		}
	}
}

// checkFathoming reports the points of the debug solution that a fathomed node holds and the archive does not cover.
func (w *worker) checkFathoming(p *subproblem) {
	if w.core.Form.Debug != nil && !w.nested && len(p.open) > 0 {
		p.open = p.open.refresh(w.view, w.ideal)
		for _, point := range w.node.Wanted() {
			w.core.Form.Debug.Lose("fathoming", point)
		}
	}
}
