package main

import (
	"context"
	"image/png"
	"io"
	"math"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/pareto-minlp/pareto/bench/internal/harness"
	"github.com/pareto-minlp/pareto/bench/internal/peers"
	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/program"
)

// packings enumerates the feasible solutions of a model of binaries.
func packings(p *program.Program) (all [][]float64) {
	for bits := range 1 << len(p.Variables()) {
		x := make([]float64, len(p.Variables()))
		for j := range x {
			x[j] = float64(bits >> j & 1)
		}
		if p.Check(x, program.Feasibility) == nil {
			all = append(all, x)
		}
	}
	return all
}

// enumerate is a peer that takes a second a solve, and returns the worst solution that its gap allows.
func enumerate(p *program.Program) peers.SolveFunc {
	all := packings(p)
	return func(_ context.Context, r peers.Request) (peers.Answer, error) {
		a := peers.Answer{Outcome: peers.Infeasible, Bound: math.Inf(1), Effort: peers.Effort{Seconds: 1}}
		value := func(x []float64) float64 {
			if y := p.Minimized(x); front.Below(y, r.Caps[:]) {
				return r.Weights[0]*y[0] + r.Weights[1]*y[1]
			}
			return math.NaN()
		}
		for _, x := range all {
			if value(x) < a.Bound {
				a.Outcome, a.X, a.Bound = peers.Solved, x, value(x)
			}
		}
		for _, x := range all {
			if a.X != nil && value(x) > value(a.X) && value(x) <= a.Bound+max(r.AbsoluteGap, -r.RelativeGap*a.Bound) {
				a.X = x
			}
		}
		return a, nil
	}
}

func TestGapOfTheLoopIsAProof(t *testing.T) {
	for seed := range 4 {
		p := knapsack(harness.NewDice(seed, 0), 9, 1).program()
		times := []float64{0.5, 2.5, 5.5, 9.5, 20.5, 1000}
		solve, cutOff := enumerate(p), seed%2 == 1
		snapshots, err := bisect(t.Context(), func(ctx context.Context, r peers.Request) (peers.Answer, error) {
			a, err := solve(ctx, r)
			if cutOff { // The first solve proves nothing.
				a.Outcome, a.Bound, cutOff = peers.OutOfTime, math.Inf(-1), false
			}
			return a, err
		}, p, times)
		if err != nil || len(snapshots) != len(times) {
			t.Fatalf("%d snapshots, %v", len(snapshots), err)
		}
		if first, last := snapshots[0], snapshots[len(times)-1]; len(first.points) > 0 || last.gap > finest {
			t.Errorf("seed %d: %d points before the first solve has ended, and a last gap of %g", seed, len(first.points), last.gap)
		}
		all := packings(p)
		for _, s := range snapshots[1:] {
			scale := front.RoundingOf(s.points, 2).Scale(s.points)
			for _, x := range all {
				y, excess := p.Minimized(x), math.Inf(1)
				for _, z := range s.points {
					excess = min(excess, max((z.Objectives[0]-y[0])/scale[0], (z.Objectives[1]-y[1])/scale[1]))
				}
				if excess > s.gap+rounding {
					t.Fatalf("seed %d after %g s: %v beats the front by %g at a gap of %g", seed, s.seconds, y, excess, s.gap)
				}
			}
		}
	}
}

func TestDistancesAreJudgedAndDrawn(t *testing.T) {
	at := func(a, b float64) *front.Point { return &front.Point{Objectives: []float64{a, b}} }
	ends, none := []*front.Point{at(0, 200), at(10, 0)}, math.Inf(1)
	c := comparison{title: "line", limit: time.Second, reference: snapshot{points: ends}, traces: []trace{
		{"pareto", []snapshot{{seconds: 0.1, gap: none}, {seconds: 1, points: ends, gap: 0.7}}},
		{"NSGA-II", []snapshot{{seconds: 1, points: []*front.Point{at(2, 80)}, gap: none}}},
	}}
	c.judge(t.Context())
	for want, s := range map[float64]snapshot{none: c.traces[0].snapshots[0], 0.6: c.traces[0].snapshots[1], 0.4: c.traces[1].snapshots[0]} {
		if s.distance != want && !(math.Abs(s.distance-want) < rounding) {
			t.Errorf("the distance is %g, want %g", s.distance, want)
		}
	}
	path := filepath.Join(t.TempDir(), "quality.png")
	if err := writeFigure(path, "png", []comparison{c}); err != nil {
		t.Fatal(err)
	}
	file, err := os.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = file.Close() }()
	if size, err := png.DecodeConfig(file); err != nil || size.Width <= size.Height {
		t.Errorf("%+v, %v", size, err)
	}
}

func TestEncodingsAgreeWithTheModels(t *testing.T) {
	n := findNSGA(t.Context(), io.Discard)
	if n.python == "" {
		t.Skip("pymoo is not installed")
	}
	for _, in := range instances(3) {
		snapshots, err := n.run(t.Context(), t.TempDir(), in, 1, []float64{0.2})
		if err != nil || len(snapshots) != 1 || len(snapshots[0].points) == 0 {
			t.Errorf("%s: %v, %v", in.title, snapshots, err)
		}
	}
}

// The cap of the solve at the end of the front may tie with the bound on f1, or lie just below it.
func TestCapAtTheIdealLeavesTheGap(t *testing.T) {
	for _, end := range []float64{0, -1e-9} {
		l := loop{
			points: []*front.Point{{Objectives: []float64{0, 1}}, {Objectives: []float64{0.5, 0.5}}, {Objectives: []float64{1, 0}}},
			bounds: []bound{{end, 1}, {0.5, 0.25}, {math.Inf(1), 0}},
		}
		if gap, floor := l.widest(); gap != 0.5 || floor < 0 {
			t.Errorf("cap %g: a gap of %g above %g", end, gap, floor)
		}
	}
}
