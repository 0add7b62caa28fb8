package singleobj

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/pareto-minlp/pareto/internal/engine/domain"
	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/model"
	"github.com/pareto-minlp/pareto/reform"
)

const finePrecision = 1e-7

// solvedRoot returns the relaxation of a form with one objective, as the heuristics expect it.
func solvedRoot(t *testing.T, form *extended.Form) *Relaxation {
	t.Helper()
	r := NewCore(form, 1).NewRelaxation(nil)
	r.Weigh([]float64{1}, nil, nil)
	if outcome := r.Tighten(t.Context(), math.Inf(1), finePrecision); outcome != Solved {
		t.Fatalf("the root has the outcome %d", outcome)
	}
	return r
}

// asWritten returns a form with the integers of the model, and no others.
func asWritten(m *model.Model) *extended.Form {
	form, _ := reform.Extend(context.Background(), m, reform.Options{NoPerspective: true, KeepIntegers: true})
	return extended.Of(form)
}

// admits reports whether the relaxation has a solution that starts with these values.
func admits(t *testing.T, r *Relaxation, values []float64) bool {
	defer r.Undo(r.Mark())
	for j, value := range values {
		if !r.Narrow(domain.Change{Variable: j, Lower: value, Upper: value}) {
			return false
		}
	}
	return r.Tighten(t.Context(), math.MaxFloat64, finePrecision) == Solved
}

func TestANoGoodCutRemovesOneAssignment(t *testing.T) {
	m := model.New()
	m.Minimize("f", model.Sum(m.Binary("z"), m.Integer("n", -2, -1), m.Integer("k", 1, 3)))
	var all [][]float64
	for code := range 12 {
		all = append(all, []float64{float64(code % 2), float64(code/2%2 - 2), float64(code/4 + 1)})
	}
	for _, forbidden := range all {
		r := solvedRoot(t, asWritten(m))
		r.forbid(forbidden)
		for _, other := range all {
			// No linear cut removes k = 2 alone.
			if want := forbidden[2] == 2 || !slices.Equal(other, forbidden); admits(t, r, other) != want {
				t.Errorf("after forbidding %v, that %v is admitted should be %t", forbidden, other, want)
			}
		}
		if r.cuts.release(r.lp); !admits(t, r, forbidden) {
			t.Errorf("%v stays forbidden after the release", forbidden)
		}
	}
}

// The relaxation takes all of the first item and the given share of the second. The
// penalty falls towards the nearer whole number, for which the third item can make room.
func TestFrankWolfeStepsReachTheNearerWholeNumber(t *testing.T) {
	for share, want := range map[float64]float64{0.2: 0, 0.4: 0, 0.6: 1, 0.9: 1} {
		m := model.New()
		first, second, room := m.Binary("first"), m.Binary("second"), m.Continuous("room", 0, 1)
		m.Require("weight", first.Plus(second).AtMost(room.Plus(model.Const(1+share))))
		m.Maximize("f", model.Dot([]float64{3, 2, -5}, []model.Expr{first, second, room}))
		r := solvedRoot(t, asWritten(m))
		if got := r.value(1); math.Abs(got-share) > integerTolerance {
			t.Fatalf("the relaxation takes %g of the second item, want %g", got, share)
		}
		if !r.penalizeFractions(t.Context()) || math.Abs(r.value(0)-1)+math.Abs(r.value(1)-want) > integerTolerance {
			t.Errorf("from (1, %g) the steps reach (%g, %g), want (1, %g)", share, r.value(0), r.value(1), want)
		}
	}
}

// narrowBands returns a model whose integers must put a sum near a crest of
// the sine, which the relaxation does not see.
func narrowBands(r *rand.Rand, count int, most float64) *model.Model {
	m := model.New()
	var integers []model.Expr
	var steps, costs []float64
	for i := range count {
		integers = append(integers, m.Integer(fmt.Sprint("n", i), 0, most))
		steps, costs = append(steps, 1+4*r.Float64()), append(costs, r.NormFloat64())
	}
	x := m.Continuous("x", 0, 5*most*float64(count))
	m.Require("near", x.Minus(model.Dot(steps, integers)).Between(-0.02, 0.02))
	m.Require("crest", model.Sin(x).AtLeast(model.Const(0.99)))
	m.Minimize("f", model.Dot(costs, integers))
	return m
}

// Without the noise that the tabu list brings, the pump finds less than a tenth of these.
func TestThePumpFindsPointsThatRoundingMisses(t *testing.T) {
	for name, c := range map[string]struct {
		count int
		most  float64
	}{"binaries": {6, 1}, "integers": {3, 6}} {
		missed, found := 0, 0
		for seed := range uint64(60) {
			m := narrowBands(rand.New(rand.NewPCG(seed, 0)), c.count, c.most)
			form := asWritten(m)
			if solvedRoot(t, form).Rounded(t.Context()) != nil {
				continue
			}
			missed++
			r := solvedRoot(t, form)
			bound, mark := r.Bound(), r.Mark()
			if point := r.pumpNonconvex(t.Context()); point != nil {
				found++
				if err := m.Check(form.Original(point.Variables)); err != nil {
					t.Errorf("%s, seed %d: %v", name, seed, err)
				}
			}
			if r.Tighten(t.Context(), math.Inf(1), finePrecision) != Solved || r.Mark() != mark || math.Abs(r.Bound()-bound) > 1e-4 {
				t.Errorf("%s, seed %d: the pump has moved the root's bound from %g to %g", name, seed, bound, r.Bound())
			}
		}
		if 3*found <= missed {
			t.Errorf("%s: points for %d of the %d models where rounding finds none, want over a third", name, found, missed)
		}
	}
}

// The wells are near -1 and 1, and the left one is deeper by 0.6.
func TestMultistartLeavesTheShallowWell(t *testing.T) {
	m := model.New()
	f := model.Polynomial(m.Continuous("x", -2, 2), 1, 0.3, -2, 0, 1)
	m.Minimize("f", f)
	least := math.Inf(1)
	for x := -2.0; x <= 2; x += 1e-3 {
		least = min(least, f.Value([]float64{x}))
	}
	form := asWritten(m)
	r, shallow := solvedRoot(t, form), form.Embed([]float64{1})
	if local := r.Value(r.polisher.solve(t.Context(), &r.goal, shallow)); local < least+0.5 {
		t.Fatalf("one local solve already reaches %g", local)
	}
	if got := r.Value(r.multistart(t.Context(), shallow)); math.Abs(got-least) > 1e-5 {
		t.Errorf("got %g, want %g", got, least)
	}
}
