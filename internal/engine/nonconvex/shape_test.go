package nonconvex

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
	"github.com/pareto-minlp/pareto/internal/expr"
	"github.com/pareto-minlp/pareto/internal/reading/format/ampl"
)

var effort = flag.Int("effort", 1, "multiplies the number of random cases")

func forSeeds(t *testing.T, count int, check func(t *testing.T, r *rand.Rand)) {
	for seed := range uint64(count * *effort) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) { check(t, rand.New(rand.NewPCG(seed, 1))) })
	}
}

func pick[T string | float64 | int](r *rand.Rand, among ...T) T { return among[r.IntN(len(among))] }

func between(lower, upper float64) expr.Interval { return expr.Interval{Lower: lower, Upper: upper} }

// read returns a formula in x as a tree.
func read(formula string) (*expr.Node, error) {
	p, err := ampl.Read(ampl.File{Name: "test.mod", Text: "var x; minimize f: " + formula + ";"})
	if err != nil {
		return nil, err
	}
	return p.Objectives()[0].Body, nil
}

func function(t *testing.T, formula string) *expr.Node {
	t.Helper()
	tree, err := read(formula)
	if err != nil {
		t.Fatal(err)
	}
	return tree
}

// randomFormula has kinks, roots and poles, at zero and elsewhere.
func randomFormula(r *rand.Rand, x string, depth int) string {
	if depth == 0 {
		return fmt.Sprintf(pick(r, "%s", "%s", "%s", "(%s - 1)", "(0.5 - %s)", "(2*%s + 3)"), x)
	}
	return fmt.Sprintf(pick(r,
		"(%s + %s)", "(%s - 2*%s)", "(%s*%s)", "(%s/(1 + %s^2))", "(%s/%s)", "max(%s, %s)", "min(%s, %s)",
		"(%[1]s^2)", "(%[1]s^3)", "(%[1]s^1.5)", "(1/%[1]s)", "sqrt(%[1]s)", "abs(%[1]s)", "(abs(%[1]s)^0.3)", "(%[1]s*abs(%[1]s)^0.852)",
		"sin(%[1]s)", "cos(3*%[1]s)", "exp(-%[1]s)", "tanh(%[1]s)", "log(%[1]s)", "(%[1]s*log(%[1]s))",
	), randomFormula(r, x, depth-1), randomFormula(r, x, r.IntN(depth)))
}

// sampled is a shape with what it was made from.
type sampled struct {
	*Shape
	tree    *expr.Node
	on      expr.Interval
	integer bool
}

func (s sampled) String() string { return fmt.Sprintf("%v on %v, integer %t", s.tree, s.on, s.integer) }

func randomShape(r *rand.Rand) sampled {
	for {
		s, unit := sampled{integer: r.IntN(6) == 0}, pick(r, 1, 1, 1, 0x1p-16, 0x1p20)
		lower := pick(r, -3, -1, 0, 0, 0.5, 1)
		if s.integer {
			unit, lower = pick(r, 2.0, 2, 64), math.Floor(lower)
		}
		s.on = between(lower, lower+pick(r, 1.0, 3, 6)).Times(unit)
		x := "x"
		if unit != 1 {
			x = fmt.Sprintf("(x/%g)", unit)
		}
		var err error
		if s.tree, err = read(fmt.Sprintf("%g*%s", pick(r, 1, 1, -1, 1e-6, 1e6), randomFormula(r, x, 1+r.IntN(3)))); err != nil {
			continue // a constant part is undefined
		}
		if s.Shape = NewShape(s.tree, s.on, s.integer); s.Shape != nil {
			return s
		}
	}
}

// points samples the graph evenly, leaving out where rounding errors at a pole decide the value.
func (s sampled) points(on expr.Interval) (points []knot) {
	const steps, largest = 192, 1e9
	for i := 0; i <= steps && !on.Empty(); i++ {
		x := []float64{on.Clamp(on.Lower + on.Width()*float64(i)/steps)}
		if s.integer {
			x[0] = math.Round(x[0])
		}
		tame := on.Holds(expr.Point(x[0]))
		s.tree.Walk(func(n *expr.Node) { tame = tame && math.Abs(n.Eval(x)) < largest })
		if tame {
			points = append(points, knot{x: x[0], value: s.tree.Eval(x)})
		}
	}
	return points
}

// within returns all of an interval, a part of any size, or a point.
func within(r *rand.Rand, a expr.Interval) expr.Interval {
	start := pick(r, 0, 0, 0.5, r.Float64())
	return between(a.Lower+start*a.Width(), a.Lower+(start+pick(r, 1, 1, 1, r.Float64(), r.Float64(), 1e-4, 0))*a.Width()).Intersect(a)
}

// slack is the error of evaluation that the tests allow for.
func (s sampled) slack(value float64) float64 {
	return 1e-9 * (math.Abs(value) + math.Abs(s.tree.Value) + s.unit)
}

func TestRangesHoldEverySample(t *testing.T) {
	forSeeds(t, 150, func(t *testing.T, r *rand.Rand) {
		s := randomShape(r)
		for range 6 {
			on := within(r, s.on)
			values := s.Range(on)
			for _, p := range s.points(on) {
				if !(values.Lower <= p.value+s.slack(p.value) && p.value-s.slack(p.value) <= values.Upper) {
					t.Fatalf("%v: the range on %v is %v, but the value at %g is %g", s, on, values, p.x, p.value)
				}
			}
		}
	})
}

func TestRangesInClosedForm(t *testing.T) {
	inf := math.Inf(1)
	for _, c := range []struct {
		formula  string
		on, want expr.Interval
	}{
		{"x^3 - 3*x", between(-1.5, 1.8), between(-2, 2)},
		{"sin(x) + cos(x)", between(0, 7), between(-math.Sqrt2, math.Sqrt2)},
		{"x*abs(x)", between(-2, 3), between(-4, 9)},
		{"abs(x - 1) - sqrt(x)", between(0, 4), between(-1, 1)},
		{"x*log(x)", between(0, 1), between(-1/math.E, 0)},
		{"1/x", between(-2, 0), between(-inf, -0.5)},
		{"x^2", between(-inf, 1), between(0, inf)},
		// At a pole inside, the value is not the limit.
		{"exp(-1/x)", between(-1, 0), between(math.E, inf)},
		{"exp(1/(1 - x))", between(1, 2), between(0, 1/math.E)},
		{"exp(-1/(x - 1))", between(0, 1), between(math.E, inf)},
	} {
		got := NewShape(function(t, c.formula), c.on, false).Range(c.on)
		near := func(a, b float64) bool { return a == b || math.Abs(a-b) < 1e-6 }
		if !near(got.Lower, c.want.Lower) || !near(got.Upper, c.want.Upper) {
			t.Errorf("%s on %v has the range %v, want %v", c.formula, c.on, got, c.want)
		}
	}
}

func TestAFunctionWithGapsHasNoShape(t *testing.T) {
	for _, formula := range []string{"sqrt(x)", "log(x^2 - 0.25)", "sin(5*x)^1.5"} {
		if NewShape(function(t, formula), between(-1, 1), false) != nil {
			t.Errorf("%s has a shape", formula)
		}
	}
}

// checkDerivatives compares the slope and the bend with central differences.
func checkDerivatives(t *testing.T, name string, f expr.Univariate, x, step float64) {
	t.Helper()
	for order, pair := range [2][2]func(float64) float64{{f.Value, f.Slope}, {f.Slope, f.Bend}} {
		got, want := pair[1](x), (pair[0](x+step)-pair[0](x-step))/(2*step)
		if !(math.Abs(got-want) <= 1e-5*math.Abs(want)+1e-12*math.Abs(pair[0](x))/step) {
			t.Errorf("%s: derivative %d at %g is %g, want %g", name, order+1, x, got, want)
		}
	}
}

func TestJetsMatchFiniteDifferences(t *testing.T) {
	for _, formula := range []string{
		"2 - x + 3*x^2 - x^7 + x^2", "x^40", "(x + 3)^-2.5", "1/x", "x*exp(-x^2)", "log(1 + x^2)*sin(x)", "cos(x^3)", "tanh(x)",
		"abs(x^2 - 1)^1.5", "x*abs(x)^0.852", "max(x^3, sin(x), 0.2)", "min(x, x^2)", "sqrt(x + 2)",
	} {
		tree := function(t, formula)
		f := compile(tree)
		for _, x := range []float64{-1.7, -0.4, 0.3, 0.8, 1.9} {
			if want := tree.Eval([]float64{x}); math.Abs(f.Value(x)-want) > 1e-13*math.Abs(want) {
				t.Errorf("%s at %g is %g, want %g", formula, x, f.Value(x), want)
			}
			checkDerivatives(t, formula, &f, x, 1e-5)
		}
	}
}

func TestSmoothingMeetsTheSignedPower(t *testing.T) {
	for _, p := range []float64{1.1, 1.5, 1.852, 2} {
		formula := fmt.Sprintf("x*abs(x)^%g", p-1)
		q := NewShape(function(t, formula), between(-2, 3), false).Smoothed().(*quintic)
		for _, sign := range []float64{1, -1} {
			inside, size := sign*q.radius*(1-1e-9), math.Pow(q.radius, p)
			got := [3]float64{q.Value(inside), q.Slope(inside), q.Bend(inside)}
			for order, want := range [3]float64{sign * size, p * size / q.radius, sign * p * (p - 1) * size / q.radius / q.radius} {
				if math.Abs(got[order]/want-1) > 1e-6 {
					t.Errorf("%s: derivative %d at %g is %g, want %g", formula, order, inside, got[order], want)
				}
			}
			for _, share := range []float64{0.1, 0.5, 0.9, 3} {
				x := sign * share * q.radius
				checkDerivatives(t, formula, q, x, 1e-4*q.radius)
				if miss := q.Value(x) - sign*math.Pow(math.Abs(x), p); math.Abs(miss) > tolerance.Smoothing || q.Slope(x) <= 0 {
					t.Errorf("%s at %g is off by %g, with the slope %g", formula, x, miss, q.Slope(x))
				}
			}
		}
	}
}
