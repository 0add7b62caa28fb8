package ampl

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/pareto-minlp/pareto/internal/expr"
	"github.com/pareto-minlp/pareto/internal/program"
	"github.com/pareto-minlp/pareto/internal/reading/format/formattest"
)

func written(t testing.TB, p *program.Program) string {
	t.Helper()
	var text strings.Builder
	if err := Write(&text, p); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

func checkRoundTrip(t *testing.T, p *program.Program) {
	t.Helper()
	text := written(t, p)
	if err := formattest.Agree(p, mustRead(t, text)); err != nil {
		t.Errorf("%v in\n%.2000s", err, text)
	}
}

func TestRandomProgramsRoundTrip(t *testing.T) {
	// The reader sees that zero or a whole number from 1 up is simply a whole number.
	gapless := func(s program.Semicontinuous) bool { return s.Variable.Integer && s.On.Lower == 1 }
	for seed := range uint64(500) {
		p := formattest.Random(seed, formattest.Features{Quadratic: true, Nonlinear: true,
			Semicontinuous: true, OrderedSets: true, Definitions: true, IndexedNames: seed%2 == 0})
		if len(p.OrderedSets()) < 2 && !slices.ContainsFunc(p.Semicontinuous(), gapless) {
			checkRoundTrip(t, p)
		}
	}
}

func TestWrittenText(t *testing.T) {
	got := written(t, mustRead(t, `var x {{'a'}, 3..3} integer >= 0; var on binary; var y = 2*x['a',3];
		maximize f: 0.1 - y/(on + 1); c: 1 <= on - 3*x['a',3] <= 2;`))
	want := `var x_a_3 'name=x[a,3]' integer >= 0;
var on binary;
var y = 2*x_a_3;
maximize f: -2*x_a_3*(on + 1)^-1 + 0.1;
subject to c: 1 <= on - 3*x_a_3 <= 2;
end;
`
	if got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}

func TestAwkwardNamesRoundTrip(t *testing.T) {
	p := &program.Program{}
	for _, name := range []string{"a_b", "a-b", "a_b_2", "a b", "1", "_", "sum", "sum_", "in", "exp", "end", "größe", "it's", "x'; var y; #"} {
		x := expr.Var(p.AddVariable(expr.Variable{Name: name, Upper: 1}))
		p.AddObjective(program.Objective{Name: name, Body: x})
		p.AddConstraint(program.Constraint{Name: "a_b", Body: x, Lower: math.Inf(-1), Upper: math.Inf(1)})
	}
	p.AddConstraint(program.Constraint{Body: expr.Const(1), Upper: 2})
	p.AddDefinition(program.Definition{Name: "constant", Body: expr.Const(-3)})
	checkRoundTrip(t, p)
}

func TestNamesThatNoAliasHoldsStayDistinct(t *testing.T) {
	p, long := &program.Program{}, strings.Repeat("x", 150)
	for _, name := range []string{long + "1", long + "2", "a\nb"} {
		p.AddVariable(expr.Variable{Name: name})
	}
	want := long[:maxStem] + " 0..0; " + long[:maxStem] + "_2 0..0; a_b 0..0"
	if got := listing(mustRead(t, written(t, p))); got != want {
		t.Errorf("got %s", got)
	}
}

func TestDeepExpressions(t *testing.T) {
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
	checkRoundTrip(t, nested(5000, expr.Difference))
	checkRoundTrip(t, nested(maxDepth, sine))
	if err := Write(&strings.Builder{}, nested(maxDepth+1, sine)); err == nil || !strings.Contains(err.Error(), `objective "f" is nested deeper`) {
		t.Errorf("got %v", err)
	}
}

func TestLongSumsRoundTrip(t *testing.T) {
	checkRoundTrip(t, mustRead(t, "var x {1..2500}; var y = sum {i in 1..2500} (-1)^i*x[i] + 1; minimize f: x[1] - y;"))
}

func TestOverlappingOrderedSetsAreRefused(t *testing.T) {
	p := mustRead(t, "var x; var y;")
	p.AddOrderedSet(program.OrderedSet{Width: 1, Members: p.Variables()})
	p.AddOrderedSet(program.OrderedSet{Width: 2, Members: p.Variables()})
	if err := Write(&strings.Builder{}, p); err == nil || !strings.Contains(err.Error(), `"x" is in two ordered sets`) {
		t.Errorf("got %v", err)
	}
}

// BenchmarkRead reads a million nonzeros, in 100,000 rows over as many columns, in three ways.
func BenchmarkRead(b *testing.B) {
	const model = "set V := 0..99999; var x {V} >= 0;"
	computed := model + "c {i in V}: sum {k in 1..10} (k + 0.5) * x[(i + 997*k) mod 100000] <= i;"
	var tabulated strings.Builder
	tabulated.WriteString(model + "set E within V cross V; param a {E}; c {i in V}: sum {(i,j) in E} a[i,j]*x[j] <= i; data; param: E: a :=\n")
	for n := range 1_000_000 {
		fmt.Fprintf(&tabulated, "%d %d %d.5\n", n/10, (n/10+997*(1+n%10))%100000, 1+n%10)
	}
	p, err := read(computed)
	if err != nil {
		b.Fatal(err)
	}
	for _, c := range []File{{"computed", computed}, {"tabulated", tabulated.String() + ";"}, {"flat", written(b, p)}} {
		b.Run(c.Name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				if _, err := Read(c); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
