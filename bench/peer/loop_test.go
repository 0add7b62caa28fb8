package main

import (
	"context"
	"fmt"
	"io"
	"math"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/pareto-minlp/pareto"
	"github.com/pareto-minlp/pareto/bench/internal/harness"
	"github.com/pareto-minlp/pareto/bench/internal/peers"
	"github.com/pareto-minlp/pareto/internal/program"
	"github.com/pareto-minlp/pareto/model"
)

// items is a choice among ten items, with a profit to maximize and a weight to minimize.
func items(seed int, unit float64) *model.Model {
	m, d := model.New(), harness.NewDice(seed, 0)
	var profit, weight []model.Expr
	for j := range 10 {
		x := m.Binary(fmt.Sprint("item ", j))
		profit, weight = append(profit, x.Times(unit*d.Roll(1, 9))), append(weight, x.Times(unit*d.Roll(1, 30)))
	}
	m.Maximize("profit", model.Sum(profit...))
	m.Minimize("weight", model.Sum(weight...))
	return m
}

// solvedProblem returns the problem with pareto's answer.
func solvedProblem(t *testing.T, m *model.Model, tolerance float64) *problem {
	t.Helper()
	result, err := pareto.Solve(t.Context(), m, pareto.Options{Tolerance: tolerance, Threads: 1})
	if err != nil {
		t.Fatal(err)
	}
	run := harness.Run{Status: result.Status, Gap: &result.Gap, Tolerance: result.Tolerance}
	for _, o := range result.Objectives {
		run.Objectives = append(run.Objectives, struct{ Scale float64 }{o.Scale})
	}
	for _, y := range result.Points {
		run.Front = append(run.Front, y.Objectives)
	}
	return newProblem((*program.Program)(m), run)
}

// solutions enumerates the feasible solutions of a model of binaries.
func solutions(p *program.Program) (all [][]float64) {
	n := len(p.Variables())
	for bits := range 1 << n {
		x := make([]float64, n)
		for j := range x {
			x[j] = float64(bits >> j & 1)
		}
		if p.Check(x, 1e-9) == nil {
			all = append(all, x)
		}
	}
	return all
}

var oneSecond = peers.Effort{Seconds: 1, Solves: 1}

// enumerate is a peer that reports a second a solve, and returns the worst solution that its gap allows.
func enumerate(p *problem) peers.SolveFunc {
	return func(_ context.Context, r peers.Request) (peers.Answer, error) {
		subproblem := r.Subproblem(p.model)
		a, all := peers.Answer{Outcome: peers.Infeasible, Effort: oneSecond}, solutions(subproblem)
		value, best, worst := subproblem.Objectives()[0].Body.Eval, math.Inf(1), math.Inf(-1)
		for _, x := range all {
			best = min(best, value(x))
		}
		for _, x := range all {
			if v := value(x); v <= best+r.AbsoluteGap && v > worst {
				a.Outcome, a.X, worst = peers.Solved, x, v
			}
		}
		return a, nil
	}
}

func sweep(t *testing.T, p *problem, solve peers.SolveFunc, budget time.Duration) []*band {
	t.Helper()
	bands, err := p.sweep(t.Context(), solve, budget)
	if err != nil {
		t.Fatal(err)
	}
	return bands
}

func TestExactFrontTakesOneSolveAPoint(t *testing.T) {
	for seed, unit := range []float64{1, 5, 0.01} {
		p := solvedProblem(t, items(seed, unit), 0)
		bands := sweep(t, p, enumerate(p), time.Hour)
		if err := p.check(bands); err != nil {
			t.Error(err)
		}
		// The last solve shows that nothing is left.
		if got := p.total(bands); got.estimated || got.points != len(p.ours) || got.Solves != float64(len(p.ours)+1) {
			t.Errorf("unit %g: %+v for %d points", unit, got, len(p.ours))
		}
	}
}

func TestLoopKeepsTheGuaranteeWithTheWholeGap(t *testing.T) {
	const tolerance = 0.08
	for seed, unit := range []float64{1, 0.01, math.Pi, math.Pi / 1e4} {
		p := solvedProblem(t, items(seed, unit), tolerance)
		bands := sweep(t, p, enumerate(p), time.Hour)
		if err := p.check(bands); err != nil {
			t.Error(err)
		}
		var points []point
		for _, b := range bands {
			points = append(points, b.points...)
		}
		for _, x := range solutions(p.model) {
			y := p.pointAt(x)
			if !slices.ContainsFunc(points, func(z point) bool {
				return z[0]-y[0] <= tolerance*p.objectives[0].scale && z[1]-y[1] <= tolerance*p.objectives[1].scale
			}) {
				t.Fatalf("unit %g: %v is not covered", unit, y)
			}
		}
		if solves := p.total(bands).Solves; solves > 1/tolerance+1+float64(len(bands)) {
			t.Errorf("unit %g: %g solves, so the steps are shorter than they may be", unit, solves)
		}
	}
}

func TestEstimateIsNearTheWholeLoop(t *testing.T) {
	p := solvedProblem(t, items(1, 1), 0)
	bands := sweep(t, p, enumerate(p), 0) // One solve a band.
	if err := p.check(bands); err != nil {
		t.Error(err)
	}
	if got := p.total(bands); !got.estimated || got.cut || got.points != len(bands) || math.Abs(got.Seconds-float64(len(p.ours))) > 1e-9 {
		t.Errorf("%+v for %d points in %d bands", got, len(p.ours), len(bands))
	}
}

func TestEstimateOfAContinuousFront(t *testing.T) {
	const tolerance = 0.002
	m := model.New()
	x := m.Continuous("x", 0, 1)
	m.Maximize("gain", x)
	m.Minimize("cost", x)
	p := solvedProblem(t, m, tolerance)
	bands := sweep(t, p, func(_ context.Context, r peers.Request) (peers.Answer, error) {
		a := peers.Answer{Outcome: peers.Solved, X: []float64{1}, Effort: oneSecond}
		a.X[0] = min(r.Caps[1], 1)
		return a, nil
	}, 0)
	if got := p.total(bands).Seconds; got > 1.01/tolerance || got < 0.5/tolerance {
		t.Errorf("estimated %g solves for a loop of %g", got, 1/tolerance)
	}
}

func TestSolvesThatRunOutOfTimeAreMarked(t *testing.T) {
	p := solvedProblem(t, items(1, 1), 0)
	bands := sweep(t, p, func(context.Context, peers.Request) (peers.Answer, error) {
		return peers.Answer{Outcome: peers.OutOfTime, Effort: oneSecond}, nil
	}, time.Hour)
	var text strings.Builder
	r := newReport(&text, nil, time.Hour)
	r.addOurs("items", harness.Run{Status: pareto.Complete, Seconds: 0.5})
	r.addPeer("slow", p.total(bands))
	if want := fmt.Sprintf("| slow | > ~%d | - | ~0 | ~%[1]d | 0 | > ~%d |", len(p.ours), 2*len(p.ours)); !strings.Contains(text.String(), want) {
		t.Errorf("no %q in\n%s", want, &text)
	}
}

func TestDisagreementsAreErrors(t *testing.T) {
	exact := enumerate(solvedProblem(t, items(1, 1), 0))
	sloppy := func(ctx context.Context, r peers.Request) (peers.Answer, error) {
		r.AbsoluteGap *= 500
		return exact(ctx, r)
	}
	givesUp := func(context.Context, peers.Request) (peers.Answer, error) {
		return peers.Answer{Outcome: peers.Infeasible}, nil
	}
	for _, c := range []struct {
		solve peers.SolveFunc
		lost  int
		want  string
	}{
		{exact, 1, "beats the front of pareto"},
		{sloppy, 0, "of pareto beats its front"},
		{givesUp, 0, "of pareto beats its front"},
	} {
		p := solvedProblem(t, items(1, 1), 0)
		p.ours = slices.Delete(p.ours, 5, 5+c.lost)
		if err := p.check(sweep(t, p, c.solve, time.Hour)); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %q", err, c.want)
		}
	}
}

func TestPeerThatIgnoresTheCapDoesNotLoopForever(t *testing.T) {
	p := solvedProblem(t, items(1, 1), 0)
	_, err := p.sweep(t.Context(), func(context.Context, peers.Request) (peers.Answer, error) {
		return peers.Answer{Outcome: peers.Solved, X: slices.Repeat([]float64{1}, 10)}, nil
	}, time.Hour)
	if err == nil || !strings.Contains(err.Error(), "breaks the cap") {
		t.Errorf("got %v", err)
	}
}

func TestColdSolveIsNotExtrapolated(t *testing.T) {
	b := band{Effort: peers.Effort{Seconds: 12, Solves: 3}, first: peers.Effort{Seconds: 10, Solves: 1}}
	if got, want := b.extrapolated(0.1), (peers.Effort{Seconds: 10 + 29, Solves: 30}); got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestInstalledPeersAgree(t *testing.T) {
	solvers := peers.Installed(t.Context(), regexp.MustCompile(""), io.Discard)
	if len(solvers) == 0 {
		t.Skip("no peer is installed")
	}
	line, curve := model.New(), model.New()
	for m, exponent := range map[*model.Model]float64{line: 1, curve: 2} {
		x := m.Continuous("x", 1, 3)
		m.Maximize("gain", x.Plus(model.Const(10)))
		m.Minimize("cost", x.Pow(exponent).Plus(model.Const(5)))
	}
	problems := []*problem{
		solvedProblem(t, items(2, 0.01), 0), solvedProblem(t, line, 0.2), solvedProblem(t, curve, 0.2), solvedProblem(t, river(2, 6), 0.1),
		solvedProblem(t, setCover(20, 40), 0), solvedProblem(t, assignment(3, 12), 0), solvedProblem(t, lotSizing(2, 4), 0),
	}
	for _, s := range solvers {
		for i, p := range problems {
			if !s.Takes(p.model) {
				continue
			}
			var bands []*band
			err := s.With(t.Context(), t.TempDir(), p.model, func(solve peers.SolveFunc) error {
				bands = sweep(t, p, solve, time.Hour)
				return p.check(bands)
			})
			if err != nil || p.total(bands).points == 0 {
				t.Errorf("%s, problem %d: %v, %+v", s.Name, i, err, p.total(bands))
			}
		}
	}
}

func TestEstimateNeedsNeitherOurPointsNorProgress(t *testing.T) {
	const tolerance = 0.001
	p := &problem{
		objectives: []objective{{scale: 1}, {scale: 1}}, tolerance: tolerance,
		ours: []point{{0, 1}, {1, 0}}, ourGap: 0.5, // Only the ends are known.
	}
	// After ten solves the loop is ten steps down, or still above an end that was only weakly efficient.
	for _, next := range []float64{1 - 10*tolerance, 1.5} {
		b := p.bands()[0]
		b.next, b.first, b.Effort = next, oneSecond, peers.Effort{Seconds: 10, Solves: 10}
		if got := p.total([]*band{b}).Solves; math.Abs(got-1/tolerance) > 1 {
			t.Errorf("at the cap %g: estimated %g solves for a loop of %g", next, got, 1/tolerance)
		}
	}
}
