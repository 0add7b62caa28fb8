package reform_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/engine/debug"
	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
	"github.com/pareto-minlp/pareto/internal/expr"
	"github.com/pareto-minlp/pareto/internal/program"
	"github.com/pareto-minlp/pareto/model"
	"github.com/pareto-minlp/pareto/reform"
)

// sampled is a random model whose variables each have a few values to try.
type sampled struct {
	*program.Program
	*rand.Rand
	values [][]float64
	center []float64 // most constraints admit it
}

func newSampled(seed uint64, convex bool) *sampled {
	s := &sampled{Program: &program.Program{}, Rand: rand.New(rand.NewPCG(seed, 3))}
	for len(s.values) < 5 {
		s.addVariables()
	}
	for range s.IntN(3) {
		body := s.sum(convex)
		s.require(body, math.Inf(-1), body.Eval(s.center)+float64(s.IntN(6)))
	}
	for k := range 2 {
		s.AddObjective(program.Objective{Name: fmt.Sprint("f", k), Body: s.sum(convex)})
	}
	return s
}

func (s *sampled) variable(add func(expr.Variable) *expr.Variable, integer bool, values ...float64) *expr.Node {
	v := add(expr.Variable{Name: fmt.Sprint("x", len(s.values)), Lower: values[0], Upper: slices.Max(values), Integer: integer})
	s.values, s.center = append(s.values, values), append(s.center, values[0])
	return expr.Var(v)
}

func (s *sampled) require(body *expr.Node, lower, upper float64) {
	s.AddConstraint(program.Constraint{Name: "c", Body: body, Lower: lower, Upper: upper})
}

// addVariables adds a variable, or a few that belong together.
func (s *sampled) addVariables() {
	binary := func() *expr.Node { return s.variable(s.AddVariable, true, 0, 1) }
	switch s.IntN(7) {
	case 0:
		s.variable(s.AddVariable, true, -1, 0, 1, 2)
	case 1:
		s.variable(s.AddVariable, false, -2, -0.3, 0, 1.5)
	case 2:
		s.variable(s.AddSemicontinuous, false, 1, 0, 2.5, 3)
	case 3: // on one side of zero while it is on, or on both
		x, on := s.variable(s.AddVariable, false, -2, -1, 0, 1, 2.5), binary()
		s.center[x.Var.Index] = 0
		s.require(expr.Difference(x, expr.Scale(9, on)), math.Inf(-1), 0)
		s.require(expr.Difference(x, expr.Scale(float64(1-3*s.IntN(2)), on)), 0, math.Inf(1))
	case 4:
		var choice []expr.Summand
		for range 2 + s.IntN(3) {
			choice = append(choice, expr.Times(1, binary()))
		}
		s.center[len(s.center)-1] = 1
		s.require(expr.SumOf(choice...), 1, 1)
	case 5:
		x, y := s.variable(s.AddVariable, false, 0, 1, 2), s.variable(s.AddVariable, false, 0, 3)
		s.AddOrderedSet(program.OrderedSet{Name: "set", Width: 1, Members: []*expr.Variable{x.Var, y.Var}})
	case 6:
		x, square := s.variable(s.AddVariable, false, 0, 1, 2), s.variable(s.AddVariable, false, 0, 1, 4)
		s.require(expr.Difference(square, expr.Pow(x, 2)), 0, 0)
	}
}

// sum returns multiples of some variables and a few nonlinear terms.
func (s *sampled) sum(convex bool) *expr.Node {
	var summands []expr.Summand
	for _, v := range s.Variables() {
		summands = append(summands, expr.Times(float64(s.IntN(2)*(s.IntN(7)-2)), expr.Var(v)))
	}
	for range s.IntN(3) {
		x, y := summands[s.IntN(len(s.values))].Node, summands[s.IntN(len(s.values))].Node
		plus := func(a, b *expr.Node) *expr.Node { return expr.SumOf(expr.Times(1, a), expr.Times(1, b)) }
		squares, positive := plus(expr.Pow(x, 2), expr.Pow(y, 2)), plus(y, expr.Const(3))
		terms := []*expr.Node{
			expr.Pow(x, 2), expr.Pow(expr.Difference(x, y), 2), plus(squares, expr.Product(x, y)), expr.Apply(expr.OpExp, x),
			expr.Apply(expr.OpAbs, expr.Difference(x, y)), expr.Max(x, y), expr.Pow(squares, 0.5), expr.Quotient(expr.Pow(x, 2), positive),
			expr.Apply(expr.OpLog, plus(expr.Apply(expr.OpExp, x), expr.Apply(expr.OpExp, y))),
			expr.Scale(-1, expr.Pow(expr.Product(plus(x, expr.Const(2)), positive), 0.5)),
		}
		if !convex {
			terms = []*expr.Node{expr.Product(x, y), expr.Pow(x, 3), expr.Apply(expr.OpSin, plus(x, y)), expr.Min(x, y), expr.Quotient(x, positive)}
		}
		summands = append(summands, expr.Times(float64(1+s.IntN(3)), terms[s.IntN(len(terms))]))
	}
	return expr.SumOf(summands...)
}

// solutions returns the feasible combinations of values that begin with x.
func (s *sampled) solutions(x ...float64) (points []*front.Point) {
	if len(x) < len(s.values) {
		for _, value := range s.values[len(x)] {
			points = append(points, s.solutions(append(slices.Clip(x), value)...)...)
		}
	} else if y, err := s.Accept(x, tolerance.Cancellation); err == nil {
		points = append(points, &front.Point{Objectives: y, Variables: x})
	}
	return points
}

// wantEmbedded checks that each known solution has a point in the form that is feasible and as good, and counts the better ones.
func wantEmbedded(t *testing.T, seed uint64, form *extended.Form, known []*front.Point) (better int) {
	t.Helper()
	if got := len(form.Debug.Within(form.Lower, form.Upper)); got != len(known) {
		t.Fatalf("seed %d: the form holds %d of %d solutions", seed, got, len(known))
	}
	for i, p := range form.Debug.Points {
		y, err := form.Source.Accept(form.Original(p.Variables), tolerance.Feasibility)
		if err != nil {
			t.Fatalf("seed %d: %v became infeasible: %v", seed, known[i].Variables, err)
		}
		for k, o := range form.Objectives {
			if value := o.Constant + o.Entries.Dot(p.Variables); math.Abs(value-p.Objectives[k]) > 1e-8 || y[k] > value+1e-8 || value > known[i].Objectives[k]+1e-8 {
				t.Fatalf("seed %d: objective %d of %v is %g in the form and %g in the model", seed, k, known[i], value, y[k])
			}
		}
		if !slices.Equal(p.Objectives, known[i].Objectives) {
			better++
		}
	}
	return better
}

func TestNoStepRemovesADebugSolution(t *testing.T) {
	solutions, better, lifted := 0, 0, 0
	for seed := range uint64(400) {
		s := newSampled(seed, seed%3 > 0)
		known := s.solutions()
		ctx := debug.With(t.Context(), &debug.Solutions{Points: known, Fail: func(err error) { t.Fatalf("seed %d: %v", seed, err) }})
		options := reform.Options{NoPerspective: seed%5 == 0, KeepIntegers: seed%7 == 0}
		form, err := reform.Extend(ctx, (*model.Model)(s.Program), options)
		if err != nil {
			t.Fatal(err)
		}
		solutions, better = solutions+len(known), better+wantEmbedded(t, seed, extended.Of(form), known)
		if form, err = form.Lift(ctx, []float64{1, 0.5}, options); err == nil {
			wantEmbedded(t, seed, extended.Of(form), known)
			lifted += min(1, extended.Of(form).Declared-len(s.values))
		}
	}
	if solutions < 10_000 || better < 1000 || lifted < 20 {
		t.Errorf("only %d solutions were followed, %d moved by dual fixing, and %d models lifted", solutions, better, lifted)
	}
}

func TestDebugSolutionsOfAnotherModelAreIgnored(t *testing.T) {
	m := model.New()
	m.Minimize("f", m.Continuous("x", 0, 1).Pow(2))
	points := []*front.Point{{Variables: []float64{2}}, {Variables: []float64{0, 0}}, {Variables: []float64{0.5}}}
	form, err := reform.Extend(debug.With(t.Context(), &debug.Solutions{Points: points, Fail: func(err error) { t.Error(err) }}), m, reform.Options{})
	if err != nil {
		t.Fatal(err)
	}
	if got := extended.Of(form).Debug.Points; len(got) != 1 || !slices.Equal(got[0].Variables, []float64{0.5, 0.25}) || len(points[2].Variables) != 1 {
		t.Errorf("got %v, want a copy of the last point with its square", got)
	}
}
