package promise

import (
	"slices"
	"testing"

	"github.com/pareto-minlp/pareto"
)

// Any grid point may be offered, feasible or not. Those that are feasible must be covered at once.
func TestAStartKeepsThePromiseAndIsNeverLost(t *testing.T) {
	forSeeds(t, 60, func(t *testing.T, seed uint64) {
		s, tolerance := mixedShape(seed)
		in := newInstance(seed, s)
		samples, options := in.enumerate(), pareto.Options{Tolerance: 2 * tolerance, Threads: 1}
		for range 8 {
			var x []float64
			for _, grid := range in.grids {
				x = append(x, grid[in.random.IntN(len(grid))])
			}
			options.Start = append(options.Start, x)
		}
		if len(samples) == 0 {
			return
		}
		result := in.solve(t, options)
		wantStatus(t, result, pareto.Complete)
		checkPromise(t, in, result, samples)
		stopped, err := pareto.Solve(newFuse(t.Context(), 0), in.Model, options)
		if err != nil {
			t.Fatal(err)
		}
		found := checkPromise(t, in, stopped, samples)
		for _, x := range options.Start {
			if in.Check(x) == nil && !slices.ContainsFunc(found, func(y []float64) bool { return covers(y, in.minimized(x)) }) {
				t.Fatalf("a run that is stopped at once has lost %v", x)
			}
		}
	})
}

func TestAPlanThatNoLongerFitsIsRepaired(t *testing.T) {
	m := parse(t, "var x >= 0, <= 9; var y >= 0, <= 9; minimize a: x; minimize b: y; demand: x + y >= 6;")
	if result := solve(t, m, pareto.Options{Tolerance: 0.1, Start: [][]float64{{1, 4}, {4, 1}}}); result.Started != 2 {
		t.Errorf("%d of the 2 plans have given a point", result.Started)
	}
}
