package mobb

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/engine/archive"
	"github.com/pareto-minlp/pareto/internal/engine/core"
	"github.com/pareto-minlp/pareto/internal/engine/division"
	"github.com/pareto-minlp/pareto/internal/engine/goal"
	"github.com/pareto-minlp/pareto/refine"
	"github.com/pareto-minlp/pareto/singleobj"
)

// Proof says of one box of a [Division] that for each feasible y in it, one of the points is at or below y + Gap*Scale.
type Proof struct {
	Points []*front.Point
	// Gap may be +Inf.
	Gap   float64
	Scale []float64
	// Proven holds objective vectors that no feasible point in the box reaches.
	Proven [][]float64
}

// Part is the task of finishing the front in one box of a [Division].
type Part struct {
	// Index is that of the box.
	Index int
	// Earlier is what an earlier search of the box has left, or nil.
	Earlier *Proof
	// Begin, if set, is called before each search.
	Begin func(Search)
}

// Search is the search of a box, as other goroutines may use it while it runs.
type Search struct {
	// Proof returns what it has so far.
	Proof func() Proof
	// Offer adds points that were found elsewhere.
	Offer func([]*front.Point)
	// Stop ends it, and SolvePart with it.
	Stop func()
}

// SolvePart searches one box until its gap is within the tolerance, or ctx ends. The Start of the settings holds
// points from other parts. If they show the front to be narrower than the PartScale, the part works to their scale.
func SolvePart(ctx context.Context, solver *singleobj.Solver, settings Settings, d Division, part Part) (Proof, error) {
	r, err := newRun(solver, settings)
	if err != nil {
		return Proof{}, err
	}
	if part.Index < 0 || part.Index >= len(d.Lower) {
		return Proof{}, fmt.Errorf("there is no box %d among %d", part.Index, len(d.Lower))
	}
	box, now := division.Box{Lower: d.Lower[part.Index], Upper: d.Upper[part.Index]}, Proof{Gap: math.Inf(1), Scale: d.PartScale}
	if part.Earlier != nil {
		now = *part.Earlier
	}
	known, scale := r.core.Rounding.Nondominated(slices.Concat(d.Points, r.Start, now.Points)), now.Scale
	if archive.Rescale(core.Headroom, scale, r.core.Rounding.Scale(known)) > 1 {
		known, scale = r.leastScale(ctx, known)
	}
	r.kept.rootBounds = d.RootBounds
	stages := r.stages(min(d.Gap, now.Gap), now.Proven != nil)
	for passes := 1; ; {
		start := d.start(known, scale, stages[0])
		r.kept.strengthen(ctx, r.core, start)
		s := r.newBoxSearch(ctx, start, box, now)
		r.core.Watch(func() (int, float64) { return s.Len(), min(s.gap(), archive.Rescale(d.Gap, d.Scale, s.start.Scale)) })
		if part.Begin != nil {
			part.Begin(Search{Proof: s.proof, Offer: s.offer, Stop: s.stopWithoutProof})
		}
		s.Run(ctx)
		now = s.proof()
		known = r.core.Rounding.Nondominated(slices.Concat(known, now.Points))
		switch goesOn := ctx.Err() == nil && !s.Hopeless(); {
		case goesOn && s.Outgrown() && passes < core.MostPasses:
			known, scale = r.leastScale(ctx, known)
			passes++
		case goesOn && len(stages) > 1:
			stages = stages[1:]
		default:
			now.Points = r.refine(ctx, start, now.Points)
			return now, nil
		}
	}
}

// stages returns the gaps to prove in turn, from the one that is proven down to the tolerance. Only a surface has several, since its coarse fronts cost little.
func (r *run) stages(proven float64, resumed bool) []float64 {
	stages := []float64{r.Tolerance}
	for len(r.core.Rounding) > 2 && !r.core.Form.Discrete && !resumed && surfaceRatio*surfaceRatio*stages[0] < min(proven, coarsestGap) {
		stages = slices.Insert(stages, 0, surfaceRatio*stages[0])
	}
	return stages
}

// boxSearch is a search for the points in a box. The box's upper corner is the target of the archive's root,
// so no zone reaches beyond it. Its lower corner closes zones just as a bound on each objective does.
// Nothing depends on which zones another part has, or on the order in which the points come.
type boxSearch struct {
	*search
	box     division.Box
	earlier float64 // the gap before this search
}

func (r *run) newBoxSearch(ctx context.Context, start archive.Start, box division.Box, earlier Proof) *boxSearch {
	ceiling, eager := start.Ceiling(), r.Refine == RefineEager
	start.Points, start.Caps, start.Supports = box.Relevant(r.core.Rounding, start.Points), box.Upper, slices.Clone(start.Supports)
	for k, lower := range box.Lower {
		if !math.IsInf(lower, -1) {
			start.Supports = append(start.Supports, front.Support{Weights: goal.Only(k, len(box.Lower)), Bound: lower - r.core.Rounding.Slack(k, lower)})
		}
	}
	if eager {
		for i, p := range start.Points {
			if box.Holds(p.Objectives) {
				start.Points[i] = refine.Point(ctx, r.solver, p, refinement(start))
			}
		}
	}
	s := &boxSearch{newSearch(r.solver, r.kept.nodesFor(r.core, start.Scale), start, eager, earlier.Proven), box, archive.Rescale(earlier.Gap, earlier.Scale, start.Scale)}
	s.ceiling = ceiling
	return s
}

// offer keeps out of the turns of the workers, in which the archive must stand still.
func (s *boxSearch) offer(points []*front.Point) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	for _, p := range s.box.Relevant(s.core.Rounding, points) {
		s.archive.Add(p)
	}
}

func (s *boxSearch) proof() Proof {
	// The points come last, since they only get better than what the rest assumes.
	return Proof{Proven: s.Proven(), Scale: s.start.Scale, Gap: s.gap(), Points: s.Points()}
}

// gap is that of the feasible points in the box.
func (s *boxSearch) gap() float64 {
	gap := s.start.Tolerance
	s.eachOpen(func(open region) {
		for _, z := range open {
			least := s.gapWithin(z.upper, z.support)
			for i := 0; i < len(s.ideal) && least > gap; i++ {
				least = min(least, s.gapWithin(z.upper, s.ideal[i]))
			}
			gap = max(gap, least)
		}
	})
	return min(gap, s.earlier)
}

// gapWithin is zone.gap for a zone that the box may have cut off. No point stands on such a side, so
// a feasible point may lie right at it and still be far from all points: only the other sides move inward.
func (s *boxSearch) gapWithin(upper *archive.LocalUpperBound, h *halfSpace) float64 {
	rate := 0.0
	for k, side := range s.archive.Root().Apex {
		if upper.Apex[k] < side {
			rate += h.normal[k] * s.start.Scale[k]
		}
	}
	if rate == 0 {
		return math.Inf(1)
	}
	return h.depth(upper.Apex) / rate
}
