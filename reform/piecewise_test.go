package reform_test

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
	"github.com/pareto-minlp/pareto/reform"
)

var methods = []string{"one-dimensional", "triangle", "rectangle"}

func approximate(t *testing.T, m *model.Model, method string, breakpoints [2]int) *program.Program {
	t.Helper()
	p, err := reform.Approximate(m, method, breakpoints)
	if err != nil {
		t.Fatal(err)
	}
	return (*program.Program)(p)
}

// span returns the least and the greatest value of the first objective with the first variables fixed.
func span(t *testing.T, p *program.Program, at ...float64) (ends [2]float64) {
	t.Helper()
	rows := slices.Clone(p.Constraints())
	for j, value := range at {
		rows = append(rows, program.Constraint{Name: "fix", Body: expr.Var(p.Variables()[j]), Lower: value, Upper: value})
	}
	for k := range ends {
		fixed := p.WithConstraints(rows).WithObjectives([]program.Objective{{Name: "f", Body: p.Objectives()[0].Body, Maximize: k == 1}})
		result, err := pareto.Solve(t.Context(), (*model.Model)(fixed), pareto.Options{Tolerance: 1e-8, Threads: 1})
		if err != nil || len(result.Points) != 1 {
			t.Fatalf("at %v: %+v, %v", at, result, err)
		}
		ends[k] = result.Points[0].Objectives[0]
	}
	return ends
}

// expect requires that the rows leave the objective one value.
func expect(t *testing.T, p *program.Program, want, tolerance float64, at ...float64) {
	t.Helper()
	if got := span(t, p, at...); math.Abs(got[0]-want) > tolerance || math.Abs(got[1]-want) > tolerance {
		t.Errorf("at %v the value spans %v, want %g", at, got, want)
	}
}

// formula is the definition of each method, on n by m breakpoints between two corners.
func formula(method string, f func(x, y float64) float64, low, high [2]float64, size [2]int, x, y float64) float64 {
	locate := func(k int, v float64) (from, to, share float64) {
		step := (high[k] - low[k]) / float64(size[k]-1)
		from = low[k] + step*math.Floor((v-low[k])/step)
		return from, from + step, (v - from) / step
	}
	x0, x1, s := locate(0, x)
	y0, y1, d := locate(1, y)
	base, left, right := (1-s)*f(x0, y0)+s*f(x1, y0), f(x0, y1)-f(x0, y0), f(x1, y1)-f(x1, y0)
	switch {
	case method == "one-dimensional":
		return base
	case method == "rectangle":
		return base + d*min(left, right)
	case d <= s:
		return (1-s)*f(x0, y0) + (s-d)*f(x1, y0) + d*f(x1, y1)
	}
	return (1-d)*f(x0, y0) + (d-s)*f(x0, y1) + s*f(x1, y1)
}

// wave returns sin(pi*(x-shift)/4).
func wave(x *expr.Node, shift float64) *expr.Node {
	return expr.Apply(expr.OpSin, expr.Scale(math.Pi/4, expr.Difference(x, expr.Const(shift))))
}

// square maximizes a function on [1, 5] x [1, 5].
func square(build func(x, y *expr.Node) *expr.Node) (*model.Model, func(x, y float64) float64) {
	p := &program.Program{}
	side := func(name string) *expr.Node {
		return expr.Var(p.AddVariable(expr.Variable{Name: name, Lower: 1, Upper: 5}))
	}
	f := build(side("x"), side("y"))
	p.AddObjective(program.Objective{Name: "f", Body: f, Maximize: true})
	return (*model.Model)(p), func(x, y float64) float64 { return f.Eval([]float64{x, y}) }
}

func first(x, y *expr.Node) *expr.Node { return expr.Product(y, wave(x, 3)) }

func second(x, y *expr.Node) *expr.Node {
	return expr.Product(expr.Pow(expr.Difference(expr.Const(10), y), 3), wave(x, 1))
}

// The examples of D'Ambrosio's thesis (2009), section 4.3.1. At (1.51, 4.65) it prints
// -3.91, -4.06 and -4.29 where the formulas give -3.90, -4.05 and -4.28; its figures are those of y = 4.655.
func TestPublishedValues(t *testing.T) {
	for _, c := range []struct {
		build        func(x, y *expr.Node) *expr.Node
		x, y, actual float64
		want         [3]float64
	}{
		{first, 3.5, 1.5, 0.57, [3]float64{0.35, 0.71, 0.35}},
		{first, 1.51, 4.65, -4.28, [3]float64{-3.40, -3.90, -4.05}},
		{first, 1.51, 4.655, -4.29, [3]float64{-3.40, -3.91, -4.06}},
		{second, 1.5, 1.5, 235.02, [3]float64{257.74, 181.02, 181.02}},
	} {
		m, f := square(c.build)
		if got := f(c.x, c.y); math.Abs(got-c.actual) > 0.005 {
			t.Errorf("f(%g, %g) = %g, want %g", c.x, c.y, got, c.actual)
		}
		for k, method := range methods {
			expect(t, approximate(t, m, method, [2]int{5}), c.want[k], 0.005, c.x, c.y)
		}
	}
}

// Section 6.3 of the same has the power 22 and 34 at the flow 18, and 58 and 98 at
// 28, for the volumes 1 and 5. The volume is declared first, and the switch makes the flow the x.
func TestPublishedTurbine(t *testing.T) {
	m := model.New()
	volume, flow, on := m.Continuous("volume", 1, 5), m.Continuous("flow", 0, 28), m.Binary("on")
	m.Require("most", flow.AtMost(on.Times(28)))
	m.Require("least", flow.AtLeast(on.Times(18)))
	through := func(at18, at28 float64) model.Expr { // the parabola that is zero without flow
		curvature := (at28/28 - at18/18) / 10
		return model.Polynomial(flow, 0, at18/18-18*curvature, curvature)
	}
	m.Maximize("power", through(22, 58).Mul(model.Polynomial(volume, 1.25, -0.25)).Plus(through(34, 98).Mul(model.Polynomial(volume, -0.25, 0.25))))
	for method, want := range map[string]float64{"one-dimensional": 29.2, "rectangle": 33.7} {
		p := approximate(t, m, method, [2]int{2})
		expect(t, p, want, 1e-6, 2.5, 20)
		expect(t, p, 0, 1e-6, 2.5, 0)
	}
}

func TestValuesFollowTheFormulas(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	m, f := square(func(x, y *expr.Node) *expr.Node {
		return expr.Difference(wave(expr.Product(x, y), 0), expr.Quotient(x, y))
	})
	for _, method := range methods {
		for range 25 {
			size, x, y := [2]int{2 + random.IntN(7), 2 + random.IntN(7)}, 1+4*random.Float64(), 1+4*random.Float64()
			expect(t, approximate(t, m, method, size), formula(method, f, [2]float64{1, 1}, [2]float64{5, 5}, size, x, y), 1e-5, x, y)
		}
	}
}

// Each variable is off at 0, or on from 1 to 5.
func TestSwitchedArguments(t *testing.T) {
	for name, declare := range map[string]func(m *model.Model) (x, y model.Expr){
		"one binary": func(m *model.Model) (x, y model.Expr) {
			x, y = m.Continuous("x", 0, 9), m.Continuous("y", math.Inf(-1), math.Inf(1))
			on := m.Binary("on")
			return switched(m, x, on), switched(m, y, on)
		},
		"two binaries, one inverted": func(m *model.Model) (x, y model.Expr) {
			x, y = m.Continuous("x", 0, 9), m.Continuous("y", 0, 9)
			return switched(m, x, m.Binary("on")), switched(m, y, model.Const(1).Minus(m.Binary("off")))
		},
	} {
		t.Run(name, func(t *testing.T) {
			random, m := rand.New(rand.NewPCG(3, 4)), model.New()
			x, y := declare(m)
			body := model.Exp(x.Minus(y).Pow(2).Times(-0.3))
			m.Maximize("f", body)
			f := func(x, y float64) float64 { return body.Value([]float64{x, y}) }
			for _, method := range methods {
				p := approximate(t, m, method, [2]int{5, 4})
				expect(t, p, 1, 1e-6, 0, 0)
				if name != "one binary" {
					expect(t, p, (f(2, 0)+f(3, 0))/2, 1e-6, 2.5, 0)
				}
				for range 8 {
					x, y := 1+4*random.Float64(), 1+4*random.Float64()
					expect(t, p, formula(method, f, [2]float64{1, 1}, [2]float64{5, 5}, [2]int{5, 4}, x, y), 1e-5, x, y)
				}
			}
		})
	}
}

func TestSemicontinuous(t *testing.T) {
	p := &program.Program{}
	x := expr.Var(p.AddSemicontinuous(expr.Variable{Name: "x", Lower: 1, Upper: 5}))
	p.AddObjective(program.Objective{Name: "f", Body: expr.Apply(expr.OpCos, x)})
	p = approximate(t, (*model.Model)(p), "triangle", [2]int{3})
	expect(t, p, 1, 1e-6, 0)
	expect(t, p, (math.Cos(1)+math.Cos(3))/2, 1e-6, 2)
}

func switched(m *model.Model, x, on model.Expr) model.Expr {
	m.Require("most", x.AtMost(on.Times(5)))
	m.Require("least", x.AtLeast(on))
	return x
}

// Where a method jumps, the true value is that of one of the cells that meet.
func TestExactAtBreakpoints(t *testing.T) {
	m, f := square(func(x, y *expr.Node) *expr.Node { return expr.Apply(expr.OpExp, expr.Quotient(x, y)) })
	for _, method := range methods {
		p := approximate(t, m, method, [2]int{5, 3})
		for x := 1.0; x <= 5; x++ {
			expect(t, p, f(x, 1), 1e-5, x, 1)
			if method == "triangle" {
				expect(t, p, f(x, 3), 1e-5, x, 3)
				expect(t, p, f(x, 5), 1e-5, x, 5)
			} else if got := span(t, p, x, 3); min(math.Abs(got[0]-f(x, 3)), math.Abs(got[1]-f(x, 3))) > 1e-5 {
				t.Errorf("%s at (%g, 3) spans %v, want an end at %g", method, x, got, f(x, 3))
			}
		}
	}
}

// A quarter of the spacing leaves a quarter of the error of OneDimensional, and a sixteenth of the others'.
func TestConvergence(t *testing.T) {
	m, f := square(second)
	for method, gain := range map[string]float64{"one-dimensional": 2.5, "triangle": 8, "rectangle": 8} {
		var errors [2]float64
		for k, n := range []int{5, 17} {
			p, random := approximate(t, m, method, [2]int{n}), rand.New(rand.NewPCG(5, 6))
			for range 10 {
				x, y := 1+4*random.Float64(), 1+4*random.Float64()
				errors[k] += math.Abs(span(t, p, x, y)[0] - f(x, y))
			}
		}
		if errors[1]*gain > errors[0] {
			t.Errorf("%s: the error falls from %g to only %g", method, errors[0], errors[1])
		}
	}
}

func TestFewIntegerValuesAreExact(t *testing.T) {
	m := model.New()
	count, on, x := m.Integer("count", -1, 3), m.Binary("on"), m.Continuous("x", 0, 4)
	f := model.Sum(count.Pow(3).Mul(x), on.Mul(x), model.Exp(count.Mul(on)), count.Pow(2))
	m.Maximize("f", f)
	for _, method := range methods {
		p := approximate(t, m, method, [2]int{5})
		for k := range 10 {
			at := []float64{float64(k/2 - 1), float64(k % 2), 0.37 * float64(k)}
			expect(t, p, f.Value(at), 1e-5, at...)
		}
	}
}

func TestRolesAndTheSafeSide(t *testing.T) {
	// The function is linear in the first variable, which therefore is the y.
	m, _ := square(func(x, y *expr.Node) *expr.Node { return first(y, x) })
	expect(t, approximate(t, m, "one-dimensional", [2]int{5}), math.Sqrt2/4, 1e-6, 1.5, 3.5)
	// In the cell [1, 5] x [1, 5], xy rises by 4 at x = 1 and by 20 at x = 5.
	m = model.New()
	m.Minimize("f", m.Continuous("x", 1, 5).Mul(m.Continuous("y", 1, 5)))
	expect(t, approximate(t, m, "rectangle", [2]int{2}), 2+20.0/2, 1e-6, 2, 3)
}

func TestBoundsComeFromRows(t *testing.T) {
	m := model.New()
	x, y, z := m.Continuous("x", math.Inf(-1), math.Inf(1)), m.Continuous("y", 0.1, 4.1), m.Continuous("z", 0, 100)
	m.Require("shift", x.Equals(y.Minus(model.Const(0.1))))
	m.Require("positive", z.AtLeast(model.Const(1)))
	fixed := m.Continuous("fixed", 2, 2)
	m.Maximize("f", model.Sqrt(x).Plus(model.Log(z).Mul(fixed)))
	expect(t, approximate(t, m, "triangle", [2]int{2}), 0.5+math.Log(100), 1e-6, 1, 1.1, 50.5)
}

func TestFunctionsShareTheirWeights(t *testing.T) {
	for _, method := range methods {
		m := model.New()
		x, y := m.Continuous("x", 1, 5), m.Continuous("y", 1, 5)
		m.Continuous("x_left[1]", 0, 1) // a name that the approximation would use
		m.Maximize("f", model.Log(x.Plus(y)))
		before := len(approximate(t, m, method, [2]int{}).Variables())
		m.Require("more", model.Sum(model.Exp(y.Mul(x)), x.Pow(2), model.Log(y)).AtMost(model.Const(90)))
		p := approximate(t, m, method, [2]int{})
		if len(p.Variables()) != before || slices.ContainsFunc(p.Constraints(), func(c program.Constraint) bool { return !c.Body.IsAffine() }) {
			t.Errorf("%s: %d variables instead of %d, or a nonlinear row", method, len(p.Variables()), before)
		}
	}
}

func TestRefusals(t *testing.T) {
	m := model.New()
	x, y, z := m.Continuous("x", 0, 1), m.Continuous("y", 0, 1), m.Continuous("z", 0, math.Inf(1))
	zero := m.Continuous("zero", 0, 0)
	for k, c := range []struct {
		body        model.Expr
		breakpoints int
		want        string
	}{
		{x.Mul(y).Mul(z), 3, "the term x*y*z has more than two variables"},
		{x.Mul(z), 3, `variable "z" of the term x*z lies in [0, +Inf]`},
		{model.Log(x), 3, "the term log(x) has no finite value at the breakpoint x = 0;"},
		{x.Div(y.Minus(model.Const(0.5))), 3, "at the breakpoint y = 0.5, x = 0;"},
		{x.Div(zero), 3, "has no finite value where its variables are fixed"},
		{x.Mul(y), reform.MostBreakpoints, "with the term x*y the approximation has more than 1000000 weights"},
	} {
		name := fmt.Sprint("f", k)
		m.Minimize(name, c.body)
		p, _ := (*program.Program)(m).Select([]string{name})
		_, err := reform.Approximate((*model.Model)(p), "triangle", [2]int{c.breakpoints})
		if err == nil || !strings.Contains(err.Error(), c.want) || !strings.Contains(err.Error(), name) {
			t.Errorf("got %v, want %q", err, c.want)
		}
	}
}

func TestApproximateRefusesBadArguments(t *testing.T) {
	if _, err := reform.Approximate(generator(), "square", [2]int{}); err == nil || !strings.Contains(err.Error(), `"square"`) {
		t.Errorf("an unknown method gives %v", err)
	}
	for _, breakpoints := range [][2]int{{1}, {3, -1}, {reform.MostBreakpoints + 1, 2}} {
		if _, err := reform.Approximate(generator(), "triangle", breakpoints); err == nil || !strings.Contains(err.Error(), "from 2 to") {
			t.Errorf("the breakpoints %v give %v", breakpoints, err)
		}
	}
}
