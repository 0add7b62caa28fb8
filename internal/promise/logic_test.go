package promise

import (
	"math"
	"testing"

	"github.com/pareto-minlp/pareto"
	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/program"
	"github.com/pareto-minlp/pareto/model"
	"github.com/pareto-minlp/pareto/reform"
)

const threeTasks = `set T := 1..3; param p {t in T} := t + 1; var start {T} >= 0;
	apart {s in T, t in T: s < t}: start[s] + p[s] <= start[t] or start[t] + p[t] <= start[s];`

const tariff = `var q >= 0, <= 400; var price = if q < 100 then 5*q else if q < 250 then 4*q else 3*q;`

var logicOptima = map[string]struct {
	text string
	want float64
}{
	"one machine without bounds": {threeTasks + "minimize f: sum {t in T} (start[t] + p[t]);", 16},
	"job shop without bounds": {`set J := 1..4; set M := 1..3; param p {j in J, m in M} := 1 + (j*m + j) mod 4; var s {J, M} >= 0; var span;
		order {j in J, m in 2..3}: s[j,m] >= s[j,m-1] + p[j,m-1]; last {j in J}: span >= s[j,3] + p[j,3];
		apart {m in M, i in J, j in J: i < j}: s[i,m] + p[i,m] <= s[j,m] || s[j,m] + p[j,m] <= s[i,m]; minimize f: span;`, 12},
	"huge bounds":             {"var x >= 0, <= 1e12; var b binary; off: b = 0 ==> x <= 0; need: x >= 0.001; minimize f: 7*b + x;", 7.001},
	"else":                    {"var x; var b binary; c: b = 1 ==> x = 4 else x >= 9; minimize f: x + 6*b;", 9},
	"reversed":                {"var x >= 0; var b binary; c: x <= 2 <== b = 0; d: x <= 7; maximize f: x - 4*b;", 3},
	"disc":                    {"var x; var y; var b binary; c: b ==> x^2 + y^2 <= 2 else x^2 + y^2 <= 0.5; maximize f: x + y - 0.5*b;", 1.5},
	"nonlinear equality":      {"var x >= 0, <= 4; var y >= 0, <= 20; var b binary; c: b = 1 ==> y = x^2 else y = 1; maximize f: y - 2*x - 3*b;", 5},
	"domain under a switch":   {"var x >= -3, <= 5; var b binary; c: b = 1 ==> log(x) >= 1; minimize f: x - 2*b;", -3},
	"domain in a branch":      {"var x >= -2, <= 9; minimize f: if x >= 1 then sqrt(x - 1) else x + 0.5;", -1.5},
	"pole in a branch":        {"var x >= 0, <= 4; minimize f: if x > 0 then 1/x + x else 1.5;", 1.5},
	"entropy in a branch":     {"var x >= -1, <= 2; minimize f: if x > 0 then x*log(x) else -x;", -1 / math.E},
	"fixed charge unbounded":  {"var x {1..2} >= 0; c: x[1] + x[2] >= 6; minimize f: sum {i in 1..2} if x[i] > 0 then 10*i + (4 - i)*x[i];", 28},
	"discount":                {tariff + "c: q >= 210; minimize f: price;", 750},
	"budget":                  {tariff + "c: price <= 440; maximize f: q;", 110},
	"both at the threshold":   {"var x {1..2} >= 0, <= 30; c: x[1] + x[2] = 20; minimize f: sum {i in 1..2} if x[i] < 10 then 1 else 5;", 6},
	"strict and forced":       {"var x >= 0, <= 5; var y >= 0, <= 5; var b binary; c: x + y <= 3; d: y >= 3 - x; e: b = 1 <==> x + y > 3; maximize f: 1 + b;", 1},
	"strict integers":         {"var n integer; var k integer; c: 0.1*n > 0.3 and n != 4 and k/3 > n; minimize f: k;", 16},
	"packs":                   {"var q {1..2} >= 0; c: ceil(q[1]/6) + ceil(q[2]/4) <= 5; d: q[2] >= 5; maximize f: q[1] + q[2];", 26},
	"packs of a sum":          {"var a >= 0; var b >= 0; c: a + b >= 24; minimize f: 9*floor((a + b)/8) + a + 2*b;", 51},
	"packs by the thousand":   {"var a >= 0; var b >= 0; c: a + b >= 24000; minimize f: floor((a + b)/8) - 2990;", 10},
	"sparse without bounds":   {"var x {1..3}; c: sum {i in 1..3} x[i] = 1; d: sum {i in 1..3} (if x[i] <> 0 then 1) <= 2; minimize f: sum {i in 1..3} x[i]^2;", 0.5},
	"curved condition":        {"var x >= 0, <= 2; var y >= 0, <= 2; minimize f: x + y + (if x*y >= 1 then -0.5 else 3);", 1.5},
	"ceiling of a decimal":    {"var n integer >= 0, <= 50; c: ceil(0.1*n) <= 3; maximize f: n;", 30},
	"rounded":                 {"var x >= -9, <= 9; c: round(x) = -2 or trunc(x) = 5; minimize f: x;", -2.5},
	"decimals and remainders": {"var n integer >= 0, <= 99; c: n mod 7 = 3 and n div 10 = 4; maximize f: round(n/7, 1);", 6.4},
	"product of a ceiling":    {"var x >= 1, <= 9; minimize f: ceil(10/x)*(x + 1);", 12},
	"forall and exists":       {"var x {1..3} >= 0; c: forall {i in 1..3} (i > 1 ==> x[i] >= x[i-1]); d: exists {i in 1..3} x[i] >= 2*i; minimize f: sum {i in 1..3} i*x[i];", 12},
	"counting":                {"var x {1..4} >= 0, <= 5; c: atmost 2 {i in 1..4} (x[i] > 1); d: count {i in 1..4} (x[i] >= 1) <= 4; maximize f: sum {i in 1..4} i*x[i];", 38},
	"alldiff":                 {"var n {1..4} integer >= 1, <= 4; c: alldiff {i in 1..4} n[i]; maximize f: sum {i in 1..4} i*n[i];", 30},
	"arcsine at its edge":     {"var x; var y >= 0, <= 1; maximize f: asin(x + y) - y;", math.Pi / 2},
	"arccosine":               {"var x >= -3, <= 3; minimize f: acos(x) + 2*x;", math.Acos(-math.Sqrt(0.75)) - math.Sqrt(3)},
	"arctangent":              {"var x >= -9, <= 9; maximize f: atan(x) - x^2/4;", math.Pi/4 - 0.25},
	"angle":                   {"var x >= 1, <= 2; var y >= 0, <= 2; c: atan(x/y) <= 1; minimize f: y;", 1 / math.Tan(1)},
	"inverse hyperbolic sine": {"var x >= -9, <= 9; minimize f: asinh(x) + abs(x)/2;", math.Asinh(-math.Sqrt(3)) + math.Sqrt(3)/2},
	"inverse hyperbolic cos":  {"var x <= 9; maximize f: acosh(x) - x;", math.Acosh(math.Sqrt2) - math.Sqrt2},
	"inverse hyperbolic tan":  {"var x >= 0; minimize f: atanh(x) - 2*x;", math.Atanh(math.Sqrt(0.5)) - math.Sqrt2},
	"infimum that is not met": {"var x >= 0, <= 9; minimize f: if x > 2 then x else 5;", 2},
}

func TestOptimaWithLogic(t *testing.T) {
	for name, c := range logicOptima {
		t.Run(name, func(t *testing.T) {
			m := parse(t, c.text)
			result := solve(t, m, pareto.Options{Tolerance: 1e-5, TimeLimit: endless})
			wantStatus(t, result, pareto.Complete)
			best := result.Points[0]
			if err := m.Check(best.Variables); err != nil || math.Abs(best.Objectives[0]-c.want) > 2e-5*math.Abs(c.want) {
				t.Errorf("got %v (%v), want %g", best, err, c.want)
			}
			form, _ := reform.Extend(t.Context(), m, reform.Options{})
			back := extended.Of(form).Original(form.Point(best.Variables).Variables)
			if err := (*program.Program)(m).Check(back, program.Feasibility); err != nil {
				t.Errorf("the embedded solution comes back as %v: %v", back, err)
			}
		})
	}
}

func TestLogicCanBeInfeasibleOrUnbounded(t *testing.T) {
	for text, want := range map[string]pareto.Status{
		"var x; c: x >= 1 or x <= -1; d: -0.5 <= x <= 0.5; minimize f: x;": pareto.Infeasible,
		"var x; var y; c: x > y; d: y >= x; minimize f: 0;":                pareto.Infeasible,
		"var x; c: 1 > 2 or 2 > 3; minimize f: x^2;":                       pareto.Infeasible,
		"var x; var b binary; c: b ==> x >= 0; minimize f: x;":             pareto.Unbounded,
	} {
		t.Run(text, func(t *testing.T) {
			wantStatus(t, solve(t, parse(t, text), pareto.Options{TimeLimit: endless}), want)
		})
	}
}

func TestAFrontOfIntegersWithLogicIsExact(t *testing.T) {
	m := parse(t, "var n integer >= 0, <= 3000; minimize cost: if n >= 2000 then 0.7*n else 0.9*n; maximize count: n;")
	result := solve(t, m, pareto.Options{TimeLimit: endless})
	// From 1556 to 1999, an order of 2000 is cheaper.
	if wantStatus(t, result, pareto.Complete); len(result.Points) != 3001-444 {
		t.Errorf("the front has %d points", len(result.Points))
	}
}

func TestAnIndicatorSwitchesATerm(t *testing.T) {
	m := model.New()
	flow, on := m.Continuous("flow", 0, 10), m.Binary("on")
	m.RequireIf("idle", model.Const(1).Minus(on), flow.Equals(model.Const(0)))
	m.RequireIf("running", on, flow.Between(2, 8))
	m.Minimize("cost", model.Sum(flow.Pow(2), flow.Times(-2), on.Times(-1)))
	wantOptimum(t, m, "cost", -1)
	if s, err := pareto.Inspect(m, pareto.Options{}); err != nil || s.SwitchedTerms != 1 || s.Variables != 2 || s.Nonconvex != nil {
		t.Errorf("got %+v, %v", s, err)
	}
}

func TestEveryMethodKeepsOrRefusesLogic(t *testing.T) {
	m := parse(t, "var x >= 0, <= 6; var n integer >= 0, <= 2; c: x <= 1 or x >= 4 + n; minimize f: x^2 - n; maximize g: ceil(x);")
	for name, options := range map[string]pareto.Options{
		"classic": {Method: pareto.MethodClassic}, "epsilon": {Method: pareto.MethodEpsilon}, "weighted": {Method: pareto.MethodWeightedSum},
		"approximate": {Approximate: pareto.ApproximateTriangle}, "eager": {Refine: pareto.RefineEager}, "checkpoint": {Checkpoint: t.TempDir() + "/run"},
	} {
		options.TimeLimit = endless
		for range 2 { // the second run resumes the checkpoint
			result := solve(t, m, options)
			if len(result.Points) < 2 || result.Status != pareto.Complete && result.Status != pareto.Heuristic {
				t.Errorf("%s: %s with %v", name, result.Status, result.Points)
			}
			for _, p := range result.Points {
				if err := m.Check(p.Variables); err != nil {
					t.Errorf("%s: %v", name, err)
				}
			}
		}
	}
	if _, err := pareto.Solve(t.Context(), m, pareto.Options{Perspective: pareto.PerspectiveAP2R}); err == nil {
		t.Error("ap2r has taken a model with logic")
	}
}
