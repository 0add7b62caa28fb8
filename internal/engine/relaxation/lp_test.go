package relaxation

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/engine/goal"
	"github.com/pareto-minlp/pareto/internal/engine/sparse"
)

// One node may have the LP scaled for a violation of 1e-19. The tolerances then drown in the rounding errors of all other nodes.
func TestAScaleThatIsFarTooFineIsGivenUp(t *testing.T) {
	const n = 30
	givenUp := 0
	for seed := range uint64(30) {
		r := rand.New(rand.NewPCG(seed, 0))
		form := &extended.Form{Lower: make([]float64, n), Upper: slices.Repeat([]float64{100}, n), Integer: make([]bool, n)}
		draw := func() (entries sparse.Vector) {
			for j := range n {
				if r.IntN(4) == 0 {
					entries = append(entries, sparse.Entry{Index: j, Value: r.NormFloat64()})
				}
			}
			return entries
		}
		vertex := make([]float64, n) // a degenerate one, as big-M rows have many
		for j := range vertex {
			vertex[j] = 100 * float64(r.IntN(2))
		}
		for range 2 * n {
			entries := draw()
			form.Rows = append(form.Rows, sparse.Row{Entries: entries, Lower: math.Inf(-1), Upper: entries.Dot(vertex)})
		}
		form.Objectives = []extended.Objective{{Entries: draw()}}
		g := &goal.Goal{Form: form, Weights: []float64{1}, Caps: goal.NoCaps(1)}
		request := Request{Goal: g, Cutoff: math.Inf(1), Precision: math.MaxFloat64}
		want, fine := NewLP(g, form.Domain(), nil, nil, nil).Solve(t.Context(), request), NewLP(g, form.Domain(), nil, nil, nil)
		fine.build(sparse.Vector{{Index: 0, Value: 1e-19}})
		if got := fine.Solve(t.Context(), request); got.Outcome != Solved || math.Abs(got.Bound-want.Bound) > 1e-6 {
			t.Errorf("seed %d: outcome %d with the bound %g, want %g", seed, got.Outcome, got.Bound, want.Bound)
		}
		if !fine.detailed {
			givenUp++
		}
	}
	if givenUp == 0 {
		t.Error("no solve has failed at the fine scale")
	}
}
