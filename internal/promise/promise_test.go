package promise

import (
	"context"
	"flag"
	"fmt"
	"math"
	"slices"
	"sync/atomic"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/pareto-minlp/pareto"
	"github.com/pareto-minlp/pareto/model"
)

var effort = flag.Int("effort", 1, "multiplies the number of random models")

// forSeeds runs a check on count*effort seeds, each as a subtest that -run can select.
func forSeeds(t *testing.T, count int, check func(t *testing.T, seed uint64)) {
	t.Parallel()
	for seed := range uint64(count * *effort) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) { check(t, seed) })
	}
}

// endless is the time limit that ends a run which would never finish. No run that finishes comes near it on any machine.
const endless = 2 * time.Minute

func solve(tb testing.TB, m *model.Model, options pareto.Options) *pareto.Result {
	tb.Helper()
	result, err := pareto.Solve(tb.Context(), m, options)
	if err != nil {
		tb.Fatal(err)
	}
	return result
}

// checkPromise tests the three promises of a Result against known feasible
// points, and returns the result's own points, minimized.
func checkPromise(t *testing.T, in *instance, result *pareto.Result, known [][]float64) (found [][]float64) {
	t.Helper()
	for _, p := range result.Points {
		if err := in.Check(p.Variables); err != nil {
			t.Fatal(err)
		}
		y := in.minimized(p.Variables)
		for k := range y {
			if math.Abs(in.signs[k]*p.Objectives[k]-y[k]) > in.dust[k] {
				t.Fatalf("a point is reported as %v but evaluates to %v", p.Objectives, y)
			}
		}
		for _, z := range found {
			if covers(y, z) || covers(z, y) {
				t.Fatalf("one of %v and %v dominates the other", y, z)
			}
		}
		found = append(found, y)
	}
	if math.IsInf(result.Gap, 1) {
		return found
	}
	for _, z := range known {
		allowed := slices.Clone(z)
		for k, o := range result.Objectives {
			allowed[k] += result.Gap * o.Scale
		}
		if !slices.ContainsFunc(found, func(y []float64) bool { return covers(y, allowed) }) {
			t.Fatalf("%v is beyond the claimed gap %g", z, result.Gap)
		}
	}
	checkScales(t, result, found)
	return found
}

func checkScales(t *testing.T, result *pareto.Result, found [][]float64) {
	t.Helper()
	for k, o := range result.Objectives {
		low, high := math.Inf(1), math.Inf(-1)
		for _, y := range found {
			low, high = min(low, y[k]), max(high, y[k])
		}
		flat := high-low <= 1e-8*math.Abs(low)+1e-12 && o.Scale > (1-1e-8)*math.Abs(low) && o.Scale < (1+1e-8)*max(math.Abs(low), 0.01)
		if !flat && (o.Scale <= 0 || o.Scale > (high-low)*(1+1e-12)) {
			t.Fatalf("objective %d has the range [%g, %g] but the scale %g", k, low, high, o.Scale)
		}
	}
}

func wantStatus(t *testing.T, result *pareto.Result, want pareto.Status) {
	t.Helper()
	if result.Status != want {
		t.Fatalf("status %s with gap %g, want %s", result.Status, result.Gap, want)
	}
}

func TestExactFrontsEqualEnumeration(t *testing.T) {
	forSeeds(t, 240, func(t *testing.T, seed uint64) {
		in := newInstance(seed, shape{objectives: 1 + int(seed%4), integers: 2 + int(seed%7), nonlinear: seed%3 > 0})
		want := in.enumerate()
		result := in.solve(t, pareto.Options{Threads: 1 + int(seed%5)/3})
		if len(want) == 0 {
			wantStatus(t, result, pareto.Infeasible)
			return
		}
		wantStatus(t, result, pareto.Complete)
		if found := checkPromise(t, in, result, want); result.Gap != 0 || len(found) != len(want) {
			t.Fatalf("%d points with gap %g, want all %d", len(found), result.Gap, len(want))
		}
	})
}

func TestIntegerFrontsKeepACoarseTolerance(t *testing.T) {
	forSeeds(t, 75, func(t *testing.T, seed uint64) {
		in := newInstance(seed, shape{objectives: 1 + int(seed%4), integers: 7, nonlinear: seed%3 > 0})
		if want := in.enumerate(); len(want) > 0 {
			result := in.solve(t, pareto.Options{Tolerance: 0.1, Threads: 1})
			wantStatus(t, result, pareto.Complete)
			checkPromise(t, in, result, want)
		}
	})
}

func mixedShape(seed uint64) (s shape, tolerance float64) {
	s = shape{objectives: 1 + int(seed%4), integers: int(seed % 3), continuous: 1 + int(seed/4%2), nonlinear: seed%7 > 0}
	return s, []float64{1e-5, 4e-3, 0.04, 0.1}[s.objectives-1]
}

func TestMixedFrontsCoverEverySample(t *testing.T) {
	check := func(t *testing.T, seed uint64) {
		s, tolerance := mixedShape(seed)
		in := newInstance(seed, s)
		options := pareto.Options{Tolerance: tolerance, Threads: 1, TimeLimit: endless}
		if seed%5 == 0 {
			options.Refine, options.Perspective = pareto.RefineOff, pareto.PerspectiveOff
		}
		samples, result := in.enumerate(), in.solve(t, options)
		if len(samples) > 0 || result.Status != pareto.Infeasible {
			wantStatus(t, result, pareto.Complete)
			checkPromise(t, in, result, samples)
		}
	}
	forSeeds(t, 140, check)
	for name, seed := range map[string]uint64{
		"ends that hide the range": 867, "steep cuts without perspective": 2785, "small unit": 5045,
		"fixed by an equality": 20056, "root fixed at zero": 13169,
	} {
		t.Run(name, func(t *testing.T) { check(t, seed) })
	}
}

// fuse is a context that ends once it has been consulted a number of times,
// which stops a run at a repeatable place.
type fuse struct {
	context.Context
	left   atomic.Int64
	cancel context.CancelFunc
}

func newFuse(parent context.Context, length int64) *fuse {
	f := &fuse{}
	f.Context, f.cancel = context.WithCancel(parent)
	f.left.Store(length)
	return f
}

func (f *fuse) Err() error {
	if f.left.Add(-1) < 0 {
		f.cancel()
	}
	return f.Context.Err()
}

// Building a relaxation cannot be interrupted, and takes seconds for a large model.
func TestRunThatIsOverPosesNoSubproblem(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	result, err := pareto.Solve(ctx, newInstance(1, shape{objectives: 3, integers: 7}).Model, pareto.Options{})
	if err != nil {
		t.Fatal(err)
	}
	if result.Status != pareto.Interrupted || result.Subproblems != 0 || len(result.Objectives) != 3 {
		t.Errorf("got %+v", result)
	}
}

func TestStoppedRunsKeepThePromise(t *testing.T) {
	var proven atomic.Int64
	t.Cleanup(func() {
		if proven.Load() < 100 {
			t.Errorf("only %d runs were stopped with a gap", proven.Load())
		}
	})
	forSeeds(t, 60, func(t *testing.T, seed uint64) {
		s, tolerance := mixedShape(seed / 2)
		if seed%2 == 0 {
			s, tolerance = shape{objectives: s.objectives, integers: 7, nonlinear: s.nonlinear}, 0
		}
		in := newInstance(seed, s)
		known := in.enumerate()
		options := pareto.Options{Tolerance: tolerance, Threads: 1 + int(seed%3)/2}
		if s.objectives > 1 {
			options.Method = []pareto.Method{"", "", pareto.MethodEpsilon, pareto.MethodClassic, pareto.MethodWeightedSum}[seed%5]
		}
		for length := int64(0); length < 1000 && len(known) > 0; length += 1 + length/2 {
			result, err := pareto.Solve(newFuse(t.Context(), length), in.Model, options)
			if err != nil {
				t.Fatal(err)
			}
			checkPromise(t, in, result, known)
			if result.Gap <= result.Tolerance || result.Status == pareto.Heuristic {
				break
			}
			wantStatus(t, result, pareto.Interrupted)
			if !math.IsInf(result.Gap, 1) {
				proven.Add(1)
			}
		}
	})
}

func TestARunIsRepeatable(t *testing.T) {
	methods := []pareto.Method{pareto.MethodBranchAndBound, pareto.MethodBranchAndBound, pareto.MethodBranchAndBound, pareto.MethodWeightedSum, pareto.MethodEpsilon}
	forSeeds(t, 30, func(t *testing.T, seed uint64) {
		s, tolerance := mixedShape(seed)
		m, options := newInstance(seed, s).Model, pareto.Options{Tolerance: tolerance, Threads: 2 + int(seed%3)}
		if s.objectives > 1 {
			options.Method = methods[seed%5]
		}
		first, second := solve(t, m, options), solve(t, m, options)
		if diff := cmp.Diff(first.Points, second.Points); diff != "" || first.Nodes != second.Nodes {
			t.Errorf("%d nodes, and then %d\n%s", first.Nodes, second.Nodes, diff)
		}
	})
}
