package main

import (
	"regexp"
	"slices"
	"testing"
	"time"

	"github.com/pareto-minlp/pareto/bench/internal/harness"
	"github.com/pareto-minlp/pareto/internal/program"
	"github.com/pareto-minlp/pareto/model"
)

func TestOutputsAreRead(t *testing.T) {
	for _, c := range []struct {
		solver        solver
		log, solution string
	}{
		{
			scip, "SCIP Status : solving was interrupted [gap limit reached]\nSolving Time (sec) : 1.25\nSolving Nodes : 3 (total of 17 nodes in 2 runs)\n",
			"objective value: 4\nx2 \t 1.5 \t(obj:1)\nx0 -2 (obj:0)\n",
		},
		{
			highs, "Solving report\n  Timing   1.25\n  Nodes    17\n",
			"Model status\nOptimal\n\n# Columns 3\nx0 -2\nx1 0\nx2 1.5\n# Rows 1\nc1 9\n\n# Dual solution values\nx0 7\n",
		},
		{
			cbc, "Enumerated nodes: 17\nTime (CPU seconds): 1.1\nTime (Wallclock seconds): 1.25\nTotal time (CPU seconds): 2 (Wallclock seconds): 2\n",
			"Optimal (within gap tolerance) - objective value 4\n   0 x2   1.5   1\n** 1 x0   -2   0\n",
		},
	} {
		a, err := c.solver.read(harness.Process{Output: c.log}, c.solution, 3)
		if err != nil || a.outcome != solved || a.seconds != 1.25 || a.nodes != 17 || !slices.Equal(a.x, []float64{-2, 0, 1.5}) {
			t.Errorf("%s: %+v, %v", c.solver.name, a, err)
		}
		if _, err := c.solver.read(harness.Process{Output: c.log}, c.solution, 2); err == nil {
			t.Errorf("%s: a variable that the model lacks was accepted", c.solver.name)
		}
		if _, err := c.solver.read(harness.Process{Output: "out of memory"}, "", 3); err == nil {
			t.Errorf("%s: a failure was accepted", c.solver.name)
		}
	}
}

func TestInstalledPeersAgree(t *testing.T) {
	peers := installed(t.Context(), regexp.MustCompile(""))
	if len(peers) == 0 {
		t.Skip("none of scip, highs and cbc is on PATH")
	}
	line, curve := model.New(), model.New()
	for m, exponent := range map[*model.Model]float64{line: 1, curve: 2} {
		x := m.Continuous("x", 1, 3)
		m.Maximize("gain", x.Plus(model.Const(10)))
		m.Minimize("cost", x.Pow(exponent).Plus(model.Const(5)))
	}
	problems := []*problem{
		solvedProblem(t, items(2, 0.01), 0), solvedProblem(t, line, 0.2), solvedProblem(t, curve, 0.2),
		solvedProblem(t, setCover(20, 40), 0), solvedProblem(t, assignment(3, 12), 0), solvedProblem(t, lotSizing(2, 4), 0),
	}
	for _, s := range peers {
		for i, p := range problems {
			if !s.takes(p.model) {
				continue
			}
			bands := sweep(t, p, s.in(t.TempDir()), time.Hour)
			if err := p.check(bands); err != nil || p.total(bands).points == 0 {
				t.Errorf("%s, problem %d: %v, %+v", s.name, i, err, p.total(bands))
			}
		}
	}
}

func TestOnlySCIPTakesNonlinearModels(t *testing.T) {
	m := model.New()
	m.Minimize("square", m.Continuous("x", 0, 1).Pow(2))
	for _, s := range solvers {
		if s.takes((*program.Program)(m)) != (s.name == "scip") || !s.takes((*program.Program)(items(0, 1))) {
			t.Errorf("%s takes the wrong models", s.name)
		}
	}
}
