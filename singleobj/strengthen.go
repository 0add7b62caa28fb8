package singleobj

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/engine/cutting"
	"github.com/pareto-minlp/pareto/internal/engine/simplex"
	"github.com/pareto-minlp/pareto/internal/engine/sparse"
)

const (
	// The root gets up to mostRootRounds of cutsPerRound cuts, from up to mostTableauRows rows of the tableau.
	mostRootRounds, cutsPerRound, mostTableauRows = 50, 200, 100
	// It stops after idleRounds in a row that add less than idleShare of the gap.
	idleRounds, idleShare = 3, 0.005
	// leastClosed is the share of the gap that the cuts must close to be worth their rows.
	leastClosed = 0.1
	// rootPrecision is the relative precision of the tangents meanwhile.
	rootPrecision = 1e-5
	// shelfViolation is the violation, relative to its terms, at which a cut returns from the shelf.
	shelfViolation = 1e-5
	// tableauFraction is how fractional a variable must be for a Gomory cut.
	tableauFraction = 0.01
)

// shelvedCut is a cut with an upper limit that is kept for when it is violated.
type shelvedCut struct {
	row              sparse.Row
	inUse, discarded bool
}

func (c *cutPool) shelve(rows []sparse.Row) {
	for _, row := range rows {
		c.shelf = append(c.shelf, shelvedCut{row: row})
	}
}

// unshelve adds the cuts from the shelf that the LP's solution violates, and reports whether there was one.
func (c *cutPool) unshelve(lp *simplex.LP) (added bool) {
	for k := range c.shelf {
		s := &c.shelf[k]
		if s.inUse || s.discarded {
			continue
		}
		excess, size := -s.row.Upper, math.Abs(s.row.Upper)
		for _, e := range s.row.Entries {
			term := e.Value * lp.Value(e.Index)
			excess, size = excess+term, size+math.Abs(term)
		}
		if excess > shelfViolation*size {
			s.inUse, added = true, true
			c.add(lp, cut{row: s.row, shelved: true, shelf: k})
		}
	}
	return added
}

// strengthen cuts off the root's fractional solutions for a weighted sum, for as
// long as that raises the bound. It keeps and returns the cuts that bind in the end, or none
// if they close little of the gap to the best known value, which may be +Inf.
// They use no cap and no point, so they hold for every problem on this form.
func (r *Relaxation) strengthen(ctx context.Context, weights []float64, best float64) (binding []sparse.Row) {
	r.Weigh(weights, nil, nil)
	if r.form.Infeasible || !r.Restore(nil) || r.Tighten(ctx, math.Inf(1), math.MaxFloat64) != Solved {
		return nil
	}
	precision := rootPrecision * front.ScaleOfValue(r.bound)
	outcome := r.Tighten(ctx, math.Inf(1), precision)
	start, known := r.bound, len(r.cuts.shelf)
	enough := func(share float64) float64 {
		if math.IsInf(best, 1) {
			return max(precision, share*(r.bound-start))
		}
		return max(precision, share*(best-start))
	}
	for round, idle := 0, 0; round < mostRootRounds && idle < idleRounds && outcome == Solved; round++ {
		before, cuts := r.bound, r.findCuts()
		if len(cuts) == 0 {
			break
		}
		r.cuts.shelve(cuts)
		r.cuts.unshelve(r.lp)
		outcome = r.Tighten(ctx, math.Inf(1), precision)
		if idle++; r.bound-before > enough(idleShare) {
			idle = 0
		}
	}
	for k := known; k < len(r.cuts.shelf); k++ {
		r.cuts.shelf[k].discarded = true
	}
	for k, cut := range r.cuts.cuts {
		if cut.shelved && cut.shelf >= known && r.bound >= start+enough(leastClosed) && (outcome == CutOff || !r.lp.Slack(r.cuts.first+k)) {
			binding, r.cuts.shelf[cut.shelf].discarded = append(binding, cut.row), false
		}
	}
	return binding
}

// findCuts returns the best implications, covers, roundings and Gomory cuts for the LP's solution.
func (r *Relaxation) findCuts() []sparse.Row {
	n := len(r.form.Lower)
	p := cutting.Problem{Lower: r.box.Lower, Upper: r.box.Upper, Integer: r.form.Integer, Rows: slices.Concat(r.goal.rows(), r.form.Rows, r.cuts.rows())}
	var fractional []int
	distance := func(j int) float64 { return math.Abs(p.X[j] - math.Round(p.X[j])) }
	for j := range n {
		p.X, p.Scale = append(p.X, r.lp.Value(j)), append(p.Scale, r.lp.Scale(j))
		if p.Integer[j] && distance(j) > tableauFraction {
			fractional = append(fractional, j)
		}
	}
	if fractional == nil && r.form.Sets == nil {
		return nil
	}
	s := cutting.NewSeparator(p, r.form.Implications)
	for _, row := range r.form.Implications {
		s.Offer(row)
	}
	s.Paths(r.cuts.first)
	slices.SortStableFunc(fractional, func(i, j int) int { return cmp.Compare(distance(j), distance(i)) })
	for _, j := range fractional[:min(len(fractional), mostTableauRows)] {
		s.Combine(r.lp.TableauRow(j))
	}
	return s.Best(cutsPerRound)
}
