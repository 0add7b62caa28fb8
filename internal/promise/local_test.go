package promise

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/pareto-minlp/pareto"
	"github.com/pareto-minlp/pareto/internal/program"
	"github.com/pareto-minlp/pareto/internal/reading/format/ampl"
	"github.com/pareto-minlp/pareto/internal/reading/format/mof"
	"github.com/pareto-minlp/pareto/internal/reading/format/nl"
	"github.com/pareto-minlp/pareto/model"
)

// Of the three thousand wells of cos(x) + x^2/1e6, the deepest are at -pi and pi. Random starts do not come near them.
func TestAFilesStartingValuesDecideALocalSolve(t *testing.T) {
	formats := map[string]func(start float64) (*program.Program, error){
		"AMPL": func(start float64) (*program.Program, error) {
			return ampl.Read(ampl.File{Name: "m.mod", Text: fmt.Sprintf("var x >= -5000, <= 15000, := %g; minimize f: cos(x) + 1e-6*x^2;", start)})
		},
		"AMPL's let": func(start float64) (*program.Program, error) {
			return ampl.Read(ampl.File{Name: "m.mod", Text: fmt.Sprintf("var x >= -5000, <= 15000; minimize f: cos(x) + 1e-6*x^2; let x := %g;", start)})
		},
		"MathOptFormat": func(start float64) (*program.Program, error) {
			return mof.Read("m.mof.json", fmt.Sprintf(`{"version": {"major": 1, "minor": 7}, "variables": [{"name": "x", "primal_start": %g}],
				"objective": {"sense": "min", "function": {"type": "ScalarNonlinearFunction", "node_list": [], "root": {"type": "+", "args": [
					{"type": "cos", "args": ["x"]}, {"type": "*", "args": [1e-6, {"type": "^", "args": ["x", 2]}]}]}}},
				"constraints": [{"function": {"type": "Variable", "name": "x"}, "set": {"type": "Interval", "lower": -5000, "upper": 15000}}]}`, start))
		},
		".nl": func(start float64) (*program.Program, error) {
			const header = "g3 1 1 0\n1 0 1 0 0\n0 1\n0 0\n0 1 0\n0 0 0 1\n0 0 0 0 0\n0 1\n0 0\n0 0 0 0 0\n"
			return nl.Read("m.nl", fmt.Appendf(nil, header+"O0 0\no0\no46\nv0\no2\nn1e-6\no5\nv0\nn2\nx1\n0 %g\nb\n0 -5000 15000\nk0\nG0 1\n0 0\n", start), nl.Names{})
		},
	}
	for name, read := range formats {
		for _, start := range []float64{-2.5, 2.5} {
			p, err := read(start)
			if err != nil {
				t.Fatalf("%s: %v", name, err)
			}
			result := solve(t, (*model.Model)(p), pareto.Options{AssumeConvex: true, Threads: 1})
			if want := math.Copysign(math.Pi, start); len(result.Points) != 1 || math.Abs(result.Points[0].Variables[0]-want) > 1e-3 {
				t.Errorf("%s, from %g: got %+v, want x = %g", name, start, result.Points, want)
			}
		}
	}
}

// Each curve is attained for x in [0, 1], and holds the front.
func TestAssumedConvexityGivesAWholeNonconvexFront(t *testing.T) {
	const tolerance = 0.01
	for name, c := range map[string]struct {
		text  string
		curve func(x float64) float64
	}{
		"concave": {"minimize b: y; outside: x^2 + y^2 >= 1;", func(x float64) float64 { return math.Sqrt(1 - x*x) }},
		"wavy": {
			"minimize b: y; wave: y = 1 - x + 0.05*sin(6*3.141592653589793*x);",
			func(x float64) float64 { return 1 - x + 0.05*math.Sin(6*math.Pi*x) },
		},
		"in five pieces": {
			"minimize b: y + 1 - sqrt(x) - x*sin(10*3.141592653589793*x);",
			func(x float64) float64 { return 1 - math.Sqrt(x) - x*math.Sin(10*math.Pi*x) },
		},
	} {
		m := parse(t, "var x >= 0, <= 1; var y >= 0, <= 2; minimize a: x; "+c.text)
		result := solve(t, m, pareto.Options{AssumeConvex: true, Tolerance: tolerance, Threads: 1})
		for x := 0.0; x <= 1; x += 1e-3 {
			near := func(p pareto.Point) bool {
				return p.Objectives[0] <= x+2*tolerance && p.Objectives[1] <= c.curve(x)+2*tolerance
			}
			if !slices.ContainsFunc(result.Points, near) {
				t.Errorf("%s: none of %d points is near x = %g", name, len(result.Points), x)
				break
			}
		}
	}
}
