package format

import (
	"fmt"
	"strings"
	"testing"

	"github.com/pareto-minlp/pareto/internal/reading/format/mps"
)

// readMPS describes a file whose lines are given with "|" between them.
func readMPS(lines string) string {
	return Describe(mps.Read("m", strings.ReplaceAll(lines, "|", "\n")))
}

const (
	// base has seven lines and states "min f: x; c: 2*x + y <= 0".
	base = "NAME|ROWS| N f| L c|COLUMNS| x f 1 c 2| y c 1|"
	// twoColumns has five lines and states "min f: 0".
	twoColumns = "ROWS| N f|COLUMNS| x f 0| y f 0|"
)

var mpsFiles = map[string]string{
	base + "RHS| R c 4 f 7|ENDATA":                                    "min f: -7 + x; c: 2*x + y in [-Inf, 4]",
	base + "RHS| c 4 f -1.5D1|ENDATA":                                 "min f: 15 + x; c: 2*x + y in [-Inf, 4]",
	base + "RHS|RHS c 1e30|ENDATA|IMPORTANCES|x 2":                    "min f: x; c: 2*x + y in [-Inf, +Inf]",
	base + "* note||RHS| R c 4 $ note|endata":                         "min f: x; c: 2*x + y in [-Inf, 4]",
	base + " x c2 0|ENDATA":                                           `m:8:4: unknown row "c2"; did you mean "c"?`,
	"  ROWS|\tn\tf|  COLUMNS|x f 1|  ENDATA":                          "min f: x",
	"ROWS| G $c|COLUMNS| x $c 1 * note|ENDATA":                        "$c: x in [0, +Inf]",
	"ROWS| N f| G c|COLUMNS| x f 1| y c 1| x c 3|ENDATA":              "min f: x; c: 3*x + y in [0, +Inf]",
	"ROWS| N f|LAZYCONS| L a|USERCUTS| G b|COLUMNS| x a 1 b 2|ENDATA": "min f: 0; a: x in [-Inf, 0]; b: 2*x in [0, +Inf]",

	"OBJSENSE| MAX|ROWS| N f| N g|COLUMNS| x f 1 g 2|ENDATA":             "max f: x; max g: 2*x",
	"OBJSENSE|MAXIMIZE|ROWS| N f|ENDATA":                                 "max f: 0",
	"NAME a b|OBJSENSE MAX|ROWS| N f 2 1 0 0| N g 1 -0.5 0 0.1|ENDATA":   "max f: 0; min g: 0",
	"ROWS| N f -1 0 0 0| N g 1 -1 0 0|ENDATA":                            "min f: 0; max g: 0",
	"*SENSE:Maximize|NAME|ROWS| N f|ENDATA":                              "max f: 0",
	"OBJNAME| g|ROWS| N f| N g|COLUMNS| x f 1 g 2|QUADOBJ| x x 2|ENDATA": "min g: 2*x + x^2; f: x in [-Inf, +Inf]",
	"OBJNAME f|ROWS| N f|ENDATA":                                         "min f: 0",

	twoColumns + "QUADOBJ| x x 4| x y 3|ENDATA":                                                           "min f: 2*x^2 + 3*x*y",
	twoColumns + "QUADOBJ| x x 4| x y 3| y x 3|ENDATA":                                                    "min f: 2*x^2 + 6*x*y",
	twoColumns + "QUADOBJ| x x 5| x y 1| x y 2| x x -1|ENDATA":                                            "min f: 2*x^2 + 3*x*y",
	twoColumns + "QMATRIX| x x 4 y 3| y x 3|ENDATA":                                                       "min f: 2*x^2 + 3*x*y",
	twoColumns + "QSECTION f| x x 4| y x 3|ENDATA":                                                        "min f: 2*x^2 + 3*x*y",
	twoColumns + "ENDATA|NAME again|QMATRIX| x x 4|ENDATA":                                                "min f: 2*x^2",
	base + "QCMATRIX c| x x 4| x y 3| y x 3|ENDATA":                                                       "min f: x; c: 2*x + y + 4*x^2 + 6*x*y in [-Inf, 0]",
	base + "QSECTION c| x x 4| y x 3|QUADOBJ| y y 2|ENDATA":                                               "min f: x + y^2; c: 2*x + y + 2*x^2 + 3*x*y in [-Inf, 0]",
	twoColumns + "SOS| S2 a|  x 2|  y 1| S1|  x|  y|ENDATA":                                               "min f: 0; S2 a: y x; S1 sos2: x y",
	twoColumns + "SOS| S1 SOS s1 5| s1 x 2| s1 y -1|ENDATA":                                               "min f: 0; S1 s1: y x",
	twoColumns + "SOS| S1 S1| S1 y:1| S1 x|ENDATA":                                                        "min f: 0; S1 S1: y; S1 x:",
	twoColumns + "SOS| S2 SOS|  x:2|  y:1|ENDATA":                                                         "min f: 0; S2 SOS: y x",
	twoColumns + " S1 f 0|SOS| S2 a|  x 2|  S1 1| S1 b|ENDATA":                                            "min f: 0; S2 a: S1 x; S1 b:",
	twoColumns + " S2 a 'MARKER' 'SOSORG'| z f 0| w f 0| e 'MARKER' 'SOSEND'| v f 0|ENDATA":               "min f: 0; S2 a: z w",
	twoColumns + " M 'MARKER' 'INTORG'| z f 0| w f 0| M 'MARKER' 'INTEND'| v f 0|BOUNDS| LO B w 2|ENDATA": "min f: 0; z integer in [0, 1]; w integer in [2, +Inf]",
	"ROWS| N f|COLUMNS| x f 1| ONE_VAR_CONSTANT f 3|BOUNDS| FX B ONE_VAR_CONSTANT 1|ENDATA":               "min f: 3 + x",
	"ROWS| N f|COLUMNS| 1 f 1| 2 f 1|BOUNDS| BV 1| UP 2 1| MI B 2|ENDATA":                                 "min f: 1 + 2; 1 integer in [0, 1]; 2 in [-Inf, 1]",
}

func TestMPSFiles(t *testing.T) {
	for text, want := range mpsFiles {
		if got := readMPS(text); got != want {
			t.Errorf("%s\ngot  %s\nwant %s", text, got, want)
		}
	}
}

func TestMPSRanges(t *testing.T) {
	for row, want := range map[[2]string]string{
		{"L", "3"}: "[7, 10]", {"L", "-3"}: "[7, 10]", {"G", "3"}: "[10, 13]", {"G", "-3"}: "[10, 13]",
		{"E", "3"}: "[10, 13]", {"E", "-3"}: "[7, 10]", {"L", "0"}: "[10, 10]", {"E", "-1e30"}: "[-Inf, 10]",
	} {
		got := readMPS(fmt.Sprintf("ROWS| N f| %s c|COLUMNS| x c 1|RANGES| R c %s f 1|RHS| R c 10|ENDATA", row[0], row[1]))
		if got != "min f: 0; c: x in "+want {
			t.Errorf("%v: got %s, want %s", row, got, want)
		}
	}
}

func TestMPSBounds(t *testing.T) {
	for lines, want := range map[string]string{
		"UP B x 4":              "x in [0, 4]",
		"UP x 4| LO x -Inf":     "x in [-Inf, 4]",
		"UP B x -4":             "x in [-Inf, -4]",
		"UP B x -4| LO B x -9":  "x in [-9, -4]",
		"UP B x 0":              "x in [0, 0]",
		"LO B x 1| UP B x 1e30": "x in [1, +Inf]",
		"FX B x -2":             "x in [-2, -2]",
		"FR B x":                "x in [-Inf, +Inf]",
		"fr x 0":                "x in [-Inf, +Inf]",
		"MI x":                  "x in [-Inf, +Inf]",
		"FX B x 2| PL B x":      "x in [2, +Inf]",
		"BV B x 1":              "x integer in [0, 1]",
		"LI B x 2":              "x integer in [2, +Inf]",
		"UI B x 7":              "x integer in [0, 7]",
		"SC B x 7| LO B x 2":    "x 0 or in [2, 7]",
		"LO B x 2| SC B x":      "x 0 or in [2, +Inf]",
		"LO x 2| SI x 7":        "x integer 0 or in [2, 7]",
		"LO x 9| SC x 7":        "x in [0, 0]",
		"LO x 2| UP x 6| SC x":  "x 0 or in [2, 6]",
		"FX B x 0| BV B x":      "x integer in [0, 0]",
		"FR B x| BV B x":        "x integer in [0, 1]",
		"SC B x 7":              "x in [0, 7]",
	} {
		if got := readMPS(twoColumns + "BOUNDS| " + lines + "|ENDATA"); got != "min f: 0; "+want {
			t.Errorf("%s: got %s, want %s", lines, got, want)
		}
	}
}

const fixedFile = `NAME          A PLAN
OBJSENSE
  MAX
ROWS
 N  NET GAIN
 L  LIMIT 1   $ a note
COLUMNS
    MARK 1    'MARKER'                 'INTORG'
    MÖHRE A   NET GAIN           1.5   LIMIT 1              2           00000009
    MARK 2    'MARKER'                 'INTEND'
    X 2       NET GAIN             3
              LIMIT 1              4
RHS
              LIMIT 1             10
BOUNDS
 UP MY SET    MÖHRE A              5
QCMATRIX      LIMIT 1
    X 2       X 2                  1
ENDATA
`

func TestMPSFixedLayout(t *testing.T) {
	const want = "max NET GAIN: 1.5*MÖHRE A + 3*X 2; LIMIT 1: 2*MÖHRE A + 4*X 2 + X 2^2 in [-Inf, 10]; MÖHRE A integer in [0, 5]"
	if got := readMPS(fixedFile); got != want {
		t.Errorf("got %s", got)
	}
	for mistake, want := range map[string]string{
		"LIMIT 2             10":  `m:14:15: unknown row "LIMIT 2"; did you mean "LIMIT 1"?`,
		"LIMIT 1              10": `m:14:37: "0" is outside the fields of the fixed layout`,
	} {
		if got := readMPS(strings.Replace(fixedFile, "LIMIT 1             10", mistake, 1)); !strings.HasPrefix(got, want) {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestMPSMistakes(t *testing.T) {
	for text, want := range map[string]string{
		"":                                     "m:1: the file ends without ENDATA",
		base:                                   "m:7: the file ends without ENDATA",
		"NAME|ENDATA":                          "m:2: the file has no ROWS section",
		"NAME| N f":                            "m:2:2: expected a section such as ROWS",
		base + "BOUND":                         `m:8:1: unknown section "BOUND"; did you mean "BOUNDS"?`,
		base + "INDICATORS| IF c x 2":          "m:9:9: the value of an indicator must be 0 or 1",
		base + "INDICATORS| IF c x 1|ENDATA":   `m:9: the indicator constraint "c" needs "x" to be binary`,
		base + "GENCONS| MAX g|    x|ENDATA":   `m:9: the MAX constraint "g" needs a result and an argument`,
		base + "GENCONS| POLY g":               "m:9:2: POLY is not supported",
		base + "CSECTION k 0 QUAD":             "m:8:1: section CSECTION: cones are not supported",
		base + "ENDATA|NAME|ROWS":              "m:10:1: a second ROWS section",
		"OBJSENSE| UP":                         "m:2:2: expected MAX or MIN",
		"OBJSENSE| MAX| MIN":                   "m:3:2: OBJSENSE takes one sense",
		"OBJNAME c|" + base + "ENDATA":         `m:1: OBJNAME names "c", which is not an N row`,
		"ROWS| X c":                            `m:2:2: unknown row type "X"`,
		"ROWS| N f 1 1":                        "m:2:2: expected a row's type and name",
		"ROWS| N f| L f":                       `m:3:4: row "f" is already declared on line 2`,
		base + " z c":                          "m:8:2: expected a column's name and one or two pairs",
		base + " é c 1,5":                      `m:8:6: expected a finite number such as -1.5e3, found "1,5"`,
		base + " z c NaN":                      "m:8:6: expected a finite number",
		base + " x c 1|ENDATA":                 `m:6: column "x" has two entries in row "c"`,
		base + " M 'MARKER' 'INTORD'":          `m:8:13: unknown marker "INTORD"; did you mean "INTORG"?`,
		base + "RHS| A c 1| B f 1":             `m:10:2: RHS holds a second vector, "B" after "A"`,
		base + "RHS| A c 1| A c 2":             `m:10:4: row "c" already has another value in RHS, on line 9`,
		base + "RHS| A c -1e30|ENDATA":         `m:4: constraint "c" has an infinite bound on the wrong side`,
		base + "BOUNDS| UB B x 1":              `m:9:2: unknown bound type "UB"`,
		base + "BOUNDS| UP B x":                "m:9:2: expected a bound's type",
		base + "BOUNDS| UP B other 1":          `m:9:7: unknown column "other"; declare it in COLUMNS first`,
		base + "BOUNDS| LO x 2| UP x 1|ENDATA": `m:10: variable "x" has its lower bound 2 above its upper bound 1`,
		base + "QUADOBJ| x y 1|QMATRIX":        `m:10: row "f" already has a quadratic section`,
		base + "QCMATRIX":                      "m:8: QCMATRIX needs the name of a row",
		base + "SOS| x 1":                      "m:9:2: expected S1 or S2",
		base + "SOS| S3 a":                     "m:9:2: expected S1 or S2",
		base + "SOS| S2 a| x 1| y 1|ENDATA":    `m:9: ordered set "a" gives "x" and "y" the same weight`,
		base + "SOS| S1 a| x 1| x 2|ENDATA":    `m:9: ordered set "a" lists variable "x" twice`,
	} {
		if got := readMPS(text); !strings.HasPrefix(got, want) {
			t.Errorf("%s\ngot  %s\nwant %s", text, got, want)
		}
	}
}

func TestMPSWritesSemiIntegersAsSI(t *testing.T) {
	p, err := mps.Read("m", strings.ReplaceAll(twoColumns+"BOUNDS| LI x 2| SC x 7| LO y 1| SC y 3|ENDATA", "|", "\n"))
	if err != nil {
		t.Fatal(err)
	}
	var text strings.Builder
	if err := mps.Write(&text, p); err != nil || !strings.Contains(text.String(), " SI BOUND x 7\n") || !strings.Contains(text.String(), " SC BOUND y 3\n") {
		t.Errorf("got %v and\n%s", err, &text)
	}
}

// FuzzMPSRead wants a located error, or a model that can be written and read again.
func FuzzMPSRead(f *testing.F) {
	f.Add(fixedFile)
	for text := range mpsFiles {
		f.Add(strings.ReplaceAll(text, "|", "\n"))
	}
	f.Fuzz(func(t *testing.T, text string) { CheckText(t, text, mps.Read, mps.Write) })
}

func BenchmarkMPSMillionNonzeros(b *testing.B) { timeReading(b, mps.Read, mps.Write) }
