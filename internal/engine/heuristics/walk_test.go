package heuristics

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/model"
)

// integers adds variables from 0 to most.
func integers(m *model.Model, count int, most float64) (x []model.Expr) {
	for j := range count {
		x = append(x, m.Integer(fmt.Sprint("n", j), 0, most))
	}
	return x
}

// wholeNumbers returns random ones from 1 to most.
func wholeNumbers(r *rand.Rand, count, most int) (numbers []float64) {
	for range count {
		numbers = append(numbers, float64(1+r.IntN(most)))
	}
	return numbers
}

// plantedRows adds short rows that hold at a random solution with so much room on either side.
func plantedRows(r *rand.Rand, m *model.Model, x []model.Expr, most, rows int, room float64) {
	var planted []float64
	for range x {
		planted = append(planted, float64(r.IntN(most+1)))
	}
	for i := range rows {
		sum := model.Const(0)
		for _, j := range r.Perm(len(x))[:4] {
			sum = sum.Plus(x[j].Times(float64(1 + r.IntN(5))))
		}
		m.Require(fmt.Sprint("row", i), sum.Between(sum.Value(planted)-room, sum.Value(planted)+room))
	}
}

func TestFeasibilityJumpSatisfiesPlantedRowsWithoutAnLP(t *testing.T) {
	for seed := range uint64(10) {
		r, m, most := rand.New(rand.NewPCG(seed, 0)), model.New(), 1+9*int(seed%2)
		x := integers(m, 40, float64(most))
		plantedRows(r, m, x, most, 25, 2)
		m.Minimize("f", model.Dot(wholeNumbers(r, len(x), 9), x))
		if n := newRoot(t, m, nil); find(t, n, FeasibilityJump, 200_000) == nil || n.LP.Iterations() > 0 {
			t.Errorf("seed %d: no point without an LP", seed)
		}
	}
}

func TestFeasibilityJumpGoesOnToTheOptimumOfASmallModel(t *testing.T) {
	for seed := range uint64(10) {
		r, m := rand.New(rand.NewPCG(seed, 0)), model.New()
		x := integers(m, 10, 1)
		plantedRows(r, m, x, 1, 4, 3)
		f := model.Dot(wholeNumbers(r, len(x), 9), x).Plus(model.Const(100))
		m.Minimize("f", f)
		optimum := math.Inf(1)
		enumerate(len(x), 2, func(x []float64) {
			if f.Value(x) < optimum && m.Check(x) == nil {
				optimum = f.Value(x)
			}
		})
		n := newRoot(t, m, nil)
		if got := n.Goal.Value(find(t, n, FeasibilityJump, 100_000)); got != optimum {
			t.Errorf("seed %d: got %g, want %g", seed, got, optimum)
		}
	}
}

// The search is over when no flip or swap of a point that it has kept gives one that is not covered.
func TestParetoLocalSearchEndsInAParetoLocalOptimum(t *testing.T) {
	const items, few = 10, 4
	for seed := range uint64(5) {
		r, m := rand.New(rand.NewPCG(seed, 0)), model.New()
		x := integers(m, items, 1)
		first, second := model.Dot(wholeNumbers(r, items, 50), x), model.Dot(wholeNumbers(r, items, 50), x)
		m.Require("few", model.Sum(x...).AtMost(model.Const(few)))
		m.Maximize("first", first)
		m.Maximize("second", second)
		n := newRoot(t, m, []float64{1, 1})
		n.Incumbents = []*front.Point{pointAt(t, n, make([]float64, items)...)}
		find(t, n, ParetoLocalSearch, 10_000_000)
		points := n.Tree.(*plainTree).points
		if len(points) < 4 {
			t.Fatalf("seed %d: only %d points", seed, len(points))
		}
		enumerate(items, 2, func(x []float64) {
			neighbour := func(p *front.Point) bool {
				var changes [3]int // removed, kept and added
				for j := range x {
					changes[int(x[j]-p.Variables[j])+1]++
				}
				return changes[2] == 1 && (changes[0] == 0 || changes[0] == 1 && floats.Sum(x) == few)
			}
			if n.Tree.Improves([]float64{-first.Value(x), -second.Value(x)}) && m.Check(x) == nil && slices.ContainsFunc(points, neighbour) {
				t.Fatalf("seed %d: the neighbour %v is missed", seed, x)
			}
		})
	}
}
