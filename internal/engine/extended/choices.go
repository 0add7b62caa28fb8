package extended

import (
	"cmp"
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/engine/sparse"
)

// Choice is binaries of which exactly one is 1, and which choose the positive factor of a part, as the sizes of a pipe choose its resistance.
type Choice struct {
	// Members are in the order of their Factors.
	Members []int
	Factors []float64
}

// fewestSizes is the smallest choice that is worth treating as a size.
const fewestSizes = 3

// Choices lists those of the parts. If there are any, it adds those whose factors are coefficients of
// an equality or an objective, as for a pipe whose flow is known.
func (e *Form) Choices() (choices []Choice) {
	taken := make([]bool, len(e.Lower))
	add := func(factors sparse.Vector) {
		factors = slices.DeleteFunc(factors, func(f sparse.Entry) bool { return e.Upper[f.Index] == 0 })
		if len(factors) == 0 || slices.ContainsFunc(factors, func(f sparse.Entry) bool { return taken[f.Index] || f.Value*factors[0].Value <= 0 }) {
			return
		}
		slices.SortStableFunc(factors, func(a, b sparse.Entry) int { return cmp.Compare(math.Abs(a.Value), math.Abs(b.Value)) })
		var choice Choice
		for _, f := range factors {
			choice.Members, choice.Factors, taken[f.Index] = append(choice.Members, f.Index), append(choice.Factors, math.Abs(f.Value)), true
		}
		choices = append(choices, choice)
	}
	for k := range e.Parts {
		var factors sparse.Vector
		for _, s := range e.Parts[k].States {
			factors = append(factors, sparse.Entry{Index: s.Indicator, Value: s.Factor})
		}
		if len(factors) >= fewestSizes {
			add(factors)
		}
	}
	if choices == nil {
		return nil
	}
	sources := slices.DeleteFunc(slices.Clone(e.Rows), func(row sparse.Row) bool {
		return row.Lower < row.Upper || !slices.ContainsFunc(row.Entries, func(c sparse.Entry) bool { return !e.Integer[c.Index] })
	})
	for _, o := range e.Objectives {
		sources = append(sources, sparse.Row{Entries: o.Entries})
	}
	columns := sparse.Columns(sources, len(e.Lower))
	for _, row := range e.Rows {
		if !e.Chooses(row) || len(row.Entries) == 0 || taken[row.Entries[0].Index] {
			continue
		}
		for _, source := range columns[row.Entries[0].Index] {
			factors := slices.Clone(row.Entries)
			for k, z := range factors {
				factors[k].Value = columns[z.Index].At(source.Index)
			}
			add(factors)
		}
	}
	return choices
}

// Chosen returns the place of the member that is largest at x.
func (c Choice) Chosen(x []float64) (place int) {
	for k, z := range c.Members {
		if x[z] > x[c.Members[place]] {
			place = k
		}
	}
	return place
}

// Choose sets the member at a place to 1, and the others to 0.
func (c Choice) Choose(x []float64, place int) {
	for _, z := range c.Members {
		x[z] = 0
	}
	x[c.Members[place]] = 1
}

// IsCount reports whether a row defines an integer that the reformulation has added as a sum of others.
func (e *Form) IsCount(row sparse.Row) bool {
	last := func(r sparse.Row) int { return r.Entries[len(r.Entries)-1].Index }
	return len(row.Entries) > 0 && slices.ContainsFunc(e.Counts, func(count sparse.Row) bool { return last(count) == last(row) })
}

// Recount gives the integers that the reformulation has added as sums of others the values that their rows imply.
func (e *Form) Recount(x []float64) {
	for _, row := range e.Counts {
		last := row.Entries[len(row.Entries)-1]
		x[last.Index] -= (row.Entries.Dot(x) - row.Lower) / last.Value
	}
}
