package promise

import (
	"slices"
	"testing"

	"github.com/pareto-minlp/pareto"
)

func TestConflictsAreMinimal(t *testing.T) {
	const others = "var w {1..40} >= 0; idle {i in 1..39}: w[i] + x <= w[i+1] + 50; minimize f: x;"
	for text, want := range map[string][]string{
		freeXY + "a: x + y >= 3; b: x - y <= 9; c: x <= 1; d: y <= 1;":                                            {"a", "c", "d"},
		freeXY + "disc: x^2 + y^2 <= 1; loose: x <= 5; far: x + y >= 1.5;":                                        {"disc", "far"},
		"var x integer; var y integer; odd: 2*x + 4*y = 7;":                                                       {"odd"},
		"var x >= 0; var y {1..3} >= 0; up {i in 1..2}: y[i+1] >= y[i] + 1; down: y[1] >= y[3];":                  {"up[1]", "up[2]", "down"},
		"var x; var z {1..9} integer >= 0, <= 9; a: sum {i in 1..9} (3 + 4*i)*z[i] + x/1e3 = 16; b: 0 <= x <= 1;": nil,
	} {
		result := solve(t, parse(t, text+others), pareto.Options{})
		if wantStatus(t, result, pareto.Infeasible); want != nil && !slices.Equal(result.Conflict, want) {
			t.Errorf("%s: the conflict is %v, want %v", text, result.Conflict, want)
		} else if slices.ContainsFunc(result.Conflict, func(name string) bool { return len(name) > 4 && name[:4] == "idle" }) {
			t.Errorf("%s: the conflict %v has a constraint that plays no part", text, result.Conflict)
		}
	}
}

func TestTheUnboundedObjectiveIsNamed(t *testing.T) {
	result := solve(t, parse(t, positiveXY+"minimize f: x + y; maximize g: y - x; minimize h: x^2;"), pareto.Options{})
	wantStatus(t, result, pareto.Unbounded)
	for _, o := range result.Objectives {
		if o.Unbounded != (o.Name == "g") {
			t.Errorf("objective %s: unbounded is %t", o.Name, o.Unbounded)
		}
	}
}

// These have optima, but farther out than any tangent.
func TestAFarOptimumIsNotCalledUnbounded(t *testing.T) {
	for _, objective := range []string{"maximize f: x^0.9 - 0.05*x;", "minimize f: 1e-13*x^2 - 2*x;"} {
		if result := solve(t, parse(t, "var x >= 0;"+objective), pareto.Options{}); result.Status == pareto.Unbounded {
			t.Errorf("%s is called unbounded", objective)
		}
	}
	wantStatus(t, solve(t, parse(t, freeXY+"minimize f: sqrt(x^2 + y^2) - 0.8*x - 0.7*y;"), pareto.Options{}), pareto.Unbounded)
}

func TestEveryAlgorithmHeedsPresolve(t *testing.T) {
	for _, algorithm := range []pareto.Algorithm{pareto.AlgorithmOA, pareto.AlgorithmECP, pareto.AlgorithmGBD, pareto.AlgorithmHybrid} {
		m := parse(t, "var x >= 0, <= 1; var n integer >= 0, <= 3; minimize f: (x - n)^2; c: x >= 2;")
		if result := solve(t, m, pareto.Options{Algorithm: algorithm}); result.Status != pareto.Infeasible || result.Nodes > 0 {
			t.Errorf("%s: %s after %d nodes", algorithm, result.Status, result.Nodes)
		}
	}
}
