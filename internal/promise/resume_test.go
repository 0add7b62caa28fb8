package promise

import (
	"path/filepath"
	"testing"

	"github.com/pareto-minlp/pareto"
)

// A run that is stopped again and again, ever later, must keep the promise each time and end where a single run does.
func TestResumedRunsKeepThePromise(t *testing.T) {
	forSeeds(t, 36, func(t *testing.T, seed uint64) {
		s, tolerance := mixedShape(seed / 2)
		if seed%2 == 0 {
			s, tolerance = shape{objectives: s.objectives, integers: 7, nonlinear: s.nonlinear}, 0
		}
		in := newInstance(seed, s)
		known := in.enumerate()
		options := pareto.Options{Tolerance: tolerance, Threads: 1 + int(seed%3)/2, Checkpoint: filepath.Join(t.TempDir(), "run")}
		for length := int64(20); len(known) > 0; length *= 2 {
			result, err := pareto.Solve(newFuse(t.Context(), length), in.Model, options)
			if err != nil || result.CheckpointError != nil {
				t.Fatal(err, result)
			}
			found := checkPromise(t, in, result, known)
			if result.Status != pareto.Interrupted {
				if wantStatus(t, result, pareto.Complete); tolerance == 0 && len(found) != len(known) {
					t.Fatalf("%d points, want %d", len(found), len(known))
				}
				break
			}
		}
	})
}

func TestAFinishedRunIsNotRepeatedButCanBeRefined(t *testing.T) {
	in := newInstance(5, shape{objectives: 2, integers: 2, continuous: 2, nonlinear: true})
	options := pareto.Options{Tolerance: 0.002, Threads: 1, Checkpoint: filepath.Join(t.TempDir(), "run")}
	first, again := in.solve(t, options), solve(t, in.Model, options)
	if wantStatus(t, again, pareto.Complete); len(again.Points) != len(first.Points) || again.Subproblems*10 > first.Subproblems {
		t.Errorf("%d points from %d subproblems, and then %d from %d", len(first.Points), first.Subproblems, len(again.Points), again.Subproblems)
	}
	options.Tolerance /= 4
	finer := in.solve(t, options)
	wantStatus(t, finer, pareto.Complete)
	if checkPromise(t, in, finer, in.enumerate()); finer.Gap > options.Tolerance || len(finer.Points) <= len(first.Points) {
		t.Errorf("the finer run has %d points and the gap %g", len(finer.Points), finer.Gap)
	}
}
