package ampl

import (
	"errors"
	"os"
	"strings"
	"testing"

	"github.com/pareto-minlp/pareto/internal/reading/input"
)

// checkMistakes takes models in which @ marks the place of the error, and a part of its message.
func checkMistakes(t *testing.T, cases map[string]string) {
	t.Helper()
	for marked, want := range cases {
		before, after, placed := strings.Cut(marked, "@")
		_, err := read(before + after)
		line, column := 1+strings.Count(before, "\n"), len([]rune(before[strings.LastIndex(before, "\n")+1:]))+1
		mistake, ok := errors.AsType[*input.Error](err)
		if !ok || !strings.Contains(mistake.Message, want) || placed && (mistake.Line != line || mistake.Column != column) {
			t.Errorf("%.200s\n got %v\nwant %d:%d: %s", marked, err, line, column, want)
		}
	}
}

func TestSyntaxMistakes(t *testing.T) {
	checkMistakes(t, map[string]string{
		"var flow;\nminimize é: (1 - @flwo)^2;":   `"flwo" is not declared; did you mean "flow"?`,
		"var x {i in 1..2}; c: x[@i] >= 0;":       `"i" is not declared`,
		"var x; @minimise f: x;":                  `unknown statement "minimise"; did you mean "minimize"?`,
		"var x @integr;":                          `did you mean "integer"?`,
		"var x >= 0\n@var y;":                     `expected ";" before "var"`,
		"var x; c: x >= 0 @s.t. d: x <= 1;":       `expected ";" before "s.t."`,
		"var x; minimize f: x@\n\n":               `expected ";" but found the end`,
		"var x; minimize f: 2@x;":                 "a product needs a *",
		"var x; minimize f: @(x + 1;":             `this "(" is never closed`,
		"var x; minimize f: @sqr(x);":             `did you mean "sqrt"?`,
		"var x; minimize f: @summ {i in 1..2} x;": `did you mean "sum"?`,
		"var x; minimize f: @x(1);":               "subscripts go in [ ]",
		"var x; minimize f: @exp(x, 2);":          "exp takes at most 1 argument, not 2",
		"var x; c: x@;":                           "expected <=, >= or =",
		"var x; c: 0 <= x @>= 1;":                 "a double inequality reads",
		"var x @> 0;":                             "a bound cannot be strict",
		"var x@[3];":                              "indexed with braces",
		"var @in;":                                "reserved word",
		"var x; param @x;":                        "already declared, as the variable at m.mod:1",
		"var x >= 0 @>= 1;":                       "second >= phrase",
		"var x; @/* ":                             "never closed",
		"param s symbolic := @'a\n';":             "not closed on its line",
		"@display 1":                              `never closed with ";"`,
		"var x @≥ 0;":                             "unexpected '≥'",
		"param p := @1e999;":                      "too large",
		"var x {1..2}; c: @x >= 0;":               `"x" takes 1 subscript, not 0`,
		"param n := 3; var x {i in @n};":          "expected a set but found a number",
		"set S := {1}; param p := @S;":            "expected a number or string but found a set",
		"set S dimen 2; var x {@i in S};":         "the dimensions 1 and 2 do not match",
		"var x {i in 1..2, @i in 1..2};":          "no new dummy index",
		"var x; minimize f: x; c: @f <= 1;":       "declare a defined variable",
	})
}

func TestMistakesInValues(t *testing.T) {
	checkMistakes(t, map[string]string{
		"var @x {i in 1..3} >= i <= 2;":                                "lower bound 3 above its upper bound 2",
		"var x {1..2}; c {i in 1..2}: @x[i+1] >= 0;":                   "x[3] is outside the domain of x",
		"set S := {'paris'}; var x {S}; c: @x['pairs'] >= 0;":          `did you mean "paris"?`,
		"param p {1..2}; var x <= @p[2]; data; param p := 1 5;":        "the param p[2] has no value",
		"set S; var x {@S};":                                           "the set S has no value",
		"param p := @p + 1; var x <= p;":                               "p is defined in terms of itself",
		"var x; var y = x + @y;":                                       "y is defined in terms of itself",
		"var x <= 1 @/ 0;":                                             "1 / 0 is not a finite number",
		"var x; minimize f: x @/ 0;":                                   "divides by zero",
		"var x <= @log(0);":                                            "log(0) is not a finite number",
		"var x <= Infinity @- Infinity;":                               "not a number",
		"var x; minimize @f: Infinity*x;":                              "not a finite number",
		"var x <= @'a';":                                               `found the string "a"`,
		"var x {1@..2 by 0};":                                          "step of this range is 0",
		"var x <= @next(2, 1..2);":                                     "member 3 of a set that has 2",
		"var x <= length(@substr('ab', 2, 5));":                        "characters 2 to 6",
		"var x; minimize f: @<<2, 1; 1, 2, 3>> x;":                     "must not decrease",
		"var x; minimize f: @<<2; 1>> x;":                              "needs 2 slopes, not 1",
		"for {i in 1..2} @check {j in {'a'}}: i < 2;":                  `this check fails for i = 2, j = "a"`,
		"var x <= 1; @fix x := 2;":                                     "cannot be fixed at 2",
		"param @n integer := 1/2; var x <= n;":                         "n is 0.5 but must be a whole number",
		"param p {i in 1..2} >= i; data; param p := 1 1 2 @1;":         "p[2] is 1 but must be >= 2",
		"param p binary; data; param p @2;":                            "must be 0 or 1",
		"param p = 1; data; param p @2;":                               "must be = 1",
		"param p {1..2} > 0; var x <= p[1]; data; param p default @0;": "must be > 0",
		"param p {1..2}; data; param p := 3 @1;":                       "p[3] is outside the domain",
		"param p {1..2}; data; param p := 1 1 1 @2;":                   "p[1] already has a value",
		"param p {1..2}; data; param p := 1 1 2@;":                     "expected a value for p[2]",
		"param p {1..2}; param q; data; param p := 1 1 param @q := 2;": "expected a number for p",
		"param p {1..2}; data; param p @: 1 := 1 1;":                   "two free subscripts",
		"param p {1..2, 1..2}; data; param p := @[1] 1 1;":             "expected 2 components",
		"param p default 1; data; param p default @2;":                 "already has a default",
		"param p := 1; data; param @p := 2;":                           "takes no data",
		"param cost; data; param @cots := 2;":                          `did you mean "cost"?`,
		"set S; data; param @S := 2;":                                  `the set "S" is not a param`,
		"set S; data; set S := a @a;":                                  `lists "a" twice`,
		"set S; data; set S := a@":                                     "but found the end",
		"set S; data; set S := a@/b;":                                  "in quotes",
		"set V := 1..2; set S within V; data; set @S := 3;":            "S has the member 3, which is not within V",
		"param p; param q {1..2}; data; param: p @q := 1;":             "unlike p in the same table",
	})
}

func TestRefusalsNameTheirConstruct(t *testing.T) {
	cases := map[string]string{
		`@table t IN "CSV" "f": S <- [a];`:              "the table statement",
		"@include other.mod;":                           "the include statement",
		"@data ../other.dat;":                           "a data statement that names a file",
		"solve; @drop c;":                               "the drop statement",
		"solve; @let x := 1;":                           `"let" after solve`,
		"solve; @c: x >= 1;":                            "after solve",
		"for {i in 1..2} @let x := i;":                  "a for loop that changes the model",
		"@if 1 then fix x := 1;":                        "an if command",
		"@option relax_integrality 1;":                  "relax_integrality",
		"@fix x;":                                       "fix without a value",
		"fix x := 1; @let x := 2;":                      "let after fix",
		"@let x.lb := 1;":                               `suffix "lb"`,
		"let @_con[1] := 0;":                            "the generic name _con",
		"c: x >= @x.val;":                               "suffix .val",
		"c: x >= @Uniform(0, 1);":                       "the function Uniform",
		"c {i in 1..2: x @> i}: x >= 0;":                "variables are not supported here",
		"c: x >= 0 @complements x <= 1;":                "complementarity",
		"c: @x <= 2*x <= 1;":                            "ends of a double inequality",
		"c: @atan2(x, 1) >= 0;":                         "atan2 of two arguments",
		"c: (x @> 1) + x >= 0;":                         "write if ... then 1 else 0",
		"c: x = 1 ==> @;":                               "expected",
		"c: @median {i in 1..2} x;":                     `"median" is not a supported`,
		"c: (0 - 2)@^x <= 1;":                           "positive base",
		"var y @in {1, 3};":                             "a set with gaps",
		"var y in @interval(0, 1];":                     "open interval",
		"var @y integer = x;":                           "defined variable cannot be integer",
		"set S @ordered by Integers;":                   "ordered by",
		"var y in {0, 3}; @fix y := 1;":                 "semi-continuous",
		"var y; @let x.sosno := -1; let y.sosno := -1;": "the same ref",
	}
	whole := map[string]string{}
	for statements, want := range cases {
		whole["var x; "+statements] = want
	}
	checkMistakes(t, whole)
}

func TestLimits(t *testing.T) {
	checkMistakes(t, map[string]string{
		"var @x {1..1e9};": "more than the limit of 2000000",
		"var x; minimize f: sum {i in 1..1e9, j in 1..1e9} x;":                         "million steps",
		"var x {i in 1..1e5, j in 1..1e5: i + j < 0};":                                 "million steps",
		"var x {1..1e9 cross 1..1e9};":                                                 "limit of 5000000 members",
		"var x {1@..Infinity};":                                                        "limit of 1e+15 members",
		"param p {i in 1..1e9} := @p[i+1]; var x <= p[1];":                             "recurses deeper",
		"var x; var y {i in 0..99} = if i = 0 then x else sin(y[i-1]) + cos(y[i-1]);":  "is too large",
		"param s {i in 0..99} symbolic := if i then s[i-1] & s[i-1]; var x {{s[99]}};": "limit of 1000 bytes",
		"var x <= " + strings.Repeat("(", 1e5):                                         "nested deeper than the limit of 1000",
		"var x <= " + strings.Repeat("<<;1>>", 1e5):                                    "nested deeper than the limit of 1000",
		strings.Repeat("for {S} ", 1e5):                                                "nested deeper than the limit of 1000",
		"var x <= " + strings.Repeat("1*", 1e5) + "1;":                                 "chains more than the limit of 2000",
		"set S := {1}; set T := " + strings.Repeat("S cross ", 20) + "S;":              "21 dimensions",
	})
}

func example(t testing.TB) string {
	text, err := os.ReadFile("testdata/depots.mod")
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// checkOutcome accepts an error with a place, or a sound program whose written form reads too.
func checkOutcome(t *testing.T, model string, data ...string) {
	t.Helper()
	p, err := read(model, data...)
	if mistake, ok := errors.AsType[*input.Error](err); err != nil && (!ok || mistake.Line < 1 || mistake.Column < 1) {
		t.Fatalf("%v has no place", err)
	}
	if err != nil {
		return
	}
	if p.Err() != nil {
		t.Fatalf("the reader let pass: %v", p.Err())
	}
	const small = 1000
	var flat strings.Builder
	if len(p.Variables())+len(p.Constraints()) < small && Write(&flat, p) == nil {
		mustRead(t, flat.String())
	}
}

func TestTruncatedFiles(t *testing.T) {
	text := example(t)
	mustRead(t, text)
	for end := range len(text) {
		checkOutcome(t, text[:end])
	}
}

func FuzzRead(f *testing.F) {
	model, data, _ := strings.Cut(example(f), "data;")
	f.Add(model, data)
	f.Add(declarations+"var x {i in A, Next[i]} in {0} union [1, ackermann[1,2]];", "")
	f.Add("set S dimen 2; param p {S} > 0; var x {S};", "set S (tr) a b := 1 + -; param p [a,*] 1 5; fix x['a',1] := 2;")
	f.Add("var x; c: 1 <= <<1; 2, 3>> x <= 2; for {i in 1..2} check i in {1, 2}; solve; param r := x;", "let x.sosno := 1;")
	f.Fuzz(func(t *testing.T, model, data string) { checkOutcome(t, model, data) })
}
