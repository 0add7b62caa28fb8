package mobb

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/engine/archive"
	"github.com/pareto-minlp/pareto/refine"
)

// overshootPasses limits how often ends are dropped.
const overshootPasses = 3

// A problem that refines an end may take one in endShare of the effort of the searches, and at least leastEndEffort.
const endShare, leastEndEffort = 4, 50_000_000

// withoutOvershoots proves a complete front again without its overshooting ends,
// at the scale of the rest. If that does not complete, the ends stay.
func (r *run) withoutOvershoots(ctx context.Context, start archive.Start, whole state, reach []float64, passes int) state {
	if r.Tolerance == 0 || whole.Gap > r.Tolerance {
		return whole
	}
	kept := archive.WithoutOvershoots(whole.Points, floats.ScaleTo(make([]float64, len(reach)), r.Tolerance, whole.Scale), reach)
	if len(kept) == len(whole.Points) {
		return whole
	}
	narrower := state{r.core.Unproven(kept), whole.proven, whole.searched}
	narrower.Gap = archive.Rescale(whole.Gap+r.Tolerance*float64(len(whole.Points)-len(kept)), whole.Scale, narrower.Scale)
	if narrower = r.prove(ctx, start, narrower); narrower.Gap > r.Tolerance {
		return whole
	}
	// That search may have needed a new end, and taken the first one that it met.
	if sharper := r.refineEnds(ctx, start, narrower, r.core.Rounding.Scale(kept)); sharper.Gap <= r.Tolerance {
		narrower = sharper
	}
	const notable = 0.9
	if archive.Rescale(notable, whole.Scale, narrower.Scale) > 1 && passes > 1 {
		return r.withoutOvershoots(ctx, start, narrower, reach, passes-1)
	}
	return narrower
}

// refineEnds replaces the ends that lie far beyond the given ranges by better ones, and proves the front again if there were any.
func (r *run) refineEnds(ctx context.Context, start archive.Start, now state, ranges []float64) state {
	const far = 1.25
	var beyond []*front.Point
	for k, width := range ranges {
		if best, worst := front.Extent(now.Points, k); worst-best > far*width {
			beyond = append(beyond, now.Points[slices.IndexFunc(now.Points, func(p *front.Point) bool { return p.Objectives[k] == worst })])
		}
	}
	if len(beyond) == 0 {
		return now
	}
	efficient := refine.Global(ctx, r.solver, beyond, refine.Settings{Scale: ranges, Tolerance: start.Tolerance, EffortLimit: max(leastEndEffort, r.kept.effort()/endShare)})
	sharper := state{r.core.Unproven(r.core.Rounding.Nondominated(append(efficient, now.Points...))), now.proven, now.searched}
	sharper.Gap = archive.Rescale(now.Gap, now.Scale, sharper.Scale)
	return r.prove(ctx, start, sharper)
}
