package heuristics

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/pareto-minlp/pareto/internal/engine/relaxation"
	"github.com/pareto-minlp/pareto/model"
)

// partitioning returns a model in which triples must cover each of some elements once. The first few do.
func partitioning(r *rand.Rand) *model.Model {
	const elements, triples, size = 21, 70, 3
	m := model.New()
	x, covers := integers(m, triples, 1), make([][]model.Expr, elements)
	for j := range x {
		members := r.Perm(elements)[:size]
		if j < elements/size {
			members = []int{size * j, size*j + 1, size*j + 2}
		}
		for _, i := range members {
			covers[i] = append(covers[i], x[j])
		}
	}
	for i, cover := range covers {
		m.Require(fmt.Sprint("once", i), model.Sum(cover...).Equals(model.Const(1)))
	}
	m.Minimize("f", model.Dot(wholeNumbers(r, triples, 9), x))
	return m
}

func TestFrankWolfeFindsPointsThatRoundingMisses(t *testing.T) {
	missed, found := 0, 0
	for seed := range uint64(12) {
		m := partitioning(rand.New(rand.NewPCG(seed, 0)))
		if find(t, solvedRoot(t, m), Rounding, 0) != nil {
			continue
		}
		n := solvedRoot(t, m)
		bound := n.Bound
		if missed++; find(t, n, FrankWolfe, 0) != nil {
			found++
		}
		if n.Solve(t.Context(), n.Cutoff, n.Precision) != relaxation.Solved || math.Abs(n.Bound-bound) > 1e-6 {
			t.Errorf("seed %d: the root's bound has moved from %g to %g", seed, bound, n.Bound)
		}
	}
	if 2*found <= missed {
		t.Errorf("points for %d of the %d models where rounding finds none, want most", found, missed)
	}
}
