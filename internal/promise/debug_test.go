package promise

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"sync"
	"testing"

	"github.com/pareto-minlp/pareto"
	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/engine/core"
	"github.com/pareto-minlp/pareto/internal/engine/debug"
	"github.com/pareto-minlp/pareto/internal/engine/domain"
	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/engine/node"
	"github.com/pareto-minlp/pareto/internal/engine/relaxation"
	"github.com/pareto-minlp/pareto/internal/engine/schedule"
	"github.com/pareto-minlp/pareto/internal/engine/sparse"
	"github.com/pareto-minlp/pareto/internal/program"
	"github.com/pareto-minlp/pareto/mobb"
	"github.com/pareto-minlp/pareto/model"
	"github.com/pareto-minlp/pareto/reform"
	"github.com/pareto-minlp/pareto/singleobj"
)

// debugSolution returns a context in which a run follows some of the feasible solutions: mostly efficient
// ones, which a search must keep longest, and a few others.
func debugSolution(ctx context.Context, p *program.Program, feasible [][]float64, fail func(error)) context.Context {
	const efficient, others = 24, 8
	var points []*front.Point
	for _, x := range feasible {
		points = append(points, &front.Point{Objectives: p.Minimized(x), Variables: x})
	}
	known := &debug.Solutions{Fail: fail}
	for most, among := range map[int][]*front.Point{efficient: make(front.Rounding, len(p.Objectives())).Nondominated(points), others: points} {
		for i := 0; i < len(among); i += 1 + len(among)/most {
			known.Points = append(known.Points, among[i])
		}
	}
	return debug.With(ctx, known)
}

// underDebugSolution is debugSolution for a run that must lose no point.
func underDebugSolution(t *testing.T, p *program.Program, feasible [][]float64) context.Context {
	var first sync.Once
	return debugSolution(t.Context(), p, feasible, func(err error) { first.Do(func() { t.Error(err) }) })
}

// solve runs under the debug solution, if the instance has been enumerated.
func (in *instance) solve(t *testing.T, options pareto.Options) *pareto.Result {
	t.Helper()
	result, err := pareto.Solve(underDebugSolution(t, (*program.Program)(in.Model), in.feasible), in.Model, options)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

// badCut allows three items where five fit.
type badCut struct{ done bool }

func (b *badCut) Separate(lp *relaxation.LP, _ relaxation.Round) bool {
	if b.done {
		return false
	}
	row := sparse.Row{Lower: math.Inf(-1), Upper: 3}
	for j := range lp.Form.Source.Variables() {
		row.Entries = append(row.Entries, sparse.Entry{Index: j, Value: 1})
	}
	lp.Add(relaxation.Cut{Row: row})
	b.done = true
	return true
}

// badFixing takes the first free item out of every node.
type badFixing struct{}

func (badFixing) Propagate(ctx context.Context, n *node.Node) (feasible, again bool) {
	for j := range n.Integers {
		if !n.Box.Fixed(j) {
			return n.Narrow(ctx, domain.Change{Variable: j}), false
		}
	}
	return true, false
}

// lyingBound claims more than its relaxation has proven.
type lyingBound struct{ relaxation.Relaxation }

func (l lyingBound) Solve(ctx context.Context, r relaxation.Request) relaxation.Solution {
	s := l.Relaxation.Solve(ctx, r)
	if s.Outcome == relaxation.Solved {
		if s.Bound += 0.2 * (1 + math.Abs(s.Bound)); s.Bound > r.Cutoff {
			s.Outcome = relaxation.CutOff
		}
	}
	return s
}

// liar plants a lyingBound in the node.
type liar struct{}

func (liar) Propagate(_ context.Context, n *node.Node) (feasible, again bool) {
	n.Relaxation = lyingBound{n.LP}
	return true, false
}

func TestTheDebugSolutionNamesAPlantedFault(t *testing.T) {
	propagator := func(name string, when schedule.Timing, p node.Propagator) func(*node.Plugins) {
		return func(list *node.Plugins) {
			list.Propagators = append(list.Propagators, schedule.Plugin[node.Propagator]{
				Name: name, When: when, New: func(*extended.Form) node.Propagator { return p },
			})
		}
	}
	for step, plant := range map[string]func(*node.Plugins){
		"": func(*node.Plugins) {},
		"the separator bad cut": func(list *node.Plugins) {
			list.Separators = append(list.Separators, schedule.Plugin[relaxation.Separator]{
				Name: "bad cut", When: schedule.EveryRound, New: func(*extended.Form) relaxation.Separator { return &badCut{} },
			})
		},
		"the propagator bad fixing": propagator("bad fixing", schedule.AfterSolve, badFixing{}),
		"the bound of a relaxation": propagator("liar", schedule.BeforeSolve, liar{}),
	} {
		for objectives := 1; objectives <= 2; objectives++ {
			if got := firstLoss(t, objectives, plant); !strings.HasPrefix(got, step) || (got == "") != (step == "") {
				t.Errorf("with %d objectives the debug solution reports %q, want %q", objectives, got, step)
			}
		}
	}
}

// firstLoss solves a knapsack with other plug-ins, and returns the first report of the debug solution.
func firstLoss(t *testing.T, objectives int, plant func(*node.Plugins)) (report string) {
	in := &instance{Model: model.New(), random: rand.New(rand.NewPCG(1, 1))}
	for range 10 {
		in.add(in.Binary(in.nextName()), 0, 1, 1)
	}
	in.Require("weight", model.Dot([]float64{23, 31, 29, 44, 53, 38, 63, 85, 89, 82}, in.variables).AtMost(model.Const(200)))
	for k, profits := range [][]float64{{92, 57, 49, 68, 60, 43, 67, 84, 87, 72}, {11, 25, 70, 31, 94, 52, 88, 97, 41, 99}}[:objectives] {
		in.Maximize(fmt.Sprint("f", k), model.Dot(profits, in.variables))
	}
	in.enumerate()
	ctx := debugSolution(t.Context(), (*program.Program)(in.Model), in.feasible, func(err error) { report = cmp.Or(report, err.Error()) })
	form, err := reform.Extend(ctx, in.Model, reform.Options{})
	if err != nil {
		t.Fatal(err)
	}
	solver, err := singleobj.New(ctx, form, singleobj.Settings{Threads: 1})
	if err != nil {
		t.Fatal(err)
	}
	plant(&core.Of(solver).Plugins)
	if _, err := mobb.Solve(ctx, solver, mobb.Settings{}); err != nil {
		t.Fatal(err)
	}
	return report
}

func TestStatisticsCountTheCallsOfBothTrees(t *testing.T) {
	for objectives := 1; objectives <= 2; objectives++ {
		result := newInstance(4, shape{objectives: objectives, integers: 7, continuous: 1, nonlinear: true}).solve(t, pareto.Options{Tolerance: 0.05, Statistics: true})
		kinds := map[string]bool{}
		for _, s := range result.Statistics {
			if kinds[s.Kind] = kinds[s.Kind] || s.Successes > 0; s.Successes > s.Calls || s.Calls == 0 {
				t.Errorf("%+v", s)
			}
		}
		if !kinds["propagator"] || !kinds["heuristic"] {
			t.Errorf("with %d objectives the kinds that had a success are %v", objectives, kinds)
		}
	}
}
