package presolve

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/engine/debug"
	"github.com/pareto-minlp/pareto/internal/engine/draft"
	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/expr"
	"github.com/pareto-minlp/pareto/internal/program"
)

// losses presolves, with a step planted after the first, the model
//
//	minimize y + 2*z - x  subject to  x <= 4*y + 4*z,  y + z <= 1
//
// in which y makes z redundant. It returns what the debug solutions report.
func losses(planted func(*draft.Draft)) (reports []string) {
	p := &program.Program{}
	p.AddVariable(expr.Variable{Name: "x", Upper: 4})
	p.AddVariable(expr.Variable{Name: "y", Upper: 1, Integer: true})
	p.AddVariable(expr.Variable{Name: "z", Upper: 1, Integer: true})
	cost := expr.Multiple(-1, 0).Plus(1, 1).Plus(2, 2)
	p.AddObjective(program.Objective{Name: "f", Body: cost.Affine(func(j int) *expr.Node { return expr.Var(p.Variables()[j]) })})
	d := draft.New(p, true, &debug.Solutions{
		Points: []*front.Point{{Variables: []float64{0, 0, 0}}, {Variables: []float64{4, 0, 1}}},
		Fail:   func(err error) { reports = append(reports, err.Error()) },
	})
	d.AddRow(expr.Multiple(1, 0).Plus(-4, 1).Plus(-4, 2), math.Inf(-1), 0)
	d.AddRow(expr.Multiple(1, 1).Plus(1, 2), math.Inf(-1), 1)
	d.Objectives = []extended.Objective{{Entries: cost.Linear}}

	defer func(all []step) { steps = all }(steps)
	steps = slices.Insert(slices.Clone(steps), 1, step{"planted", planted})
	if Run(d); reports == nil && d.Upper[2] != 0 {
		return []string{"z is not fixed"}
	}
	return reports
}

func TestDualFixingMovesTheDebugSolution(t *testing.T) {
	if reports := losses(func(*draft.Draft) {}); reports != nil {
		t.Error(reports)
	}
}

func TestABadStepIsNamed(t *testing.T) {
	for cause, planted := range map[string]func(*draft.Draft){
		"the bounds of variable 0":     func(d *draft.Draft) { d.Restrict(0, expr.Interval{Upper: 3.99}) },
		"the row":                      func(d *draft.Draft) { d.Fix(2, 0) },
		"worsening objective 0":        func(d *draft.Draft) { d.Fix(0, 0) },
		"finding the model infeasible": func(d *draft.Draft) { d.Infeasible = true },
		"the switch of variable 0": func(d *draft.Draft) {
			d.Switches[0] = &extended.Switch{Indicator: 1, On: expr.Interval{Upper: 4}}
		},
		"the row {[{0 1}] -Inf 3}": func(d *draft.Draft) {
			d.Implications = append(d.Implications, expr.Multiple(1, 0).Row(math.Inf(-1), 3))
		},
	} {
		reports := losses(planted)
		other := func(report string) bool { return !strings.HasPrefix(report, "the presolve step planted, by "+cause) }
		if len(reports) == 0 || slices.ContainsFunc(reports, other) {
			t.Errorf("%s: got %q", cause, reports)
		}
	}
}
