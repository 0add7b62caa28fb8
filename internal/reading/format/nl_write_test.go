package format

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"regexp"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/pareto-minlp/pareto/internal/expr"
	"github.com/pareto-minlp/pareto/internal/program"
	"github.com/pareto-minlp/pareto/internal/reading/format/nl"
	"github.com/pareto-minlp/pareto/internal/reading/input"
)

func TestNLRoundTrip(t *testing.T) {
	for seed := range uint64(600) {
		p := Random(seed, Features{Quadratic: seed%3 > 0, Nonlinear: seed%3 > 1, OrderedSets: seed%2 == 0, IndexedNames: true})
		if err := nl.Write(io.Discard, p); err != nil && strings.Contains(err.Error(), "is in two ordered sets") {
			continue
		}
		if err := Agree(p, mustReadNL(t, Text(t, nl.Write, p), nl.NamesOf(p))); err != nil {
			t.Errorf("seed %d: %v", seed, err)
		}
	}
}

// The reader needs neither the order of rows, nor the k segment, nor zero
// coefficients, so a file worked out from the specification checks those.
func TestNLLayoutForOtherSolvers(t *testing.T) {
	p := &program.Program{}
	add := func(name string, upper float64, integer bool) *expr.Node {
		return expr.Var(p.AddVariable(expr.Variable{Name: name, Upper: upper, Integer: integer}))
	}
	count, flag, plain := add("count", 5, true), add("flag", 1, true), add("plain", math.Inf(1), false)
	goal, row, both := add("goal", 2, true), add("row", 3, false), add("both", 4, false)
	p.AddConstraint(program.Constraint{Name: "linear", Body: expr.Sum(1, []float64{2, 3, 4}, []*expr.Node{count, plain, count}), Lower: 5, Upper: 5})
	p.AddConstraint(program.Constraint{Name: "curved", Body: expr.Difference(expr.Product(row, both), plain), Lower: 1, Upper: 2})
	p.AddObjective(program.Objective{Name: "first", Body: expr.Sum(0.1, []float64{1}, []*expr.Node{flag})})
	p.AddObjective(program.Objective{Name: "second", Body: expr.Product(goal, both), Maximize: true})

	want := "g3 1 1 0, 6 2 2 1 1, 1 2, 0 0, 2 3 1, 0 0 0 1, 1 1 0 0 1, 5 3, 6 5, 0 0 0 0 0," +
		"C0,o2,v1,v0,C1,n0,O0 0,n0.1,O1 1,o2,v2,v0,r,0 1 2,4 4,b,0 0 4,0 0 3,0 0 2,2 0,0 0 1,0 0 5," +
		"k5,1,2,2,4,4,J0 3,0 0,1 0,3 -1,J1 2,3 3,5 6,G0 1,4 1,G1 2,0 0,2 0,"
	if diff := cmp.Diff(want, regexp.MustCompile(`(\t#.*)?\n`).ReplaceAllString(Text(t, nl.Write, p), ",")); diff != "" {
		t.Error(diff)
	}
	if diff := cmp.Diff(nl.Names{Columns: "both\nrow\ngoal\nplain\nflag\ncount\n", Rows: "curved\nlinear\nfirst\nsecond\n"}, nl.NamesOf(p)); diff != "" {
		t.Error(diff)
	}
}

func TestNLNamesAreMadeLegalAndDistinct(t *testing.T) {
	p, long := &program.Program{}, strings.Repeat("é", 300)
	for _, name := range []string{"a\nb", "a_b_1", " ", long, long + "!"} {
		x := expr.Var(p.AddVariable(expr.Variable{Name: name}))
		p.AddObjective(program.Objective{Name: name, Body: x})
		p.AddConstraint(program.Constraint{Body: x})
	}
	got := mustReadNL(t, Text(t, nl.Write, p), nl.NamesOf(p)).Variables()
	if got[0].Name != "a_b_6" || got[1].Name != "a_b_1" {
		t.Errorf("got %q and %q", got[0].Name, got[1].Name)
	}
}

func TestNLWhatDoesNotFitIsNamed(t *testing.T) {
	semi, shared := &program.Program{}, &program.Program{}
	semi.AddSemicontinuous(expr.Variable{Name: "flow", Lower: 1, Upper: 2})
	shared.AddVariable(expr.Variable{Name: "x"})
	for range 2 {
		shared.AddOrderedSet(program.OrderedSet{Width: 1, Members: shared.Variables()})
	}
	huge := mustReadNL(t, objectiveFile(0, "O0 0,o0,o2,n1e308,v0,o2,n1e308,v0"), nl.Names{})
	for want, p := range map[string]*program.Program{
		`"flow" is semi-continuous`: semi, `"x" is in two ordered sets`: shared, `"f1" has a coefficient that overflows`: huge,
	} {
		var out bytes.Buffer
		if err := nl.Write(&out, p); err == nil || !strings.Contains(err.Error(), want) || out.Len() > 0 {
			t.Errorf("got %v and %d bytes, want %s", err, out.Len(), want)
		}
	}
}

func TestNLSolutionEchoesTheOptions(t *testing.T) {
	for first, middle := range map[string]string{
		"g3 1 1 0":       "Options,3,1,1,0,3,0,8,2,",
		"g3 0 3 0 1e-07": "Options,5,0,3,0,3,0,8,2,1e-07,",
		"g":              "0,0,0,",
	} {
		header, err := nl.ReadHeader("m.nl", []byte(strings.Replace(plantText(t), "g3 1 1 0", first, 1)))
		if err != nil {
			t.Fatal(err)
		}
		var text strings.Builder
		err = header.WriteSolution(&text, nl.Solution{Message: "one\n\ntwo", Values: []float64{0.1, -3}, Objective: 1, Code: 400})
		if got := strings.ReplaceAll(text.String(), "\n", ","); err != nil || got != "one,two,,"+middle+"0.1,-3,objno 1 400," {
			t.Errorf("%s: got %s, %v", first, got, err)
		}
	}
}

// FuzzNLRead wants a located error, or a program that can be written and read again.
func FuzzNLRead(f *testing.F) {
	f.Add([]byte(plantText(f)))
	f.Add(toBinary(plantText(f), 'b', binary.LittleEndian))
	f.Add(toBinary(plantText(f), 'h', binary.BigEndian))
	f.Add([]byte(objectiveFile(0, "O0 0,o64,2,n1,n0,n2,o12,2,v0,o3,v1,v0")))
	f.Fuzz(func(t *testing.T, data []byte) {
		p, err := nl.Read("m.nl", data, nl.Names{})
		if err != nil {
			if _, located := errors.AsType[*input.Error](err); !located {
				t.Fatalf("%v has no place", err)
			}
			return
		}
		var text bytes.Buffer
		if nl.Write(&text, p) != nil {
			return
		}
		again, err := nl.Read("m.nl", text.Bytes(), nl.NamesOf(p))
		if err != nil {
			t.Fatal(err)
		}
		for _, v := range again.Variables() {
			var j int
			if _, err := fmt.Sscanf(v.Name, "x%d", &j); err != nil || p.Variables()[j-1].Integer != v.Integer {
				t.Fatalf("%+v has changed", v)
			}
		}
	})
}

// million has a million nonzeros, a tenth of them in squares.
func million() *program.Program {
	const variables, rows, length = 100_000, 100_000, 10
	p := &program.Program{}
	leaves := make([]*expr.Node, variables)
	for j := range leaves {
		leaves[j] = expr.Var(p.AddVariable(expr.Variable{Name: fmt.Sprint("x", j), Upper: 1}))
	}
	for i := range rows {
		coefs, terms := make([]float64, length), make([]*expr.Node, length)
		for k := range terms {
			coefs[k], terms[k] = 1/float64(i+k+2), leaves[(i+k*997)%variables]
		}
		terms[0] = expr.Pow(terms[0], 2)
		p.AddConstraint(program.Constraint{Name: fmt.Sprint("c", i), Body: expr.Sum(0, coefs, terms), Upper: 1})
	}
	return p
}

func BenchmarkNLReadMillionNonzeros(b *testing.B) {
	p := million()
	data, names := []byte(Text(b, nl.Write, p)), nl.NamesOf(p)
	for b.Loop() {
		if _, err := nl.Read("m.nl", data, names); err != nil {
			b.Fatal(err)
		}
	}
}

func BenchmarkNLWriteMillionNonzeros(b *testing.B) {
	p := million()
	for b.Loop() {
		if err := nl.Write(io.Discard, p); err != nil {
			b.Fatal(err)
		}
	}
}
