package mobb

import (
	"context"
	"slices"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/engine/goal"
	"github.com/pareto-minlp/pareto/internal/engine/relaxation"
	"github.com/pareto-minlp/pareto/internal/engine/schedule"
)

// A surface may reach beyond the worst values at its ends. But an objective that buys little of the others would
// spread it far, for gains that are within the tolerance. So points go beyond those values only where a zone needs that.

// sparing reports whether that rule applies to a form. The relaxation of a nonconvex one says too little about where points are.
func sparing(form *extended.Form) bool {
	return len(form.Objectives) > 2 && !form.Discrete && form.Convex()
}

// nadir returns the worst value of each objective among some points.
func nadir(points []*front.Point) []float64 {
	worst := slices.Clone(points[0].Objectives)
	for k := range worst {
		_, worst[k] = front.Extent(points, k)
	}
	return worst
}

// withinNadir returns the points that are nowhere worse than all the ends.
func withinNadir(points, ends []*front.Point) []*front.Point {
	worst := nadir(ends)
	return slices.DeleteFunc(slices.Clone(points), func(p *front.Point) bool { return !front.Below(p.Objectives, worst) })
}

// clip returns a target that is moved to within the nadir.
func (s *search) clip(target []float64) []float64 {
	if s.nadir == nil {
		return target
	}
	clipped := slices.Clone(target)
	for k, worst := range s.nadir {
		clipped[k] = min(clipped[k], worst)
	}
	return clipped
}

// searchWithinNadir tries to get beyond a new zone that reaches past the nadir, with a point that does not.
// It reports whether it has tried, and then the node must be probed anew.
func (w *worker) searchWithinNadir(ctx context.Context, p *subproblem) (tried bool) {
	if w.nadir == nil || w.nested || front.Below(p.focus.Target, w.nadir) || w.lastClipped == p.focus || w.view.Claimed(p.focus) {
		return false
	}
	w.lastClipped, w.clipped = p.focus, w.clip(p.focus.Target)
	defer func() { w.clipped = nil }()
	n := w.node
	if !w.solveClipped(ctx) {
		return true
	}
	var point *front.Point
	if n.Fractional() {
		point = w.find(ctx, schedule.NewGoal|schedule.AtRoot, w.worthwhile())
	} else {
		point = n.Point(ctx, w.worthwhile())
	}
	w.take(ctx, point)
	return true
}

// pullBack returns a point within the nadir that has the integers of p and serves the focus, or else p.
func (w *worker) pullBack(ctx context.Context, p *front.Point) *front.Point {
	if w.nadir == nil || p == nil || front.Below(p.Objectives, w.nadir) {
		return p
	}
	within := goal.Goal{Form: w.core.Form, Direction: w.node.Goal.Direction, Caps: w.clip(w.current.focus.Target)}
	if within.Value(p) <= w.worthwhile() {
		return p
	}
	if pulled := w.node.Local.Reoptimize(ctx, &within, p.Variables); within.Value(pulled) <= w.worthwhile() {
		return pulled
	}
	return p
}

func (w *worker) solveClipped(ctx context.Context) bool {
	w.node.Aim(w.clipped)
	return w.node.Solve(ctx, w.worthwhile(), w.precision) == relaxation.Solved
}
