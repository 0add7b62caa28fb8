package relaxation

import (
	"cmp"
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/engine/cutting"
	"github.com/pareto-minlp/pareto/internal/engine/schedule"
	"github.com/pareto-minlp/pareto/internal/engine/sparse"
)

// Separator finds cuts that remove the solution of an LP and hold for every solution of the form.
type Separator interface {
	// Separate adds cuts to the LP, or in a RootRound to the round's Candidates. It reports whether it found one.
	Separate(lp *LP, r Round) bool
}

// Round says which cuts are wanted.
type Round struct {
	// Precision is the rise of the bound below which cuts are not worth their rows.
	Precision float64
	// All asks for every cut that the LP can act on, whatever it gains.
	All bool
	// Candidates, in a RootRound, collects the cuts of which the best are taken.
	Candidates *cutting.Separator
}

// separate runs the separators of an occasion, and reports whether one found a cut.
func (lp *LP) separate(when schedule.Timing, r Round) (found bool) {
	for _, m := range lp.separators {
		if m.When&when == 0 {
			continue
		}
		lp.separator = m.Name
		found = m.Call(func() bool { return m.Do.Separate(lp, r) }) || found
		if r.Candidates != nil && lp.Form.Debug != nil {
			for _, row := range r.Candidates.Best(math.MaxInt) {
				lp.Form.Debug.CheckRow("the separator "+m.Name, row, lp.Box.Lower, lp.Box.Upper)
			}
		}
	}
	lp.separator = ""
	return found
}

// RootRound puts up to most new cuts for the solution into the pool, and adds
// those to the LP. They hold in its box. It reports whether there was one.
func (lp *LP) RootRound(most int) bool {
	cuts := lp.integerCuts(most)
	if len(cuts) > 0 {
		lp.Store(cuts)
		lp.separate(schedule.EveryRound, Round{})
	}
	return len(cuts) > 0
}

// CutFractions adds a few cuts for the solution that hold in the box, until Release is called.
func (lp *LP) CutFractions() {
	const few = 3
	for _, row := range lp.integerCuts(few) {
		lp.Restrict(row)
	}
}

// integerCuts returns the best cuts that the separators of a RootRound find.
func (lp *LP) integerCuts(most int) []sparse.Row {
	p := cutting.Problem{Lower: lp.Box.Lower, Upper: lp.Box.Upper, Integer: lp.Form.Integer, Rows: lp.AllRows()}
	for j := range lp.Form.Lower {
		p.X, p.Scale = append(p.X, lp.Value(j)), append(p.Scale, lp.Scale(j))
	}
	if len(Fractional(p)) == 0 && lp.Form.Sets == nil {
		return nil
	}
	const perEntry = 10
	for _, row := range p.Rows {
		lp.otherEffort += perEntry * len(row.Entries)
	}
	candidates := cutting.NewSeparator(p, lp.Form.Implications)
	lp.separate(schedule.RootRound, Round{Candidates: candidates})
	return candidates.Best(most)
}

// Fractional lists the integer variables that are fractional enough to be worth a cut, the most fractional first.
func Fractional(p cutting.Problem) (variables []int) {
	const least = 0.01
	distance := func(j int) float64 { return math.Abs(p.X[j] - math.Round(p.X[j])) }
	for j, integer := range p.Integer {
		if integer && distance(j) > least {
			variables = append(variables, j)
		}
	}
	slices.SortStableFunc(variables, func(i, j int) int { return cmp.Compare(distance(j), distance(i)) })
	return variables
}
