package ampl

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/pareto-minlp/pareto/internal/program"
	"github.com/pareto-minlp/pareto/internal/reading/input"
)

// read takes the texts of m.mod and of any number of d.dat.
func read(model string, data ...string) (*program.Program, error) {
	files := []File{{"m.mod", model}}
	for _, text := range data {
		files = append(files, File{"d.dat", text})
	}
	return Read(files...)
}

func mustRead(t *testing.T, model string, data ...string) *program.Program {
	t.Helper()
	p, err := read(model, data...)
	if err != nil {
		t.Fatalf("%s\n%v", model, err)
	}
	return p
}

// listing prints all of a program, with "; " between its parts.
func listing(p *program.Program) string {
	var parts []string
	add := func(format string, arguments ...any) { parts = append(parts, fmt.Sprintf(format, arguments...)) }
	for _, v := range p.Variables() {
		text := v.Name
		if v.Integer {
			text += " integer"
		}
		if !math.IsInf(v.Lower, -1) || !math.IsInf(v.Upper, 1) {
			text += fmt.Sprintf(" %g..%g", v.Lower, v.Upper)
		}
		add("%s", text)
	}
	for _, s := range p.Semicontinuous() {
		add("%s on %g..%g", s.Variable.Name, s.On.Lower, s.On.Upper)
	}
	for _, s := range p.OrderedSets() {
		text := fmt.Sprint("sos", s.Width)
		for _, v := range s.Members {
			text += " " + v.Name
		}
		add("%s", text)
	}
	for _, d := range p.Definitions() {
		add("%s = %v", d.Name, d.Body)
	}
	for _, o := range p.Objectives() {
		add("%s %s: %v", map[bool]string{false: "min", true: "max"}[o.Maximize], o.Name, o.Body)
	}
	for _, c := range p.Constraints() {
		add("%s: %v in %g..%g", c.Name, c.Body, c.Lower, c.Upper)
	}
	return strings.NewReplacer("-Inf", "", "+Inf", "").Replace(strings.Join(parts, "; "))
}

func checkListings(t *testing.T, cases map[string]string) {
	t.Helper()
	for model, want := range cases {
		if p, err := read(model); err != nil {
			t.Errorf("%s\n%v", model, err)
		} else if got := listing(p); got != want {
			t.Errorf("%s\n got %s\nwant %s", model, got, want)
		}
	}
}

func TestVariables(t *testing.T) {
	checkListings(t, map[string]string{
		"var x >= 1, <= 2; var n integer, >= -Infinity; var b binary <= 5 >= 1;": "x 1..2; n integer; b integer 1..1",
		"var x 'a comment' {i in {'a', 'b c'}, j in 1..2: j > 1} >= j := 7;":     "x[a,2] 2..; x[b c,2] 2..",
		"var x = 3; var y {i in 1..2} == i/2;":                                   "x 3..3; y[1] 0.5..0.5; y[2] 1..1",
		"var x in {0} union interval[2, 5]; var y in interval[-3,-1] union {0};": "x 0..5; y -3..0; x on 2..5; y on -3..-1",
		"var x in {0} union 3..9, <= 7;":                                         "x integer 0..7; x on 3..7",
		"var x in {0} union interval[2, 5], >= 1;":                               "x 2..5",
		"var x in {0} union interval[0, 5]; var y in {2, 0, 1}; var z in [1,2];": "x 0..5; y integer 0..2; z 1..2",
		"var x in integer(0, 4.5]; var y in {0, 2.5};":                           "x integer 1..4; y 0..2.5; y on 2.5..2.5",
		"var x >= 2 <= 4; var y >= x.lb + x.ub;":                                 "x 2..4; y 6..",
		"var x {1..2} >= 0; let x[1] := 5; fix {i in 2..2} x[i] := 2*i;":         "x[1] 0..; x[2] 4..4",
		"var x; var y = 2*x + 1, <= 9; minimize f: y^2;":                         "x; y = 1 + 2*x; min f: (1 + 2*x)^2; y: 1 + 2*x in ..9",
		"var x; var s {t in 1..3} = if t = 1 then x else 2*s[t-1];":              "x; s[1] = x; s[2] = 2*x; s[3] = 4*x",
		"var x 'name=flow[a,''3'']';":                                            "flow[a,'3']",
		"var x {1..4}; suffix sosno integer IN; suffix ref; let {i in 1..4} x[i].sosno := if i < 3 then 7 else -1;" +
			"let {i in 1..4} x[i].ref := -i;": "x[1]; x[2]; x[3]; x[4]; sos2 x[4] x[3]; sos1 x[2] x[1]",
	})
}

func TestConstraintsAndObjectives(t *testing.T) {
	cases := map[string]string{
		"s.t. c: x + 1 <= 5;":                               "c: 1 + x in ..5",
		"subject to c: 5 <= x;":                             "c: x in 5..",
		"subj to c: x + 1, = y - 2;":                        "c: x - y in -3..-3",
		"c: 1 <= x + y <= 2; d: 4 >= x >= 3;":               "c: x + y in 1..2; d: x in 3..4",
		"c 'alias' {i in 1..2}: i*x >= y;":                  "c[1]: x - y in 0..; c[2]: 2*x - y in 0..",
		"node: x <= 1; option {1..1}: y == 2;":              "node: x in ..1; option[1]: y in 2..2",
		"c {if 1 > 2}: x <= 1; d {if 2 > 1}: x <= 2;":       "d: x in ..2",
		"c {if 1 > 2 then 1..9 else {4}}: x <= 1;":          "c[4]: x in ..1",
		"c: sum {i in 1..0} x >= 1; d: x <= Infinity;":      "c: 0 in 1..; d: x in ..",
		"c: 2*(x + y)/4 + x - y/2 + (if 0 then y) <= 1;":    "c: 1.5*x in ..1",
		"maximize f {k in 1..2}: x^k; minimize g: -y**2;":   "max f[1]: x; max f[2]: x^2; min g: -y^2",
		"minimize f: sum {i in 1..2} i*x + y;":              "min f: 3*x + y",
		"minimize f: x + x*y + x/y + exp(x + 1) + 2*x;":     "min f: x + x*y + x*y^-1 + exp(1 + x) + 2*x",
		"minimize f: max(x, y, 1) + max {i in 1..2} i*x;":   "min f: max(x, y, 1) + max(x, 2*x)",
		"minimize f: min(x, y) + (x less 2);":               "min f: -max(-x, -y) + max(-2 + x, 0)",
		"minimize f: prod {i in 1..3} (x - i);":             "min f: (-1 + x)*(-2 + x)*(-3 + x)",
		"minimize f: prod {i in 1..0} x + sqrt(abs(y));":    "min f: 1 + sqrt(abs(y))",
		"minimize f: x^y;":                                  "min f: exp(y*log(x))",
		"minimize f: <<3; 1, 5>> x + <<0; -1, 1>> (y, -2);": "min f: x + 4*max(-3 + x, 0) + -2 - y + 2*max(y, 0)",
	}
	whole := map[string]string{}
	for statements, want := range cases {
		whole["var x; var y; "+statements] = "x; y; " + want
	}
	checkListings(t, whole)
}

func TestCommands(t *testing.T) {
	checkListings(t, map[string]string{
		`reset; model; option solver ./bin/a-b; option relax_integrality 0; var x; display x; printf "a;b" > 'f';
		 for {i in 1..2} { check i < 3; for {j in 1..2} printf "%d", j; } solve; if x > 1 then { display x; } else print 2;
		 param r := x.val; set S := {i in 1..2: x > i}; check x > 0; table t {i in S} OUT "CSV" "f": i ~ I; end; ?`: "x",
		"var x; solve; param title symbolic; data; param title := 'a'; end":                                       "x",
		"param n; param m := 2*n; var x <= m; let n := 1; let n := m + 1;":                                        "x ..6",
		"param p {1..2}; var x {i in 1..2} <= p[i]; data; param p := 1 5 2 6; let {i in 1..2} p[i] := p[3-i];":    "x[1] ..6; x[2] ..5",
		"set S; var x {S}; data; set S := a; let S := S union {'b'}; var x := a 1;":                               "x[a]; x[b]",
		"param n = 2; param m = 3; var x <= n*m; data; param m := 3; model; var y;":                               "x ..6; y",
		"set S; param unused {S}; param drawn default Uniform(0, 1); var x <= drawn; data; param drawn 4;":        "x ..4",
		"param interval {i in 1..2} := i; var x; minimize f: interval[2] + 3*x + sum {x in 4..4} (1 + 2*x);":      "x; min f: 11 + 3*x",
		"/* one\n two */ var # three\n größe;;":                                                                   "größe",
		"set entry := {(1,2), (3,4)}; param n := 3; var x {(n, j) in entry}; minimize f: sum {n in 4..4} n*x[n];": "x[4]; min f: 4*x[4]",
	})
}

func TestDataFilesAddToTheModelsDataUnlessTheyClash(t *testing.T) {
	const model = "param a default 1; param b default 2; param c default 3; var x <= 100*a + 10*b + c; data; param a := 4; param b := 5;"
	for data, want := range map[string]string{"param c := 6;": "x ..456", "data; param c := 6; param a := 7; end;": "x ..726"} {
		if got := listing(mustRead(t, model, data)); got != want {
			t.Errorf("%s: got %s, want %s", data, got, want)
		}
	}
}

func TestLines(t *testing.T) {
	p := mustRead(t, "var x;\n/*\n*/ minimize f:\n x;\nprintf 'a\nb';\nc: x >= 0;")
	if f, c := p.Objectives()[0].Line, p.Constraints()[0].Line; f != 3 || c != 7 {
		t.Errorf("the lines are %d and %d, want 3 and 7", f, c)
	}
}

func TestFileAsWindowsSavesIt(t *testing.T) {
	text, err := input.Decode("m.mod", []byte("\xEF\xBB\xBFset S;\r\nvar\tx {S};\r\ndata;\r\nset S :=\ta\xC2\xA0b\r\n;"))
	if err != nil {
		t.Fatal(err)
	}
	checkListings(t, map[string]string{text: "x[a]; x[b]"})
}
