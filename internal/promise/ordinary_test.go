package promise

import (
	"math"
	"strings"
	"testing"

	"github.com/pareto-minlp/pareto"
)

// Each value is a closed form, or for a schedule the order of Smith's rule.
func TestModelsAsPeopleWriteThem(t *testing.T) {
	const jobs = `set J := 1..3; var s {J} >= 0; var y {i in J, j in J: i < j} binary; minimize f: sum {j in J} (s[j] + j/10);
		a {i in J, j in J: i < j}: s[i] + i/10 <= s[j] + M*(1 - y[i,j]); b {i in J, j in J: i < j}: s[j] + j/10 <= s[i] + M*y[i,j];`
	for text, want := range map[string]float64{
		// The yardstick.
		"param M := 1e6;" + jobs: 1, "param M := 1e10;" + jobs: 1,
		"var x >= 0, <= 9; var n integer >= 0, <= 2; maximize f: x + 3*n; c: 1e-8*x + 1e-8*n <= 4e-8;": 8,
		"var x >= -4, <= 4; minimize f: 1e-8*(2 + x^2/50 - cos(3*x - 6) - (x - 1)*4/50);":              1e-8,
		// Bounds that are missing, or too wide to mean anything.
		"var a >= 0; var b >= 0; minimize f: a + 4*b; c: a*b = 9;":                          12,
		"var a >= 0; var b >= 0; minimize f: 3*sqrt(a) + b; c: a + b >= 16;":                12,
		"var z binary; var q >= 0; var r >= 0; minimize f: 5*z + q + 4*r; c: z*q + r >= 3;": 8,
		"var x; minimize f: x^4 - 8*x^2 + 20 + 0*x;":                                        4, "var x; minimize f: 3*x^4 - 8*x^3 - 6*x^2 + 24*x;": -19,
		"var x <= 0; minimize f: sin(x);": -1, "var x >= -1e30, <= 1e20; minimize f: 3 + cos(x);": 2,
		"var x >= -1e9, <= 1e9; var y >= -1e9, <= 1e9; minimize f: x^3; a: -2 <= x + y <= 2; b: -2 <= x - y <= 2;": -8,
		// Ratios.
		"var a >= 0; var b >= 0; maximize f: (a + 6*b)/(2*a + 3*b); c: a + b = 5; d: b <= 3;":                              20.0 / 13,
		"var a >= 0; var b >= 0; maximize f: (a + 6*b)/(2*a + 3*b); c: a + b <= 5;":                                        2,
		"var x {1..4} binary; minimize f: (2 + sum {i in 1..4} i*x[i])/(sum {i in 1..4} x[i]);":                            2.5,
		"var u >= 0; var v >= 0; maximize f: (3*u + 4*v)/sqrt(u^2 + v^2); c: u + v = 1;":                                   5,
		"var u >= 0; var v >= 0; var d >= 0.1, <= 2; maximize f: (3*u + 4*v)/d; c: u + v = 1; e: d = sqrt(2*u^2 + 2*v^2);": 5 / math.Sqrt2,
		// Entropy, with its value at zero.
		"var n {1..3} integer >= 0, <= 2; minimize f: sum {i in 1..3} (n[i]*log(n[i]) + 4*i*n[i]); c: sum {i in 1..3} n[i] = 2;": 8 + 2*math.Ln2,
		"var x >= 0, <= 5; minimize f: x*(log(x) - 1);": -1, "var x >= 0, <= 1; maximize f: 1 + (x/2)*log(x/2);": 1,
		"var x >= 0, <= 1; var y >= 0, <= 1; minimize f: (x + y)*log(x + y) + x;": -1 / math.E,
		// The optimum is a limit at which the formula is undefined.
		"var x >= 0, <= 2; var y >= 0, <= 1; minimize f: x^2/y + y + 1;": 1,
		// Feasible only within the tolerance, and only for one value of z.
		"var x >= 0, <= 1; var y >= 0, <= 1; maximize f: x; c: x + y >= 2.0000001;":                  1,
		"var x integer >= 0; var y integer >= 0; var z binary; minimize f: z; c: 2*x - 2*y + z = 1;": 1,
	} {
		result := solve(t, parse(t, text), pareto.Options{Tolerance: 1e-5, TimeLimit: endless})
		if result.Status != pareto.Complete || math.Abs(result.Points[0].Objectives[0]-want) > 2e-5*math.Abs(want) || result.MissingBound != nil {
			t.Errorf("%s: %s with %v, want %g", text, result.Status, result.Points, want)
		}
	}
}

func TestAConstantHidesNoPoint(t *testing.T) {
	for _, cost := range []string{"minimize cost: n/100 + 1e9;", "var t; minimize cost: t; c: t = n + 1e9;"} {
		if result := solve(t, parse(t, "var n integer >= 0, <= 7; maximize size: n;"+cost), pareto.Options{}); len(result.Points) != 8 || result.Gap != 0 {
			t.Errorf("%s: %d points with the gap %g, want all 8", cost, len(result.Points), result.Gap)
		}
	}
	result := solve(t, parse(t, "var x >= 0, <= 9; var t; minimize cost: t; maximize size: sqrt(x); c: t = x + 1e9;"), pareto.Options{Tolerance: 0.01})
	wantStatus(t, result, pareto.Complete)
	for _, p := range result.Points {
		if y := p.Objectives; math.Abs(y[0]-1e9-y[1]*y[1]) > 1e-3 || len(result.Points) < 20 {
			t.Fatalf("%v is one of %d points, which should trace a root", y, len(result.Points))
		}
	}
}

// On [0, 2]^2 the most that u*v reaches for u + v = s is s^2/4.
func TestAShiftedProductHasItsFrontHoweverItIsWritten(t *testing.T) {
	for _, product := range []string{"(x - 1e5)*(y - 1e5)", "x*y - 1e5*x - 1e5*y + 1e10"} {
		m := parse(t, "var x >= 1e5, <= 1e5 + 2; var y >= 1e5, <= 1e5 + 2; minimize sum: x + y - 2e5; maximize product: "+product+";")
		result := solve(t, m, pareto.Options{Tolerance: 2e-3, TimeLimit: endless})
		wantStatus(t, result, pareto.Complete)
		for _, p := range result.Points {
			if y := p.Objectives; math.Abs(y[1]-y[0]*y[0]/4) > 0.03 {
				t.Fatalf("%s: %v is not on the front", product, y)
			}
		}
	}
}

func TestWithoutAProofTheMissingBoundIsNamed(t *testing.T) {
	for text, want := range map[string]string{
		"var x >= 0; var y >= -1, <= 1; minimize f: x*y;":                                          "term x*y needs finite bounds, but x has no upper bound; for a proof, bound it",
		"var x <= 0; minimize f: x; c: sin(x) >= 0.5;":                                             "x has no lower bound",
		"var x >= -2, <= 2; minimize f: 1/x;":                                                      "x^-1 has no lower bound; for a proof, bound its variables away",
		"var r >= 0; var h >= 0; minimize area: r^2 + r*h; volume: r^2*h = 2;":                     "h has no upper bound",
		"var r >= 0; var h >= 0; minimize area: r^2 + r*h; maximize volume: r^2*h; c: r^2*h <= 2;": "h has no upper bound",
	} {
		m := parse(t, text)
		result := solve(t, m, pareto.Options{Tolerance: 0.01, Threads: 1, TimeLimit: endless})
		if result.Status != pareto.Heuristic || !math.IsInf(result.Gap, 1) || result.MissingBound == nil || !strings.Contains(result.MissingBound.Error(), want) {
			t.Fatalf("%s: %s with %v, want %q", text, result.Status, result.MissingBound, want)
		}
		for _, p := range result.Points {
			if err := m.Check(p.Variables); err != nil {
				t.Errorf("%s: %v", text, err)
			}
		}
		// The best can is twice as high as its radius.
		if best := result.Points[len(result.Points)-1].Objectives[0]; strings.Contains(text, "area") && math.Abs(best-3) > 0.05 {
			t.Errorf("%s: the area is %g, want 3", text, best)
		}
	}
}

func TestEqualitiesWithoutAWholeSolutionEnd(t *testing.T) {
	for _, rows := range []string{"p: a = 10*b + 3; q: a = 4*c;", "p: 0.6*a - 0.9*b = 0.4;", "p: a + b = 2*c; q: a - b = 1;"} {
		m := parse(t, "var a integer; var b integer; var c integer; minimize f: a^2;"+rows)
		wantStatus(t, solve(t, m, pareto.Options{TimeLimit: endless}), pareto.Infeasible)
	}
}

func TestCheckIsNotLoosenedByABigMOrAFactor(t *testing.T) {
	for row, wrong := range map[string][]float64{"x + 1 <= 1e8*(1 - z)": {0, 1}, "1e-9*x <= 1e-9*z": {1.01, 1}, "x + 1e9*z >= 1e9 + 1": {0.9, 1}} {
		m := parse(t, "var x >= -1, <= 5; var z binary; minimize f: x; c: "+row+";")
		right := []float64{1 + 1e-7, 1}
		if wrong[0] == 0 {
			right[0] = -1 + 1e-7
		}
		if m.Check(wrong) == nil || m.Check(right) != nil {
			t.Errorf("%s: %v for %v, and %v for %v", row, m.Check(wrong), wrong, m.Check(right), right)
		}
	}
}

func TestAStallNamesItsRow(t *testing.T) {
	result := solve(t, parse(t, "var x >= 0; var z binary; minimize f: x - z; late: x >= 0.3 - 1e15*(1 - z);"), pareto.Options{})
	if result.Status != pareto.Stalled || !strings.Contains(result.Obstacle, `"late"`) {
		t.Errorf("%s with the obstacle %q", result.Status, result.Obstacle)
	}
}
