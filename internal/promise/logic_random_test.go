package promise

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/pareto-minlp/pareto"
)

// drawn is a random formula, as AMPL text and as a function that does without package expr.
type drawn struct {
	text string
	at   func(x []float64) float64
}

// logicDrawer draws formulas in x0 to x3. Their numbers are multiples of a quarter, so that values on the grid are exact.
type logicDrawer struct{ *rand.Rand }

func truth(holds bool) float64 {
	if holds {
		return 1
	}
	return 0
}

func joined(format string, a, b drawn, f func(a, b float64) float64) drawn {
	return drawn{fmt.Sprintf(format, a.text, b.text), func(x []float64) float64 { return f(a.at(x), b.at(x)) }}
}

func (d logicDrawer) linear() drawn {
	i, j, a, b, c := d.IntN(4), d.IntN(4), float64(d.IntN(9)-4)/2, float64(d.IntN(3)-1), float64(d.IntN(7)-3)/2
	return drawn{fmt.Sprintf("(%g*x%d + %g*x%d + %g)", a, i, b, j, c), func(x []float64) float64 { return a*x[i] + b*x[j] + c }}
}

func (d logicDrawer) number(depth int) drawn {
	if depth == 0 {
		return d.linear()
	}
	a, b := d.number(depth-1), d.number(d.IntN(depth))
	switch d.IntN(8) {
	case 0:
		return joined("(floor(%s/2) + %s)", a, b, func(a, b float64) float64 { return math.Floor(a/2) + b })
	case 1:
		return joined("(ceil(%s) - %s)", a, b, func(a, b float64) float64 { return math.Ceil(a) - b })
	case 2:
		return joined("(round(%s) + trunc(%s))", a, b, func(a, b float64) float64 { return math.Floor(a+0.5) + math.Trunc(b) })
	case 3:
		return joined("max(%s, %s)", a, b, math.Max)
	case 4:
		c := d.condition(depth - 1)
		return joined("((if %s then 3) - %s)", c, b, func(c, b float64) float64 { return 3*c - b })
	}
	c := d.condition(depth - 1)
	return drawn{fmt.Sprintf("(if %s then %s else %s)", c.text, a.text, b.text), func(x []float64) float64 {
		return c.at(x)*a.at(x) + (1-c.at(x))*b.at(x)
	}}
}

func (d logicDrawer) condition(depth int) drawn {
	if depth == 0 || d.IntN(5) == 0 {
		k := d.IntN(6)
		return joined("(%s "+[]string{"<=", ">=", "<", ">", "=", "!="}[k]+" %s)", d.number(depth/2), d.linear(), func(a, b float64) float64 {
			return truth([]bool{a <= b, a >= b, a < b, a > b, a == b, a != b}[k])
		})
	}
	k := d.IntN(6)
	format := []string{"(%s and %s)", "(%s or %s)", "(%s ==> %s)", "(%s <== %s)", "(%s <==> %s)", "(not %s or %s)"}[k]
	return joined(format, d.condition(depth-1), d.condition(d.IntN(depth)), func(a, b float64) float64 {
		return truth([]bool{a+b == 2, a+b > 0, a <= b, a >= b, a == b, a <= b}[k])
	})
}

// A third of the models have integers only, a third two continuous variables, and a third
// hide the bounds of one of those, in a disjunction or where no big-M can be found.
func TestRandomLogicAgainstEnumeration(t *testing.T) {
	forSeeds(t, 160, func(t *testing.T, seed uint64) {
		d, objectives := logicDrawer{rand.New(rand.NewPCG(seed, 14))}, 1+int(seed/3%3)/2
		var text strings.Builder
		text.WriteString("var x0 binary; var x1 integer >= -1, <= 2;\n" + []string{
			"var x2 integer >= 0, <= 3; var x3 integer >= -1, <= 2;\n",
			"var x2 >= 0, <= 3; var x3 >= -1, <= 2;\n",
			"var x2 >= 0, <= 3; var x3; box: " + []string{"x3 <= 2 and x3 >= 1 or -1 <= x3 <= 1", "abs(x3 - 0.5) <= 1.5"}[seed/9%2] + ";\n",
		}[seed%3])
		conditions, goals := []drawn{d.condition(2), d.condition(1)}, []drawn{d.number(2), d.number(1)}[:objectives]
		for i, c := range conditions {
			fmt.Fprintf(&text, "c%d: %s;\n", i, c.text)
		}
		for k, f := range goals {
			fmt.Fprintf(&text, "minimize f%d: %s;\n", k, f.text)
		}
		if seed%3 == 2 && strings.Contains(text.String(), "max(") {
			t.Skip("a concave term needs bounds")
		}
		t.Log(text.String())
		in := &instance{Model: parse(t, text.String())}
		var known [][]float64
		step := []float64{1, 0.25, 0.25}[seed%3]
		for i := range 8 {
			for x2 := 0.0; x2 <= 3; x2 += step {
				for x3 := -1.0; x3 <= 2; x3 += step {
					x := []float64{float64(i % 2), float64(i/2 - 1), x2, x3}
					feasible := conditions[0].at(x)*conditions[1].at(x) == 1
					if err := in.Check(x); feasible != (err == nil) {
						t.Fatalf("%v is feasible: %t, but Check says %v", x, feasible, err)
					} else if feasible {
						in.feasible, known = append(in.feasible, x), append(known, []float64{goals[0].at(x), goals[objectives-1].at(x)})
					}
				}
			}
		}
		result := in.solve(t, pareto.Options{Threads: 1, TimeLimit: endless, Tolerance: (1 - step) * []float64{1e-4, 0.02}[objectives-1]})
		if len(known) > 0 || result.Status != pareto.Infeasible {
			wantStatus(t, result, pareto.Complete)
		}
		for _, p := range result.Points {
			if err := in.Check(p.Variables); err != nil {
				t.Fatal(err)
			}
			for k, f := range goals {
				if step == 1 && p.Objectives[k] != f.at(p.Variables) {
					t.Errorf("f%d is %g at %v, not %g", k, f.at(p.Variables), p.Variables, p.Objectives[k])
				}
			}
		}
		for _, z := range known {
			if !slices.ContainsFunc(result.Points, func(p pareto.Point) bool {
				within := func(k int) bool { return p.Objectives[k] <= z[k]+result.Gap*result.Objectives[k].Scale+1e-8 }
				return within(0) && within(objectives-1)
			}) {
				t.Fatalf("%v is beyond the claimed gap %g of %v", z, result.Gap, result.Points)
			}
		}
	})
}
