package refine_test

import (
	"math"
	"slices"
	"testing"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/model"
	"github.com/pareto-minlp/pareto/refine"
	"github.com/pareto-minlp/pareto/reform"
	"github.com/pareto-minlp/pareto/singleobj"
)

// disc minimizes x and y within the unit circle, so its front is a quarter of that.
func disc() *model.Model {
	m := model.New()
	x, y := m.Continuous("x", -2, 2), m.Continuous("y", -2, 2)
	m.Require("disc", x.Pow(2).Plus(y.Pow(2)).AtMost(model.Const(1)))
	m.Minimize("x", x)
	m.Minimize("y", y)
	return m
}

func TestRefinedPointsReachTheCircleAndCoverTheOldOnes(t *testing.T) {
	form, err := reform.Extend(t.Context(), disc(), reform.Options{})
	if err != nil {
		t.Fatal(err)
	}
	solver, err := singleobj.New(t.Context(), form, singleobj.Settings{})
	if err != nil {
		t.Fatal(err)
	}
	old := []*front.Point{form.Point([]float64{-0.8, -0.1}), form.Point([]float64{-0.5, -0.5}), form.Point([]float64{-0.2, -0.9})}
	for name, refined := range map[string][]*front.Point{
		"local": refine.Local(t.Context(), solver, old, refine.Settings{}), "global": refine.Global(t.Context(), solver, old, refine.Settings{}),
	} {
		for _, p := range refined {
			if radius := math.Hypot(p.Objectives[0], p.Objectives[1]); math.Abs(radius-1) > 1e-3 {
				t.Errorf("%s: %v has the radius %g", name, p.Objectives, radius)
			}
		}
		for _, p := range old {
			if !slices.ContainsFunc(refined, func(q *front.Point) bool {
				return front.Rounding{{Noise: 1e-8}, {Noise: 1e-8}}.Covers(q.Objectives, p.Objectives)
			}) {
				t.Errorf("%s: %v is no longer covered", name, p.Objectives)
			}
		}
	}
}

func TestRepairBringsAnInfeasiblePointBack(t *testing.T) {
	outside := [][]float64{{-0.8, -0.8}}
	got, _ := refine.Repair(t.Context(), disc(), front.Front{Objectives: make([]front.Objective, 2), Values: outside, Solutions: outside}, 1)
	if len(got.Values) != 1 || math.Abs(got.Values[0][0]+math.Sqrt(0.5)) > 1e-3 || math.Abs(got.Values[0][1]+math.Sqrt(0.5)) > 1e-3 {
		t.Errorf("got %v, want the nearest point of the circle", got.Values)
	}
}
