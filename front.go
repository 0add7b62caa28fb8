package pareto

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/classic"
	"github.com/pareto-minlp/pareto/internal/engine/archive"
	"github.com/pareto-minlp/pareto/internal/packing"
	"github.com/pareto-minlp/pareto/mobb"
	"github.com/pareto-minlp/pareto/refine"
	"github.com/pareto-minlp/pareto/scalarize"
	"github.com/pareto-minlp/pareto/singleobj"
)

// mostPasses limits how often a search is repeated at a corrected scale.
const mostPasses = 20

// Cuts pay if an objective's root bound falls short by weakRelaxation of its range,
// or by the tolerance where that is not zero.
const weakRelaxation = 0.1

// front solves a model with several objectives. Every method starts from the payoff table.
func (r *run) front(ctx context.Context) outcome {
	method, step := r.options.Method, r.options.Step
	proving := method == MethodBranchAndBound || method == MethodEpsilon && step == 0
	payoff := r.payoff(ctx, proving)
	if slices.Contains(payoff.Unbounded, true) {
		return r.unboundedIfFeasible(ctx, payoff.Unbounded)
	}
	saved := r.keeper.saved()
	if len(payoff.Points)+len(saved.points) == 0 {
		return withoutPoints(slices.Max(payoff.Ideal))
	}
	start := r.unproven(r.core.Form.Rounding().Nondominated(append(saved.points, payoff.Points...)))
	if saved.points != nil {
		start.gap, start.proven = archive.Rescale(saved.gap, saved.scale, start.scale), saved.proven
	}
	if slices.ContainsFunc(payoff.Ideal, func(bound float64) bool { return math.IsInf(bound, 0) }) {
		return start
	}
	guess := archive.Start{Points: start.points, Ideal: payoff.Ideal, Scale: start.scale, Tolerance: headroom * r.options.Tolerance}
	if method != MethodClassic && method != MethodLexicographic {
		r.strengthen(ctx, guess, payoff.Relaxed)
	}
	switch {
	case proving:
		if saved.points != nil {
			start.scale, start.gap = saved.scale, saved.gap // which its proofs refer to
		}
		return r.withoutOvershoots(ctx, guess, r.prove(ctx, guess, start), payoff.Reach)
	case method == MethodClassic:
		return r.classic(ctx, guess)
	case method == MethodLexicographic:
		return r.heuristic(ctx, guess.Points)
	}
	sweep := scalarize.NewSweep(r.core, guess)
	r.monitor.watch(func() (int, float64) { return sweep.Len(), math.Inf(1) })
	switch {
	case method == MethodEpsilon:
		return r.heuristic(ctx, sweep.CapGrid(ctx, step))
	case step > 0:
		return r.heuristic(ctx, sweep.WeightGrid(ctx, step))
	}
	return r.heuristic(ctx, sweep.Dichotomy(ctx))
}

// payoff returns the ends of the front. A search that proves its gap needs only quick ones.
func (r *run) payoff(ctx context.Context, quick bool) scalarize.Table {
	switch {
	case !quick:
		return scalarize.Payoff(ctx, r.core, scalarize.Thorough(r.options.Tolerance))
	case r.ends != nil:
		return *r.ends
	}
	return scalarize.Payoff(ctx, r.core, scalarize.Quick())
}

// strengthen finds cuts for the ends of the front at which the relaxation is
// weak, and then for its middle too. A linear model with hardly any rows gets
// none, since a few cuts would make each node several times dearer.
func (r *run) strengthen(ctx context.Context, guess archive.Start, relaxed []float64) {
	if form := r.core.Form; form.Linear() && len(form.Rows) <= len(relaxed) {
		return
	}
	var weights [][]float64
	weak := min(weakRelaxation, cmp.Or(guess.Tolerance, weakRelaxation))
	for k, bound := range relaxed {
		if best, _ := front.Extent(guess.Points, k); best-bound > weak*guess.Scale[k] {
			weights = append(weights, singleobj.Only(k, len(relaxed)))
		}
	}
	if weights != nil {
		r.core.Strengthen(ctx, guess.Points, weights...)
		r.core.Strengthen(ctx, nil, guess.Normalize(slices.Repeat([]float64{1}, len(relaxed))))
	}
}

func (r *run) unproven(points []*front.Point) outcome {
	return outcome{points: points, scale: r.core.Form.Rounding().Scale(points), gap: math.Inf(1)}
}

// heuristic is the outcome of a method that proves no gap.
func (r *run) heuristic(ctx context.Context, points []*front.Point) outcome {
	o := r.unproven(points)
	if ctx.Err() == nil {
		o.status = Heuristic
	}
	return o
}

// prover is a search that can tell its gap at any moment.
type prover interface {
	Run(ctx context.Context)
	Points() []*front.Point
	Len() int
	Gap(scale []float64) float64
	// Outgrown reports whether Run ended early, at a point above the guess's Ceiling.
	Outgrown() bool
}

// prove runs a search that proves its gap. The scale is the range of the front,
// which is known only afterwards. If the guess was too wide the gap falls short,
// and if much too narrow the search ends early. Either way it is repeated from
// the points that it found, even if refinement has brought the old scale back.
func (r *run) prove(ctx context.Context, guess archive.Start, o outcome) outcome {
	for range mostPasses {
		before := o
		guess.Points, guess.Scale = before.points, before.scale
		search := r.newProver(ctx, guess, before.proven)
		r.keeper.watch(func() outcome {
			// The points come last, since they only get better than what the proofs assume.
			return outcome{scale: before.scale, gap: min(before.gap, search.Gap(before.scale)), proven: r.proven(search), points: search.Points()}
		})
		r.monitor.watch(func() (int, float64) { return search.Len(), min(before.gap, search.Gap(before.scale)) })
		search.Run(ctx)
		o = r.unproven(r.refine(ctx, guess, search.Points()))
		o.proven = r.proven(search)
		o.gap = min(search.Gap(o.scale), archive.Rescale(before.gap, before.scale, o.scale))
		if o.gap <= r.options.Tolerance || ctx.Err() != nil || slices.Equal(o.scale, before.scale) && !search.Outgrown() {
			break
		}
	}
	return o
}

// withoutOvershoots proves a complete front again without its overshooting ends,
// at the scale of the rest. If that does not complete, the ends stay.
func (r *run) withoutOvershoots(ctx context.Context, guess archive.Start, o outcome, reach []float64) outcome {
	if r.options.Tolerance == 0 || o.gap > r.options.Tolerance {
		return o
	}
	margins := floats.ScaleTo(make([]float64, len(o.scale)), r.options.Tolerance, o.scale)
	kept := archive.WithoutOvershoots(o.points, margins, reach)
	if len(kept) == len(o.points) {
		return o
	}
	narrower := r.unproven(kept)
	narrower.gap, narrower.proven = archive.Rescale(o.gap+r.options.Tolerance*float64(len(o.points)-len(kept)), o.scale, narrower.scale), o.proven
	if narrower = r.prove(ctx, guess, narrower); narrower.gap > r.options.Tolerance {
		return o
	}
	return narrower
}

// proven returns what a search has proven, if there is a checkpoint to keep it in.
func (r *run) proven(search prover) [][]float64 {
	if tree, ok := search.(*mobb.Search); ok && r.keeper.store != nil {
		return tree.Proven()
	}
	return nil
}

func (r *run) newProver(ctx context.Context, guess archive.Start, proven [][]float64) prover {
	if r.options.Method == MethodEpsilon {
		return scalarize.NewEpsilon(r.core, guess)
	}
	eager := r.options.Refine == RefineEager
	if k := packing.Recognize(r.core.Form); k != nil && !r.options.NoStructure && !eager && proven == nil {
		return packing.NewSearch(k, r.core, guess)
	}
	if eager {
		guess.Points = refine.All(ctx, r.core, guess, guess.Points)
	}
	return mobb.New(r.core, guess, eager, proven)
}

func (r *run) classic(ctx context.Context, guess archive.Start) outcome {
	search := classic.New(r.core, guess, r.options.Refine == RefineEager)
	r.monitor.watch(func() (int, float64) { return search.Len(), math.Inf(1) })
	report := search.Run(ctx)
	o := r.heuristic(ctx, r.refine(ctx, guess, search.Points()))
	if o.tree = (&Tree{Nodes: report.Nodes, Dominated: report.Dominated, Leaves: report.Leaves}); report.Exact {
		o.status, o.gap = Complete, 0
	}
	return o
}

// refine applies the refinement that comes after a search.
func (r *run) refine(ctx context.Context, guess archive.Start, points []*front.Point) []*front.Point {
	if r.options.Refine == RefineOff {
		return points
	}
	if r.options.Refine == RefineFinal {
		points = refine.All(ctx, r.core, guess, points)
	}
	return refine.Local(ctx, r.core, points, guess.Scale)
}
