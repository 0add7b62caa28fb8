package peers

import (
	"io"
	"math"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/pareto-minlp/pareto/bench/internal/harness"
	"github.com/pareto-minlp/pareto/internal/program"
	"github.com/pareto-minlp/pareto/model"
)

var everything = regexp.MustCompile("")

// tradeOff minimizes x^exponent + 2*on + 5 against 10 - x, where x <= 1 + 3*on.
func tradeOff(exponent float64) *program.Program {
	m := model.New()
	on, x := m.Binary("on"), m.Continuous("x", 0, 4)
	m.Require("size", x.AtMost(model.Polynomial(on, 1, 3)))
	m.Minimize("cost", x.Pow(exponent).Plus(model.Polynomial(on, 5, 2)))
	m.Minimize("lack", model.Polynomial(x, 10, -1))
	return (*program.Program)(m)
}

func TestCBCIsRead(t *testing.T) {
	log := harness.Process{Output: "Enumerated nodes: 17\nTime (Wallclock seconds): 1.25\nTotal time (CPU seconds): 2 (Wallclock seconds): 2\n"}
	const solution = "Optimal (within gap tolerance) - objective value 4\n   0 x2   1.5   1\n** 1 x0   -2   0\n"
	if a, err := readCBC(log, solution, 3); err != nil || a.Outcome != Solved || a.Seconds != 1.25 || a.Nodes != 17 || !slices.Equal(a.X, []float64{-2, 0, 1.5}) {
		t.Errorf("%+v, %v", a, err)
	}
	if _, err := readCBC(log, solution, 2); err == nil {
		t.Error("a variable that the model lacks was accepted")
	}
	if _, err := readCBC(harness.Process{Output: "out of memory"}, "", 3); err == nil {
		t.Error("a failure was accepted")
	}
}

func TestEpigraphSplitsOnlySeparableSums(t *testing.T) {
	for _, separable := range []bool{true, false} {
		m := model.New()
		x, y := m.Continuous("x0", 0, 4), m.Continuous("x1", 0, 4)
		last, heights := y.Pow(2), []float64{4 + 8, 9}
		if !separable {
			last, heights = x.Mul(y), []float64{4 + 8 + 6}
		}
		m.Minimize("cost", model.Sum(x, x.Pow(2), x.Pow(3), last, model.Const(7)))
		p := (*program.Program)(m)
		flat, at := epigraph(p, p.Objectives()[0].Body), append([]float64{2, 3}, heights...)
		if len(p.Variables()) != len(at) || flat.Eval(at) != p.Minimized(at)[0] || p.Check(at, program.Feasibility) != nil {
			t.Fatalf("separable %v: the objective %+v does not fit %v", separable, flat, at)
		}
		if at[2]--; p.Check(at, program.Feasibility) == nil {
			t.Errorf("separable %v: %v lies below the graph", separable, at)
		}
	}
}

func TestMissingSolversAreNamed(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	var text strings.Builder
	if found := Installed(t.Context(), everything, &text); len(found) > 0 || strings.Count(text.String(), "is not installed") != len(solvers) {
		t.Errorf("found %v, and said %q", found, &text)
	}
}

func TestOnlySCIPTakesNonlinearModels(t *testing.T) {
	for _, s := range solvers {
		if s.Takes(tradeOff(2)) != (s.Name == "scip") || !s.Takes(tradeOff(1)) {
			t.Errorf("%s takes the wrong models", s.Name)
		}
	}
}

func TestAnswersFollowTheCaps(t *testing.T) {
	installed := Installed(t.Context(), everything, io.Discard)
	if len(installed) == 0 {
		t.Skip("no peer is installed")
	}
	for _, s := range installed {
		for _, exponent := range []float64{1, 2} {
			p := tradeOff(exponent)
			if !s.Takes(p) {
				continue
			}
			err := s.With(t.Context(), t.TempDir(), p, func(solve SolveFunc) error {
				for _, x := range slices.Repeat([]float64{0.5, 3, 5, 2, 0}, 5) {
					a, err := solve(t.Context(), Request{Weights: [2]float64{1, 0}, Caps: [2]float64{math.Inf(1), 10 - x}, Limit: time.Minute})
					if err != nil {
						return err
					}
					want := math.Pow(x, exponent) + 5 + 2*math.Ceil((x-1)/4)
					if x > 4 && a.Outcome == Infeasible {
						continue
					}
					if a.Outcome != Solved || math.Abs(p.Minimized(a.X)[0]-want) > 1e-4 || s.Warm && math.Abs(a.Bound-want) > 1e-4 {
						t.Errorf("%s, exponent %g, x >= %g: %+v, want the cost %g", s.Name, exponent, x, a, want)
					}
				}
				return nil
			})
			if err != nil {
				t.Errorf("%s: %v", s.Name, err)
			}
		}
	}
}
