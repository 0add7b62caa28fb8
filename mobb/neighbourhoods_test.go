package mobb

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/engine/archive"
	"github.com/pareto-minlp/pareto/internal/engine/core"
	"github.com/pareto-minlp/pareto/model"
	"github.com/pareto-minlp/pareto/reform"
	"github.com/pareto-minlp/pareto/scalarize"
	"github.com/pareto-minlp/pareto/singleobj"
)

// stableSets returns the form of a random graph's stable sets with two weights, and its front by enumeration.
func stableSets(t *testing.T, r *rand.Rand) (solver *singleobj.Solver, want []*front.Point) {
	t.Helper()
	const vertices = 16
	m, adjacent, weights := model.New(), make([]int, vertices), [2][]float64{}
	var x []model.Expr
	for j := range vertices {
		x = append(x, m.Binary(fmt.Sprint("x", j)))
		weights[0], weights[1] = append(weights[0], float64(1+r.IntN(99))), append(weights[1], float64(1+r.IntN(99)))
		for i := range j {
			if r.IntN(4) == 0 {
				m.Require("edge", x[i].Plus(x[j]).AtMost(model.Const(1)))
				adjacent[j] |= 1 << i
			}
		}
	}
	m.Maximize("a", model.Dot(weights[0], x))
	m.Maximize("b", model.Dot(weights[1], x))
	for set := range 1 << vertices {
		y, stable := []float64{0, 0}, true
		for j := range vertices {
			if set>>j&1 == 1 {
				y[0], y[1], stable = y[0]-weights[0][j], y[1]-weights[1][j], stable && set&adjacent[j] == 0
			}
		}
		if stable {
			want = append(want, &front.Point{Objectives: y})
		}
	}
	form, err := reform.Extend(t.Context(), m, reform.Options{})
	if err == nil {
		solver, err = singleobj.New(t.Context(), form, singleobj.Settings{Threads: 2})
	}
	if err != nil {
		t.Fatal(err)
	}
	return solver, core.Of(solver).Rounding.Nondominated(want)
}

func sameObjectives(a, b *front.Point) bool { return slices.Equal(a.Objectives, b.Objectives) }

// The neighbourhoods grow while they are cheap, so on a small model they come to hold all of it.
func TestNeighbourhoodsAloneFindASmallFront(t *testing.T) {
	between := 0
	for seed := range uint64(4) {
		solver, want := stableSets(t, rand.New(rand.NewPCG(seed, 0)))
		r, err := newRun(solver, Settings{})
		if err != nil {
			t.Fatal(err)
		}
		ends := scalarize.QuickPayoff(t.Context(), solver)
		start := archive.Start{Points: ends.Points, Ideal: ends.Ideal, Scale: ends.Scale}
		got := r.searchNeighbourhoods(t.Context(), start, state{Result: ends.Result}, leastRoot)
		if between += len(want) - len(ends.Points); !slices.EqualFunc(got.Points, want, sameObjectives) || !math.IsInf(got.Gap, 1) {
			t.Errorf("seed %d: got %d points and the gap %g, want %d and none", seed, len(got.Points), got.Gap, len(want))
		}
	}
	if between < 4 {
		t.Errorf("only %d points lie between the ends", between)
	}
}

func TestAWeakRootGivesTheExactFront(t *testing.T) {
	for seed := range uint64(8) {
		solver, want := stableSets(t, rand.New(rand.NewPCG(seed, 1)))
		if got, err := Solve(t.Context(), solver, Settings{}); err != nil || got.Gap != 0 || !slices.EqualFunc(got.Points, want, sameObjectives) {
			t.Errorf("seed %d: got %d points and the gap %g, want %d: %v", seed, len(got.Points), got.Gap, len(want), err)
		}
	}
}
