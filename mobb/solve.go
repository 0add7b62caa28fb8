package mobb

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/engine/archive"
	"github.com/pareto-minlp/pareto/internal/engine/core"
	"github.com/pareto-minlp/pareto/mobb/internal/packing"
	"github.com/pareto-minlp/pareto/refine"
	"github.com/pareto-minlp/pareto/scalarize"
	"github.com/pareto-minlp/pareto/singleobj"
)

// Settings steer Solve and Classic. The zero value asks for the defaults.
type Settings struct {
	// Tolerance is the gap to prove. Zero means the default for the model, which
	// is the exact front if the objectives depend on integer variables only.
	Tolerance float64
	// Refine says how the points are improved. Empty means RefineLocal.
	Refine Refinement

	// The others are for Solve alone.

	// NoStructure uses the general search also for a small knapsack with three or more objectives.
	NoStructure bool
	// Checkpoint, if set, is a file to which the run saves its points and proofs, and from which it goes on.
	Checkpoint string
	// Start holds points to begin from, as refine.Start makes them.
	Start []*front.Point
	// Ends, if set, is the scalarize.QuickPayoff table, which is then not computed again.
	Ends *scalarize.Table
}

// Refinement is a way to improve the points of a front.
type Refinement string

// The refinements.
const (
	// RefineOff leaves points as they are found, and RefineLocal applies refine.Local to the finished front.
	RefineOff   Refinement = "off"
	RefineLocal Refinement = "local"
	// RefineFinal applies refine.Global before that, and RefineEager refine.Point to each point when it is found.
	RefineFinal Refinement = "final"
	RefineEager Refinement = "eager"
)

// Result is a front and what is proven about it.
type Result struct {
	front.Result
	// CheckpointError is why the last attempt to save the checkpoint failed, or nil.
	CheckpointError error
	// Tree is set by Classic only.
	Tree *Tree
}

// run is one call of Solve or Classic.
type run struct {
	Settings
	solver *singleobj.Solver
	core   *core.Core
	saver  *saver
	coarse bool // a finer run is to follow
	kept   *relaxations
}

func newRun(solver *singleobj.Solver, settings Settings) (*run, error) {
	c := core.Of(solver)
	settings.Tolerance = core.Tolerance(c.Form, settings.Tolerance, false)
	if known := []Refinement{RefineOff, RefineLocal, RefineFinal, RefineEager}; settings.Refine != "" && !slices.Contains(known, settings.Refine) {
		return nil, fmt.Errorf("there is no refinement %q; use one of %q", settings.Refine, known)
	}
	return &run{Settings: settings, solver: solver, core: c, saver: &saver{}, kept: &relaxations{}}, core.CheckTolerance(settings.Tolerance)
}

// Solve computes the front, or the optimum if there is one objective. An error means that nothing
// was solved. The end of ctx is no error: the result then holds the points so far and their gap.
func Solve(ctx context.Context, solver *singleobj.Solver, settings Settings) (Result, error) {
	r, err := newRun(solver, settings)
	if err == nil {
		err = r.saver.open(settings.Checkpoint, r.core)
	}
	if err != nil {
		return Result{}, err
	}
	stopSaving, solve := r.saver.start(), r.frontOrPart
	if len(r.core.Form.Objectives) == 1 {
		solve = r.optimum
	}
	found := solve(ctx)
	r.saver.watch(func() state { return found })
	return Result{Result: r.core.DropFalseProofs(ctx, found.Result, r.Tolerance), CheckpointError: stopSaving()}, nil
}

// frontOrPart goes on within artificial bounds, without a proof, if a missing bound has stopped the search.
func (r *run) frontOrPart(ctx context.Context) state {
	whole := r.front(ctx)
	solver := r.solver.Around(whole.Points)
	if solver == nil || whole.Gap <= r.Tolerance || len(whole.Points) == 0 || ctx.Err() != nil {
		return whole
	}
	part := &run{Settings: Settings{Tolerance: r.Tolerance, Refine: r.Refine}, solver: solver, core: core.Of(solver), saver: &saver{}, kept: &relaxations{}}
	return state{Result: r.core.Unproven(r.core.Rounding.Nondominated(append(part.front(ctx).Points, whole.Points...)))}
}

// front is the outer loop: the ends of the front, cuts at the root, the search, and refinement.
func (r *run) front(ctx context.Context) state {
	saved := r.saver.saved()
	outline := r.outline(ctx, slices.Concat(saved.Points, r.Start))
	if saved.proven != nil { // new points would change the zones that its proofs are for
		outline.Points = r.core.Rounding.Nondominated(slices.Concat(saved.Points, r.Start))
	}
	ends := r.Ends
	if ends == nil || len(ends.Ideal) != len(r.core.Form.Objectives) {
		ends = outline.Ends(ctx, r.solver)
	}
	if ends.Unbounded != nil || len(ends.Points)+len(outline.Points) == 0 {
		return state{Result: ends.Result}
	}
	if sparing(r.core.Form) && len(ends.Points) > 1 && saved.proven == nil {
		outline.Points = slices.Concat(withinNadir(outline.Points, ends.Points), saved.Points, r.Start)
	}
	known := state{Result: r.core.Unproven(r.core.Rounding.Nondominated(slices.Concat(outline.Points, ends.Points)))}
	start := archive.Start{Points: known.Points, Ideal: ends.Ideal, Supports: outline.Supports, Scale: known.Scale, Tolerance: core.Headroom * r.Tolerance}
	if saved.Points != nil {
		known.Gap, known.proven = archive.Rescale(saved.Gap, saved.Scale, known.Scale), saved.proven
	}
	if slices.ContainsFunc(ends.Ideal, func(bound float64) bool { return math.IsInf(bound, 0) }) {
		return known
	}
	if r.kept.hull = newHull(r.solver, start, outline.Effort); r.kept.hull == nil { // which has its own cuts
		r.kept.rootBounds = ends.RootBounds
	}
	if saved.Points != nil {
		known.Scale, known.Gap = saved.Scale, saved.Gap // which its proofs refer to
	}
	known = r.searchNeighbourhoods(ctx, start, known, outline.Effort)
	return r.withoutOvershoots(ctx, start, r.prove(ctx, start, r.coarseFronts(ctx, start, known, outline.Effort)), ends.Reach, overshootPasses)
}

// outline sketches the front, and shows its points in the progress meanwhile.
func (r *run) outline(ctx context.Context, known []*front.Point) *scalarize.Outline {
	met := archive.New(r.core.Rounding, make([]float64, len(r.core.Rounding)))
	for _, i := range rand.New(rand.NewPCG(1, 1)).Perm(len(known)) {
		met.Add(known[i])
	}
	r.core.Watch(func() (int, float64) { return met.Len(), math.Inf(1) })
	o := scalarize.Sketch(ctx, r.solver, r.Tolerance, r.core.Rounding.Nondominated(known), func(p *front.Point) { met.Add(p) })
	return o
}

// prover is a search that can tell its gap at any moment: Gap, Len and Points may be called during Run.
type prover interface {
	Run(ctx context.Context)
	Points() []*front.Point
	Len() int
	Gap(scale []float64) float64
	// Proven returns objective vectors that no solution reaches, or nil.
	Proven() [][]float64
	// Outgrown reports whether Run ended early, since the front no longer fits the scale.
	Outgrown() bool
}

// serves reports whether a search at one scale proves the tolerance for another.
func serves(searched, scale []float64) bool {
	return archive.Rescale(core.Headroom, searched, scale) <= 1
}

// prove runs the search. The scale is the range of the front, which is known only
// afterwards. If the first one proves too wide or much too narrow, the search ends early.
// It is then repeated from the points that it found, even if refinement has brought the old scale back.
func (r *run) prove(ctx context.Context, start archive.Start, now state) state {
	if h := r.kept.hull; h != nil && now.Gap > r.Tolerance {
		closer := r.core.Unproven(h.tighten(ctx, now.Points, r.Tolerance, r.coarse))
		closer.Gap = archive.Rescale(now.Gap, now.Scale, closer.Scale)
		now.Result, start.Supports = closer, h.start.Supports
	}
	if r.kept.hull != nil {
		now.Points = shareParts(r.core, now.Points, now.Scale)
	}
	start.Points, start.Scale = now.Points, now.Scale
	r.kept.strengthen(ctx, r.core, start)
	for pass := range core.MostPasses {
		// Setting up a search takes a while for many points, and a stopped run that has its gap gains nothing by it.
		if ctx.Err() != nil && !math.IsInf(now.Gap, 1) && slices.Equal(now.Scale, r.core.Rounding.Scale(now.Points)) {
			break
		}
		before := now
		start.Points, start.Scale = before.Points, before.Scale
		if before.searched != nil && serves(before.searched, before.Scale) && serves(before.Scale, before.searched) {
			start.Scale = before.searched // so that its proofs still count
		} else if r.Checkpoint == "" {
			before.proven = nil
		}
		s := r.newProver(ctx, start, before.proven, pass < core.MostPasses/2)
		gap := func() float64 { return min(before.Gap, s.Gap(before.Scale)) }
		r.core.Watch(func() (int, float64) { return s.Len(), gap() })
		scale := start.Scale
		r.saver.watch(func() state {
			// The points come last, since they only get better than what the proofs assume.
			return state{proven: s.Proven(), Result: front.Result{Scale: scale, Gap: archive.Rescale(gap(), before.Scale, scale), Points: s.Points()}}
		})
		s.Run(ctx)
		now = state{Result: r.core.Unproven(r.refine(ctx, start, s.Points()))}
		if r.Checkpoint != "" || !r.coarse && r.Tolerance > 0 && ctx.Err() == nil {
			now.proven, now.searched = s.Proven(), start.Scale
		}
		now.Gap = min(s.Gap(now.Scale), archive.Rescale(before.Gap, before.Scale, now.Scale))
		if now.Gap <= r.Tolerance || ctx.Err() != nil || (r.coarse || slices.Equal(now.Scale, before.Scale)) && !s.Outgrown() {
			break
		}
	}
	return now
}

// newProver returns the search for a start. A wary one ends as soon as the front is too narrow for its scale.
func (r *run) newProver(ctx context.Context, start archive.Start, proven [][]float64, wary bool) prover {
	eager := r.Refine == RefineEager
	if k := packing.Recognize(r.core.Form); k != nil && !r.NoStructure && !eager && proven == nil {
		return packing.NewSearch(k, r.core, start)
	}
	if eager {
		start.Points = refine.Global(ctx, r.solver, start.Points, refinement(start))
	}
	s := newSearch(r.solver, r.kept.nodesFor(r.core, start.Scale), start, eager, proven)
	s.coarse, s.frugal, s.wary = r.coarse, r.kept.hull != nil && !r.kept.hull.abandoned, wary && !r.coarse && r.Tolerance > 0
	return s
}

// refine applies the refinement that comes after a search.
func (r *run) refine(ctx context.Context, start archive.Start, points []*front.Point) []*front.Point {
	if r.Refine == RefineOff {
		return points
	}
	if r.Refine == RefineFinal {
		points = refine.Global(ctx, r.solver, points, refinement(start))
	}
	return refine.Local(ctx, r.solver, points, refinement(start))
}

func refinement(start archive.Start) refine.Settings {
	return refine.Settings{Scale: start.Scale, Tolerance: start.Tolerance}
}
