package promise

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/pareto-minlp/pareto"
	"github.com/pareto-minlp/pareto/model"
)

// drawLimits returns limits at or near values of the front, and the part of the front within them.
func (in *instance) drawLimits(front [][]float64, goodSide bool) (limits []pareto.Limit, part [][]float64) {
	part = slices.Clone(front)
	for range 1 + in.random.IntN(2) {
		k := in.random.IntN(len(in.signs))
		value := front[in.random.IntN(len(front))][k]
		if in.random.IntN(2) == 0 {
			value += (in.random.Float64() - 0.5) * (front[in.random.IntN(len(front))][k] - value)
		}
		side := 1.0
		if goodSide && in.random.IntN(3) > 0 {
			side = -1
		}
		limits = append(limits, pareto.Limit{Objective: fmt.Sprint("f", k), AtLeast: side*in.signs[k] < 0, Value: in.signs[k] * value})
		part = slices.DeleteFunc(part, func(y []float64) bool { return side*(y[k]-value) > 1e-9*math.Abs(value)+in.dust[k] })
	}
	return limits, part
}

func TestLimitedFrontsEqualEnumeration(t *testing.T) {
	forSeeds(t, 140, func(t *testing.T, seed uint64) {
		objectives := []int{2, 2, 2, 3, 1}[seed%5]
		in := newInstance(seed, shape{objectives: objectives, integers: 3 + int(seed%6), nonlinear: seed%3 > 0})
		front := in.enumerate()
		if len(front) == 0 {
			return
		}
		limits, want := in.drawLimits(front, objectives == 2)
		result := in.solve(t, pareto.Options{Where: limits, Threads: 1})
		if len(want) == 0 {
			wantStatus(t, result, pareto.Infeasible)
			return
		}
		wantStatus(t, result, pareto.Complete)
		if found := checkPromise(t, in, result, want); result.Gap != 0 || len(found) != len(want) {
			t.Fatalf("%v: %v with gap %g, want %v", limits, found, result.Gap, want)
		}
		coarse := in.solve(t, pareto.Options{Where: limits, Threads: 1, Tolerance: 0.2})
		wantStatus(t, coarse, pareto.Complete)
		checkPromise(t, in, coarse, want)
	})
}

func TestStoppedZoomsKeepThePromise(t *testing.T) {
	forSeeds(t, 60, func(t *testing.T, seed uint64) {
		in := newInstance(seed, shape{objectives: 2, integers: 7, nonlinear: seed%3 > 0})
		front := in.enumerate()
		if len(front) == 0 {
			return
		}
		limits, want := in.drawLimits(front, true)
		options := pareto.Options{Where: limits, Threads: 1, Method: []pareto.Method{"", pareto.MethodEpsilon}[seed%2]}
		for length := int64(0); length < 1000; length += 1 + length/3 {
			result, err := pareto.Solve(newFuse(t.Context(), length), in.Model, options)
			if err != nil {
				t.Fatal(err)
			}
			if checkPromise(t, in, result, want); result.Status != pareto.Interrupted {
				if (result.Status == pareto.Infeasible) != (len(want) == 0) {
					t.Fatalf("status %s, but the part has %d points", result.Status, len(want))
				}
				break
			}
		}
	})
}

// arcs has the front y = (x-2)^2 for x in [0, 1], and y = (x-4)^2 for x in (3, 4].
// Between them is a hole, since x = 1 dominates the solutions with x in [2.5, 3].
// The objectives are multiplied by a unit, and maximized if that is negative.
func arcs(unit float64) *model.Model {
	return build(func(m *model.Model) {
		far, d := m.Binary("far"), m.Continuous("d", -2, 0)
		m.Require("low", d.AtLeast(far.Times(0.5).Minus(model.Const(2))))
		m.Require("high", d.AtMost(far.Minus(model.Const(1))))
		add := m.Minimize
		if unit < 0 {
			add = m.Maximize
		}
		add("x", model.Sum(d, far.Times(2), model.Const(2)).Times(unit))
		add("y", d.Pow(2).Times(unit))
	})
}

func TestZoomFollowsTheClosedForm(t *testing.T) {
	curve := func(x float64) float64 { return math.Pow(x-2-2*math.Floor(x/2.5), 2) }
	for _, c := range []struct{ from, to, first, last float64 }{
		{0.4, 0.41, 0.4, 0.41}, {-5, 0.5, 0, 0.5}, {0.5, 2.8, 0.5, 1}, {2, 3.1, 3, 3.1}, {0.9, 3.5, 0.9, 3.5}, {3.5, 9, 3.5, 4},
	} {
		for _, unit := range []float64{1, -1, 1e-3} {
			t.Run(fmt.Sprint(c, unit), func(t *testing.T) {
				result := solve(t, arcs(unit), pareto.Options{Threads: 1, Tolerance: 0.01, Where: []pareto.Limit{
					{Objective: "x", AtLeast: unit > 0, Value: unit * c.from}, {Objective: "x", AtLeast: unit < 0, Value: unit * c.to},
				}})
				wantStatus(t, result, pareto.Complete)
				if width := c.last - c.first; math.Abs(result.Objectives[0].Scale/math.Abs(unit)-width) > 0.03*width {
					t.Errorf("the scale is %g, want %g", result.Objectives[0].Scale/math.Abs(unit), width)
				}
				const slack = 1e-5
				for _, p := range result.Points {
					if x := p.Objectives[0] / unit; x < c.first-slack || x > c.last+slack {
						t.Errorf("%v is outside the limits", p.Objectives)
					}
				}
				for i := range 1001 {
					x := c.first + (c.last-c.first)*float64(i)/1000
					if (x <= 1 || x > 3) && !slices.ContainsFunc(result.Points, func(p pareto.Point) bool {
						return p.Objectives[0]/unit <= x+result.Gap*result.Objectives[0].Scale/math.Abs(unit)+slack &&
							p.Objectives[1]/unit <= curve(x)+result.Gap*result.Objectives[1].Scale/math.Abs(unit)+slack
					}) {
						t.Fatalf("x = %g is beyond the gap %g", x, result.Gap)
					}
				}
			})
		}
	}
}

func TestNothingWithinTheLimits(t *testing.T) {
	atLeast := func(name string, v float64) pareto.Limit {
		return pareto.Limit{Objective: name, AtLeast: true, Value: v}
	}
	for name, limits := range map[string][]pareto.Limit{
		"better than the best": {{Objective: "x", Value: -1}},
		"past the end":         {atLeast("x", 4.001)},
		"in the hole":          {atLeast("x", 1.5), {Objective: "x", Value: 2.9}},
		"crossed":              {atLeast("x", 0.6), {Objective: "x", Value: 0.4}},
		"only dominated":       {atLeast("x", 2), atLeast("y", 1.5)},
	} {
		if result := solve(t, arcs(1), pareto.Options{Where: limits}); result.Status != pareto.Infeasible || len(result.Points) > 0 {
			t.Errorf("%s: status %s with %v", name, result.Status, result.Points)
		}
	}
}

func TestZoomPassesAHoleThatTiesHide(t *testing.T) {
	// The front is (0, 2), (4, 1) and (8, 0), but cost can be wasted up to any limit.
	m := build(func(m *model.Model) {
		n, cost := m.Integer("n", 0, 2), m.Continuous("spent", -100, 100)
		m.Require("price", cost.AtLeast(n.Times(4)))
		m.Minimize("cost", cost)
		m.Minimize("left", model.Const(2).Minus(n))
	})
	for from, want := range map[float64]int{0: 3, 1: 2, 4: 2, 5: 1, 9: 0} {
		result := solve(t, m, pareto.Options{Where: []pareto.Limit{{Objective: "cost", AtLeast: true, Value: from}}})
		if len(result.Points) != want {
			t.Errorf("from %g: %v, want %d points", from, result.Points, want)
		}
	}
}

func TestLimitsOnLargeWholeNumbersAreExact(t *testing.T) {
	const base = 1e8
	m := build(func(m *model.Model) {
		n := m.Integer("n", 0, 30)
		m.Minimize("up", n.Plus(model.Const(base)))
		m.Minimize("down", model.Const(base).Minus(n))
	})
	result := solve(t, m, pareto.Options{Where: []pareto.Limit{{Objective: "up", AtLeast: true, Value: base + 10}, {Objective: "up", Value: base + 14}}})
	if len(result.Points) != 5 || result.Points[0].Variables[0] != 10 {
		t.Errorf("got %v, want n from 10 to 14", result.Points)
	}
}

func TestLimitOnAnObjectiveThatIsNotInUse(t *testing.T) {
	result := solve(t, arcs(1), pareto.Options{Objectives: []string{"y"}, Where: []pareto.Limit{{Objective: "x", Value: 0.5}}})
	if y := result.Points[0].Objectives[0]; math.Abs(y-2.25) > 1e-3 {
		t.Errorf("y is %g, want 2.25", y)
	}
}

func TestBadLimitsAreErrors(t *testing.T) {
	three := arcs(1)
	three.Minimize("z", three.Binary("b"))
	good := []pareto.Limit{{Objective: "x", AtLeast: true, Value: 1}}
	for _, c := range []struct {
		want    string
		options pareto.Options
	}{
		{`no objective "w"`, pareto.Options{Where: []pareto.Limit{{Objective: "w"}}}},
		{"checkpoint", pareto.Options{Where: good, Objectives: []string{"x", "y"}, Checkpoint: t.TempDir() + "/run"}},
		{"finite", pareto.Options{Where: []pareto.Limit{{Objective: "x", Value: math.NaN()}}}},
		{"exactly two", pareto.Options{Where: good}},
		{"exactly two", pareto.Options{Where: good, Objectives: []string{"x"}}},
		{"exactly two", pareto.Options{Where: good, Objectives: []string{"y", "z"}}},
	} {
		if _, err := pareto.Solve(t.Context(), three, c.options); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%v: got %v, want %s", c.options.Where, err, c.want)
		}
	}
}
