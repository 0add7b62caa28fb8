package heuristics

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/pareto-minlp/pareto/internal/engine/domain"
	"github.com/pareto-minlp/pareto/internal/engine/node"
	"github.com/pareto-minlp/pareto/internal/engine/relaxation"
	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
	"github.com/pareto-minlp/pareto/model"
)

// admits reports whether the relaxation has a solution that starts with these values.
func admits(t *testing.T, n *node.Node, values []float64) bool {
	defer n.Undo(n.Mark())
	for j, value := range values {
		if !n.Narrow(t.Context(), domain.Change{Variable: j, Lower: value, Upper: value}) {
			return false
		}
	}
	return n.Solve(t.Context(), math.MaxFloat64, finePrecision) == relaxation.Solved
}

func TestANoGoodCutRemovesOneAssignment(t *testing.T) {
	m := model.New()
	m.Minimize("f", model.Sum(m.Binary("z"), m.Integer("n", -2, -1), m.Integer("k", 1, 3)))
	var all [][]float64
	for code := range 12 {
		all = append(all, []float64{float64(code % 2), float64(code/2%2 - 2), float64(code/4 + 1)})
	}
	for _, forbidden := range all {
		n := solvedRoot(t, m)
		forbid(n, forbidden)
		for _, other := range all {
			// No linear cut removes k = 2 alone.
			if want := forbidden[2] == 2 || !slices.Equal(other, forbidden); admits(t, n, other) != want {
				t.Errorf("after forbidding %v, that %v is admitted should be %t", forbidden, other, want)
			}
		}
		if n.LP.Release(); !admits(t, n, forbidden) {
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
		n := solvedRoot(t, m)
		if got := n.Value(1); math.Abs(got-share) > tolerance.Integrality {
			t.Fatalf("the relaxation takes %g of the second item, want %g", got, share)
		}
		if !penalizeFractions(t.Context(), n, n.Value) || math.Abs(n.Value(0)-1)+math.Abs(n.Value(1)-want) > tolerance.Integrality {
			t.Errorf("from (1, %g) the steps reach (%g, %g), want (1, %g)", share, n.Value(0), n.Value(1), want)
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
			if (rounding{}).Find(t.Context(), solvedRoot(t, m)) != nil {
				continue
			}
			missed++
			n := solvedRoot(t, m)
			bound, mark := n.Bound, n.Mark()
			if point := (nonconvexPump{}).Find(t.Context(), n); point != nil {
				found++
				if err := m.Check(n.Form.Original(point.Variables)); err != nil {
					t.Errorf("%s, seed %d: %v", name, seed, err)
				}
			}
			if n.Solve(t.Context(), math.Inf(1), finePrecision) != relaxation.Solved || n.Mark() != mark || math.Abs(n.Bound-bound) > 1e-4 {
				t.Errorf("%s, seed %d: the pump has moved the root's bound from %g to %g", name, seed, bound, n.Bound)
			}
		}
		if 3*found <= missed {
			t.Errorf("%s: points for %d of the %d models where rounding finds none, want over a third", name, found, missed)
		}
	}
}

// With each solution made tabu in turn, the MILP must come to every one, and then to an end.
func TestThePumpsMILPFindsEachSolutionThatIsNotTabu(t *testing.T) {
	for seed := range uint64(10) {
		r, m := rand.New(rand.NewPCG(seed, 0)), model.New()
		x := integers(m, 7, 1)
		plantedRows(r, m, x, 1, 3, 1)
		m.Minimize("f", model.Dot(wholeNumbers(r, len(x), 9), x))
		want := 0
		enumerate(len(x), 2, func(x []float64) {
			if m.Check(x) == nil {
				want++
			}
		})
		n := solvedRoot(t, m)
		milp, mark := nearestWhole{costs: distanceTo(n, n.Value), nodes: math.MaxInt}, n.Mark()
		for len(milp.tabu) <= want && milp.solve(t.Context(), n) {
			whole := slices.Clone(n.Rounded())
			if err := m.Check(n.Form.Original(whole)); err != nil {
				t.Fatalf("seed %d: %v", seed, err)
			}
			n.Undo(mark)
			forbid(n, whole)
			milp.tabu = append(milp.tabu, whole)
		}
		if len(milp.tabu) != want {
			t.Errorf("seed %d: %d solutions, want %d", seed, len(milp.tabu), want)
		}
	}
}
