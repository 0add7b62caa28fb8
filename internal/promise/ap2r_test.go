package promise

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/pareto-minlp/pareto"
	"github.com/pareto-minlp/pareto/internal/expr"
	"github.com/pareto-minlp/pareto/internal/instances/generate"
	"github.com/pareto-minlp/pareto/internal/program"
	"github.com/pareto-minlp/pareto/model"
	"github.com/pareto-minlp/pareto/reform"
	"github.com/pareto-minlp/pareto/scalarize"
)

// fragment returns the AP2R of: minimize cost, with low*u <= p <= high*u for a binary u.
func fragment(t *testing.T, cost string, low, high float64) *program.Program {
	t.Helper()
	text := fmt.Sprintf("var p; var u binary; var rest >= 0; a: p >= %g*u; b: p <= %g*u; d: p + rest = 20; minimize f: %s + rest - rest;", low, high, cost)
	form, err := reform.Extend(t.Context(), parse(t, text), reform.Options{KeepIntegers: true})
	if err != nil {
		t.Fatal(err)
	}
	return (*program.Program)(form.AP2R([]float64{1}))
}

// relaxedAt returns the optimum of a program's continuous relaxation with its first variable fixed.
func relaxedAt(t *testing.T, p *program.Program, value float64) float64 {
	t.Helper()
	var relaxed program.Program
	for _, v := range p.Variables() {
		relaxed.AddVariable(expr.Variable{Name: v.Name, Lower: v.Lower, Upper: v.Upper})
	}
	own := func(v *expr.Variable) *expr.Node { return expr.Var(relaxed.Variables()[v.Index]) }
	for _, c := range append(slices.Clone(p.Constraints()), program.Constraint{Body: expr.Var(p.Variables()[0]), Lower: value, Upper: value}) {
		c.Body = c.Body.Substitute(own)
		relaxed.AddConstraint(c)
	}
	relaxed.AddObjective(program.Objective{Name: "f", Body: p.Objectives()[0].Body.Substitute(own)})
	result := solve(t, (*model.Model)(&relaxed), pareto.Options{Tolerance: 1e-7})
	wantStatus(t, result, pareto.Complete)
	return result.Points[0].Objectives[0]
}

// Examples 1 to 4 and 7 of Frangioni, Furini and Gentile (2016). In 3 and 4 the
// paper's term vanishes when it is off, which the factor (1 - u) makes up for.
func TestAP2RRelaxationIsTheEnvelope(t *testing.T) {
	for name, c := range map[string]struct {
		cost                  string
		low, high, breakpoint float64
		on                    func(p float64) float64
	}{
		"1: quadratic":   {"2*p^2 + 8*u", 1, 10, 2, func(p float64) float64 { return 2*p*p + 8 }},
		"2: power":       {"p^1.5 + 4*u", 1, 10, 4, func(p float64) float64 { return math.Pow(p, 1.5) + 4 }},
		"3: exponential": {"exp(p) - (1 - u) + exp(2)*u", 1, 5, 2, func(p float64) float64 { return math.Exp(p) + math.Exp(2) }},
		"4: Kleinrock":   {"4/(12 - p) - (1 - u)/3 + u", 0, 11, 8, func(p float64) float64 { return 4/(12-p) + 1 }},
		"7: both signs":  {"3*(p^4)^(1/3) + u", -2, 2, 1, func(p float64) float64 { return 3*math.Cbrt(p*p*p*p) + 1 }},
	} {
		lifted := fragment(t, c.cost, c.low, c.high)
		for p := min(c.low, 0) + 0.25; p < c.high; p += 0.5 {
			want := c.on(p)
			if math.Abs(p) < c.breakpoint {
				want = math.Abs(p) * c.on(c.breakpoint) / c.breakpoint
			}
			if got := relaxedAt(t, lifted, p); math.Abs(got-want) > 1e-5*want {
				t.Errorf("example %s: the relaxation at %g is %g, want %g", name, p, got, want)
			}
		}
	}
}

// Example 5: the point p = 2, u = 1/5 costs 9.6 as the model is written, and 21.12 in its AP2R.
func TestAP2RRaisesAFractionalPoint(t *testing.T) {
	lifted := fragment(t, "2*p^2 + 8*u", 1, 10)
	x := []float64{2, 0.2, 18, 2 + 8.0/5}
	for _, c := range lifted.Constraints() {
		if value := c.Body.Eval(x); value < c.Lower-1e-12 || value > c.Upper+1e-12 {
			t.Errorf("constraint %s is %g", c.Name, value)
		}
	}
	if got := lifted.Minimized(x)[0]; math.Abs(got-21.12) > 1e-12 {
		t.Errorf("the objective is %g, want 21.12", got)
	}
}

// Example 6: the breakpoint at the lower end, which a cost without its fixed part
// gives, is valid but weaker. For p <= 5/3 its relaxation is p*(230 + 81*p)/50.
func TestAnotherBreakpointIsWeaker(t *testing.T) {
	lifted := fragment(t, "2*p^2", 1, 10)
	body := expr.Sum(0, []float64{1, 8}, []*expr.Node{lifted.Objectives()[0].Body, expr.Var(lifted.Variables()[1])})
	lifted = lifted.WithObjectives([]program.Objective{{Body: body}})
	for p, want := range map[float64]float64{0.5: 0.5 * (230 + 81*0.5) / 50, 1.5: 1.5 * (230 + 81*1.5) / 50, 2: 15.5, 3: 26} {
		if got := relaxedAt(t, lifted, p); math.Abs(got-want) > 1e-5*want {
			t.Errorf("the relaxation at %g is %g, want %g", p, got, want)
		}
	}
}

func smallNetwork(t *testing.T, seed uint64) *model.Model {
	t.Helper()
	files, err := generate.Network(generate.NetworkSize{Nodes: 10, Seed: seed})
	if err != nil {
		t.Fatal(err)
	}
	return parse(t, fmt.Sprintf("%s\ndata;\n%s", files[0].Data, files[1].Data))
}

// wantRanges compares the scales of a front with the ranges between the lexicographic optima of m.
func wantRanges(t *testing.T, m *model.Model, got *pareto.Result, widest float64) {
	t.Helper()
	wantStatus(t, got, pareto.Complete)
	for k, want := range solve(t, m, pareto.Options{Method: pareto.MethodLexicographic}).Objectives {
		if scale := got.Objectives[k].Scale; scale > widest*want.Scale {
			t.Errorf("%s has the range %g, and %g between the lexicographic optima", want.Name, scale, want.Scale)
		}
	}
}

// With no weight on the fixed costs, AP2R's relaxation is far below the plain one.
func TestAP2RFindsTheEndsOfTheFront(t *testing.T) {
	t.Parallel()
	m := smallNetwork(t, 3)
	wantRanges(t, m, solve(t, m, pareto.Options{Perspective: pareto.PerspectiveAP2R, Tolerance: 0.01, Threads: 1}), 1.001)
}

// As a model of its own, the AP2R defeats the quick search for an end.
func TestAPoorEndDoesNotInflateTheScale(t *testing.T) {
	t.Parallel()
	m := smallNetwork(t, 6)
	form, err := reform.Extend(t.Context(), m, reform.Options{})
	if err != nil {
		t.Fatal(err)
	}
	weights, _, err := scalarize.Balance(t.Context(), form)
	if err != nil {
		t.Fatal(err)
	}
	wantRanges(t, m, solve(t, form.AP2R(weights), pareto.Options{Perspective: pareto.PerspectiveOff, Tolerance: 0.01, Threads: 1}), 1.25)
}
