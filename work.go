package pareto

import (
	"context"
	"fmt"
	"math"
	"slices"
	"sync/atomic"
	"time"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/engine/archive"
	"github.com/pareto-minlp/pareto/internal/engine/core"
	"github.com/pareto-minlp/pareto/internal/engine/division"
	"github.com/pareto-minlp/pareto/internal/running/parallel"
	"github.com/pareto-minlp/pareto/internal/running/parts"
	"github.com/pareto-minlp/pareto/mobb"
	"github.com/pareto-minlp/pareto/model"
)

// A part saves itself and looks at its neighbours after firstExchange, and then after pauses that double up to longestExchange.
const firstExchange, longestExchange = 100 * time.Millisecond, 10 * time.Second

// Work solves one part of a [Split], counted from 1, or goes on with it. It saves the part in the folder from time to
// time and at the end, so the process may be killed at any moment, and the same part may be started twice.
//
// The result has the points in the part's share of objective space, and the gap there.
// Its CheckpointError says why the part could not be saved.
func Work(ctx context.Context, m *model.Model, folder string, part int, options Options) (*Result, error) {
	source, f, err := options.openSplit(m, folder)
	if err != nil {
		return nil, err
	}
	if part < 1 || part > f.Parts {
		return nil, fmt.Errorf("%s: there is no part %d; the parts are numbered from 1 to %d", folder, part, f.Parts)
	}
	if f.Lower == nil || f.Coarse.Gap <= f.Tolerance {
		return merge(source, f)
	}
	ctx, r := begin(ctx, source, options)
	defer r.end()
	r.result.Tolerance = f.Tolerance
	w := &partWork{run: r, folder: f, number: part, watcher: f.Watch()}
	record, err := w.solve(ctx)
	if err != nil {
		return nil, err
	}
	found := front.Result{Scale: record.Scale, Gap: min(record.Gap, archive.Rescale(f.Coarse.Gap, f.Coarse.Scale, record.Scale))}
	for _, x := range record.Solutions {
		if y := source.Minimized(x); w.box(part).Holds(y) {
			found.Points = append(found.Points, &front.Point{Objectives: y, Variables: x})
		}
	}
	r.report(ctx, found)
	r.result.Elapsed = time.Since(r.start)
	return r.result, nil
}

// partWork is one call of Work.
type partWork struct {
	*run
	folder  *parts.Folder
	number  int
	watcher *parts.Watcher
	core    *core.Core
	earlier parts.Record // the best that earlier starts have left
	search  atomic.Pointer[mobb.Search]
	twin    *parts.Record // the result of a second process that has finished the part meanwhile
}

func (w *partWork) box(number int) division.Box {
	return division.Box{Lower: w.folder.Lower[number-1], Upper: w.folder.Upper[number-1]}
}

// solve returns the part's last record, which is saved.
func (w *partWork) solve(ctx context.Context) (*parts.Record, error) {
	others, finished, err := w.resume()
	if err != nil || finished {
		return &w.earlier, err
	}
	job, err := prepare(ctx, w.source, w.options)
	if err != nil || job.solver == nil {
		return &w.earlier, err
	}
	settings, err := w.treeSettings(ctx, job)
	if err != nil {
		return nil, err
	}
	f := w.folder
	w.core = core.Of(job.solver)
	settings.Start = slices.Concat(w.embed(others), w.neighbours())
	d := mobb.Division{
		Result: front.Result{Points: w.embed(f.Coarse.Solutions), Gap: f.Coarse.Gap, Scale: f.Coarse.Scale},
		Lower:  f.Lower, Upper: f.Upper, Ideal: f.Ideal, RootBounds: f.RootBounds, Supports: f.Supports, PartScale: f.PartScale,
	}
	pause := firstExchange / 2
	stopExchanging := parallel.Repeat(func() time.Duration { pause = min(2*pause, longestExchange); return pause }, w.exchange)
	proof, err := mobb.SolvePart(ctx, job.solver, settings, d, mobb.Part{
		Index:   w.number - 1,
		Earlier: &mobb.Proof{Points: w.embed(w.earlier.Solutions), Gap: w.earlier.Gap, Scale: w.earlier.Scale, Proven: w.earlier.Proven},
		Begin:   func(search mobb.Search) { w.search.Store(&search) },
	})
	if stopExchanging(); err != nil || w.twin != nil {
		return w.twin, err
	}
	record := w.record(proof)
	if record.Ended = ctx.Err() == nil; record.Ended && proof.Gap > f.Tolerance {
		if record.Obstacle = w.core.Obstacle(); w.core.Missing != nil {
			record.Obstacle = missingBound(w.core).Error()
		}
	}
	w.result.CheckpointError = f.Save(record)
	return &record, nil
}

// resume finds what earlier starts have left. Whether a part that has ended is finished
// depends on the scale of the merged front, so it then returns the solutions of that too.
func (w *partWork) resume() (merged [][]float64, finished bool, err error) {
	f := w.folder
	own, err := loadPart(w.source, f, w.number)
	if err != nil {
		return nil, false, err
	}
	w.earlier = parts.Record{Gap: math.Inf(1), Scale: f.PartScale}
	scale, ended := f.PartScale, slices.ContainsFunc(own.records, func(r *parts.Record) bool { return r.Ended })
	if ended {
		_, points, err := loadAll(w.source, f)
		if err != nil {
			return nil, false, err
		}
		scale = f.Rounding.Scale(points)
		for _, p := range points {
			merged = append(merged, p.Variables)
		}
	}
	if len(own.records) > 0 {
		w.earlier = *own.records[0] // the checkpoint, if there is one
	}
	for _, record := range own.records {
		if record.Ended && archive.Rescale(record.Gap, record.Scale, scale) <= f.Tolerance {
			w.earlier, finished = *record, true
		}
	}
	return merged, finished, nil
}

// embed returns the points of solutions in the variables of the form.
func (w *partWork) embed(solutions [][]float64) (points []*front.Point) {
	for _, x := range solutions {
		points = append(points, w.core.Form.PointOf(x))
	}
	return points
}

// neighbours returns the points that the adjacent parts have saved since the last call, as far
// as they bear on this one. Those of other parts hardly do, and a large run has too many files to read them all.
func (w *partWork) neighbours() []*front.Point {
	var points []*front.Point
	own := w.box(w.number)
	for number := 1; number <= w.folder.Parts; number++ {
		if number == w.number || !own.Touches(w.box(number)) {
			continue
		}
		for _, record := range w.watcher.News(number) {
			for _, x := range record.Solutions {
				points = append(points, &front.Point{Objectives: w.source.Minimized(x), Variables: x})
			}
		}
	}
	var solutions [][]float64
	for _, p := range own.Relevant(w.folder.Rounding, points) {
		if _, feasible := pointsOf(w.source, [][]float64{p.Variables}); feasible && front.Below(p.Objectives, own.Upper) {
			solutions = append(solutions, p.Variables)
		}
	}
	return w.embed(solutions)
}

// exchange saves the part and takes the points of its neighbours. If another process has finished the part, it stops the search.
func (w *partWork) exchange() {
	search := w.search.Load()
	if search == nil {
		return
	}
	search.Offer(w.neighbours())
	proof := search.Proof()
	if result := w.folder.Result(w.number); result != nil && archive.Rescale(result.Gap, result.Scale, proof.Scale) <= w.folder.Tolerance {
		w.twin = result
		search.Stop()
		return
	}
	_ = w.folder.Save(w.record(proof)) // Only a failure of the last save loses anything.
}

func (w *partWork) record(proof mobb.Proof) parts.Record {
	record := parts.Record{
		Part: w.number, Gap: proof.Gap, Scale: proof.Scale, Proven: proof.Proven, Elapsed: w.earlier.Elapsed + time.Since(w.start),
		Nodes: w.earlier.Nodes + w.core.Nodes.Load(), Subproblems: w.earlier.Subproblems + w.core.Subproblems.Load(),
	}
	for _, p := range proof.Points {
		if record.Solutions = append(record.Solutions, w.core.Form.Original(p.Variables)); w.box(w.number).Holds(p.Objectives) {
			record.Inside++
		}
	}
	return record
}
