package promise

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/pareto-minlp/pareto"
	"github.com/pareto-minlp/pareto/model"
)

// forIntegerFronts runs a check on random feasible integer models and their fronts.
func forIntegerFronts(t *testing.T, count int, check func(t *testing.T, in *instance, want [][]float64, threads int)) {
	forSeeds(t, count, func(t *testing.T, seed uint64) {
		in := newInstance(seed, shape{objectives: 2 + int(seed%3), integers: 2 + int(seed%4), nonlinear: seed%5 > 1})
		if want := in.enumerate(); len(want) > 0 {
			check(t, in, want, 1+int(seed%7)/4)
		}
	})
}

func wantEfficient(t *testing.T, found, front [][]float64) {
	t.Helper()
	for _, y := range found {
		if !slices.ContainsFunc(front, func(z []float64) bool { return covers(y, z) }) {
			t.Fatalf("%v is dominated", y)
		}
	}
}

func TestEpsilonAndClassicFindExactFronts(t *testing.T) {
	forIntegerFronts(t, 72, func(t *testing.T, in *instance, want [][]float64, threads int) {
		for _, method := range []pareto.Method{pareto.MethodEpsilon, pareto.MethodClassic} {
			result := in.solve(t, pareto.Options{Method: method, Threads: threads})
			wantStatus(t, result, pareto.Complete)
			if found := checkPromise(t, in, result, want); result.Gap != 0 || len(found) != len(want) {
				t.Fatalf("%s: %d points with gap %g, want all %d", method, len(found), result.Gap, len(want))
			}
		}
	})
}

func TestEpsilonAndRefinementKeepThePromise(t *testing.T) {
	forSeeds(t, 60, func(t *testing.T, seed uint64) {
		s, tolerance := mixedShape(seed)
		in := newInstance(seed, s)
		samples := in.enumerate()
		for _, options := range []pareto.Options{{Method: pareto.MethodEpsilon}, {Refine: pareto.RefineFinal}, {Refine: pareto.RefineEager}} {
			if len(samples) == 0 || s.objectives == 1 && options.Refine != pareto.RefineFinal {
				continue
			}
			options.Tolerance, options.Threads, options.TimeLimit = 2*tolerance, 1+int(seed%5)/3, endless
			result := in.solve(t, options)
			wantStatus(t, result, pareto.Complete)
			checkPromise(t, in, result, samples)
		}
	})
}

func TestEpsilonWithStepsAsSmallAsRounding(t *testing.T) {
	m := model.New()
	x := m.Continuous("x", 0, 1)
	m.Minimize("f", x.Pow(2))
	m.Maximize("g", x.Plus(num(1.1e6)))
	wantStatus(t, solve(t, m, pareto.Options{Method: pareto.MethodEpsilon}), pareto.Complete)
}

// A coarse search leaves dominated points. Refinement must replace each by an efficient one.
func TestGlobalRefinementGivesEfficientPoints(t *testing.T) {
	forSeeds(t, 60, func(t *testing.T, seed uint64) {
		in := newInstance(seed, shape{objectives: 2 + int(seed%2), integers: 7})
		want := in.enumerate()
		for _, refine := range []pareto.Refine{pareto.RefineFinal, pareto.RefineEager} {
			result := in.solve(t, pareto.Options{Tolerance: 0.1, Refine: refine})
			for _, y := range checkPromise(t, in, result, want) {
				for _, z := range want {
					for k, o := range result.Objectives {
						if covers(z, y) && y[k]-z[k] > 0.021*o.Scale {
							t.Fatalf("%s: %v is well behind %v", refine, y, z)
						}
					}
				}
			}
		}
	})
}

// beyondHull returns how far y is from being dominated by a mixture of the points.
func beyondHull(t *testing.T, y []float64, points [][]float64, objectives []pareto.Objective) float64 {
	t.Helper()
	m := model.New()
	distance, shares := m.Continuous("distance", -1, inf), make([]model.Expr, len(points))
	for i := range shares {
		shares[i] = m.Continuous(fmt.Sprint("share", i), 0, 1)
	}
	m.Require("mixture", model.Sum(shares...).Equals(num(1)))
	for k, o := range objectives {
		excess := make([]float64, len(points))
		for i, z := range points {
			excess[i] = (z[k] - y[k]) / o.Scale
		}
		m.Require("covers", model.Dot(excess, shares).AtMost(distance))
	}
	m.Minimize("distance", distance)
	result := solve(t, m, pareto.Options{Tolerance: 1e-8, Threads: 1})
	if len(result.Points) == 0 {
		return inf
	}
	return result.Points[0].Objectives[0]
}

func TestDichotomyFindsExactlyTheExtremePoints(t *testing.T) {
	forIntegerFronts(t, 72, func(t *testing.T, in *instance, want [][]float64, threads int) {
		result := in.solve(t, pareto.Options{Method: pareto.MethodWeightedSum, Threads: threads})
		wantStatus(t, result, pareto.Heuristic)
		found := checkPromise(t, in, result, nil)
		wantEfficient(t, found, want)
		for _, y := range want {
			if d := beyondHull(t, y, found, result.Objectives); d > 1e-6 {
				t.Fatalf("%v is %g beyond the hull of the points", y, d)
			}
		}
		for i, y := range found {
			if d := beyondHull(t, y, slices.Delete(slices.Clone(found), i, i+1), result.Objectives); d < 1e-10 {
				t.Fatalf("%v is not extreme", y)
			}
		}
	})
}

func TestGridsAndLexicographicOptimaAreEfficient(t *testing.T) {
	forIntegerFronts(t, 54, func(t *testing.T, in *instance, want [][]float64, threads int) {
		for _, options := range []pareto.Options{
			{Method: pareto.MethodWeightedSum, Step: 0.25}, {Method: pareto.MethodEpsilon, Step: 0.34}, {Method: pareto.MethodLexicographic},
		} {
			options.Threads = threads
			result := in.solve(t, options)
			wantStatus(t, result, pareto.Heuristic)
			found := checkPromise(t, in, result, nil)
			wantEfficient(t, found, want)
			for k := range result.Objectives {
				best := func(points [][]float64) []float64 {
					return slices.MinFunc(points, func(a, b []float64) int { return int(math.Copysign(1, a[k]-b[k])) })[k : k+1]
				}
				if !covers(best(found), best(want)) {
					t.Fatalf("%s misses the optimum of objective %d", options.Method, k)
				}
			}
		}
	})
}

// On the front (s^2, (1-s)^2) the weights (w, 1-w) select s = 1-w, and the cap c selects s = 1-sqrt(c).
func TestGridsOnAKnownCurve(t *testing.T) {
	m := build(curves["loose bounds"].define)
	for method, place := range map[pareto.Method]func(share float64) float64{
		pareto.MethodWeightedSum: func(share float64) float64 { return share },
		pareto.MethodEpsilon:     func(share float64) float64 { return 1 - math.Sqrt(1-share) },
	} {
		result := solve(t, m, pareto.Options{Method: method, Step: 0.1, Tolerance: 1e-5})
		if wantStatus(t, result, pareto.Heuristic); len(result.Points) != 11 {
			t.Fatalf("%s: %d points, want 11", method, len(result.Points))
		}
		for i, p := range result.Points {
			if want := place(float64(i) / 10); math.Abs(p.Variables[0]-want) > 2e-3 {
				t.Errorf("%s: point %d is at %g, want %g", method, i, p.Variables[0], want)
			}
		}
	}
}

func TestDichotomyFollowsACurveToTheTolerance(t *testing.T) {
	const tolerance = 1e-3
	result := solve(t, build(curves["loose bounds"].define), pareto.Options{Method: pareto.MethodWeightedSum, Tolerance: tolerance})
	for w := 0.0; w <= 1; w += 0.001 {
		best := inf
		for _, p := range result.Points {
			best = min(best, w*p.Objectives[0]+(1-w)*p.Objectives[1])
		}
		if loss := best - w*(1-w); loss > tolerance {
			t.Fatalf("the weight %g loses %g", w, loss)
		}
	}
	if len(result.Points) > 40 {
		t.Errorf("%d points, where 17 would do", len(result.Points))
	}
}

func TestClassicCountsItsTree(t *testing.T) {
	// The front is a = b = 0, 1, 2. The starting set has it all, since it is convex, so
	// each child of the root is dominated.
	m := model.New()
	a, b := m.Integer("a", 0, 2), m.Integer("b", 0, 3)
	m.Require("enough", b.AtLeast(a))
	m.Maximize("f", a)
	m.Minimize("g", b.Pow(2))
	result := solve(t, m, pareto.Options{Method: pareto.MethodClassic})
	if want := (pareto.Tree{Nodes: 4, Dominated: 3}); result.Status != pareto.Complete || *result.Tree != want || len(result.Points) != 3 {
		t.Errorf("%s with %d points from the tree %+v, want 3 from %+v", result.Status, len(result.Points), *result.Tree, want)
	}

	// Each value of n is a convex piece of the front, and gives 11 points.
	m = model.New()
	x, n := m.Continuous("x", 0, 1), m.Integer("n", 0, 2)
	m.Minimize("f", x.Pow(2).Plus(n.Times(2)))
	m.Minimize("g", x.Minus(num(1)).Pow(2).Minus(n.Times(2)))
	result = solve(t, m, pareto.Options{Method: pareto.MethodClassic, Refine: pareto.RefineOff})
	if want := (pareto.Tree{Nodes: 4, Leaves: 3}); result.Status != pareto.Heuristic || *result.Tree != want || len(result.Points) < 33 || len(result.Points) > 40 {
		t.Errorf("%s with %d points from the tree %+v, want about 33 from %+v", result.Status, len(result.Points), *result.Tree, want)
	}
}

func TestOptionsMustFitTheMethod(t *testing.T) {
	m := model.New()
	n := m.Integer("n", 0, inf)
	m.Minimize("f", n)
	m.Minimize("g", n.Minus(num(3)).Pow(2))
	for want, options := range map[string]pareto.Options{
		"no method":                           {Method: "best"},
		"step does not apply to method bb":    {Step: 0.1},
		"step does not apply to method class": {Method: pareto.MethodClassic, Step: 0.1},
		"refinement does not apply":           {Method: pareto.MethodEpsilon, Refine: pareto.RefineOff},
		"between 0 and 1":                     {Method: pareto.MethodEpsilon, Step: 2},
		"the limit is":                        {Method: pareto.MethodWeightedSum, Step: 1e-300},
		"two or more objectives":              {Method: pareto.MethodLexicographic, Objectives: []string{"f"}},
		"eager needs two":                     {Refine: pareto.RefineEager, Objectives: []string{"f"}},
		`"n" needs finite bounds`:             {Method: pareto.MethodClassic},
	} {
		if _, err := pareto.Solve(t.Context(), m, options); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
