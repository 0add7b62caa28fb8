package ampl

import (
	"fmt"
	"strings"
	"testing"

	"github.com/pareto-minlp/pareto/internal/expr"
	"github.com/pareto-minlp/pareto/internal/program"
)

func written(t testing.TB, p *program.Program) string {
	t.Helper()
	var text strings.Builder
	if err := Write(&text, p); err != nil {
		t.Fatal(err)
	}
	return text.String()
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
