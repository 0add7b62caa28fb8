package format

import (
	"io"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/pareto-minlp/pareto/internal/expr"
	"github.com/pareto-minlp/pareto/internal/program"
	"github.com/pareto-minlp/pareto/internal/reading/format/quadratic"
)

// coefficientFiles are the files that state a model by its coefficients.
var coefficientFiles = []string{"m.mps", "m.mop", "m.lp"}

// throughFile returns p written to a file of the given name and read again.
func throughFile(t *testing.T, name string, p *program.Program) (*program.Program, string) {
	t.Helper()
	_, extension, _ := splitName(name)
	text := Text(t, writers[extension], p)
	read, _, err := Read(File{name, text})
	if err != nil {
		t.Fatalf("%v in\n%s", err, text)
	}
	return read, text
}

// asWritten returns want with the constraints that writing changed as they are
// in got: a range may have become two rows, and an LP file is never without one.
func asWritten(want, got *program.Program, rename func(string) string) *program.Program {
	has := func(name string) bool {
		return slices.ContainsFunc(got.Constraints(), func(c program.Constraint) bool { return c.Name == rename(name) })
	}
	for i, c := range want.Constraints() {
		if !has(c.Name) {
			lower := &want.Constraints()[i]
			lower.Name, lower.Upper = c.Name+"_lower", math.Inf(1)
			want.AddConstraint(program.Constraint{Name: c.Name + "_upper", Body: c.Body, Lower: math.Inf(-1), Upper: c.Upper})
		}
	}
	if len(want.Constraints()) == 0 && has("always") {
		want.AddConstraint(program.Constraint{Name: "always", Body: expr.Const(0), Upper: math.Inf(1)})
	}
	return want
}

func TestRandomProgramsSurviveMPSAndLP(t *testing.T) {
	for seed := range uint64(500) {
		for _, name := range coefficientFiles {
			p := Random(seed, Features{Quadratic: seed%2 == 0, Semicontinuous: true, OrderedSets: true, IndexedNames: true})
			rename := func(name string) string { return name }
			if name == "m.lp" {
				rename = strings.NewReplacer("[", "(", "]", ")").Replace
			}
			got, text := throughFile(t, name, p)
			if err := AgreeRenamed(asWritten(p, got, rename), got, rename); err != nil {
				t.Fatalf("seed %d: %v in\n%s", seed, err, text)
			}
		}
	}
}

func TestNumbersSurviveExactly(t *testing.T) {
	numbers := []float64{-1e19, -1.0 / 3, 1e-300, 0.1, 0.7, math.Pi, 1e15 + 2}
	for _, name := range coefficientFiles {
		for i, a := range numbers {
			for _, b := range numbers[i+1:] {
				p := &program.Program{}
				x := expr.Var(p.AddVariable(expr.Variable{Name: "x", Lower: a, Upper: b}))
				p.AddConstraint(program.Constraint{Name: "c", Body: expr.Scale(a, x), Lower: a, Upper: b})
				got, text := throughFile(t, name, p)
				first, last := got.Constraints()[0], got.Constraints()[len(got.Constraints())-1]
				if *got.Variables()[0] != *x.Var || first.Lower != a || last.Upper != b || last.Body.Eval([]float64{1}) != a {
					t.Errorf("%g and %g changed in\n%s", a, b, text)
				}
			}
		}
	}
}

func TestAwkwardNamesStayDistinct(t *testing.T) {
	long := strings.Repeat("é", 200)
	names := []string{
		"a b", "a_b", "a\tb", "a_b_2", "x[1]", "x(1)", "2x", "e5", ".5", "end", "Free", "inf", "$x", "*", "'MARKER'", "MARKER",
		"RHS", "BOUND", "S1", "SOS", "a:b", "a+b", `a\b`, "ONE_VAR_CONSTANT", "Weight", "1", long, long + "s",
	}
	p := &program.Program{}
	for j, name := range names {
		x := expr.Var(p.AddVariable(expr.Variable{Name: name, Lower: float64(j), Upper: float64(j), Integer: true}))
		p.AddObjective(program.Objective{Name: name, Body: x})
		p.AddConstraint(program.Constraint{Name: name, Body: expr.Pow(x, 2), Lower: 1, Upper: 1})
		p.AddOrderedSet(program.OrderedSet{Name: name, Width: 1, Members: p.Variables()})
	}
	for _, name := range coefficientFiles {
		got, text := throughFile(t, name, p)
		if len(got.Variables()) != len(names) || len(got.Objectives()) != len(names) || len(got.Constraints()) != len(names) {
			t.Fatalf("parts are lost in\n%s", text)
		}
		for j, v := range got.Variables() {
			if v.Lower != float64(j) || !v.Integer || got.Objectives()[j].Body.Var != v || len(got.OrderedSets()[j].Members) != j+1 {
				t.Errorf("%s: %q became %+v", name, names[j], v)
			}
		}
		if kept := got.Variables()[1].Name; kept != "a_b" {
			t.Errorf("%s: the legal name a_b became %s", name, kept)
		}
	}
}

func TestMisfitsAreNamed(t *testing.T) {
	for want, change := range map[string]func(*program.Program, *expr.Node){
		`objective "f" does not fit an MPS or LP file: the term exp(x) is neither linear nor quadratic; write a .nl or .mod`: func(p *program.Program, x *expr.Node) {
			p.AddObjective(program.Objective{Name: "f", Body: expr.Apply(expr.OpExp, x)})
		},
		`constraint "c" does not fit an MPS or LP file: the bound 1e+25 would be read as infinite`: func(p *program.Program, x *expr.Node) {
			p.AddConstraint(program.Constraint{Name: "c", Body: x, Upper: 1e25})
		},
		`objective "f" does not fit an MPS or LP file: a coefficient overflows`: func(p *program.Program, x *expr.Node) {
			p.AddObjective(program.Objective{Name: "f", Body: expr.Pow(expr.Scale(1e200, x), 2)})
		},
	} {
		p := &program.Program{}
		change(p, expr.Var(p.AddVariable(expr.Variable{Name: "x"})))
		for _, extension := range []string{".mps", ".lp"} {
			if err := writers[extension](io.Discard, p); err == nil || !strings.HasPrefix(err.Error(), want) {
				t.Errorf("got %v, want %s", err, want)
			}
		}
	}
}

func TestExpansionKeepsTheValue(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for seed := range uint64(300) {
		p := Random(seed, Features{Quadratic: true})
		var leaves []*expr.Node
		var x []float64
		for _, v := range p.Variables() {
			leaves, x = append(leaves, expr.Var(v)), append(x, random.NormFloat64())
		}
		body := p.Objectives()[0].Body
		form, err := quadratic.Of(body)
		if err != nil {
			t.Fatal(err)
		}
		if got := form.Node(leaves); math.Abs(got.Eval(x)-body.Eval(x)) > 1e-9 {
			t.Errorf("%v became %v", body, got)
		}
	}
}
