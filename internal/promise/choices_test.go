package promise

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/pareto-minlp/pareto"
	"github.com/pareto-minlp/pareto/internal/expr"
	"github.com/pareto-minlp/pareto/internal/program"
	"github.com/pareto-minlp/pareto/model"
)

// checkAgainstGrid solves an instance and tests the result against all its grid points.
func checkAgainstGrid(t *testing.T, in *instance, options pareto.Options) *pareto.Result {
	t.Helper()
	options.Threads, options.TimeLimit = 1, endless
	samples, result := in.enumerate(), in.solve(t, options)
	if len(samples) > 0 || result.Status != pareto.Infeasible {
		wantStatus(t, result, pareto.Complete)
		checkPromise(t, in, result, samples)
	}
	return result
}

func TestEveryAlgorithmKeepsThePromise(t *testing.T) {
	algorithms := []pareto.Algorithm{pareto.AlgorithmNLPBB, pareto.AlgorithmOA, pareto.AlgorithmECP, pareto.AlgorithmGBD, pareto.AlgorithmHybrid}
	forSeeds(t, 120, func(t *testing.T, seed uint64) {
		s := shape{objectives: 1, integers: 1 + int(seed%4), continuous: int(seed % 3), nonlinear: seed%7 > 0}
		options := pareto.Options{Algorithm: algorithms[seed%5]}
		if seed%16 == 0 {
			s.objectives, options.Method, options.Tolerance = 2, pareto.MethodEpsilon, 0.05
		}
		// Bounded convex models give a decomposition no reason to fail, so the tree must not hide one that does.
		if result := checkAgainstGrid(t, newInstance(seed, s), options); result.HandOvers > 0 {
			t.Errorf("%s has handed %d problems over to the tree", options.Algorithm, result.HandOvers)
		}
	})
}

// The first master is unbounded, since no tangent near the origin holds x back.
func TestAHandOverIsReported(t *testing.T) {
	m := parse(t, "var x >= 0; var n integer >= 0, <= 3; minimize f: x/1e4 - log(1 + x) + (n - 1.4)^2;")
	want := 0.9999 - math.Log(1e4) + 0.16
	for _, algorithm := range []pareto.Algorithm{pareto.AlgorithmOA, pareto.AlgorithmECP} {
		result := solve(t, m, pareto.Options{Algorithm: algorithm})
		if wantStatus(t, result, pareto.Complete); result.HandOvers != 1 || math.Abs(result.Points[0].Objectives[0]-want) > 1e-3 {
			t.Errorf("%s: %v after %d hand-overs, want %g after one", algorithm, result.Points[0].Objectives, result.HandOvers, want)
		}
	}
}

func TestOrderedSetsAndSemicontinuousVariables(t *testing.T) {
	forSeeds(t, 100, func(t *testing.T, seed uint64) {
		in := &instance{Model: model.New(), random: rand.New(rand.NewPCG(seed, 2))}
		p := (*program.Program)(in.Model)
		for range 5 {
			lower := float64(-in.random.IntN(2))
			if seed%2 == 0 {
				in.add(in.Integer(in.nextName(), lower, lower+3), lower, 1, 3)
			} else {
				in.add(in.Continuous(in.nextName(), lower, lower+3), lower, 1, 3)
			}
		}
		members := slices.Clone(p.Variables())
		in.random.Shuffle(len(members), func(i, j int) { members[i], members[j] = members[j], members[i] })
		p.AddOrderedSet(program.OrderedSet{Name: "set", Width: 1 + in.random.IntN(2), Members: members[:3+in.random.IntN(3)]})
		semi := in.Continuous("twin", 0, 3)
		in.add(semi, 0, 1, 3)
		v := p.AddSemicontinuous(expr.Variable{Name: "semi", Lower: 2, Upper: []float64{3, inf}[seed/2%2], Integer: seed%2 == 0})
		in.grids, in.center = append(in.grids, []float64{0, 2, 3}), append(in.center, 0)
		p.AddConstraint(program.Constraint{Name: "same", Body: expr.Difference(expr.Var(v), expr.Var(p.Variables()[5]))})
		s := shape{objectives: 1 + int(seed%3)/2, nonlinear: seed%5 > 1}
		in.addConstraint("c", s)
		for k := range s.objectives {
			in.addObjective(fmt.Sprint("f", k), s)
		}
		options := pareto.Options{Tolerance: []float64{1e-5, 0.01}[s.objectives-1]}
		if s.objectives == 1 {
			options.Algorithm = []pareto.Algorithm{"", pareto.AlgorithmNLPBB, pareto.AlgorithmOA, pareto.AlgorithmECP}[seed/4%4]
		}
		checkAgainstGrid(t, in, options)
	})
}

// The relaxations here are unbounded, and only the sets decide whether the models are.
func TestOrderedSetsCanBoundAModel(t *testing.T) {
	for limit, want := range map[string]pareto.Status{"x <= y + 1": pareto.Complete, "x >= y + 1": pareto.Unbounded} {
		m := parse(t, positiveXY+"maximize f: x; c: "+limit+";")
		p := (*program.Program)(m)
		p.AddOrderedSet(program.OrderedSet{Name: "set", Width: 1, Members: p.Variables()})
		result := solve(t, m, pareto.Options{})
		if wantStatus(t, result, want); want == pareto.Complete && math.Abs(result.Points[0].Objectives[0]-1) > 1e-9 {
			t.Errorf("%s: the optimum is %v, want 1", limit, result.Points[0].Objectives)
		}
	}
}

// onOffInstance has three switched variables and a budget. Unless it is plain,
// switches are inverted, shifted, shared or indirect, and terms are coupled.
func onOffInstance(seed uint64, objectives int, plain bool) *instance {
	in := &instance{Model: model.New(), random: rand.New(rand.NewPCG(seed, 3))}
	r := in.random
	odd := func() bool { return !plain && r.IntN(3) == 0 }
	var flows, shares []model.Expr
	for i := range 3 {
		low, off := float64(r.IntN(3))/2, 0.0
		if odd() {
			low, off = -1, float64(r.IntN(3))
		}
		x := in.Continuous(in.nextName(), min(low, off), 3)
		in.add(x, min(low, off), 0.5, int(2*(3-min(low, off))))
		var on model.Expr
		if i > 0 && odd() {
			on = shares[i-1]
		} else {
			on = in.Binary(in.nextName())
			if in.add(on, 0, 1, 1); r.IntN(4) == 0 {
				on = num(1).Minus(on)
			}
		}
		limit := on.Times(3 - off)
		if i == 0 && odd() {
			room := in.Continuous(in.nextName(), 0, 3)
			in.add(room, 0, 1, 3)
			in.Require("room", room.AtMost(limit))
			limit = room
		}
		in.Require("low", x.Minus(num(off)).AtLeast(on.Times(low-off)))
		in.Require("high", x.Minus(num(off)).AtMost(limit))
		flows, shares = append(flows, x), append(shares, on)
	}
	in.Require("budget", model.Dot([]float64{1, 1, float64(r.IntN(4) - 1)}, flows).Between(2, []float64{2, 3.5, inf}[r.IntN(3)]))
	if r.IntN(3) == 0 {
		in.Require("second", flows[0].Minus(flows[1]).AtMost(num(1)))
	}
	curved := r.IntN(2) == 0
	for k := range objectives {
		var sum model.Expr
		for i, x := range flows {
			shapes := []model.Expr{x.Pow(2), x.Minus(num(1)).Pow(2), model.Exp(x.Times(0.5)), num(4).Div(num(3.5).Minus(x))}
			if !curved {
				shapes = shapes[:2]
			}
			sum = model.Sum(sum, shapes[r.IntN(len(shapes))].Times(float64(1-k+r.IntN(3))), x.Times(float64(r.IntN(5)-3)), shares[i].Times(float64(r.IntN(7)-1)))
		}
		if odd() {
			sum = model.Sum(sum, flows[0].Pow(2), flows[0].Mul(flows[1]), flows[1].Pow(2), model.Abs(flows[2].Minus(num(1))))
		}
		in.Minimize(fmt.Sprint("f", k), sum)
		in.objectives, in.signs, in.dust = append(in.objectives, sum), append(in.signs, 1), append(in.dust, 1e-12)
	}
	return in
}

func TestEveryPerspectiveFormKeepsThePromise(t *testing.T) {
	forms := []pareto.Perspective{pareto.PerspectiveOff, pareto.PerspectiveCuts, pareto.PerspectiveAP2R, pareto.PerspectiveAP2R, pareto.PerspectiveP2R}
	forSeeds(t, 180, func(t *testing.T, seed uint64) {
		objectives, options := 1+int(seed%2), pareto.Options{Perspective: forms[seed%5]}
		if options.Tolerance = []float64{1e-5, 0.01}[objectives-1]; seed%6 == 1 {
			options.Method = pareto.MethodEpsilon
		}
		if options.Perspective == pareto.PerspectiveCuts {
			options.CutStrategy = []pareto.CutStrategy{pareto.CutsTree, pareto.CutsTreeOnce, pareto.CutsRoot, pareto.CutsRootOnce}[seed/10%4]
		}
		in := onOffInstance(seed, objectives, options.Perspective == pareto.PerspectiveP2R)
		if _, err := pareto.Inspect(in.Model, options); err != nil && strings.Contains(err.Error(), "no nonlinear term is switched") {
			return // presolve has fixed all the switches
		}
		checkAgainstGrid(t, in, options)
	})
}

func TestSwitchesAreFoundInEveryGuise(t *testing.T) {
	const rest = "; var s >= 0; d: x + s >= 2; minimize f: (x - 3)^2 + s + z; maximize g: z + x;"
	for text, want := range map[string]pareto.Structure{
		"var z binary; var x >= 0; c: x <= 5*z":                                           {SwitchedTerms: 1, Indicators: 1},
		"var z binary; var x >= 0; c: x <= 5*(1 - z)":                                     {SwitchedTerms: 1, Indicators: 1, InvertedTerms: 1},
		"var z binary; var x >= 1; c: x <= 1 + 5*z":                                       {SwitchedTerms: 1, Indicators: 1, ShiftedTerms: 1},
		"var z binary; var x >= 0; var y >= 0; c: x + y <= 5*z; e: y >= x/2":              {SwitchedTerms: 1, Indicators: 1, ProbedTerms: 1},
		"var z binary; var x >= 0; var y; c: x <= y; e: y <= 5*z; k: y + x <= 7":          {SwitchedTerms: 1, Indicators: 1, ProbedTerms: 1},
		"var z binary; var x in {0} union interval[1, 5]":                                 {SwitchedTerms: 1, Indicators: 1},
		"var z binary; var x >= 0; var y >= 0; c: x + y <= 5*z; e: exp(x + 2*y) <= 9 + y": {SwitchedTerms: 2, Indicators: 1, ProbedTerms: 2},
	} {
		s, err := pareto.Inspect(parse(t, text+rest), pareto.Options{})
		got := [...]int{s.SwitchedTerms, s.Indicators, s.InvertedTerms, s.ShiftedTerms, s.ProbedTerms}
		if err != nil || got != [...]int{want.SwitchedTerms, want.Indicators, want.InvertedTerms, want.ShiftedTerms, want.ProbedTerms} {
			t.Errorf("%s: got %v and %v, want %+v", text, got, err, want)
		}
	}
}

func TestP2RSaysWhyItDoesNotApply(t *testing.T) {
	const pair = "var x >= 0; var y >= 0; var u binary; var v binary; a: x <= 4*u; d: x + y >= 2;"
	for text, want := range map[string]string{
		"b: y <= 4*v; c: u + v <= 1; minimize f: x^2 + y^2 + u + v;": "the indicator u shares a constraint with v",
		"b: y <= 4*u; minimize f: x^2 + y^2 + u;":                    "the indicator u switches more than one variable",
		"b: y <= 4*v; c: x^2 + y <= 9; minimize f: y^2 + u + v - x;": "in a constraint",
		"b: y <= 4*v; minimize f: sqrt(x^2 + y^2) + u + v;":          "several variables",
		"minimize f: x^2 + u + y;":                                   "y has no finite bounds",
		"b: y <= 4*v; minimize f: x + y + u + v;":                    "no nonlinear term is switched",
	} {
		if _, err := pareto.Inspect(parse(t, pair+text), pareto.Options{Perspective: pareto.PerspectiveP2R}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", text, err, want)
		}
	}
}
