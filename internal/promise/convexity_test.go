package promise

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/pareto-minlp/pareto"
	"github.com/pareto-minlp/pareto/internal/reading/format/ampl"
	"github.com/pareto-minlp/pareto/model"
)

func parse(tb testing.TB, text string) *model.Model {
	tb.Helper()
	p, err := ampl.Read(ampl.File{Name: "test.mod", Text: text})
	if err != nil {
		tb.Fatal(err)
	}
	return (*model.Model)(p)
}

const (
	freeXY     = "var x; var y; "
	positiveXY = "var x >= 0; var y >= 0; "
)

// optima are convex models with the rule that shows it and an optimum in closed form.
var optima = []struct {
	rule, text string
	want       float64
}{
	{"eigenvalues", freeXY + "minimize f: x^2 + x*y + y^2 - 3*x;", -3},
	{"eigenvalues", freeXY + "maximize f: 2*x*y - x^2 - y^2 + x; c: x + y <= 4;", 2.0625},
	{"eigenvalues", freeXY + "minimize f: 2*(x + y)^2 + 4*x^2 - (x - y)^2/4; c: x + y = 1;", 2 - 4.0/12},
	{"eigenvalues", "var x {1..30} >= 0, <= 1; minimize f: sum {i in 1..30, j in 1..30} (if i = j then 2 else 1)*x[i]*x[j];" +
		"c: sum {i in 1..30} x[i] = 1;", 1 + 1.0/30},
	{"eigenvalues", "var x {0..400}; minimize f: sum {i in 1..400} (x[i]^2 - 2*x[i]*x[i-1] + x[i-1]^2); a: x[0] = 0; b: x[400] = 20;", 1},
	{"norm", freeXY + "minimize f: sqrt(x^2 + y^2); c: 3*x + 4*y >= 10;", 2},
	{"norm", freeXY + "minimize f: sqrt(x^2 + x*y + y^2 + 2*x + 2) + 1; c: y = 0*x + 2*x;", 1 + math.Sqrt(2-1.0/7)},
	{"norm", freeXY + "minimize f: (abs(x)^3 + abs(y)^3)^(1/3); c: x + y = 2;", math.Cbrt(2)},
	{"norm", freeXY + "minimize f: sqrt(x^2 + y^2) + sqrt((x - 4)^2 + (y - 3)^2);", 5},
	{"norm", "var n integer >= 3, <= 5003; minimize f: sqrt(1 + n^2) - 0.9*n;", math.Sqrt(10) - 2.7},
	{"geometric mean", positiveXY + "maximize f: sqrt(x*y); c: x + 4*y <= 8;", 2},
	{"geometric mean", positiveXY + "var z >= 0; maximize f: x^0.2*y^0.3*z^0.25; c: x + y + z <= 15;", math.Pow(4, 0.2) * math.Pow(6, 0.3) * math.Pow(5, 0.25)},
	{"geometric mean", "var x integer >= 0, <= 40; var y integer >= 0, <= 40; minimize f: 2*x + 3*y; c: sqrt(x*y) + x/100 >= 5;", 25},
	{"perspective", "var x; var y >= 0; minimize f: x^2/y + y; c: x >= 3;", 6},
	{"perspective", "var x; var z; var y >= 0; minimize f: (x^2 + z^2 + 1)/y + y; c: x + z = 4;", 6},
	{"perspective", "var x >= 0.1; var y >= 0.1; minimize f: x*log(x/y); c: x + y = 2; d: y <= 0.5;", 1.5 * math.Log(3)},
	{"perspective", "var x >= 0, <= 9; var s >= 0.5, <= 2; maximize f: s*log(1 + x/s) - x/2;", 2*math.Ln2 - 1},
	{"second derivative", "var x >= 0; maximize f: x/(1 + x) - x/4;", 0.25},
	{"monotone", "var x >= 0.1; var y >= 0.1; minimize f: 1/(x*y); c: x + y <= 4;", 0.25},
	{"monotone", freeXY + "minimize f: exp(x)*exp(2*y); c: x + 2*y >= 1;", math.E},
	{"second derivative", "var x >= 0.1; var y >= 0.1; maximize f: log(x*y^2); c: x + y <= 3;", math.Log(4)},
	{"second derivative", "var x >= 0, <= 3; maximize f: sin(x);", 1},
	{"exponentials", freeXY + "minimize f: log(exp(x) + exp(y) + 2); c: x + y = 0;", math.Log(4)},
	{"maximum", freeXY + "minimize f: max(x^2, y^2, 4 - x - y);", 6 - 2*math.Sqrt(5)},
	{"maximum", freeXY + "maximize f: min(x, 2*y); c: x + y <= 3;", 2},
	{"cone", freeXY + "var t >= 0; minimize f: t; k: x^2 + y^2 <= t^2; c: x + y >= 2;", math.Sqrt2},
	{"cone", "var x; var t >= 0; var u >= 0; minimize f: t + 4*u; k: x^2 <= t*u; c: x >= 3;", 12},
	{"logarithms", positiveXY + "minimize f: x + 4*y; area: x*y >= 9;", 12},
	{"limit on a monotone", freeXY + "minimize f: x; c: exp(x + y) = 1; d: y <= 2;", -2},
	{"norm", freeXY + "minimize f: 1 + sqrt(x^2 + y^2) - 0.7*x - 0.7*y;", 1},
	{"cone", "var x {1..300} >= 0; var t >= 0; minimize f: t; k: (sum {i in 1..300} x[i])^2 + 16 <= t^2; c: x[1] >= 3;", 5},
	{"second derivative", "var x; var y; var z binary; a: x <= 10*z; b: x >= 2*z; c: z = 0; minimize f: (x - 1)^2 + y^2;", 1},
	{"defines", "var x; var c >= 0; minimize f: c + 1; d: c = x^2 - 2*x + 1;", 1},
	{"defines", "var x >= -5, <= 5; var y; minimize f: x + 1; c: y = sqrt(x);", 1},
	{"defines", "var u {1..9} <= 0; var c {0..9} >= 0; minimize f: c[9]; a: c[0] = 0; b {t in 1..9}: c[t] = c[t-1] + (u[t] - 1)^2;", 9},
	{"defines", "var x; var objvar; minimize f: objvar; c: (x - 1)^2 + 3 - objvar = 0;", 3},
	{"defines", freeXY + "var a >= 0; var b; var total; minimize f: total; p: a = x^2 + x*y + y^2; q: b = exp(-y) + y; r: total = a + b; c: x >= 0; d: y = 0*x;", 1},
	{"defines", "var x >= 0, <= 1000; var y >= 0, <= 10; maximize f: y - x/100; c: y = sqrt(x);", 9},
}

func TestConvexShapesReachTheirOptima(t *testing.T) {
	for _, c := range optima {
		m := parse(t, c.text)
		structure, err := pareto.Inspect(m, pareto.Options{})
		if err != nil {
			t.Errorf("%s: %v", c.text, err)
			continue
		}
		if structure.Nonconvex != nil {
			t.Errorf("%s: %+v", c.text, structure.Nonconvex)
		}
		if !slices.ContainsFunc(structure.Convexity, func(r pareto.Reason) bool { return strings.Contains(r.Rule, c.rule) }) {
			t.Errorf("%s: the reasons are %v, want %q among them", c.text, structure.Convexity, c.rule)
		}
		result := solve(t, m, pareto.Options{Tolerance: 1e-5, TimeLimit: endless})
		if result.Status != pareto.Complete || math.Abs(result.Points[0].Objectives[0]-c.want) > 2e-5*math.Abs(c.want) {
			t.Errorf("%s: %s with %v, want %g", c.text, result.Status, result.Points, c.want)
		}
	}
}

func TestNearMissesAreNotCalledConvex(t *testing.T) {
	for text, reason := range map[string]string{
		freeXY + "minimize f: x^2 + 2.001*x*y + y^2;":                         "eigenvalue -0.0005",
		freeXY + "minimize f: x^2 + 1e-12*x*y;":                               "eigenvalue",
		freeXY + "minimize f: sqrt(x^2 + y^2 - 1);":                           "norm",
		freeXY + "minimize f: (x^2 + y^2)^0.49;":                              "norm",
		positiveXY + "maximize f: x^0.5*y^0.51;":                              "products",
		freeXY + "maximize f: sqrt(x*y);":                                     "eigenvalue",
		positiveXY + "minimize f: x^1.9/y;":                                   "products",
		freeXY + "minimize f: x^2/y;":                                         "products",
		freeXY + "minimize f: log(exp(x) + exp(y) - 1);":                      "",
		freeXY + "minimize f: min(x, y);":                                     "minimum",
		freeXY + "var t; minimize f: t; k: x^2 + y^2 <= t^2;":                 "second derivative",
		positiveXY + "minimize f: x; c: x*y <= 9;":                            "eigenvalue",
		"var x; var objvar; maximize f: objvar; c: objvar = x^2;":             "second derivative",
		"var x; var objvar >= 1; minimize f: objvar + x/9; c: objvar = x^2;":  "second derivative",
		"var x >= -1, <= 2; var y; minimize f: y; c: x^2 + y^2 = 1 + x^3/10;": "equality",
	} {
		if got := nonconvexity(t, parse(t, text)); got == nil || !strings.Contains(got.Reason, reason) {
			t.Errorf("%s: got %+v, want a reason about %q", text, got, reason)
		}
	}
}

// nonconvexity returns why a model, bounded or not, is not known to be convex.
func nonconvexity(t *testing.T, m *model.Model, objectives ...string) *pareto.Nonconvexity {
	t.Helper()
	structure, err := pareto.Inspect(m, pareto.Options{Objectives: objectives, AssumeConvex: true})
	if err != nil {
		t.Fatal(err)
	}
	return structure.Nonconvex
}

func TestInspectCountsWhatIsRelaxed(t *testing.T) {
	const box = "var x >= -1, <= 2; var y >= -1, <= 2; var z >= -1, <= 2; "
	for text, want := range map[string][2]int{
		box + "minimize f: x*y - y*z;":                {2, 0},
		box + "minimize f: x^3 + sin(3*y) + z^2;":     {0, 2},
		box + "minimize f: x*exp(y);":                 {1, 1},
		freeXY + "minimize f: x^2 + y^2; c: x*y = 0;": {0, 0},
	} {
		if got := nonconvexity(t, parse(t, text)); got == nil || [2]int{got.Products, got.Functions} != want {
			t.Errorf("%s: got %+v, want %v products and functions", text, got, want)
		}
	}
}

// randomFormula returns a formula in x and y of no particular curvature.
func randomFormula(r *rand.Rand, depth int) string {
	if depth == 0 {
		return []string{"x", "y", "x", "y", "(x + y)", "(x - 2*y + 1)", "(3 + y)", "(4 - x)", "2"}[r.IntN(9)]
	}
	a, b := randomFormula(r, depth-1), randomFormula(r, r.IntN(depth))
	shapes := []string{
		"(%s + %s)", "(%s + %s)", "(%s - %s)", "(%s*%s)", "(%s/%s)", "(%s^2 + %s^2)", "sqrt(%s*%s)", "max(%s, %s)", "min(%s, %s)",
		"(exp(%s) + exp(%s))", "(%s^2/%s)", "%[1]s^2", "sqrt(%[1]s)", "log(%[1]s)", "exp(%[1]s/4)", "abs(%[1]s)", "(%[1]s^1.5)", "(%[1]s^3)",
		"(1/%[1]s)", "(-%[1]s)", "(%[2]s*log(%[1]s/%[2]s))",
	}
	return "(" + fmt.Sprintf(shapes[r.IntN(len(shapes))], a, b) + ")"
}

// Whatever the rules call convex, no point of a grid may beat what the solver has proven.
func TestAcceptedFormulasKeepThePromise(t *testing.T) {
	forSeeds(t, 300, func(t *testing.T, seed uint64) {
		r := rand.New(rand.NewPCG(seed, 7))
		low, formula := []float64{-2, 0, 0.25}[r.IntN(3)], randomFormula(r, 1+r.IntN(3))
		use := []string{"minimize f: %s + x/3;", "maximize f: %s - y/3;", "minimize f: x - y/2; c: %s <= 2;", "minimize f: x + y; c: %s >= 1;"}[seed%4]
		text := fmt.Sprintf("var x >= %g, <= 3; var y >= %[1]g, <= 2; ", low) + fmt.Sprintf(use, formula)
		p, err := ampl.Read(ampl.File{Name: "test.mod", Text: text})
		if err != nil {
			return // a constant part is undefined
		}
		if s, err := pareto.Inspect((*model.Model)(p), pareto.Options{AssumeConvex: true}); err != nil || s.Nonconvex != nil {
			return
		}
		result := solve(t, (*model.Model)(p), pareto.Options{Threads: 1, TimeLimit: endless})
		bound := math.Inf(-1)
		if result.Status == pareto.Infeasible {
			bound = inf
		} else if len(result.Points) > 0 {
			bound = p.Minimized(result.Points[0].Variables)[0] - (result.Gap+1e-8)*result.Objectives[0].Scale
		}
		for x := low; x <= 3; x += 0.125 {
			for y := low; y <= 2; y += 0.125 {
				if at := []float64{x, y}; p.Check(at, 0) == nil && p.Minimized(at)[0] < bound {
					t.Fatalf("%s: %s with the bound %g, but %v has the value %g", text, result.Status, bound, at, p.Minimized(at)[0])
				}
			}
		}
	})
}
