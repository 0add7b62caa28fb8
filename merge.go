package pareto

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"
	"time"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/engine/archive"
	"github.com/pareto-minlp/pareto/internal/program"
	"github.com/pareto-minlp/pareto/internal/running/parts"
	"github.com/pareto-minlp/pareto/model"
)

// Part says how far one part of a [Split] has come.
type Part struct {
	// Number counts from 1.
	Number int
	State  PartState
	// Gap is what is proven in the part's share of objective space, at the scale of the merged front.
	Gap float64
	// Nodes and Elapsed are summed over all its starts.
	Nodes   int64
	Elapsed time.Duration
}

// PartState says whether a part is finished, and if not, why.
type PartState string

// The states of a part. [Work] finishes all but a stalled one.
const (
	// PartFinished means that its gap is within the tolerance.
	PartFinished PartState = "finished"
	// PartMissing means that it has saved nothing, and PartUnfinished that it is under way or was stopped.
	PartMissing    PartState = "missing"
	PartUnfinished PartState = "unfinished"
	// PartDamaged means that its file is not as it was written, and was left out.
	PartDamaged PartState = "damaged"
	// PartOutdated means that it has reached the tolerance at a scale that other parts have since shown to be too wide.
	PartOutdated PartState = "outdated"
	// PartStalled means that rounding errors or a missing bound keep its gap above the tolerance.
	PartStalled PartState = "stalled"
)

// Merge returns the front that the parts of a [Split] have so far, and may be called while they run. Its gap is the largest of
// theirs, where a part that is missing or damaged has that of the coarse front. The status is Interrupted while Work could
// narrow it. Elapsed, like the counts, is summed over the split and the parts. A file of another run is an error.
func Merge(m *model.Model, folder string, options Options) (*Result, error) {
	source, f, err := options.openSplit(m, folder)
	if err != nil {
		return nil, err
	}
	return merge(source, f)
}

// partFiles is what a part has saved.
type partFiles struct {
	records []*parts.Record
	points  []*front.Point
	damaged bool
}

// loadPart counts a record as damaged if the model rejects one of its solutions.
func loadPart(source *program.Program, f *parts.Folder, number int) (part partFiles, err error) {
	part.records, part.damaged, err = f.Load(number)
	part.records = slices.DeleteFunc(part.records, func(record *parts.Record) bool {
		points, ok := pointsOf(source, record.Solutions)
		part.points, part.damaged = append(part.points, points...), part.damaged || !ok
		return !ok
	})
	return part, err
}

// loadAll returns the files of each part, and the front of all their points and the coarse ones.
func loadAll(source *program.Program, f *parts.Folder) (all []partFiles, points []*front.Point, err error) {
	points, ok := pointsOf(source, f.Coarse.Solutions)
	if !ok {
		return nil, nil, errors.New("the model rejects a solution of the coarse front; split it again with this release")
	}
	all = make([]partFiles, f.Parts)
	for i := range all {
		if all[i], err = loadPart(source, f, i+1); err != nil {
			return nil, nil, err
		}
		points = append(points, all[i].points...)
	}
	return all, f.Rounding.Nondominated(points), nil
}

// assess returns the state of a part at the given scale.
func (files partFiles) assess(f *parts.Folder, number int, scale []float64) Part {
	part := Part{Number: number, State: PartMissing, Gap: archive.Rescale(f.Coarse.Gap, f.Coarse.Scale, scale)}
	for _, record := range files.records {
		part.Gap = min(part.Gap, archive.Rescale(record.Gap, record.Scale, scale))
		part.Nodes, part.Elapsed = max(part.Nodes, record.Nodes), max(part.Elapsed, record.Elapsed)
		switch {
		case !record.Ended:
			part.State = PartUnfinished
		case record.Gap > f.Tolerance:
			part.State = PartStalled
		default:
			part.State = PartOutdated
		}
	}
	if part.Gap <= f.Tolerance {
		part.State = PartFinished
	} else if files.damaged {
		part.State = PartDamaged
	}
	return part
}

func merge(source *program.Program, f *parts.Folder) (*Result, error) {
	all, points, err := loadAll(source, f)
	if err != nil {
		return nil, err
	}
	result := &Result{
		Objectives: describeObjectives(source), Tolerance: f.Tolerance, Conflict: f.Conflict,
		Nodes: f.Coarse.Nodes, Subproblems: f.Coarse.Subproblems, Elapsed: f.Coarse.Elapsed,
	}
	found := front.Result{Gap: math.Inf(1), Infeasible: f.Infeasible, Unbounded: f.Unbounded}
	if len(points) > 0 {
		found.Points, found.Scale, found.Gap = points, f.Rounding.Scale(points), 0
	}
	open := false
	for i, files := range all {
		part := Part{Number: i + 1, State: PartFinished, Gap: math.Inf(1)}
		if len(points) > 0 {
			part = files.assess(f, i+1, found.Scale)
		}
		if len(files.records) > 0 {
			last := files.records[len(files.records)-1]
			if result.Subproblems += last.Subproblems; part.State == PartStalled {
				result.Obstacle = cmp.Or(result.Obstacle, last.Obstacle)
			}
		}
		found.Gap, open = max(found.Gap, part.Gap), open || part.State != PartFinished && part.State != PartStalled
		result.Parts, result.Nodes, result.Elapsed = append(result.Parts, part), result.Nodes+part.Nodes, result.Elapsed+part.Elapsed
	}
	if (&run{source: source, result: result}).report(context.Background(), found); open && result.Status == Stalled {
		result.Status = Interrupted
	}
	return result, nil
}
