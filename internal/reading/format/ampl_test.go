package format

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/pareto-minlp/pareto/internal/expr"
	"github.com/pareto-minlp/pareto/internal/program"
	"github.com/pareto-minlp/pareto/internal/reading/format/ampl"
	"github.com/pareto-minlp/pareto/internal/reading/format/ampl/syntax"
)

func mustReadAMPL(t *testing.T, model string) *program.Program {
	t.Helper()
	p, err := ampl.Read(ampl.File{Name: "m.mod", Text: model})
	if err != nil {
		t.Fatalf("%s\n%v", model, err)
	}
	return p
}

func checkAMPLRoundTrip(t *testing.T, p *program.Program) {
	t.Helper()
	text := Text(t, ampl.Write, p)
	if err := Agree(p, mustReadAMPL(t, text)); err != nil {
		t.Errorf("%v in\n%.2000s", err, text)
	}
}

func TestAMPLRandomProgramsRoundTrip(t *testing.T) {
	// The reader sees that zero or a whole number from 1 up is simply a whole number.
	gapless := func(s program.Semicontinuous) bool { return s.Variable.Integer && s.On.Lower == 1 }
	for seed := range uint64(500) {
		p := Random(seed, Features{Quadratic: true, Nonlinear: true,
			Semicontinuous: true, OrderedSets: true, Definitions: true, IndexedNames: seed%2 == 0})
		if len(p.OrderedSets()) < 2 && !slices.ContainsFunc(p.Semicontinuous(), gapless) {
			checkAMPLRoundTrip(t, p)
		}
	}
}

func TestAMPLAwkwardNamesRoundTrip(t *testing.T) {
	p := &program.Program{}
	for _, name := range []string{"a_b", "a-b", "a_b_2", "a b", "1", "_", "sum", "sum_", "in", "exp", "end", "größe", "it's", "x'; var y; #"} {
		x := expr.Var(p.AddVariable(expr.Variable{Name: name, Upper: 1}))
		p.AddObjective(program.Objective{Name: name, Body: x})
		p.AddConstraint(program.Constraint{Name: "a_b", Body: x, Lower: math.Inf(-1), Upper: math.Inf(1)})
	}
	p.AddConstraint(program.Constraint{Body: expr.Const(1), Upper: 2})
	p.AddDefinition(program.Definition{Name: "constant", Body: expr.Const(-3)})
	checkAMPLRoundTrip(t, p)
}

func TestAMPLDeepExpressions(t *testing.T) {
	const maxDepth = syntax.MaxNesting / 2 // A node takes up to two levels of syntax.
	nested := func(depth int, wrap func(inner, x *expr.Node) *expr.Node) *program.Program {
		p := &program.Program{}
		x := expr.Var(p.AddVariable(expr.Variable{Name: "x"}))
		body := x
		for range depth {
			body = wrap(body, x)
		}
		p.AddObjective(program.Objective{Name: "f", Body: body})
		return p
	}
	sine := func(inner, _ *expr.Node) *expr.Node { return expr.Apply(expr.OpSin, inner) }
	checkAMPLRoundTrip(t, nested(5000, expr.Difference))
	checkAMPLRoundTrip(t, nested(maxDepth, sine))
	if err := ampl.Write(&strings.Builder{}, nested(maxDepth+1, sine)); err == nil || !strings.Contains(err.Error(), `objective "f" is nested deeper`) {
		t.Errorf("got %v", err)
	}
}

func TestAMPLLongSumsRoundTrip(t *testing.T) {
	checkAMPLRoundTrip(t, mustReadAMPL(t, "var x {1..2500}; var y = sum {i in 1..2500} (-1)^i*x[i] + 1; minimize f: x[1] - y;"))
}
