package packing

import (
	"cmp"
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/engine/extended"
)

const (
	// Enumeration pays from leastObjectives on, for up to itemsPerObjective items
	// for each, spareItems more, and never more than mostItems.
	leastObjectives, itemsPerObjective, spareItems, mostItems = 3, 2, 32, 44
	// roundingError is how far a capacity may fall short of a whole number and still be it.
	roundingError = 1e-9
	// largestTable limits the entries of the table of bounds.
	largestTable = 4_000_000
)

// Knapsack is a form with binary variables, one row and objectives that move in
// whole steps. All its numbers are whole, so comparisons are exact.
type Knapsack struct {
	form     *extended.Form
	items    []item // the heaviest first
	capacity int
	empty    []float64 // the extended point without any item
}

// item is a variable, or its complement if that has the positive weight.
type item struct {
	variable int
	weight   int
	costs    []int64 // in steps of each objective
	welcome  bool    // it makes no objective worse
}

// Recognize returns the knapsack that a form is, or nil if it is none or too large to enumerate.
func Recognize(form *extended.Form) *Knapsack {
	objectives := len(form.Objectives)
	if objectives < leastObjectives || len(form.Rows) != 1 || !form.Linear() || len(form.Sets) > 0 || form.Mixed ||
		slices.ContainsFunc(form.Objectives, func(o extended.Objective) bool { return o.Step == 0 }) {
		return nil
	}
	row := form.Rows[0]
	if math.IsInf(row.Upper, 1) {
		row.Entries, row.Lower, row.Upper = row.Entries.Times(-1), math.Inf(-1), -row.Lower
	}
	weights := make([]float64, len(form.Lower))
	row.Entries.AddTo(weights, 1)
	k := &Knapsack{form: form, empty: slices.Clone(form.Lower)}
	for j, weight := range weights {
		if form.Lower[j] == form.Upper[j] {
			continue
		}
		if !form.Binary(j) || weight != math.Round(weight) || math.Abs(weight) > largestTable ||
			len(k.items) == min(spareItems+itemsPerObjective*objectives, mostItems) {
			return nil
		}
		if weight < 0 {
			k.empty[j] = 1
		}
		k.items = append(k.items, k.newItem(j, weight))
	}
	capacity := math.Floor(row.Upper - row.Entries.Dot(k.empty) + roundingError)
	if !math.IsInf(row.Lower, -1) || !(capacity >= 0) || capacity*float64(objectives*len(k.items)) > largestTable {
		return nil
	}
	k.capacity = int(capacity)
	slices.SortStableFunc(k.items, func(a, b item) int { return cmp.Compare(b.weight, a.weight) })
	return k
}

func (k *Knapsack) newItem(j int, weight float64) item {
	it, unit := item{variable: j, weight: int(math.Abs(weight))}, make([]float64, len(k.empty))
	unit[j] = 1 - 2*k.empty[j]
	for _, o := range k.form.Objectives {
		it.costs = append(it.costs, int64(math.Round(o.Entries.Dot(unit)/o.Lattice)))
	}
	it.welcome = slices.Max(it.costs) <= 0
	return it
}

// bounds returns, for each depth and each room, the least that the items from
// there on can add to each objective on its own.
func (k *Knapsack) bounds() [][]int64 {
	p := len(k.form.Objectives)
	table := make([][]int64, len(k.items)+1)
	table[len(k.items)] = make([]int64, (k.capacity+1)*p)
	for depth, it := range slices.Backward(k.items) {
		later := table[depth+1]
		table[depth] = slices.Clone(later)
		for at := it.weight * p; at < len(later); at++ {
			table[depth][at] = min(later[at], later[at-it.weight*p]+it.costs[at%p])
		}
	}
	return table
}
