package simplex

import (
	"math"
	"slices"
	"testing"

	"github.com/pareto-minlp/pareto/internal/engine/sparse"
)

// A trial that runs to its end must rise as a fresh solve does, and leave no trace.
func TestTrialsAgreeWithSolves(t *testing.T) {
	compared := 0
	for seed := range uint64(1500) {
		p := newMirror(seed, 12, 9, 2)
		if p.lp.Solve(t.Context(), inf) != Optimal {
			continue
		}
		bound, prober := p.lp.Bound(), p.lp.Prober()
		for j := range p.cost {
			value := p.lp.Value(j)
			if upper := value - 0.3*p.unit[j]; p.lp.state[j] == basic && upper > p.lower[j] {
				rise, _ := prober.Try(j, p.lower[j], upper, 1000, inf)
				fresh := newMirror(seed, 12, 9, 2).lp
				fresh.SetBounds(j, p.lower[j], upper)
				want := inf
				if fresh.Solve(t.Context(), inf) == Optimal {
					want = fresh.Bound()
				}
				if compared++; want < inf && !(math.Abs(bound+rise-want) < slop) || p.lp.Value(j) != value {
					t.Fatalf("seed %d, column %d: the trial gives %g, want %g", seed, j, bound+rise, want)
				}
			}
		}
		if before := p.lp.Iterations(); p.lp.Solve(t.Context(), inf) != Optimal || p.lp.Iterations() != before {
			t.Fatalf("seed %d: the trials have changed the LP", seed)
		}
	}
	if compared < 1000 {
		t.Errorf("only %d trials were compared", compared)
	}
}

// The certificate for one value of a fixed column must hold for every other.
func TestSensitivityHoldsElsewhere(t *testing.T) {
	seen := map[Status]int{}
	for seed := range uint64(1500) {
		p := newMirror(seed, 8, 6, 2)
		at := func(value float64) Status {
			p.lp.SetBounds(0, value*p.unit[0], value*p.unit[0])
			return p.lp.Solve(t.Context(), inf)
		}
		status := at(0)
		height, slopes := p.lp.Sensitivity([]int{0})
		for _, value := range []float64{-2, -1, 1, 2} {
			if !slices.Contains([]Status{Optimal, Infeasible}, status) || at(value) != Optimal {
				continue
			}
			limit := p.lp.Bound()
			if seen[status]++; status == Infeasible {
				limit = 0
			}
			if claim := height + slopes[0].Value*value*p.unit[0]; claim > limit+slop {
				t.Fatalf("seed %d: at %g the certificate claims %g, beyond %g", seed, value, claim, limit)
			}
		}
	}
	if min(seen[Optimal], seen[Infeasible]) < 100 {
		t.Errorf("too few certificates were tested: %v", seen)
	}
}

// The second row's dual has the wrong sign within the tolerance. Taken for zero, it
// leaves a basic column a reduced cost just beyond the tolerance, towards no bound.
func TestANearTieLeavesAFiniteBound(t *testing.T) {
	for tie := 5e-10; tie < 3e-9; tie += 1e-10 {
		lp := New([]float64{0, 0}, []float64{inf, inf}, []sparse.Row{
			{Entries: sparse.Vector{{Index: 0, Value: 1.4}, {Index: 1, Value: 1.4}}, Lower: 1, Upper: inf},
			{Entries: sparse.Vector{{Index: 0, Value: 1.4}}, Lower: 0.5, Upper: inf},
		})
		for _, first := range []float64{2, 1 - tie} {
			lp.SetCosts(sparse.Vector{{Index: 0, Value: first}, {Index: 1, Value: 1}})
			if status := lp.Solve(t.Context(), inf); status != Optimal || lp.Bound() < 0.7 {
				t.Errorf("a tie within %g gives status %d and the bound %g", tie, status, lp.Bound())
			}
		}
	}
}
