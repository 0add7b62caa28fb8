package reform

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/pareto-minlp/pareto/internal/engine/convexity"
	"github.com/pareto-minlp/pareto/internal/engine/draft"
	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/engine/nonconvex"
	"github.com/pareto-minlp/pareto/internal/engine/sparse"
	"github.com/pareto-minlp/pareto/internal/expr"
)

// shapeKey identifies an analysed function. The periods of a plan share theirs.
type shapeKey struct {
	formula string
	on      expr.Interval
	integer bool
}

// addShape returns a variable that equals a function of variable arg, times the factor
// of the state. It fails if that is large, or not defined throughout arg's range.
func (b *builder) addShape(arg int, function *expr.Node, states []nonconvex.State, sign float64) (aux int, ok bool) {
	if function.Size() > convexity.LargestCurve {
		return 0, false
	}
	formula := function.Substitute(func(*expr.Variable) *expr.Node { return expr.Var(expr.Argument) }).String()
	key := draft.KeyOf(arg, extended.None, fmt.Sprint(formula, states))
	if b.want(key, sign) {
		return b.Shared[key], true
	}
	analysis := shapeKey{formula, b.Implied[arg], b.Integer[arg]}
	shape, known := b.shapes[analysis]
	if !known {
		shape = nonconvex.NewShape(function, analysis.on, analysis.integer)
		b.shapes[analysis] = shape
	}
	if shape == nil {
		return 0, false
	}
	values := expr.Nothing()
	for _, s := range states {
		on, live := analysis.on.Meet(s.Range)
		if reach := shape.Range(on); live && reach.Lower <= reach.Upper {
			values = values.Hull(reach.Times(s.Factor))
		}
	}
	if values.Lower > values.Upper {
		b.Infeasible, values = true, expr.Everything()
	}
	meaning := function.Substitute(func(*expr.Variable) *expr.Node { return b.Node(arg) })
	return b.addPart(nonconvex.Part{Arg: arg, Times: extended.None, Shape: shape, States: states}, key, values, sign, meaning), true
}

// addProduct returns a variable that equals the product of two others.
func (b *builder) addProduct(x, y int, sign float64) (aux int) {
	key := draft.KeyOf(min(x, y), max(x, y), "*")
	if b.want(key, sign) {
		return b.Shared[key]
	}
	return b.addPart(nonconvex.Part{Arg: x, Times: y}, key, b.Implied[x].Product(b.Implied[y]), sign, expr.Product(b.Node(x), b.Node(y)))
}

func (b *builder) addPart(part nonconvex.Part, key draft.Key, values expr.Interval, sign float64, meaning *expr.Node) (aux int) {
	for _, j := range part.Args() {
		b.Restrict(j, b.Implied[j])
	}
	part.Aux = b.Share(key, b.AddVariable(values, false, func(x []float64) float64 { return part.Value(nonconvex.Vector(x)) }))
	b.partOf[part.Aux], b.Meanings[part.Aux] = len(b.Parts), meaning
	b.Parts, b.Origins = append(b.Parts, part), append(b.Origins, b.origin)
	b.want(key, sign)
	return part.Aux
}

// want notes that a part must not be too small for sign +1, too large for -1,
// or either for 0. It returns false if there is no such part yet.
func (b *builder) want(key draft.Key, sign float64) bool {
	aux, seen := b.Shared[key]
	if seen {
		part := &b.Parts[b.partOf[aux]]
		part.Below, part.Above = part.Below || sign >= 0, part.Above || sign <= 0
	}
	return seen
}

// fewestOrdered is the smallest choice that gets variables for ordered branching.
const fewestOrdered = 4

// findChoices notes for each binary a row that chooses among it and others.
func (b *builder) findChoices() {
	for _, row := range b.Rows {
		for k := 0; k < len(row.Entries) && (k > 0 || b.Chooses(row)); k++ {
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
		b.Restrict(e.Index, expr.Interval{Lower: 0, Upper: 1})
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
	arg := b.Define(f, 0, expr.Activity(f.Linear, func(j int) expr.Interval { return b.Implied[j] }).Plus(expr.Point(f.Constant)))
	b.Meanings[arg] = n
	aux, _ := b.addShape(arg, b.Node(arg), states, sign) // a variable is defined everywhere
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
	key := draft.KeyOf(extended.None, extended.None, fmt.Sprint("order", order))
	if _, seen := b.Shared[key]; seen || len(order) < fewestOrdered || b.keepIntegers {
		return
	}
	sum := order[0]
	for _, z := range order[1 : len(order)-2] {
		sum = b.DefineInteger(expr.Multiple(1, sum).Plus(1, z), expr.Interval{Lower: 0, Upper: 1})
	}
	b.Share(key, sum)
}
