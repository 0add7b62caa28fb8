package mobb

import (
	"context"
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/engine/archive"
	"github.com/pareto-minlp/pareto/internal/engine/core"
)

// The coarsest front has about the gap coarsestGap, and each one after it a gap that is finer by
// surfaceRatio, or with two objectives by curveRatio.
const coarsestGap, surfaceRatio, curveRatio = 0.15, 2, 8

// An exact front gets coarse ones down to finestDiscrete, if the effort of its root has been slowRoot or more.
const finestDiscrete, slowRoot = 3e-3, 1_000_000

// coarseFronts proves ever finer gaps short of the tolerance, so that a run which is stopped has a front that is
// evenly good. The points grow so fast that all the coarse ones together cost little. A convex curve needs no tree, and is even by itself.
// Their growth also tells how many points the tolerance will take.
func (r *run) coarseFronts(ctx context.Context, start archive.Start, now state, effort int) state {
	ratio := float64(surfaceRatio)
	if len(start.Scale) == 2 {
		ratio = curveRatio
	}
	finest := r.Tolerance
	if r.core.Form.Discrete {
		finest = max(finest, finestDiscrete/ratio)
	}
	if r.core.Form.Discrete && (len(start.Scale) > 2 || effort < slowRoot) || now.proven != nil || len(start.Scale) == 2 && r.core.Form.Convex() && !slices.Contains(r.core.Form.Integer, true) {
		return now
	}
	start.Points, start.Scale = now.Points, now.Scale
	coarsest := min(coarsestGap, newSearch(r.solver, nil, start, false, nil).Gap(start.Scale)/2)
	coarse := &run{Settings: Settings{Refine: RefineOff, NoStructure: r.NoStructure}, solver: r.solver, core: r.core, saver: r.saver, coarse: true, kept: r.kept}
	for steps := math.Floor(math.Log(coarsest/finest) / math.Log(ratio)); steps > 0 && ctx.Err() == nil; steps-- {
		before := len(now.Points)
		coarse.Tolerance = finest * math.Pow(ratio, steps)
		start.Tolerance = core.Headroom * coarse.Tolerance
		now = coarse.prove(ctx, start, now)
		const telling = 100 // fewer points say little about the growth
		if !r.core.Form.Convex() && now.Gap > coarsestGap && len(now.Points) < telling {
			break // points are scarce and no proof is in sight, so none should be turned away
		}
		if growth := min(float64(len(now.Points))/float64(before), math.Pow(ratio, float64(len(start.Scale)-1))); len(now.Points) >= telling && now.Gap <= coarse.Tolerance && !r.core.Form.Discrete {
			r.core.Expected.Store(int64(min(float64(len(now.Points))*math.Pow(growth, steps), math.MaxInt32)))
		}
	}
	return now
}
