package promise

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/pareto-minlp/pareto"
	"github.com/pareto-minlp/pareto/internal/program"
)

// A choice fixes the product up to rounding, while y^2 near zero makes the LP very fine.
func TestAProductOfChoicesIsNotFixedBesideItsValue(t *testing.T) {
	check := func(t *testing.T, left, right [3]float64) {
		f := &factorable{text: fmt.Sprintf(`var y >= -1, <= 3; var a binary; var b binary; var c binary; one: a + b + c = 1;
			minimize f: y^3 + y; minimize g: (%g*a + %g*b + %g*c)*(%g*a + %g*b + %g*c) + y^2;`,
			left[0], left[1], left[2], right[0], right[1], right[2])}
		f.Program = (*program.Program)(parse(t, f.text))
		var ys [][]float64
		for step := range 101 {
			ys = append(ys, []float64{-float64(step) / 100})
		}
		f.sample(nil, [][][]float64{ys, {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}})
		wantStatus(t, f.solve(t, math.MaxInt64, pareto.Options{Threads: 1}), pareto.Complete)
	}
	check(t, [3]float64{2, 2, 1}, [3]float64{1, 0.1, 1.5})
	forSeeds(t, 10, func(t *testing.T, seed uint64) {
		r := rand.New(rand.NewPCG(seed, 0))
		draw := func() float64 { return pick(r, 1, 2, 3, 0.5, 0.1, 1.5, 7, -1, -2, -0.3) }
		check(t, [3]float64{draw(), draw(), draw()}, [3]float64{draw(), draw(), draw()})
	})
}

func TestAnIntegerAvoidsAPoleAtItsBound(t *testing.T) {
	for text, want := range map[string]float64{
		"var n binary; minimize f: 1/n;":                                           1,
		"var n integer >= -3, <= 0; minimize f: -1/n - n;":                         2,
		"var n integer >= 0, <= 40; maximize f: log(n) - n;":                       -1,
		"var n integer >= 0, <= 10; var y >= 0, <= 1; minimize f: (90 + n)/n + y;": 10,
	} {
		t.Run(text, func(t *testing.T) { wantProvenOptimum(t, parse(t, text), want) })
	}
}

// Propagation stops just short of the root, where the relaxation's solution then lies.
func TestAnEqualityIsSolvedAtTheEdgeOfItsRange(t *testing.T) {
	wantProvenOptimum(t, parse(t, "var y >= 0, <= 10; minimize f: y; c: cos(y) = 0.3;"), math.Acos(0.3))
}

// The slopes of the second tanh are below 1e-100.
func TestASaturatedTermDoesNotRuinTheScaling(t *testing.T) {
	f := &factorable{text: `var x >= 1, <= 11; minimize f: 7*tanh(sqrt(abs(x))) + 7*tanh((x + 7)*(-2*x));
		c: 2*sqrt(7*x) + 0.3*(1 + abs(x/(0.5 + abs(x))*x))^sin((x + 0.1)^3) - (sqrt(x) + 3*x/(0.5 + abs(x)))/x >= 17.261;`}
	f.Program = (*program.Program)(parse(t, f.text))
	for step := range 10001 {
		f.sample([]float64{1 + float64(step)/1000}, nil)
	}
	if len(f.known) == 0 {
		t.Fatal("no sample is feasible")
	}
	wantStatus(t, f.solve(t, math.MaxInt64, pareto.Options{Threads: 1}), pareto.Complete)
}

// For one value of z, or both, the rows raise each other's bounds without end.
func TestBoundsThatRunAwayStayOutOfTheRows(t *testing.T) {
	none := parse(t, `var x; var y >= 3.9; var z binary; minimize f: 44*y - 5*x - 36*z;
		a: 6*y - 8*x >= -1; b: 7*x + 3*y + 4*z <= 33; c: 3*y + 2*z >= 15; d: 6*y - 7*z >= 24; e: 9*x + 2*y + z >= 38;`)
	wantStatus(t, solve(t, none, pareto.Options{Threads: 1}), pareto.Infeasible)

	// With z = 0 the least y is 1, which leaves x from -2.00333 to -2.
	wantProvenOptimum(t, parse(t, `var x <= 3; var y; var z binary; minimize f: 10000*y - 2100*x + 170000*z;
		a: 500*x - 70000*y + 30000*z <= -71000; b: 300*x + 20000*y >= 19399; c: y - z >= 1;
		d: 100*x + 80000*y - 70000*z <= 79801; e: 900*x - 50000*z <= -1800;`), 14200)
}

// The search finds a point far beyond its scale, and refinement then moves that point back inside.
func TestASearchThatEndsEarlyIsRepeatedAtTheSameScale(t *testing.T) {
	m := parse(t, `var x >= -2, <= 3; var y >= -1, <= 3; var b binary; var n integer >= -1, <= 2; var d{0..3} binary;
		maximize f: 3*x - 0.3*x^2 + 1000;
		maximize g: 10000*(-exp(y/2) + 1.5*min(x, 1) + (1.5*d[0] + 7*d[1] + 7*d[2] + 0.1*d[3])*n*y);
		minimize h: 1000 + 0.001*(b*log(3 + x) - b + 1.5*(0.1*d[0] - 2*d[1] - 2*d[2] - d[3])*n^3 + 1.5*d[0] + 1.5*d[1] + 7*d[2] + 7*d[3]);
		one: sum{i in 0..3} d[i] = 1; up: x <= 3*b; down: x >= -2*b;
		c: 0.5*x + y + 2*n >= 0.134; near: abs(x - 1) - 0.7*b <= 0.427;`)
	wantStatus(t, solve(t, m, pareto.Options{Threads: 1, Tolerance: 0.05}), pareto.Complete)
}
