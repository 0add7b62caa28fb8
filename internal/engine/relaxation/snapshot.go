package relaxation

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/engine/simplex"
)

// Snapshot is a solved root as any LP of the same form can start from it. It is immutable.
type Snapshot struct {
	cuts                []savedCut
	basis               simplex.Basis
	weights, objectives []float64
}

// savedCut is a cut with the places of its term and its part, or extended.None.
type savedCut struct {
	Cut
	term, part int
}

// Snapshot returns the cuts that bind and the basis. The LP must be solved at the root, for weights and without caps.
func (lp *LP) Snapshot() *Snapshot {
	s := &Snapshot{weights: lp.Goal.Weights, objectives: lp.Goal.Objectives(lp.Value)}
	keep := func(row int) bool {
		return row < lp.FirstCut || !lp.Slack(row) || lp.cuts[row-lp.FirstCut].age == permanent
	}
	terms, parts := map[*Term]int{nil: extended.None}, map[*Part]int{nil: extended.None}
	for k := range lp.Terms {
		terms[&lp.Terms[k]] = k
	}
	for k := range lp.Parts {
		parts[&lp.Parts[k]] = k
	}
	for k, cut := range lp.cuts {
		if keep(lp.FirstCut + k) {
			// No version of a part is negative, so its cuts get their right sides anew.
			s.cuts = append(s.cuts, savedCut{Cut{Row: cut.Row, age: min(cut.age, 0), version: -1, temporary: cut.temporary}, terms[cut.Term], parts[cut.Part]})
		}
	}
	s.basis = lp.Basis(keep)
	return s
}

// Resume builds the LP from a snapshot.
func (lp *LP) Resume(s *Snapshot) {
	for _, cut := range lp.Pool {
		cut.InUse = false
	}
	lp.cuts = lp.cuts[:0]
	for _, saved := range s.cuts {
		if saved.term != extended.None {
			saved.Term = &lp.Terms[saved.term]
		}
		if saved.part != extended.None {
			saved.Part = &lp.Parts[saved.part]
		}
		lp.cuts = append(lp.cuts, saved.Cut)
	}
	lp.build(nil)
	lp.SetBasis(s.basis)
	if lp.Goal.Direction != nil {
		lp.resumed = s
	}
}

// approach turns the basis of a snapshot into one for a target. Left to itself the dual method would wander, since all costs are zero
// while t is not basic. So it first follows the front, with the snapshot's weights, to the cap that is missed most. With two
// objectives, t then takes the place of the other row's logical, which keeps the duals. Otherwise it keeps the solution.
func (lp *LP) approach(ctx context.Context) {
	s, t := lp.resumed, lp.Goal.Column()
	if lp.resumed = nil; lp.Goal.Freedom() == 0 {
		return
	}
	mostMissed := func(y []float64) int {
		excess := floats.SubTo(make([]float64, len(y)), y, lp.Goal.Caps)
		floats.Div(excess, lp.Goal.Direction)
		return floats.MaxIdx(excess)
	}
	row := mostMissed(s.objectives)
	if len(s.objectives) == 2 && slices.Max(lp.Goal.Caps) < math.MaxFloat64 {
		lp.SetRowBounds(1-row, math.Inf(-1), math.Inf(1))
		costs, _ := lp.Goal.Sum(s.weights)
		lp.SetCosts(costs)
		lp.SetBounds(t, 0, 0)
		if lp.LP.Solve(ctx, math.Inf(1)); !lp.Slack(row) {
			row = 1 - row
		}
		lp.SetBounds(t, math.Inf(-1), math.Inf(1))
		lp.setCaps()
		lp.setCosts()
	}
	lp.Exchange(t, row)
}
