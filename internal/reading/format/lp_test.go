package format

import (
	"strings"
	"testing"

	"github.com/pareto-minlp/pareto/internal/reading/format/lp"
)

// readLP describes a file whose lines are given with "|" between them.
func readLP(lines string) string {
	return Describe(lp.Read("m", strings.ReplaceAll(lines, "|", "\n")))
}

var lpFiles = map[string]string{
	`\ a note|MAXIMIZE| gain: 3x+2.5e1y - z \ more|  + 4 - x|Subject To|End`: "max gain: 4 + 2*x + 25*y - z",
	"min 2ex + .5 * y - - z|end":                                "min obj: 2*ex + 0.5*y + z",
	"Minimize| obj:|st| x >= 1|End":                             "min obj: 0; c1: x in [1, +Inf]",
	"Minimize|Subject To:| x >= 1|End":                          "c1: x in [1, +Inf]",
	"min| x[a-b,1] + y(1,2) + z/.#|end":                         "min obj: x[a-b,1] + y(1,2) + z/.#",
	"min| x + [ 4 x ^ 2 + 6 x * y ] / 2 + 1|end":                "min obj: 1 + x + 2*x^2 + 3*x*y",
	"min| - [2x[1]^2+4x[1]*x[2]]/2|end":                         "min obj: -x[1]^2 - 2*x[1]*x[2]",
	"st| q: x + [ 4 x ^2 - y * x ] <= 1|end":                    "q: x + 4*x^2 - x*y in [-Inf, 1]",
	"st| q: [ x^2 + 3 x y - y|  y] <= 1|end":                    "q: x^2 + 3*x*y - y^2 in [-Inf, 1]",
	"Minimize x Subject To x >= 1 Bounds x <= 2 Generals x End": "min obj: x; c1: x in [1, +Inf]; x integer in [0, 2]",
	"min| a: x|max| b: y|end":                                   "min a: x; max b: y",
	"Maximize multi-objectives| a: Priority=2 Weight=1 AbsTol=0 RelTol=1e-2|  x + y| b: weight = -2|  - x + 3| c:| 2 y|End": "max a: x + y; min b: 3 - x; max c: 2*y",
	"min|f:|+2 x|+3 ONE_VAR_CONSTANT||s.t.||c_u_a_:|+1 x|<= 4||bounds| 1 <= ONE_VAR_CONSTANT <= 1|end":                      "min f: 3 + 2*x; c_u_a_: x in [-Inf, 4]",

	"st| x < 1| x =< 2| x > -3| -x => +4| x == 5|end":                      "c1: x in [-Inf, 1]; c2: x in [-Inf, 2]; c3: x in [-3, +Inf]; c4: -x in [4, +Inf]; c5: x in [5, 5]",
	"st| r: -2 <= 3 x + 1 <= 4| 9 >= x >= 1| 2 <= x|end":                   "r: 3*x in [-3, 3]; c2: x in [1, 9]; c3: x in [2, +Inf]",
	"st| a: >= -1| b: 0 <= 1| 7: x >= -inf d: x <= 1e30|end":               "a: 0 in [-1, +Inf]; b: 0 in [-Inf, 1]; 7: x in [-Inf, +Inf]; d: x in [-Inf, +Inf]",
	"such that| x >= 1|Lazy Constraints 2| x <= 2|User Cuts| 2 x <= 5|end": "c1: x in [1, +Inf]; c2: x in [-Inf, 2]; c3: 2*x in [-Inf, 5]",

	"bounds| x <= 4| -1 <= y| z FREE| -Infinity <= w <= -2| v = 3| 5 >= u >= 1|end":    "x in [0, 4]; y in [-1, +Inf]; z in [-Inf, +Inf]; w in [-Inf, -2]; v in [3, 3]; u in [1, 5]",
	"bounds| y = 1| z <= 7| z >= 2|Binaries| x y|Generals| w z|Semi-Continuous| z|end": "y integer in [1, 1]; z integer 0 or in [2, 7]; x integer in [0, 1]; w integer in [0, +Inf]",
	"Binaries|Generals|semis|end":                                                         "",
	"SOS| a: S2 :: x:2 y : -1|  z:3| S1:: x:1 y:2|end":                                    "S2 a: y x z; S1 sos2: x y",
	"SOS|s1: S1::|  s2:1|  y:2||s2: S2::|  y:1|end":                                       "S1 s1: s2 y; S2 s2: y",
	"st| x <= 1| a: S1:: x:1 y:2|end":                                                     "c1: x in [-Inf, 1]; S1 a: x y",
	"min| max: 2 bin + end|st| st: bin >= 1| bin - end <= 0|bounds|end <= 3|gen| bin|end": "min max: 2*bin + end; st: bin in [1, +Inf]; c2: bin - end in [-Inf, 0]; bin integer in [0, +Inf]; end in [0, 3]",
	"min\u00A0x\u00A0+\tmöhre|end":                                                        "min obj: x + möhre",
}

func TestLPFiles(t *testing.T) {
	for text, want := range lpFiles {
		if got := readLP(text); got != want {
			t.Errorf("%s\ngot  %s\nwant %s", text, got, want)
		}
	}
}

func TestLPMistakes(t *testing.T) {
	for text, want := range map[string]string{
		"":                                           "m:1:1: the file ends without End",
		"min| x|":                                    "m:2:3: the file ends without End",
		"min| x|st| x +":                             "m:4:5: expected a variable, but the file ends",
		"min| x|end|x":                               `m:4:1: "x" stands after End`,
		"Minimze| x":                                 `m:1:1: unknown section "Minimze"; did you mean "Minimize"?`,
		"min| x|Subjct to| x >= 1":                   `m:3:1: unknown section "Subjct to"; did you mean "Subject To"?`,
		"st| x >= 1|Boundes| x <= 2":                 `m:3:1: unknown section "Boundes"; did you mean "Bounds"?`,
		"bin| x|Genrals| y|end":                      `m:3:1: unknown section "Genrals"; did you mean "Generals"?`,
		"min| 2 bin|gen|bin|x|end":                   `m:4:1: "bin" is both a variable and a heading`,
		"max: 3x;|c: x <= 1;":                        "m:1:1: this is the LP format of lp_solve",
		"min| é 2 y|end":                             `m:2:4: expected "+" or "-", or the next section, found "2"`,
		"min| x| c: x >= 1|end":                      `m:3:7: an objective cannot hold ">="`,
		"min| a: x| a: y|end":                        `m:3: objective "a" is declared twice`,
		"min| a: Wieght=1| x|end":                    `m:2:5: unknown attribute "Wieght" of an objective; did you mean "Weight"?`,
		"min| [ x ^ 2 ]|end":                         `m:2:10: in an objective a bracket ends with "] / 2"`,
		"min| [ x ^ 2 ] / 3|end":                     "m:2:14: a bracket can be divided by 2 only",
		"min| [ x ^ 3 ] / 2|end":                     "m:2:8: the only power in an LP file is 2",
		"min| [ x * y * z ] / 2|end":                 "m:2:10: a term of an LP file has at most two factors",
		"min| [ x y z ] / 2|end":                     "m:2:8: a term of an LP file has at most two factors",
		"min| [ [ [ x":                               `m:2:4: expected a variable, found "["`,
		"min| 1.2.3 x|end":                           `m:2:2: expected a finite number, found "1.2.3"`,
		"min| 1e999 x|end":                           "m:2:2: expected a finite number",
		"min| 1,5 x|end":                             `m:2:3: a name cannot start with ","; write decimals with a point`,
		"min| 1/2 + x|end":                           `m:2:3: a name cannot start with "/"`,
		"min| 3 (x + y)|end":                         `m:2:4: an LP file has no parentheses`,
		"st| x >= y|end":                             "m:2:7: expected a number, with the variables on the left",
		"st| x >= 2 y|end":                           "m:2:9: expected the end of the line after the right-hand side",
		"st| x >= 2| + y|end":                        `m:4:1: expected "+", "-", "<=", ">=" or "=", found "end"`,
		"st| 1 <= x >= 2|end":                        `m:2:9: a range needs "<=" twice`,
		"st| b = 1 -> x <= 2|end":                    `m:2: the indicator constraint "c1" needs "b" to be binary`,
		"st| b = 2 -> x <= 2|end":                    "m:2:4: an indicator constraint starts with a binary",
		"st| a + b = 1 -> x <= 2|end":                "m:2:12: an indicator constraint starts with a binary",
		"gencons| y = MAX(x,z)|end":                  "m:2:6: a general constraint needs blanks",
		"gencons| y = NL ( x )|end":                  `m:2:6: the general constraint "NL" is not supported`,
		"gencons| y = ABS ( x , z )|end":             `m:2: the ABS constraint "gc1" takes one variable`,
		"gencons| y = OR ( x , z )|end":              `m:2: the OR constraint "gc1" needs "x" to be binary`,
		"gencons| y = PWL ( x ) : (1, 0) (0, 1)|end": `m:2: the PWL constraint "gc1" must list its points from left to right`,
		"gencons| y = PWL ( x ) : (1, 0) (2; 1)|end": "m:2:25: expected a point",
		"st| x >= 1|PWLObj|":                         `m:3:1: the section "PWLObj" is not supported`,
		"bounds| x + y <= 1|end":                     "m:2:4: expected a bound on one variable",
		"bounds| x fre|end":                          `m:2:4: expected "<=", ">=", "=" or "free", found "fre"`,
		"min| x|bounds| x <= -1|end":                 `m:4: variable "x" has its lower bound 0 above its upper bound -1`,
		"sos| a: S3:: x:1|end":                       `m:2:5: expected "S1::" or "S2::"`,
		"sos| a: S1:: x y|end":                       `m:2:12: expected ":" and the variable's weight`,
		"sos| a: S2:: x:1 y:1|end":                   `m:2: ordered set "a" gives "x" and "y" the same weight`,
	} {
		if got := readLP(text); !strings.HasPrefix(got, want) {
			t.Errorf("%s\ngot  %s\nwant %s", text, got, want)
		}
	}
}

func FuzzLPRead(f *testing.F) {
	for text := range lpFiles {
		f.Add(strings.ReplaceAll(text, "|", "\n"))
	}
	f.Fuzz(func(t *testing.T, text string) { CheckText(t, text, lp.Read, lp.Write) })
}

func BenchmarkLPMillionNonzeros(b *testing.B) { timeReading(b, lp.Read, lp.Write) }
