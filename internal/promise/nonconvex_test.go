package promise

import (
	"math"
	"testing"

	"github.com/pareto-minlp/pareto"
	"github.com/pareto-minlp/pareto/internal/expr"
	"github.com/pareto-minlp/pareto/internal/program"
	"github.com/pareto-minlp/pareto/model"
)

// wantProvenOptimum tests that a model with one objective is solved, and that the optimum is within the proven gap.
func wantProvenOptimum(t *testing.T, m *model.Model, want float64) {
	t.Helper()
	const feasibility = 2e-6 // what the tolerance on constraints and the digits of a known optimum account for
	result := solve(t, m, pareto.Options{Threads: 1})
	wantStatus(t, result, pareto.Complete)
	got, o := result.Points[0].Objectives[0], result.Objectives[0]
	excess := got - want
	if o.Maximize {
		excess = -excess
	}
	if slack := feasibility * max(1, math.Abs(want)); excess < -slack || excess > result.Gap*o.Scale+slack {
		t.Errorf("the optimum is %.9g with the gap %g, want %.9g", got, result.Gap, want)
	}
}

func TestKnownGlobalOptima(t *testing.T) {
	t.Parallel()
	const square = "var x >= -3, <= 3; var y >= -2, <= 2; "
	for name, c := range map[string]struct {
		text string
		want float64
	}{
		"six-hump camel": {square + "minimize f: 4*x^2 - 2.1*x^4 + x^6/3 + x*y - 4*y^2 + 4*y^4;", -1.0316284535},
		"Branin": {`param pi := 3.141592653589793; var x >= -5, <= 10; var y >= 0, <= 15;
			minimize f: (y - 5.1*x^2/(4*pi^2) + 5*x/pi - 6)^2 + 10*(1 - 1/(8*pi))*cos(x) + 10;`, 5 / (4 * math.Pi)},
		"Rosenbrock": {square + "minimize f: 1 + 100*(y - x^2)^2 + (1 - x)^2;", 1},
		"Himmelblau": {square + "minimize f: 1 + (x^2 + y - 11)^2 + (x + y^2 - 7)^2;", 1},
		"Rastrigin":  {"var x{1..4} >= -4, <= 5; minimize f: sum{i in 1..4} (x[i]^2 - 10*cos(6.283185307179586*x[i]));", -40},
		"Haverly's pool": {`var a >= 0; var b >= 0; var px >= 0; var py >= 0; var cx >= 0; var cy >= 0; var q >= 1, <= 3;
			maximize profit: 9*(px + cx) + 15*(py + cy) - 6*a - 16*b - 10*(cx + cy);
			flow: a + b = px + py; sulfur: 3*a + b = q*(px + py); demandX: px + cx <= 100; demandY: py + cy <= 200;
			qualityX: q*px + 2*cx <= 2.5*(px + cx); qualityY: q*py + 2*cy <= 1.5*(py + cy);`, 400},
		"three points spread in a square": {`var x{1..3} >= 0, <= 1; var y{1..3} >= 0, <= 1; var d >= 0, <= 2; maximize f: d;
			apart{i in 1..2, j in i+1..3}: (x[i] - x[j])^2 + (y[i] - y[j])^2 >= d;`, 8 - 4*math.Sqrt(3)},
		"a product on a circle":   {square + "minimize f: x*y; c: x^2 + y^2 = 2;", -1},
		"factors of a number":     {"var p integer >= 2, <= 500; var q integer >= 2, <= 500; minimize f: p; c: p*q = 10403;", 101},
		"complementarity":         {positiveXY + "minimize f: (x - 1)^2 + (y - 2)^2; c: x*y = 0;", 1},
		"complementary slack":     {positiveXY + "maximize f: x + y; c: x*(y - 1) = 0; d: x + 2*y <= 5;", 4},
		"bounds from linear rows": {freeXY + "maximize f: x*y; a: -2 <= x + y <= 4; b: -1 <= x - y <= 1;", 4},
		"bounds from a disc":      {freeXY + "maximize f: x*y; c: x^2 + y^2 <= 2;", 1},
		"a maximum as a divisor":  {square + "maximize f: y/max(x, 0.5) - x;", 7},
		"a multiple of a curve":   {square + "maximize f: x*(2*sqrt(x - 1) + y);", 6*math.Sqrt2 + 6},
		"a steep tanh":            {"var x >= 0, <= 20; var y >= 0, <= 20; maximize f: x + y; c: tanh(x*y - 5) + 0.01*x*y <= 3;", 30},
		"entropy of a product":    {"var x >= 0, <= 3; var y >= 0, <= 1; minimize f: x*y*log(x*y);", -1 / math.E},
		"everything fixed by presolve": {`var z{1..4} binary; choice: sum{i in 1..4} z[i] = 1; var s = 0.5*z[1] - 2*z[3] - 0.5*z[4];
			c: 0.25*(0.5 - s) - 2*exp(-(s - 1)^2)*(3*sin(exp(-(s - 1)^2)) + (s - 1)) = 0.06693928281364327;
			d: 0.5 - s - s^1.5 - 2*abs(s) <= 1.5; maximize f: 1 + s - 6*sqrt(abs(s));`, 1},
		"an optimum at the edge of a root": {"var x >= 0, <= 6; c: x + 0.5*(x - 1)^1.5 <= 10; maximize f: -2*x - sin(2 - x);", -2 - math.Sin(1)},
		"the edge of a curved root":        {"var x >= 0, <= 3; maximize f: x + 0.1*sin(x); c: sqrt(2 - x^2) - x^3 <= 1;", math.Sqrt2 + 0.1*math.Sin(math.Sqrt2)},
		"whole numbers without a lattice":  {"var x integer >= 0, <= 6; var z binary; maximize f: -x + 0.5*tanh(max(z, x - 1)) + sqrt(abs(x));", 0.5 * math.Tanh(1)},
		"a factor that may be zero":        {"var n binary; var x >= 0, <= 3; maximize f: x - n; c: x*n <= 2.5;", 3},
		"a pole inside":                    {"var x >= -1, <= 0; maximize f: x; c: exp(-1/x) + sin(x) <= exp(2) - sin(0.5); d: x <= -0.1;", -0.5},
	} {
		t.Run(name, func(t *testing.T) { wantProvenOptimum(t, parse(t, c.text), c.want) })
	}
}

func TestSemicontinuousVariablesInNonconvexTerms(t *testing.T) {
	// cos(x) + x*y/10 with y in [-1, 1], for x zero or in a range that leaves out the best x.
	for on, want := range map[expr.Interval]float64{
		{Lower: 4, Upper: 5}: math.Cos(4) - 0.4, {Lower: -2, Upper: -1}: math.Cos(2) - 0.2, {Lower: 0.01, Upper: 0.02}: math.Cos(0.02) - 0.002,
	} {
		p := (*program.Program)(parse(t, "var y >= -1, <= 1;"))
		x, y := expr.Var(p.AddSemicontinuous(expr.Variable{Name: "x", Lower: on.Lower, Upper: on.Upper})), expr.Var(p.Variables()[0])
		body := expr.Sum(0, []float64{1, 0.1}, []*expr.Node{expr.Apply(expr.OpCos, x), expr.Product(x, y)})
		wantProvenOptimum(t, (*model.Model)(p.WithObjectives([]program.Objective{{Name: "f", Body: body}})), want)
		highest := p.WithObjectives([]program.Objective{{Name: "f", Body: expr.Apply(expr.OpCos, x), Maximize: true}})
		wantProvenOptimum(t, (*model.Model)(highest), 1)
	}
}

func TestNonconvexModelsWithoutSolutions(t *testing.T) {
	for _, constraints := range []string{"c: x*y >= 1.1; d: x^2 + y^2 <= 2;", "c: sin(x) + cos(x*y) >= 2.01;", "c: x*y = 1; d: x + y = 1.9;"} {
		m := parse(t, "var x >= -3, <= 3; var y >= -3, <= 3; minimize f: x;"+constraints)
		wantStatus(t, solve(t, m, pareto.Options{Threads: 1}), pareto.Infeasible)
	}
}

// x^2 + sin(x) is convex, but with x = u + v multiplied out the rules cannot tell.
func TestAssumingConvexityFindsTheFrontWithoutAProof(t *testing.T) {
	m := parse(t, "var u; var v; minimize f: u^2 + 2*u*v + v^2 + sin(u + v) + (u - v)^2; minimize g: (u + v - 2)^2;")
	if nonconvexity(t, m) == nil {
		t.Fatal("the rules recognize the model")
	}
	const tolerance, leftEnd = 0.01, -0.4501836113 // where 2*x + cos(x) = 0
	result := solve(t, m, pareto.Options{AssumeConvex: true, Tolerance: tolerance, Threads: 1})
	if wantStatus(t, result, pareto.Heuristic); !math.IsInf(result.Gap, 1) {
		t.Errorf("the gap %g is claimed", result.Gap)
	}
	for _, p := range result.Points {
		if u, v := p.Variables[0], p.Variables[1]; math.Abs(u-v) > 0.01 || u+v < leftEnd-0.01 || u+v > 2.01 {
			t.Errorf("%v is not on the front", p)
		}
	}
	for x := leftEnd; x < 2; x += 0.01 {
		distance := math.Inf(1)
		for _, p := range result.Points {
			f, g := p.Objectives[0]-x*x-math.Sin(x), p.Objectives[1]-(x-2)*(x-2)
			distance = min(distance, max(f/result.Objectives[0].Scale, g/result.Objectives[1].Scale))
		}
		if distance > tolerance {
			t.Fatalf("the front at x = %g is %g from the nearest point", x, distance)
		}
	}
}
