package promise

import (
	"path/filepath"
	"sync/atomic"
	"testing"

	"github.com/pareto-minlp/pareto"
)

// patience is the length of a fuse that nearly all the random models finish within.
const patience = 30_000

// forFactorables is forSeeds for runs of which all but a share must finish. The rest
// have cusps or isolated solutions, at which a proof is slow or beyond the rounding errors.
func forFactorables(t *testing.T, count int, share float64, run func(t *testing.T, seed uint64) *pareto.Result) {
	var runs, unfinished atomic.Int64
	t.Cleanup(func() {
		if float64(unfinished.Load()) > share*float64(runs.Load()) {
			t.Errorf("%d of %d runs did not finish", unfinished.Load(), runs.Load())
		}
	})
	forSeeds(t, count, func(t *testing.T, seed uint64) {
		runs.Add(1)
		if result := run(t, seed); result.Status == pareto.Interrupted || result.Status == pareto.Stalled {
			unfinished.Add(1)
			t.Logf("%s with the gap %g after %d nodes", result.Status, result.Gap, result.Nodes)
		}
	})
}

// nonconvexTolerances are by the number of objectives.
var nonconvexTolerances = []float64{1: 1e-4, 2: 0.01, 3: 0.1}

func TestNonconvexOptimaBeatEverySample(t *testing.T) {
	forFactorables(t, 200, 0.03, func(t *testing.T, seed uint64) *pareto.Result {
		f, options := newFactorable(t, seed, 1, false), pareto.Options{Threads: 1 + int(seed%5)/4}
		if seed%7 == 0 {
			options.Perspective = pareto.PerspectiveOff
		}
		return f.solve(t, patience, options)
	})
}

func TestNonconvexFrontsCoverEverySample(t *testing.T) {
	forFactorables(t, 40, 0.15, func(t *testing.T, seed uint64) *pareto.Result {
		objectives := 2 + int(seed%3)/2
		f := newFactorable(t, seed, objectives, false)
		options := pareto.Options{Tolerance: nonconvexTolerances[objectives], Threads: 1 + int(seed%5)/4}
		if seed%4 == 0 {
			options.Method = pareto.MethodEpsilon
		}
		return f.solve(t, patience, options)
	})
}

func TestNonconvexIntegerFrontsCoverEnumeration(t *testing.T) {
	forFactorables(t, 120, 0.04, func(t *testing.T, seed uint64) *pareto.Result {
		f := newFactorable(t, seed, 1+int(seed%3), true)
		return f.solve(t, patience, pareto.Options{Threads: 1})
	})
}

// In these a switch that probing finds has an off value that is only right up to rounding.
func TestSwitchesFoundByProbingKeepTheirOffState(t *testing.T) {
	for _, seed := range []uint64{400, 917} {
		wantStatus(t, newFactorable(t, seed, 1+int(seed%3), true).solve(t, patience, pareto.Options{Threads: 1}), pareto.Complete)
	}
}

func TestStoppedNonconvexRunsKeepThePromise(t *testing.T) {
	forFactorables(t, 20, 0.15, func(t *testing.T, seed uint64) *pareto.Result {
		objectives := 1 + int(seed%3)
		f := newFactorable(t, seed, objectives, false)
		options := pareto.Options{Tolerance: nonconvexTolerances[objectives], Threads: 1 + int(seed%5)/3}
		if seed%2 == 0 {
			options.Checkpoint = filepath.Join(t.TempDir(), "run")
		} else if seed%4 == 1 && objectives > 1 {
			options.Method = pareto.MethodEpsilon
		}
		for length := int64(3); ; length *= 3 {
			if result := f.solve(t, length, options); result.Status != pareto.Interrupted || length > patience/3 {
				return result
			}
		}
	})
}

func TestOtherMethodsClaimNoMoreThanTheyKnowOfNonconvexModels(t *testing.T) {
	choices := []pareto.Options{
		{Method: pareto.MethodClassic}, {Method: pareto.MethodWeightedSum}, {Method: pareto.MethodLexicographic},
		{Method: pareto.MethodEpsilon, Step: 0.25}, {Refine: pareto.RefineOff}, {Refine: pareto.RefineFinal}, {Refine: pareto.RefineEager},
		{CutStrategy: pareto.CutsRootOnce}, {AssumeConvex: true},
	}
	forFactorables(t, 36, 0.15, func(t *testing.T, seed uint64) *pareto.Result {
		f, options := newFactorable(t, seed, 2, seed%4 == 0), choices[int(seed)%len(choices)]
		if options.Method == pareto.MethodClassic && len(f.sets) > 0 {
			options.Method = pareto.MethodWeightedSum
		}
		options.Tolerance, options.Threads = 0.05, 1
		result := f.solve(t, patience, options)
		if result.Status == pareto.Heuristic && len(result.Points) == 0 && len(f.known) > 0 && !options.AssumeConvex {
			t.Fatalf("no points\n%s", f.text)
		}
		return result
	})
}
