package separators

import (
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/engine/goal"
	"github.com/pareto-minlp/pareto/internal/engine/relaxation"
	"github.com/pareto-minlp/pareto/internal/engine/sparse"
	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
)

// Tangents cuts with the tangents of convex terms, which for a switched term are
// the perspective cuts of Frangioni and Gentile (2006). The duals choose among them.
func Tangents(form *extended.Form) relaxation.Separator {
	termOf := map[int]int{}
	for k := range form.Terms {
		termOf[form.Terms[k].Aux] = k
	}
	for k := range form.Quadratics {
		termOf[form.Quadratics[k].Aux] = len(form.Terms) + k
	}
	if len(termOf) == 0 {
		return nil
	}
	t, objectives := &tangents{gains: make([]float64, len(form.Terms)+len(form.Quadratics))}, goal.Goal{Form: form}
	for i, row := range slices.Concat(objectives.Rows(), form.Rows) {
		nonlinear := nonlinearRow{index: i}
		for _, e := range row.Entries {
			if k, ok := termOf[e.Index]; ok {
				nonlinear.terms = append(nonlinear.terms, sparse.Entry{Index: k, Value: math.Abs(e.Value)})
			}
		}
		if nonlinear.terms != nil {
			t.rows = append(t.rows, nonlinear)
		}
	}
	return t
}

type tangents struct {
	rows  []nonlinearRow
	gains []float64 // by term: the most that its cut could add to the bound, at the present duals
}

// nonlinearRow is a row of the LP that has auxiliary variables.
type nonlinearRow struct {
	index int
	terms sparse.Vector // the sizes of its coefficients, by term
}

// Separate adds the cuts that promise most, if all together could raise the bound by more than the precision.
func (t *tangents) Separate(lp *relaxation.LP, r relaxation.Round) bool {
	if lp.MeasureTerms(lp.LP); r.All {
		return cutTerms(lp, func(k int) bool { return lp.Terms[k].Violation > 0 }) || cutTerms(lp, func(k int) bool { return lp.Terms[k].Detail > 0 })
	}
	clear(t.gains)
	for _, row := range t.rows {
		t.price(lp, row)
	}
	total, violated := 0.0, 0
	for _, gain := range t.gains {
		if gain > 0 {
			total, violated = total+gain, violated+1
		}
	}
	// If the total is infinite, this selects the terms that make it so.
	return total > r.Precision && cutTerms(lp, func(k int) bool { return t.gains[k] >= worthwhileShare*total/float64(violated) })
}

func cutTerms(lp *relaxation.LP, selected func(k int) bool) (added bool) {
	for k := range lp.Terms {
		if selected(k) {
			lp.Add(relaxation.Cut{Row: lp.Terms[k].Cut(), Term: &lp.Terms[k]})
			added = true
		}
	}
	return added
}

// price adds to the gain of each term what its violation is worth in this row.
// A row that is slack only because its terms are underestimated has no price
// yet, so its terms are urgent.
func (t *tangents) price(lp *relaxation.LP, row nonlinearRow) {
	price := math.Abs(lp.Dual(row.index))
	if row.index < len(lp.Goal.Weights) {
		price += lp.Goal.Weights[row.index]
	}
	if price == 0 {
		hidden, size := 0.0, 0.0
		for _, e := range row.terms {
			term := &lp.Terms[e.Index]
			hidden += e.Value * term.Violation
			size += e.Value * math.Abs(lp.Value(term.Aux)+term.Violation)
		}
		if hidden-lp.Room(row.index) <= tolerance.HiddenViolation*size {
			return
		}
		price = math.Inf(1)
	}
	for _, e := range row.terms {
		if violation := lp.Terms[e.Index].Violation; violation > 0 {
			t.gains[e.Index] += price * e.Value * violation
		}
	}
}
