package format

import (
	"errors"
	"fmt"
	"math"
	"os"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/pareto-minlp/pareto/internal/expr"
	"github.com/pareto-minlp/pareto/internal/program"
	"github.com/pareto-minlp/pareto/internal/reading/format/nl"
	"github.com/pareto-minlp/pareto/internal/reading/input"
)

var plantNames = nl.Names{Columns: "a\nb\nc\nd\ne\nf\ng\nh\nu\nw\n", Rows: "load\nband\nfix\ngain\ncost\n"}

func plantText(t testing.TB) string {
	t.Helper()
	data, err := os.ReadFile("testdata/plant.nl")
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(data), "\r", "")
}

// plant is what testdata/plant.nl means by the specification.
func plant() *program.Program {
	p, inf := &program.Program{}, math.Inf(1)
	add := func(name string, lower, upper float64, integer bool) *expr.Node {
		return expr.Var(p.AddVariable(expr.Variable{Name: name, Lower: lower, Upper: upper, Integer: integer}))
	}
	a, b, c, d := add("a", -inf, inf, false), add("b", -3, 3, true), add("c", 0.5, inf, false), add("d", -inf, 9, true)
	e, f, g, h := add("e", 1, 1, false), add("f", 0, 4, false), add("g", 0, 1, true), add("h", 0, 6, true)
	u := expr.Sum(0, []float64{2, 1}, []*expr.Node{a, expr.Pow(b, 2)})
	w := expr.Sum(0, []float64{3, 1}, []*expr.Node{u, expr.Apply(expr.OpExp, c)})
	p.AddDefinition(program.Definition{Name: "u", Body: u})
	p.AddDefinition(program.Definition{Name: "w", Body: w})
	p.AddConstraint(program.Constraint{Name: "load", Body: expr.Difference(w, c), Lower: -inf, Upper: 100010})
	p.AddConstraint(program.Constraint{Name: "band", Body: expr.Difference(e, f), Lower: -1, Upper: 1})
	p.AddConstraint(program.Constraint{Name: "fix", Body: expr.Scale(4, g), Lower: 2, Upper: 2})
	p.AddObjective(program.Objective{Name: "gain", Body: expr.Sum(-1.5, []float64{1, 1}, []*expr.Node{u, expr.Pow(d, 2)}), Maximize: true})
	p.AddObjective(program.Objective{Name: "cost", Body: expr.Sum(7, []float64{0.25}, []*expr.Node{h})})
	p.AddOrderedSet(program.OrderedSet{Width: 2, Members: []*expr.Variable{f.Var, h.Var, e.Var}})
	return p
}

func mustReadNL(t *testing.T, text string, names nl.Names) *program.Program {
	t.Helper()
	p, err := nl.Read("m.nl", []byte(text), names)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func wantNLError(t *testing.T, text string, names nl.Names, want string) {
	t.Helper()
	_, err := nl.Read("m.nl", []byte(text), names)
	if _, located := errors.AsType[*input.Error](err); !located || !strings.Contains(err.Error(), want) {
		t.Errorf("got %v, want an error with %q", err, want)
	}
}

func TestNLEverySegmentHoweverTheFileIsSaved(t *testing.T) {
	text := plantText(t)
	wide := []byte{0xFF, 0xFE}
	for _, unit := range utf16.Encode([]rune(text)) {
		wide = append(wide, byte(unit), byte(unit>>8))
	}
	for name, saved := range map[string]string{
		"plain": text, "BOM": "\uFEFF" + text, "CRLF": strings.ReplaceAll(text, "\n", "\r\n"), "UTF-16": string(wide),
		"tabs": strings.ReplaceAll(text, " ", "\t"), "no final newline": strings.TrimSpace(text),
		"empty lines": "\n" + strings.ReplaceAll(text, "\n", " \n\n"),
	} {
		if err := Agree(plant(), mustReadNL(t, saved, plantNames)); err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestNLDefaultNamesAndLines(t *testing.T) {
	p := mustReadNL(t, plantText(t), nl.Names{})
	c, o := p.Constraints()[2], p.Objectives()[1]
	if got := fmt.Sprintln(p.Variables()[7].Name, c.Name, c.Line, o.Name, o.Line, len(p.Definitions())); got != "x8 c3 35 f2 45 0\n" {
		t.Error(got)
	}
}

func TestNLNamesThatDoNotFit(t *testing.T) {
	text := plantText(t)
	wantNLError(t, text, nl.Names{Columns: "a\nb\n"}, "m.col: has 2 names for 8 variables")
	wantNLError(t, text, nl.Names{Rows: "a\nb\nc\n"}, "m.row: has 3 names for 3 constraints and 2 objectives")
	wantNLError(t, text, nl.Names{Columns: "a\nb\nc\nd\ne\nb\ng\nh"}, `m.col:6: the variable name "b" is already used on line 2`)
	wantNLError(t, text, nl.Names{Rows: "a\nb\nc\nf\nf"}, `m.row:5: the objective name "f" is already used on line 4`)
}

// objectiveFile has two free variables, defined ones, and an objective. Commas stand for line ends.
func objectiveFile(definitions int, segments string) string {
	header := fmt.Sprintf("g,2 0 1,0 1,0 0,0 2 0,0 0,0 0 0 0 0,0 0,0 0,%d 0 0 0 0,", definitions)
	return strings.ReplaceAll(header+segments+",b,3,3,", ",", "\n")
}

func TestNLOperators(t *testing.T) {
	const x, y = 0.7, 1.9
	for formula, want := range map[string]float64{
		"o0,v0,v1": x + y, "o1,v0,v1": x - y, "o2,v0,v1": x * y, "o3,v0,v1": x / y,
		"o5,v0,v1": math.Pow(x, y), "o5,n2,v1": math.Pow(2, y), "o5,o16,v0,n3": -x * x * x,
		"o76,v0,n3": x * x * x, "o77,v1": y * y, "o78,n2,v1": math.Pow(2, y),
		"o6,v0,v1": 0, "o6,v1,v0": y - x, "o11,3,v1,v0,n1": x, "o12,3,v0,v1,n1": y, "o12,1,v0": x,
		"o15,o16,v0": x, "o37,v0": math.Tanh(x), "o38,v0": math.Tan(x), "o39,v0": math.Sqrt(x), "o40,v0": math.Sinh(x),
		"o41,v0": math.Sin(x), "o42,v0": math.Log10(x), "o43,v0": math.Log(x), "o44,v0": math.Exp(x),
		"o45,v0": math.Cosh(x), "o46,v0": math.Cos(x), "o54,3,v0,v1,s-4": x + y - 4, "o79,v0": 1 / (1 + math.Exp(-x)),
		"o47,v0": math.Atanh(x), "o49,v0": math.Atan(x), "o50,v0": math.Asinh(x), "o51,v0": math.Asin(x), "o52,v1": math.Acosh(y), "o53,v0": math.Acos(x),
		"o13,v1": 1, "o14,v1": 2, "o55,v1,v0": 2, "o4,o16,v1,v0": math.Mod(-y, x), "o57,o16,v1,n0": -2, "o58,o2,v0,v1,n1": 1.3,
		"o35,o22,v0,v1,v0,v1": x, "o35,o21,o23,v0,n1,o28,v1,n2,v0,v1": y, "o35,o20,o24,v0,n1,o30,v1,n2,v0,v1": x,
		"o59,3,o29,v0,n0,o34,o29,v0,n0,o74,3,v0,v1,n1": 2, "o60,4,v0,n0.7,v1,v0": 2, "o59,2,o62,n1,n2,o63,n1,n2": 1,
		"o59,2,o72,o22,v1,v0,n1,o22,v1,v0,o73,o22,v1,v0,n0": 1, "o59,2,o70,3,v0,v1,n0,o71,3,n0,n0,v1": 1,
	} {
		got := mustReadNL(t, objectiveFile(0, "O0 0,"+formula), nl.Names{}).Objectives()[0].Body.Eval([]float64{x, y})
		if !(math.Abs(got-want) < 1e-14) {
			t.Errorf("%s is %v, want %v", formula, got, want)
		}
	}
}

func TestNLANegativeWeightReversesItsOwnSense(t *testing.T) {
	for suffix, want := range map[string][2]bool{
		"S6 2 objweight\n0 0.5\n1 -0.5": {true, true}, "S2 1 objweight\n0 -1": {false, false},
		"S2 1 objpriority\n0 -1": {true, false}, "S0 1 objweight\n0 -1": {true, false},
	} {
		got := mustReadNL(t, strings.TrimSpace(plantText(t))+"\n"+suffix+"\n", nl.Names{}).Objectives()
		if [2]bool{got[0].Maximize, got[1].Maximize} != want {
			t.Errorf("%q: got %+v", suffix, got)
		}
	}
}

func TestNLEveryOtherOperatorIsRefused(t *testing.T) {
	refused := []int{7, 8, 9, 10, 17, 18, 19, 25, 26, 27, 31, 32, 33, 36, 48, 56, 61, 65}
	for code := range 100 {
		if slices.Contains(refused, code) || code >= 80 {
			wantNLError(t, objectiveFile(0, fmt.Sprintf("O0 0,o%d,v0,v1", code)), nl.Names{}, "m.nl:12:2: ")
		}
	}
	wantNLError(t, objectiveFile(0, "O0 0,o48,v0,v1"), nl.Names{}, `the operator "atan2" is not supported`)
}

func TestNLPiecewiseLinearTermIsTheIntegralOfItsSlopes(t *testing.T) {
	// The slopes are -2 up to -1, then 1 up to 2, then 5 up to 3, then 0.
	body := mustReadNL(t, objectiveFile(0, "O0 0,o64,4,n-2,s-1,n1,l2,n5,n3,n0,v0"), nl.Names{}).Objectives()[0].Body
	for x, want := range map[float64]float64{-3: 3, -1: -1, 0: 0, 1.5: 1.5, 2.5: 4.5, 10: 7} {
		if got := body.Eval([]float64{x, 0}); got != want {
			t.Errorf("at %v: got %v, want %v", x, got, want)
		}
	}
	wantNLError(t, objectiveFile(0, "O0 0,o64,2,n1,v1,n2,v0"), nl.Names{}, "must be numbers")
	wantNLError(t, objectiveFile(0, "O0 0,o64,3,n1,n5,n2,n4,n3,v0"), nl.Names{}, "must not decrease")
}

func TestNLSetsFromLinearizedTerms(t *testing.T) {
	// Set 1 has type 2 and a redundant binary; set 2 has type 1.
	text := strings.Replace(plantText(t), "S0 3 sosno\n4 -1\n5 -1\n7 -1\nS4 2 ref", "S0 6 sos\n0 32\n2 32\n4 17\n5 17\n6 19\n7 17\nS4 2 sosref", 1)
	var got []string
	for _, set := range mustReadNL(t, text, plantNames).OrderedSets() {
		got = append(got, fmt.Sprint(set.Width))
		for _, v := range set.Members {
			got = append(got, v.Name)
		}
	}
	if joined := strings.Join(got, " "); joined != "2 f h e 1 a c" {
		t.Error(joined)
	}
}

func TestNLMistakes(t *testing.T) {
	for _, c := range []struct{ old, new, want string }{
		{"g3", "x3", "m.nl:1: this is not an .nl file"},
		{"g3", "g30", "m.nl:1:2: the header has 30 options"},
		{" 8 3 2 1 1", " 2000000000 3 2", "m.nl:2: the header declares more than"},
		{" 8 3 2 1 1", " 99999999999999999999 3 2", "m.nl:2:2: a whole number is beyond the limit"},
		{" 8 3 2 1 1", " 8 -3 2", "m.nl:2:4: the count -3 is negative"},
		{" 8 3 2 1 1", " 8 3", "m.nl:2:5: the line has too few fields"},
		{" 8 3 2 1 1", " 8 3 2 1 1 1", "has 0 of its 1 logical constraints"},
		{"\n 1 1\n", "\n 1 1 1 0\n", "m.nl:3: complementarity"},
		{" 1 1 1 0 1", " 1 1 3 0 1", "m.nl:7: the counts of nonlinear and integer"},
		{" 3 4 2", " 3 9 2", "m.nl:7: the counts of nonlinear and integer"},
		{" 1 0 0 1 0", " 2000000000 0 0 1 0", "m.nl:10: the header declares more defined"},
		{"S1 1 lazy", "F0 1 -1 gsl_erf\nS1 1 lazy", `m.nl:18:9: the imported function "gsl_erf"`},
		{"S1 1 lazy\n2 1", "S0 1 ref\n2 1", "m.nl:18: the suffix ref is given twice"},
		{"5 -1\nS1", "5 0\nS1", `m.nl:11: variables "x6" and "x8" have the same ref`},
		{"S0 3 sosno\n4 -1", "S4 3 sosno\n4 0.5", "needs a whole number as its sosno"},
		{"v1\ns2", "v9\ns2", "m.nl:23: variable 9 is used before its definition"},
		{"V9", "V8", "m.nl:25:2: variable 8 exists already"},
		{"v2", "v10", "m.nl:28:2: there is no variable 10"},
		{"v2", "h3:abc", "strings in expressions"},
		{"v2", "v2.5", `m.nl:28:2: want a whole number, not "2.5"`},
		{"n-1.5", "n-1,5", `m.nl:44:2: want a number, not "-1,5"`},
		{"n-1.5", "nNaN", `m.nl:37: objective "f1" has a constant that is not a finite number`},
		{"o54\n3", "o54\n2000000000", "cannot have 2000000000 arguments"},
		{"C2", "C1", "m.nl:35:2: this expression is given twice"},
		{"O1 0", "O1 2", "m.nl:45:4: there is no sense 2"},
		{"O1 0", "O1 0 0", `m.nl:45:6: unexpected "0"`},
		{"4 2\nb", "5 1 2\nb", "complementarity"},
		{"0 0 6\n", "", "the header declares 8 of them, and 7 are here"},
		{"J2", "J1", "this linear part is given twice"},
		{"J1 2", "J1 1", `unknown segment "5"`},
		{"J2 1\n6 4\n", "", "has 5 of its 6 coefficients of constraints"},
	} {
		wantNLError(t, strings.Replace(plantText(t), c.old, c.new, 1), nl.Names{}, c.want)
	}
}

func TestNLEveryTruncationIsNoticed(t *testing.T) {
	text := plantText(t)
	for length := range strings.LastIndex(text, "0.25") { // A shorter last number is still a number.
		wantNLError(t, text[:length], nl.Names{}, "m.nl")
	}
}

func TestNLLimits(t *testing.T) {
	deep := objectiveFile(0, "O0 0,"+strings.Repeat("o41,", program.MaxDepth+1)+"v0")
	wantNLError(t, deep, nl.Names{}, "nested more than 200000 levels")

	const doublings = 100
	var doubled strings.Builder
	for i := range doublings {
		fmt.Fprintf(&doubled, "V%d 0 0,o0,v%d,v%[2]d,", i+2, i+1)
	}
	wantNLError(t, objectiveFile(doublings, doubled.String()+"O0 0,v101"), nl.Names{}, "more than 50000000 operations")
}
