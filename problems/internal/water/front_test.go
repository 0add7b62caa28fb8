package water

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/pareto-minlp/pareto"
	"github.com/pareto-minlp/pareto/internal/instances/generate"
	"github.com/pareto-minlp/pareto/model"
)

// enumerate simulates every design, and returns the feasible states.
func (w town) enumerate(t *testing.T) (feasible []state) {
	t.Helper()
	var extend func(chosen []size)
	extend = func(chosen []size) {
		if len(chosen) < len(w.Pipes) {
			for _, s := range w.sizes {
				extend(append(slices.Clip(chosen), s))
			}
		} else if s := w.simulate(t, chosen); w.allows(s) {
			feasible = append(feasible, s)
		}
	}
	extend(nil)
	return feasible
}

// frontOf returns the nondominated states by rising cost.
func frontOf(feasible []state) (front []state) {
	slices.SortFunc(feasible, func(a, b state) int { return cmp.Or(cmp.Compare(a.cost, b.cost), cmp.Compare(b.margin, a.margin)) })
	for _, s := range feasible {
		if len(front) == 0 || s.margin > front[len(front)-1].margin {
			front = append(front, s)
		}
	}
	return front
}

// checkFront requires that no point is better than a real design, and that no design beats the proven gap.
func checkFront(t *testing.T, w town, feasible []state, m *model.Model) {
	t.Helper()
	const slack = 1e-5 // The rows along a path each have their tolerance.
	want := frontOf(feasible)
	got, err := pareto.Solve(t.Context(), m, pareto.Options{Threads: 1})
	switch {
	case err != nil:
		t.Fatal(err)
	case len(want) == 0 && got.Status == pareto.Infeasible:
		return
	case got.Gap > got.Tolerance:
		t.Fatalf("the status is %v, with the gap %g, for a front of %d points of %+v", got.Status, got.Gap, len(want), w)
	}
	for _, p := range got.Points {
		if !slices.ContainsFunc(want, func(s state) bool { return s.cost <= p.Objectives[0]+slack && s.margin >= p.Objectives[1]-slack }) {
			t.Errorf("no design reaches %v in %+v", p.Objectives, w)
		}
	}
	costGap, marginGap := got.Gap*got.Objectives[0].Scale+slack, got.Gap*got.Objectives[1].Scale+slack
	for _, s := range want {
		if !slices.ContainsFunc(got.Points, func(p pareto.Point) bool {
			return p.Objectives[0] <= s.cost+costGap && p.Objectives[1] >= s.margin-marginGap
		}) {
			t.Errorf("%+v beats the gap %g in %+v", s, got.Gap, w)
		}
	}
}

func TestAGeneratedFrontAgreesWithEnumeration(t *testing.T) {
	w, m := generatedTown(t, generate.WaterSize{Junctions: 4, Seed: 3})
	checkFront(t, w, w.enumerate(t), m)
}

func TestRandomFrontsAgreeWithEnumeration(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	for solved := 0; solved < 40; {
		if w := randomTown(r); len(w.Pipes) <= 6 {
			problem, network, diameters := w.files("LPS", 1, 1)
			checkFront(t, w, w.enumerate(t), mustBuild(t, problem, network, diameters))
			solved++
		}
	}
}
