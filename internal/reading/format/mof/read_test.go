package mof

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/pareto-minlp/pareto/internal/program"
	"github.com/pareto-minlp/pareto/internal/reading/input"
)

const noObjective = `{'sense': 'feasibility'}`

// file has the variables x, y and z, its objective on line 2 and constraints from line 4. It turns ' into ".
func file(objective string, constraints ...string) string {
	return strings.ReplaceAll(`{'version': {'major': 1, 'minor': 7}, 'variables': [{'name': 'x'}, {'name': 'y'}, {'name': 'z'}], 'objective':`+
		"\n"+objective+",\n'constraints': [\n"+strings.Join(constraints, ",\n")+"]}", "'", `"`)
}

func minimize(function string) string { return `{'sense': 'min', 'function': ` + function + `}` }

func in(function, set string) string {
	return `{'function': ` + function + `, 'set': {'type': ` + set + `}}`
}

func nonlinear(root, nodes string) string {
	return `{'type': 'ScalarNonlinearFunction', 'root': ` + root + `, 'node_list': [` + nodes + `]}`
}

const (
	justX = `{'type': 'Variable', 'name': 'x'}`
	xyz   = `{'type': 'VectorOfVariables', 'variables': ['x', 'y', 'z']}`
	// scalarAffine is 1 + 2x + 3x.
	scalarAffine = `{'type': 'ScalarAffineFunction', 'constant': 1,
		'terms': [{'coefficient': 2, 'variable': 'x'}, {'coefficient': 3, 'variable': 'x'}]}`
	// vectorAffine is (1 + 2x, -1 + 3y, z).
	vectorAffine = `{'type': 'VectorAffineFunction', 'constants': [1, -1, 0], 'terms': [
		{'output_index': 2, 'scalar_term': {'coefficient': 3, 'variable': 'y'}},
		{'output_index': 3, 'scalar_term': {'coefficient': 1, 'variable': 'z'}},
		{'output_index': 1, 'scalar_term': {'coefficient': 2, 'variable': 'x'}}]}`
	// scalarQuadratic is 4 + z + 3x^2 + 5xy.
	scalarQuadratic = `{'type': 'ScalarQuadraticFunction', 'constant': 4, 'affine_terms': [{'coefficient': 1, 'variable': 'z'}],
		'quadratic_terms': [{'coefficient': 6, 'variable_1': 'x', 'variable_2': 'x'}, {'coefficient': 5, 'variable_1': 'y', 'variable_2': 'x'}]}`
	// vectorQuadratic is (y, 1 + z^2).
	vectorQuadratic = `{'type': 'VectorQuadraticFunction', 'constants': [0, 1],
		'affine_terms': [{'output_index': 1, 'scalar_term': {'coefficient': 1, 'variable': 'y'}}],
		'quadratic_terms': [{'output_index': 2, 'scalar_term': {'coefficient': 2, 'variable_1': 'z', 'variable_2': 'z'}}]}`
	// vectorNonlinear is (2(x - y), x - y, 7), with a node that refers to a later one.
	vectorNonlinear = `{'type': 'VectorNonlinearFunction', 'rows': [{'type': 'node', 'index': 1}, {'type': 'node', 'index': 2}, 7], 'node_list': [
		{'type': '*', 'args': [{'type': 'real', 'value': 2}, {'type': 'node', 'index': 2}]},
		{'type': '-', 'args': [{'type': 'variable', 'name': '\u0078'}, 'y']}]}`
)

func mustRead(t *testing.T, text string) *program.Program {
	t.Helper()
	p, err := Read("m.json", text)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func wantError(t *testing.T, text, want string) {
	t.Helper()
	_, err := Read("m.json", text)
	if _, located := errors.AsType[*input.Error](err); !located || !strings.Contains(err.Error(), want) {
		t.Errorf("got %v, want an error with %q", err, want)
	}
}

func TestFunctions(t *testing.T) {
	for function, want := range map[string]string{
		justX: "f1=2", xyz: "f1=2 f2=3 f3=5", scalarAffine: "f1=11", vectorAffine: "f1=5 f2=8 f3=5",
		scalarQuadratic: "f1=51", vectorQuadratic: "f1=3 f2=26", vectorNonlinear: "f1=-2 f2=-1 f3=7",
		`{'type': 'SingleVariable', 'variable': 'y'}`: "f1=3", `{'head': 'SingleVariable', 'variable': 'z'}`: "f1=5",
	} {
		var got []string
		for _, o := range mustRead(t, file(`{'sense': 'max', 'function': `+function+`}`)).Objectives() {
			got = append(got, fmt.Sprint(o.Name, "=", o.Body.Eval([]float64{2, 3, 5})))
			if !o.Maximize || o.Line != 2 {
				t.Errorf("got %+v", o)
			}
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%s: got %v, want %s", function, got, want)
		}
	}
}

func TestOperators(t *testing.T) {
	const x, y = 0.7, 1.9
	for _, c := range []struct {
		operator, args string
		want           float64
	}{
		{"+", "'x','y',1", x + y + 1}, {"-", "'x'", -x}, {"-", "'x','y',1", x - y - 1}, {"*", "'x','y',3", 3 * x * y},
		{"/", "'x','y'", x / y}, {"^", "'x','y'", math.Pow(x, y)}, {"min", "'y','x'", x}, {"max", "'x','y',1", y},
		{"abs2", "'x'", x * x}, {"inv", "'x'", 1 / x}, {"exp2", "'x'", math.Exp2(x)}, {"expm1", "'x'", math.Expm1(x)},
		{"log1p", "'x'", math.Log1p(x)}, {"log2", "'x'", math.Log2(x)}, {"sqrt", "'x'", math.Sqrt(x)},
	} {
		p := mustRead(t, file(minimize(nonlinear(`{'type': '`+c.operator+`', 'args': [`+c.args+`]}`, ""))))
		if got := p.Objectives()[0].Body.Eval([]float64{x, y, 0}); !(math.Abs(got-c.want) < 1e-14) {
			t.Errorf("%+v: got %v", c, got)
		}
	}
}

// Each set is compared with its definition, on a grid that has points on its boundary.
func TestSetsHoldTheirPoints(t *testing.T) {
	whole := func(x float64) bool { return x == math.Trunc(x) }
	scalarSets := map[string]func(x float64) bool{
		`'LessThan', 'upper': 1`:             func(x float64) bool { return x <= 1 },
		`'GreaterThan', 'lower': 1`:          func(x float64) bool { return x >= 1 },
		`'EqualTo', 'value': 1`:              func(x float64) bool { return x == 1 },
		`'Interval', 'lower': 1, 'upper': 2`: func(x float64) bool { return 1 <= x && x <= 2 },
	}
	const semicontinuous = `'Semicontinuous', 'lower': 1, 'upper': 2`
	domains := map[string]func(x float64) bool{
		`'Integer'`:                             whole,
		`'ZeroOne'`:                             func(x float64) bool { return x == 0 || x == 1 },
		`'Parameter', 'value': 2`:               func(x float64) bool { return x == 2 },
		semicontinuous:                          func(x float64) bool { return x == 0 || 1 <= x && x <= 2 },
		`'Semiinteger', 'lower': 2, 'upper': 3`: func(x float64) bool { return x == 0 || x == 2 || x == 3 },
	}
	vectorSets := map[string]func(a, b, c float64) bool{
		`'Reals'`:                  func(_, _, _ float64) bool { return true },
		`'Zeros'`:                  func(a, b, c float64) bool { return a == 0 && b == 0 && c == 0 },
		`'Nonnegatives'`:           func(a, b, c float64) bool { return min(a, b, c) >= 0 },
		`'Nonpositives'`:           func(a, b, c float64) bool { return max(a, b, c) <= 0 },
		`'SecondOrderCone'`:        func(a, b, c float64) bool { return a >= 0 && a*a >= b*b+c*c },
		`'RotatedSecondOrderCone'`: func(a, b, c float64) bool { return min(a, b) >= 0 && 2*a*b >= c*c },
		`'NormOneCone'`:            func(a, b, c float64) bool { return a >= math.Abs(b)+math.Abs(c) },
		`'NormInfinityCone'`:       func(a, b, c float64) bool { return a >= max(b, -b, c, -c) },
		`'GeometricMeanCone'`:      func(a, b, c float64) bool { return min(b, c) >= 0 && a <= math.Sqrt(b*c) },

		`'HyperRectangle', 'lower': [0, 1, -1], 'upper': [1, 2, 0]`: func(a, b, c float64) bool { return min(a, b-1, c+1) >= 0 && max(a-1, b-2, c) <= 0 },
	}
	compare := func(holds func(x, y, z float64) bool, constraints ...string) {
		p := mustRead(t, file(noObjective, constraints...))
		for i := range 1000 {
			x := []float64{float64(i%10-3) / 2, float64(i/10%10-3) / 2, float64(i/100-3) / 2}
			if err := p.Check(x, program.Feasibility); (err == nil) != holds(x[0], x[1], x[2]) {
				t.Errorf("%s at %v: %v", constraints, x, err)
				return
			}
		}
	}
	for set, holds := range scalarSets {
		compare(func(x, _, _ float64) bool { return holds(x) }, in(justX, set))
		compare(func(x, _, _ float64) bool { return holds(1 + 5*x) }, in(scalarAffine, set))
		compare(func(x, _, _ float64) bool { return holds(x) && domains[semicontinuous](x) }, in(justX, semicontinuous), in(justX, set))
	}
	compare(func(x, _, _ float64) bool { return x == 0 }, in(justX, `'LessThan', 'upper': 0.5`), in(justX, semicontinuous))
	for domain, allows := range domains {
		compare(func(x, _, _ float64) bool { return allows(x) }, in(justX, domain))
	}
	for set, holds := range vectorSets {
		compare(holds, in(xyz, set+`, 'dimension': 3`))
		compare(func(x, y, z float64) bool { return holds(1+2*x, 3*y-1, z) }, in(vectorAffine, set+`, 'dimension': 3`))
	}
	compare(func(x, y, z float64) bool { return x*y == 0 && y*z == 0 && x*z == 0 }, in(xyz, `'SOS1', 'weights': [1, 1, 2]`))
	compare(func(x, y, _ float64) bool { return x*y == 0 }, in(xyz, `'SOS2', 'weights': [3, 1, 2]`))
}

func TestParameterIsAConstant(t *testing.T) {
	p := mustRead(t, file(minimize(scalarQuadratic), in(justX, `'Parameter', 'value': 2`)))
	if got := p.Objectives()[0].Body.String(); got != "16 + z + 10*y" {
		t.Error(got)
	}
}

func TestConstraintsHaveNamesLinesAndTheirConstantInTheBounds(t *testing.T) {
	named := strings.Replace(in(vectorQuadratic, `'Nonpositives', 'dimension': 2`), "{", "{'name': 'cap', ", 1)
	var got []string
	for _, c := range mustRead(t, file(noObjective, in(justX, `'Integer'`), in(scalarAffine, `'LessThan', 'upper': 3`), named)).Constraints() {
		got = append(got, fmt.Sprintf("%d %s: %v <= %v", c.Line, c.Name, c.Body, c.Upper))
	}
	if joined := strings.Join(got, "; "); joined != "5 c2: 2*x + 3*x <= 2; 7 cap[1]: y <= 0; 7 cap[2]: z^2 <= -1" {
		t.Error(joined)
	}
}

func TestMistakes(t *testing.T) {
	plain := file(minimize(justX))
	edited := func(old, replacement string) string { return strings.Replace(plain, old, replacement, 1) }
	formula := func(root, nodes string) string { return file(minimize(nonlinear(root, nodes))) }
	constraint := func(function, set string) string { return file(noObjective, in(function, set)) }
	for text, want := range map[string]string{
		"":                                  "m.json:1:1: the file ends too early",
		"[]":                                "m.json:1:1: want an object, not a list",
		`{"é": 1,}`:                         "m.json:1:9: this is not valid JSON",
		plain + "{}":                        "m.json:4:3: this is not valid JSON",
		`{"version": 0}`:                    "m.json:1:13: versions of MathOptFormat before 0.4",
		edited(`"major": 1`, `"major": 2`):  "version 2.7 of MathOptFormat is not supported",
		edited("constraints", "constraint"): `the key "constraints" is missing; is "constraint" meant`,
		edited(`"y"`, `"x"`):                `m.json:1:77: the variable name "x" is already used on line 1`,
		edited(`"y"`, `""`):                 "the variable has no name",
		edited(`"y"`, `null`):               "m.json:1:77: want a string, not null",
		edited(`"x"`, `"xx"`):               `m.json:2:59: unknown variable "x"`,
		edited(`"min"`, `"minimize"`):       `m.json:2:11: unknown sense "minimize"; did you mean "min"?`,
		edited(`"Variable"`, `"Varable"`):   `did you mean "Variable"?`,

		edited(`"min"`, `"min", "sense": "max"`):                       `m.json:2:27: the key "sense" is given twice`,
		formula(`{'type': 'sind', 'args': ['x']}`, ""):                 `the operator "sind" is not supported`,
		formula(`{'type': '/', 'args': ['x']}`, ""):                    "has 1 arguments, and takes 2",
		formula(`{'type': '+', 'args': []}`, ""):                       "has no arguments",
		formula(`{'type': 'log', 'args': [0]}`, ""):                    "not a finite number",
		formula(`{'type': 'complex', 'real': 1, 'imag': 1}`, ""):       "complex numbers",
		formula(`1e999`, ""):                                           "the number 1e999 is too large",
		formula(node(2), "1"):                                          "want a whole number from 1 to 1, not 2",
		formula(node(1), node(2)+","+node(1)):                          "node 1 depends on itself",
		constraint(xyz, `'ExponentialCone'`):                           "m.json:4:82: the set ExponentialCone is not supported",
		constraint(justX, `'LesThan'`):                                 `did you mean "LessThan"?`,
		constraint(justX, `'Interval', 'lower': 2, 'upper': 1`):        `m.json:4:1: variable "x" has its lower bound 2 above`,
		constraint(`{'type': 'Varable'}`, `'Integer'`):                 `unknown function type "Varable"`,
		constraint(scalarAffine, `'Integer'`):                          "the set Integer is supported for variables only",
		constraint(xyz, `'Zeros', 'dimension': 2000000000`):            "has dimension 3, and the set Zeros has dimension 2000000000",
		constraint(vectorAffine, `'LessThan', 'upper': 1`):             "has dimension 3, and the set LessThan has dimension 1",
		constraint(justX, `'NormOneCone', 'dimension': 1`):             "a dimension of at least 2",
		constraint(xyz, `'SOS2', 'weights': [1, 2, 1]`):                `variables "x" and "z" have the same weight`,
		constraint(xyz, `'HyperRectangle', 'lower': [], 'upper': [1]`): "0 lower and 1 upper",

		file(minimize(strings.Replace(vectorAffine, "': 3,", "': 4,", 2))): "want a whole number from 1 to 3, not 4",
	} {
		wantError(t, text, want)
	}
	for length := range len(plain) {
		wantError(t, plain[:length], "m.json:")
	}
}

func node(index int) string { return fmt.Sprintf(`{'type': 'node', 'index': %d}`, index) }

// chain is a function whose every node applies an operator to copies of the one before.
func chain(length int, operator string, copies int) string {
	nodes := []string{"'x'"}
	for i := 1; i < length; i++ {
		nodes = append(nodes, `{'type': '`+operator+`', 'args': [`+node(i)+strings.Repeat(","+node(i), copies-1)+`]}`)
	}
	return file(minimize(nonlinear(node(length), strings.Join(nodes, ","))))
}

func TestLimits(t *testing.T) {
	wantError(t, strings.Repeat("[", 20_000), "nested more than 10000 levels")
	wantError(t, chain(program.MaxDepth/2+2, "sin", 1), "nested more than 200000 levels")
	wantError(t, chain(100, "+", 2), "more than 50000000 operations")
}

func FuzzRead(f *testing.F) {
	f.Add(file(minimize(vectorNonlinear), in(scalarQuadratic, `'LessThan', 'upper': 1`), in(justX, `'Semiinteger', 'lower': 2, 'upper': 3`)))
	f.Add(file(minimize(vectorQuadratic), in(vectorAffine, `'RotatedSecondOrderCone', 'dimension': 3`)))
	f.Add(file(minimize(scalarAffine), in(xyz, `'SOS2', 'weights': [3, 1, 2]`), in(xyz, `'GeometricMeanCone', 'dimension': 3`)))
	f.Fuzz(readsOrRefuses)
}

func readsOrRefuses(t *testing.T, text string) {
	p, err := Read("m.json", text)
	if failure, located := errors.AsType[*input.Error](err); err != nil && (!located || failure.Line == 0 || failure.Column == 0) {
		t.Fatalf("%v has no place", err)
	}
	if err == nil && p.Err() != nil {
		t.Fatal(p.Err())
	}
}

// Changed bytes seldom leave valid JSON, so this swaps whole values for one another.
func TestValuesInWrongPlaces(t *testing.T) {
	text := file(minimize(vectorNonlinear), in(scalarQuadratic, `'EqualTo', 'value': 1`), in(justX, `'Parameter', 'value': 2`),
		in(xyz, `'SOS2', 'weights': [3, 1, 2]`), in(vectorAffine, `'RotatedSecondOrderCone', 'dimension': 3`),
		in(vectorQuadratic, `'HyperRectangle', 'lower': [0, 0], 'upper': [1, 1]`), in(xyz, `'GeometricMeanCone', 'dimension': 3`))
	top, err := parse("m.json", text)
	if err != nil {
		t.Fatal(err)
	}
	random := rand.New(rand.NewPCG(1, 0))
	for _, s := range top.spans {
		others := []string{"[]", "{}", "null", "0", "-1", "1e18", `""`}
		for range 10 {
			others = append(others, value{top.document, random.Int32N(int32(len(top.spans)))}.raw())
		}
		for _, other := range others {
			readsOrRefuses(t, text[:s.start]+other+text[s.end:])
		}
	}
}

func BenchmarkReadMillionNonzeros(b *testing.B) {
	const variables, rows, length = 100_000, 100_000, 10
	var text strings.Builder
	text.WriteString(`{"version":{"major":1,"minor":7},"objective":{"sense":"feasibility"},"variables":[{"name":"x0"}`)
	for j := 1; j < variables; j++ {
		fmt.Fprintf(&text, `,{"name":"x%d"}`, j)
	}
	opening := `],"constraints":[`
	for i := range rows {
		text.WriteString(opening + `{"set":{"type":"LessThan","upper":1},"function":{"type":"ScalarAffineFunction","constant":0,"terms":`)
		for k := range length {
			fmt.Fprintf(&text, `%c{"coefficient":%v,"variable":"x%d"}`, "[,"[min(k, 1)], 1/float64(i+k+2), (i+k*997)%variables)
		}
		opening = "]}},"
	}
	text.WriteString("]}}]}")
	for b.Loop() {
		if _, err := Read("m.json", text.String()); err != nil {
			b.Fatal(err)
		}
	}
}
