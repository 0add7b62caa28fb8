package promise

import (
	"context"
	"math"
	"math/rand/v2"
	"path/filepath"
	"testing"
	"time"

	"gonum.org/v1/gonum/floats"

	"github.com/pareto-minlp/pareto"
	"github.com/pareto-minlp/pareto/internal/running/parts"
	"github.com/pareto-minlp/pareto/model"
)

// splitRun is a model whose parts a test solves.
type splitRun struct {
	*testing.T
	model   *model.Model
	folder  string
	options pareto.Options
}

func (r splitRun) must(result *pareto.Result, err error) *pareto.Result {
	r.Helper()
	if err != nil || result.CheckpointError != nil {
		r.Fatal(err, result)
	}
	return result
}

func (r splitRun) work(ctx context.Context, part int) *pareto.Result {
	r.Helper()
	return r.must(pareto.Work(ctx, r.model, r.folder, part, r.options))
}

// timed has a deadline, so that a split leaves its end to the fuse.
type timed struct{ context.Context }

func (timed) Deadline() (time.Time, bool) { return time.Now().Add(time.Hour), true }

// inParts solves the parts in a random order, with stops if asked, and checks every merge on the way. It returns the last.
// Each step ends at a fuse of the given length.
func inParts(t *testing.T, m *model.Model, seed uint64, stops bool, longest int64, options pareto.Options, check func(*pareto.Result)) *pareto.Result {
	t.Helper()
	random := rand.New(rand.NewPCG(seed, 2))
	r, count := splitRun{t, m, filepath.Join(t.TempDir(), "run"), options}, 1+random.IntN(9)
	merged := r.must(pareto.Split(timed{newFuse(t.Context(), longest/10)}, m, r.folder, count, options))
	for _, i := range random.Perm(len(merged.Parts)) {
		for length := int64(10); stops && r.work(newFuse(t.Context(), length), i+1).Status == pareto.Interrupted; length *= 3 {
			check(r.must(pareto.Merge(m, r.folder, options)))
		}
		r.work(newFuse(t.Context(), longest), i+1)
		merged = r.must(pareto.Merge(m, r.folder, options))
		check(merged)
	}
	return merged
}

// newOpposed returns a knapsack whose front is most of its packings, so that the coarse front leaves much to the parts.
func newOpposed(seed uint64, objectives int) *instance {
	const items = 8
	in := &instance{Model: model.New(), random: rand.New(rand.NewPCG(seed, 3)), dust: make([]float64, objectives)}
	profits := make([][]float64, objectives)
	for range items {
		in.add(in.Binary(in.nextName()), 0, 1, 1)
		rest := float64(in.random.IntN(5))
		for k := range profits {
			profit := float64(in.random.IntN(41) - 20)
			if k == objectives-1 {
				profit = rest
			}
			profits[k], rest = append(profits[k], profit), rest-profit
		}
	}
	in.Require("room", model.Sum(in.variables...).AtMost(model.Const(float64(3+in.random.IntN(4)))))
	for k, name := range []string{"a", "b", "c", "d"}[:objectives] {
		in.objectives, in.signs = append(in.objectives, model.Dot(profits[k], in.variables)), append(in.signs, 1)
		in.Minimize(name, in.objectives[k])
	}
	return in
}

func TestExactFrontsInPartsEqualEnumeration(t *testing.T) {
	forSeeds(t, 18, func(t *testing.T, seed uint64) {
		in := newInstance(seed, shape{objectives: 2 + int(seed%3), integers: 7, nonlinear: seed%2 > 0})
		if seed%5 == 0 {
			in = newOpposed(seed, 2+int(seed%3))
		}
		want := in.enumerate()
		options := pareto.Options{Threads: 1 + int(seed%7)/6, NoStructure: seed%8 > 0}
		result := inParts(t, in.Model, seed, seed%4 == 0, math.MaxInt64, options, func(merged *pareto.Result) { checkPromise(t, in, merged, want) })
		if len(want) == 0 {
			wantStatus(t, result, pareto.Infeasible)
			return
		}
		wantStatus(t, result, pareto.Complete)
		if result.Gap != 0 || len(result.Points) != len(want) {
			t.Fatalf("%d points with gap %g, want all %d", len(result.Points), result.Gap, len(want))
		}
	})
}

func TestFrontsInPartsKeepTheirTolerance(t *testing.T) {
	forSeeds(t, 12, func(t *testing.T, seed uint64) {
		s, tolerance := mixedShape(4*seed + 1 + seed%3)
		in := newInstance(seed, s)
		if seed%4 == 0 {
			in, tolerance = newOpposed(seed, s.objectives), 0.04
		}
		known := in.enumerate()
		if len(known) == 0 {
			return
		}
		options := pareto.Options{Tolerance: tolerance, Threads: 1, NoStructure: true}
		wantStatus(t, inParts(t, in.Model, seed, seed%5 < 2, math.MaxInt64, options, func(merged *pareto.Result) { checkPromise(t, in, merged, known) }), pareto.Complete)
	})
}

func TestNonconvexFrontsInPartsCoverEverySample(t *testing.T) {
	forFactorables(t, 5, 0.3, func(t *testing.T, seed uint64) *pareto.Result {
		f := newFactorable(t, seed, 2, false)
		return inParts(t, f.model(), seed, false, patience, pareto.Options{Tolerance: 0.01, Threads: 1}, func(merged *pareto.Result) { f.check(t, merged) })
	})
}

// halves splits a model in two, and returns its folder too.
func halves(t *testing.T, in *instance, tolerance float64) (splitRun, *parts.Folder) {
	t.Helper()
	r := splitRun{t, in.Model, filepath.Join(t.TempDir(), "run"), pareto.Options{Tolerance: tolerance, Threads: 1, NoStructure: true}}
	r.must(pareto.Split(t.Context(), r.model, r.folder, 2, r.options))
	folder, err := parts.Open(r.folder)
	if err != nil {
		t.Fatal(err)
	}
	return r, folder
}

func TestAPartProvenAtTooWideAScaleIsProvenAgain(t *testing.T) {
	in := newInstance(5, shape{objectives: 2, integers: 2, continuous: 2, nonlinear: true})
	r, folder := halves(t, in, 0.004)
	r.work(t.Context(), 1)
	r.work(t.Context(), 2)
	record := folder.Result(2)
	floats.Scale(2, record.Scale)
	if err := folder.Save(*record); err != nil {
		t.Fatal(err)
	}
	if merged := r.must(pareto.Merge(r.model, r.folder, r.options)); merged.Status != pareto.Interrupted || merged.Parts[1].State != pareto.PartOutdated {
		t.Fatalf("%s, with the parts %v", merged.Status, merged.Parts)
	}
	if again := r.work(t.Context(), 1); again.Subproblems > 0 {
		t.Errorf("a finished part poses %d subproblems", again.Subproblems)
	}
	r.work(t.Context(), 2)
	merged := r.must(pareto.Merge(r.model, r.folder, r.options))
	wantStatus(t, merged, pareto.Complete)
	checkPromise(t, in, merged, in.enumerate())
}

func TestAPartTakesThePointsOfItsNeighbour(t *testing.T) {
	in := newOpposed(2, 4)
	alone, _ := halves(t, in, 0)
	helped, folder := halves(t, in, 0)
	whole := solve(t, in.Model, alone.options).Front()
	if err := folder.Save(parts.Record{Part: 1, Solutions: whole.Solutions, Gap: math.Inf(1), Scale: folder.PartScale}); err != nil {
		t.Fatal(err)
	}
	stopped := func(r splitRun) int { return len(r.work(newFuse(t.Context(), 1), 2).Points) }
	if with, without, all := stopped(helped), stopped(alone), len(alone.work(t.Context(), 2).Points); with != all || without >= all {
		t.Errorf("of its %d points, a part that is stopped at once has %d with the neighbour's and %d without", all, with, without)
	}
}

// With more parts than coarse points, some parts have no point below their upper corner.
func TestAFrontInManyPartsEqualsEnumeration(t *testing.T) {
	const count = 40
	in := newOpposed(3, 3)
	r := splitRun{t, in.Model, filepath.Join(t.TempDir(), "run"), pareto.Options{Threads: 1, NoStructure: true}}
	r.must(pareto.Split(t.Context(), r.model, r.folder, count, r.options))
	for part := range count {
		r.work(t.Context(), part+1)
	}
	merged, want := r.must(pareto.Merge(r.model, r.folder, r.options)), in.enumerate()
	if wantStatus(t, merged, pareto.Complete); len(checkPromise(t, in, merged, want)) != len(want) {
		t.Errorf("%d points, want %d", len(merged.Points), len(want))
	}
}
