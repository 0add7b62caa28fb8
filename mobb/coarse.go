package mobb

import (
	"context"
	"math"

	"github.com/pareto-minlp/pareto/internal/engine/archive"
	"github.com/pareto-minlp/pareto/internal/engine/core"
)

// The coarsest front has about the gap coarsestGap, and each one after it a gap that is finer by gapRatio.
const coarsestGap, gapRatio = 0.15, 2

// coarseFronts proves ever finer gaps short of the tolerance, so that a run which is stopped has a front that is
// evenly good. That is for surfaces, whose points grow so fast that all the coarse ones together cost little.
// Their growth also tells how many points the tolerance will take.
func (r *run) coarseFronts(ctx context.Context, start archive.Start, now state) state {
	if len(start.Scale) < 3 || r.core.Form.Discrete || now.proven != nil {
		return now
	}
	coarse := &run{Settings: Settings{Refine: RefineOff}, solver: r.solver, core: r.core, saver: r.saver}
	for steps := math.Floor(math.Log(coarsestGap/r.Tolerance) / math.Log(gapRatio)); steps > 0 && ctx.Err() == nil; steps-- {
		before := len(now.Points)
		coarse.Tolerance = r.Tolerance * math.Pow(gapRatio, steps)
		start.Tolerance = core.Headroom * coarse.Tolerance
		if now = coarse.prove(ctx, start, now); now.Gap > coarse.Tolerance {
			break
		}
		const telling = 100 // fewer points say little about the growth
		if growth := min(float64(len(now.Points))/float64(before), math.Pow(gapRatio, float64(len(start.Scale)-1))); len(now.Points) >= telling {
			r.core.Expected.Store(int64(min(float64(len(now.Points))*math.Pow(growth, steps), math.MaxInt32)))
		}
	}
	return now
}
