package mobb

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"
	"time"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/engine/archive"
	"github.com/pareto-minlp/pareto/internal/engine/core"
	"github.com/pareto-minlp/pareto/internal/engine/division"
	"github.com/pareto-minlp/pareto/internal/engine/goal"
	"github.com/pareto-minlp/pareto/mobb/internal/packing"
	"github.com/pareto-minlp/pareto/singleobj"
)

const (
	// A coarse front gets finer until each part has pointsOnCurve, or with three or more objectives pointsOnSurface.
	// Beyond fewParts one point each has to do, since the parts get shorter while the split would get longer.
	pointsOnCurve, pointsOnSurface, fewParts = 7, 24, 8
	// Its gap stays above coarseFactor times the tolerance, and above finestCoarseGap, so that it costs little beside the parts.
	coarseFactor, finestCoarseGap = 8, 0.004
	// longestCoarse is the time for those proofs in a run without a deadline.
	longestCoarse = time.Minute
)

// Division is a coarse front, and boxes of objective space in which [SolvePart] can finish it.
type Division struct {
	front.Result
	// Lower and Upper hold the corners of each box. There are none unless the front has a point and each objective a bound.
	Lower, Upper [][]float64
	// Ideal and Supports hold for all feasible points. RootBounds are those of the scalarize.Table.
	Ideal, RootBounds []float64
	Supports          []front.Support
	// PartScale is what the parts work to. It is meant to be no wider than the scale of the finished front.
	PartScale []float64
}

// Split computes a coarse front, and divides objective space into boxes of about equal work.
// At the end of ctx it divides by the points that it has.
func Split(ctx context.Context, solver *singleobj.Solver, settings Settings, parts int) (Division, error) {
	r, err := newRun(solver, settings)
	if err != nil {
		return Division{}, err
	}
	if parts < 1 || len(r.core.Form.Objectives) < 2 || r.core.AssumeConvex {
		return Division{}, errors.New("a split needs one part or more, two objectives or more, and a search that proves its bounds")
	}
	outline := r.outline(ctx, r.Start)
	ends := r.Ends
	if ends == nil {
		ends = outline.Ends(ctx, r.solver)
	}
	if ends.Unbounded != nil || len(ends.Points)+len(outline.Points) == 0 {
		return Division{Result: ends.Result}, nil
	}
	now := state{Result: r.core.Unproven(r.core.Rounding.Nondominated(slices.Concat(outline.Points, ends.Points)))}
	if slices.ContainsFunc(ends.Ideal, func(bound float64) bool { return math.IsInf(bound, 0) }) {
		return Division{Result: now.Result}, nil
	}
	d := Division{Ideal: ends.Ideal, RootBounds: ends.RootBounds, Supports: outline.Supports}
	start := d.start(now.Points, now.Scale, r.Tolerance)
	r.kept.rootBounds = d.RootBounds
	now = r.coarseFront(ctx, start, now, parts)
	if d.Result, d.PartScale = now.Result, now.Scale; now.Gap > r.Tolerance {
		var points []*front.Point
		points, d.PartScale = r.leastScale(ctx, now.Points)
		d.Result = r.core.Unproven(points)
		d.Gap = archive.Rescale(now.Gap, now.Scale, d.Scale)
	}
	for _, box := range division.Divide(division.Samples(r.patches(d), r.core.Form.Integer, parts), d.Scale, parts) {
		d.Lower, d.Upper = append(d.Lower, box.Lower), append(d.Upper, box.Upper)
	}
	return d, nil
}

func (d *Division) start(points []*front.Point, scale []float64, tolerance float64) archive.Start {
	return archive.Start{Points: points, Ideal: d.Ideal, Supports: d.Supports, Scale: scale, Tolerance: core.Headroom * tolerance}
}

// coarseFront proves ever finer gaps, until there are enough points to divide by.
func (r *run) coarseFront(ctx context.Context, start archive.Start, now state, parts int) state {
	if _, limited := ctx.Deadline(); !limited {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, longestCoarse)
		defer cancel()
	}
	// From four objectives on, enumerating a small knapsack is quicker than searching even a share of its zones.
	if len(start.Scale) > 3 && !r.NoStructure && packing.Recognize(r.core.Form) != nil {
		return r.prove(ctx, start, now)
	}
	finest, each := max(coarseFactor*r.Tolerance, finestCoarseGap), pointsOnCurve
	if len(start.Scale) > 2 {
		each = pointsOnSurface
	}
	coarse := &run{Settings: Settings{Refine: RefineOff, NoStructure: true}, solver: r.solver, core: r.core, saver: r.saver, coarse: true, kept: r.kept}
	for coarse.Tolerance = max(coarsestGap, finest); coarse.Tolerance >= finest; coarse.Tolerance /= 2 {
		start.Tolerance = core.Headroom * coarse.Tolerance
		if now = coarse.prove(ctx, start, now); ctx.Err() != nil || len(now.Points) >= max(each*min(parts, fewParts), parts) {
			break
		}
	}
	return now
}

// leastScale returns the points with better ends, and the ranges that the finished front will at least have. Whatever
// point comes to replace the worst one in an objective dominates it, so a bound on the dominating points is one on the range.
// Where that bound is weak it is not believed, and the merge will tell whether it was right.
func (r *run) leastScale(ctx context.Context, points []*front.Point) (better []*front.Point, scale []float64) {
	const mostSolves, mostNodes, mostEffort, precision, weakest = 20, 200, 5_000_000, 0.005, 0.9
	rounding, solver := r.core.Rounding, r.solver.Fork()
	if r.Tolerance == 0 {
		return points, rounding.Scale(points)
	}
	reach := slices.Repeat([]float64{math.Inf(-1)}, len(rounding))
	for range mostSolves {
		before := points
		for k, width := range rounding.Scale(points) {
			worst := slices.MaxFunc(points, func(a, b *front.Point) int { return cmp.Compare(a.Objectives[k], b.Objectives[k]) })
			if worst.Objectives[k]-reach[k] <= precision*width || ctx.Err() != nil {
				continue
			}
			problem := singleobj.Problem{
				Weights: goal.Only(k, len(reach)), Caps: worst.Objectives, Start: worst, Allowance: precision * width, NodeLimit: mostNodes, EffortLimit: mostEffort,
			}
			for j, y := range worst.Objectives {
				problem.Leeway = append(problem.Leeway, rounding.Slack(j, y))
			}
			found := solver.Minimize(ctx, problem)
			reach[k] = max(reach[k], min(found.Bound, worst.Objectives[k]))
			if found.Point != nil && rounding.Dominates(found.Point.Objectives, worst.Objectives) {
				points = rounding.Nondominated(append(slices.Clip(points), found.Point))
			}
		}
		if slices.Equal(before, points) {
			break
		}
	}
	scale = rounding.Scale(points)
	for k, width := range scale {
		if best, worst := front.Extent(points, k); worst-best == width {
			scale[k] = min(max(reach[k]-best, weakest*width), width)
		}
	}
	return points, scale
}

// patches returns, for each open zone of the coarse front, the points that define it.
func (r *run) patches(d Division) (patches [][]*front.Point) {
	s := newSearch(r.solver, nil, d.start(d.Points, d.Scale, r.Tolerance), false, nil)
	for _, z := range s.everything() {
		patches = append(patches, s.archive.Neighbours(z.upper))
	}
	if patches == nil {
		return [][]*front.Point{d.Points[:1]}
	}
	return patches
}
