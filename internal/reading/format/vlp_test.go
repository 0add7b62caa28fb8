package format

import (
	"strings"
	"testing"

	"github.com/pareto-minlp/pareto/internal/reading/format/vlp"
)

const vlpBody = "|o 1 1 1|o 2 2 -3|j 1 l 0|j 2 l 0|"

// vlpFiles have "|" between their lines.
var vlpFiles = map[string]string{
	"c a note||p vlp max 2 3 3 1 1|a 1 1 2|a 1 2 .5|a 2 3 1|o 1 2 1|i 1 d -1 4|j 1 f|j 2 u 7|e|anything": "max f1: x2; c1: 2*x1 + 0.5*x2 in [-1, 4]; c2: x3 in [-Inf, +Inf]; x1 in [-Inf, +Inf]; x2 in [-Inf, 7]; x3 in [0, 0]",

	"p vlp min 1 2 0 2 0" + vlpBody + "a 1 1 1|i 1 s 2|e ":                           "min f1: x1; min f2: -3*x2; c1: x1 in [2, 2]",
	"p vlp min 0 2 0 2 2 cone 2 2" + vlpBody + "k 1 2 5|k 2 1 -1|k 1 0 1|k 2 0 -1|e": "min f1: x1; max f2: -3*x2",
	"p vlp max 0 2 0 2 2 dualcone 2 2" + vlpBody + "k 1 1 1|k 2 1 0|k 2 2 1|e":       "max f1: x1; max f2: -3*x2",

	"p vlp min 0 2 0 2 2 cone 2 3" + vlpBody + "k 1 1 1|k 2 1 1|e":          "m:7: an ordering cone that is not an orthant",
	"p vlp min 0 2 0 2 2 cone 2 1" + vlpBody + "k 1 1 1|e":                  "m:1: an ordering cone that is not an orthant",
	"p vlp min 0 2 0 2 2 cone 3 3" + vlpBody + "k 1 1 1|k 2 2 1|k 2 3 -1|e": "m:1: an ordering cone that is not an orthant",
	"p vlp min 0 2 0 2 2" + vlpBody:                                         `m:5: the file ends without the line "e"`,
	"p vlp min 0 2 0 2 2" + vlpBody + "o 1 1 2":                             "m:6: this is already given on line 2",
	"p vlp min 0 2 0 2 2" + vlpBody + "o 3 1 2":                             `m:6: the objective must be from 1 to 2, not "3"`,
	"p vlp min 0 2 0 2 2" + vlpBody + "k 1 1 2":                             `m:6: unexpected "k"`,
	"p vlp min 0 2 0 2 2|o 1 1 1,5":                                         `m:2: expected a finite number such as -1.5e3, found "1,5"`,
	"p vlp min 0 2 0 2 2|o 1 1":                                             "m:2: expected the objective, the column and the coefficient",
	"p vlp min 0 2 0 2 2|j 1 d 0":                                           "m:2: expected the column and then f, l LOWER",
	"p vlp min 0 2 0 2 2|j":                                                 "m:2: expected the column and then f, l LOWER",
	"p vlp min 0 2 0 2 2|j 1 d 3 2|e":                                       `m:2: variable "x1" has its lower bound 3 above`,
	"p vlp min 0 9999999999 0 2 2":                                          "m:1: the number of columns must be from 0 to 2000000",
	"p lp min 1 1 1":                                                        `m:1: expected "p vlp"`,
	"a 1 1 1":                                                               `m:1: expected the line "p vlp" before "a"`,
}

func TestVLPFiles(t *testing.T) {
	for text, want := range vlpFiles {
		got := Describe(vlp.Read("m", strings.ReplaceAll(text, "|", "\n")))
		if isMistake := strings.HasPrefix(want, "m:"); got != want && (!isMistake || !strings.HasPrefix(got, want)) {
			t.Errorf("%s\ngot  %s\nwant %s", text, got, want)
		}
	}
}
