package format

import (
	"math"
	"strings"
	"testing"

	"github.com/pareto-minlp/pareto/internal/program"
	"github.com/pareto-minlp/pareto/internal/reading/format/nl"
)

func readLogic(t *testing.T, name, text string) *program.Program {
	t.Helper()
	p, _, err := Read(File{name, strings.ReplaceAll(text, "|", "\n")})
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// admits reports whether p admits the values, which are given by name.
func admits(p *program.Program, values map[string]float64) bool {
	var x []float64
	for _, v := range p.Variables() {
		x = append(x, values[v.Name])
	}
	return p.Check(x, program.Feasibility) == nil
}

func TestIndicatorsAgreeInAllFormats(t *testing.T) {
	programs := map[string]*program.Program{}
	for name, text := range map[string]string{
		"m.mod": "var b logical; var x >= 0; minimize f: x; c: b = 0 ==> 2*x <= 6;",
		"m.lp":  "min| x|st| c: b = 0 -> 2 x <= 6|binaries| b|end",
		"m.mps": "NAME|ROWS| N f| L c|COLUMNS| x f 1 c 2| b f 0|RHS| RHS c 6|BOUNDS| BV B b|INDICATORS| IF c b 0|ENDATA",
		"m.mof.json": strings.ReplaceAll(`{'version': {'major': 1, 'minor': 7}, 'variables': [{'name': 'b'}, {'name': 'x'}],
			'objective': {'sense': 'feasibility'}, 'constraints': [
			{'function': {'type': 'VectorAffineFunction', 'constants': [0, 1], 'terms': [
				{'output_index': 1, 'scalar_term': {'coefficient': 1, 'variable': 'b'}},
				{'output_index': 2, 'scalar_term': {'coefficient': 2, 'variable': 'x'}}]},
			 'set': {'type': 'Indicator', 'activate_on': 'zero', 'set': {'type': 'LessThan', 'upper': 7}}},
			{'function': {'type': 'Variable', 'name': 'b'}, 'set': {'type': 'ZeroOne'}}]}`, "'", `"`),
	} {
		programs[name] = readLogic(t, name, text)
	}
	for name, p := range programs {
		for _, c := range [][3]float64{{0, 3, 1}, {0, 3.000001, 1}, {0, 3.1, 0}, {1, 1e9, 1}} {
			if admits(p, map[string]float64{"b": c[0], "x": c[1]}) != (c[2] == 1) {
				t.Errorf("%s is wrong at b = %g, x = %g", name, c[0], c[1])
			}
		}
	}
}

func TestGeneralConstraints(t *testing.T) {
	const x, z = 1.5, -2.0
	for _, c := range []struct {
		lp, mps string
		want    float64
	}{
		{"MAX ( x , z , -0.5 )", "MAX g|    y|    x|    z|    -0.5", x},
		{"MIN ( x ,|  z , -3 )", "MIN g|    y|    x|    z|    -3", -3},
		{"ABS ( z )", "ABS g|    y|    z", 2},
		{"NORM ( 2 ) ( x , z )", "NORM 2 g|    y|    x|    z", 2.5},
		{"NORM ( INF ) ( x , z )", "NORM INF g|    y|    x|    z", 2},
		{"PWL ( x ) : (0, 0) (1, 4)|  (2, 2)(3, 9)", "PWL g|    x y|    0 0|    1 4|    2 2", 3},
		{"PWL ( z ) : (-1, 1) (0, -1e+00) (0, 5) (1, 5)", "PWL g|    z y|    -1 1|    0 -1|    0 5", 3},
		{"POLY ( -2 x ^ 3 + x - 7 )", "", -2*x*x*x + x - 7},
		{"POW ( x ^ 2.5 )", "POW g|    Options 0 0.01 0.001 -1|    x y|    2.5", math.Pow(x, 2.5)},
		{"EXPA ( 3 ^ z )", "EXPA g|    z y|    3", 1.0 / 9},
		{"LOG_10 ( x )", "LOGA g|    x y|    10", math.Log10(x)},
		{"LOGISTIC ( z )", "LOGISTIC g|    z y", 1 / (1 + math.Exp(2))},
		{"SIN ( x )", "SIN g|    x y", math.Sin(x)},
	} {
		programs := []*program.Program{readLogic(t, "m.lp", "min| y|bounds| y free| z free|General Constraints| g: ( FuncPieces=-1 FuncPieceError=1e-3 ) y = "+c.lp+"|end")}
		if c.mps != "" {
			programs = append(programs, readLogic(t, "m.mps", "NAME|ROWS| N f|COLUMNS| x f 0| y f 1| z f 0|BOUNDS| FR B y| FR B z|GENCONS| "+c.mps+"|ENDATA"))
		}
		for i, p := range programs {
			for _, miss := range []float64{-0.01, 0, 0.01} {
				if admits(p, map[string]float64{"x": x, "z": z, "y": c.want + miss}) != (miss == 0) {
					t.Errorf("format %d of %s is wrong at %g", i, c.lp, c.want+miss)
				}
			}
		}
	}
}

func TestGeneralConstraintsOfBinaries(t *testing.T) {
	p := readLogic(t, "m.lp", "min| y|st| e: z = 1 <-> a + b >= 1|binaries| a b y z|General Constraints| y = AND ( a , b )| z = OR ( a , b )|end")
	for i := range 16 {
		a, b, y, z := i&1, i>>1&1, i>>2&1, i>>3
		if admits(p, map[string]float64{"a": float64(a), "b": float64(b), "y": float64(y), "z": float64(z)}) != (y == a&b && z == a|b) {
			t.Errorf("wrong at %04b", i)
		}
	}
}

func TestLogicIsWrittenOrRefused(t *testing.T) {
	p := readLogic(t, "m.mod", `var b binary; var x; var y; minimize f: if x > y then ceil(x/2) else atan(y);
		c: b ==> x != 2 else 0 <= y <= 1; d: x <= 0 or x >= 1 or y = 2; e: x + y <= 4;`)
	fromNL, err := nl.Read("m.nl", []byte(Text(t, nl.Write, p)), nl.NamesOf(p))
	if err != nil {
		t.Fatal(err)
	}
	fromAMPL, _ := throughFile(t, "m.mod", p)
	for name, back := range map[string]*program.Program{"m.mod": fromAMPL, "m.nl": fromNL} {
		for i := range 2 * 7 * 7 {
			at := map[string]float64{"b": float64(i % 2), "x": float64(i/2%7) / 2, "y": float64(i/14) / 2}
			value := func(p *program.Program) float64 {
				var x []float64
				for _, v := range p.Variables() {
					x = append(x, at[v.Name])
				}
				return p.Minimized(x)[0]
			}
			if admits(p, at) != admits(back, at) || value(p) != value(back) {
				t.Errorf("%s differs at %v", name, at)
			}
		}
	}
	for _, name := range []string{"m.lp", "m.mps"} {
		target, _ := TargetOf(name)
		if _, err := target.Contents(p); err == nil || !strings.Contains(err.Error(), "logic or rounding") {
			t.Errorf("%s: got %v", name, err)
		}
	}
}
