package extended

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/pareto-minlp/pareto/internal/engine/nonconvex"
	"github.com/pareto-minlp/pareto/internal/engine/sparse"
	"github.com/pareto-minlp/pareto/internal/expr"
)

// fewestOrdered is the smallest choice that gets variables for ordered branching.
const fewestOrdered = 4

// chooses reports whether a row says that exactly one of its binaries is 1.
func (e *Form) chooses(row sparse.Row) bool {
	other := func(c sparse.Entry) bool { return c.Value != 1 || !e.Integer[c.Index] || e.Lower[c.Index] < 0 }
	return row.Lower == 1 && row.Upper == 1 && !slices.ContainsFunc(row.Entries, other)
}

// findChoices notes for each binary a row that chooses among it and others.
func (b *builder) findChoices() {
	b.choices = map[int]sparse.Vector{}
	for _, row := range b.Rows {
		for k := 0; k < len(row.Entries) && (k > 0 || b.chooses(row)); k++ {
			b.choices[row.Entries[k].Index] = row.Entries
		}
	}
}

// choice returns a state for each value of n, if n is affine in one binary or in the
// binaries of one choice, as the resistance of a pipe is in those of its sizes.
func (b *builder) choice(n *expr.Node) (states []nonconvex.State) {
	f := expr.Flatten(n).Merged()
	if len(f.Summands) > 0 || len(f.Linear) == 0 {
		return nil
	}
	z, coefs := f.Linear[0].Index, sparse.Vector(f.Linear)
	if len(coefs) == 1 && b.Binary(z) {
		return []nonconvex.State{
			{Indicator: z, Factor: f.Constant + coefs[0].Value, Range: expr.Everything()},
			{Indicator: z, Inverted: true, Factor: f.Constant, Range: expr.Everything()},
		}
	}
	members := b.choices[z]
	if slices.ContainsFunc(coefs, func(e sparse.Entry) bool { return members.At(e.Index) == 0 }) {
		return nil
	}
	for _, e := range members {
		b.restrict(e.Index, expr.Interval{Lower: 0, Upper: 1})
		states = append(states, nonconvex.State{Indicator: e.Index, Factor: f.Constant + coefs.At(e.Index), Range: expr.Everything()})
	}
	return states
}

// scaleByChoice relaxes n times the factor of the state that holds, by the convex hull of all states.
func (b *builder) scaleByChoice(states []nonconvex.State, n *expr.Node, sign float64) expr.Flat {
	b.addOrdering(states)
	if v := n.SoleVariable(); v != nil && !slices.ContainsFunc(states, func(s nonconvex.State) bool { return s.Indicator == v.Index }) {
		if aux, ok := b.addShape(v.Index, n, states, sign); ok {
			return expr.Multiple(1, aux)
		}
	}
	// A copy, since the argument must not be an indicator too.
	f := b.exactly(n)
	arg := b.define(f, 0, expr.Activity(f.Linear, func(j int) expr.Interval { return b.implied[j] }).Plus(expr.Point(f.Constant)))
	b.meanings[arg] = n
	aux, _ := b.addShape(arg, b.node(arg), states, sign) // a variable is defined everywhere
	return expr.Multiple(1, aux)
}

// addOrdering adds a binary for each cut of the states in the order of their
// factors. Branching on one of the states leaves their mean factor almost free, while
// branching on such a cut halves its range (Beale and Tomlin 1970).
func (b *builder) addOrdering(states []nonconvex.State) {
	states = slices.SortedStableFunc(slices.Values(states), func(s, t nonconvex.State) int { return cmp.Compare(s.Factor, t.Factor) })
	var order []int
	for _, s := range states {
		order = append(order, s.Indicator)
	}
	key := sharedKey{None, None, fmt.Sprint("order", order)}
	if _, seen := b.shared[key]; seen || len(order) < fewestOrdered || b.options.KeepIntegers {
		return
	}
	sum := order[0]
	for _, z := range order[1 : len(order)-2] {
		step := expr.Multiple(1, sum)
		step.AddVariable(1, z)
		sum = b.addVariable(expr.Interval{Lower: 0, Upper: 1}, true)
		step.AddVariable(-1, sum)
		b.addRow(step, 0, 0)
	}
	b.share(key, sum)
}
