package peers

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/expr"
	"github.com/pareto-minlp/pareto/internal/program"
)

// IsLinear reports whether an expression has no nonlinear term.
func IsLinear(n *expr.Node) bool { return len(expr.Flatten(n).Summands) == 0 }

// lacksMaximum reports whether n has no max or min, which SCIP does not read.
func lacksMaximum(n *expr.Node) bool {
	found := false
	n.Walk(func(n *expr.Node) { found = found || n.Op == expr.OpMax })
	return !found
}

func allBodies(p *program.Program, is func(*expr.Node) bool) bool {
	return !slices.ContainsFunc(p.Constraints(), func(c program.Constraint) bool { return !is(c.Body) }) &&
		!slices.ContainsFunc(p.Objectives(), func(o program.Objective) bool { return !is(o.Body) })
}

// epigraph makes an objective linear, with a new variable z >= f for its nonlinear
// part f. A separable f gets one for each variable, since SCIP is slow on one long sum.
func epigraph(p *program.Program, objective *expr.Node) expr.Flat {
	flat := expr.Flatten(objective)
	separable, parts := true, map[int][]expr.Summand{}
	for _, term := range flat.Summands {
		sole := -1
		term.Node.EachVariable(func(j int) { separable, sole = separable && (sole < 0 || sole == j), j })
		parts[sole] = append(parts[sole], term)
	}
	if !separable {
		parts = map[int][]expr.Summand{0: flat.Summands}
	}
	flat.Summands = nil
	for _, j := range slices.Sorted(maps.Keys(parts)) {
		z := p.AddVariable(expr.Variable{Name: fmt.Sprint("x", len(p.Variables())), Lower: math.Inf(-1), Upper: math.Inf(1)})
		p.AddConstraint(program.Constraint{Name: "above_" + z.Name, Body: expr.Difference(expr.SumOf(parts[j]...), expr.Var(z)), Lower: math.Inf(-1)})
		flat.AddVariable(1, z.Index)
	}
	return flat.Merged()
}

// rounded returns the model's own variables in x, within their bounds and with whole integers.
func rounded(p *program.Program, x []float64) []float64 {
	for j, v := range p.Variables() {
		if v.Integer {
			x[j] = math.Round(x[j])
		}
		x[j] = min(max(x[j], v.Lower), v.Upper)
	}
	return x[:len(p.Variables())]
}

// renamed returns a copy of a model with the variables x0, x1, ..., whose names every format keeps.
func renamed(original *program.Program) *program.Program {
	p := new(program.Program)
	on := map[*expr.Variable]expr.Interval{}
	for _, s := range original.Semicontinuous() {
		on[s.Variable] = s.On
	}
	var leaves []*expr.Node
	for j, v := range original.Variables() {
		twin, add := *v, p.AddVariable
		twin.Name = fmt.Sprint("x", j)
		if interval, ok := on[v]; ok {
			twin.Lower, twin.Upper, add = interval.Lower, interval.Upper, p.AddSemicontinuous
		}
		leaves = append(leaves, expr.Var(add(twin)))
	}
	leaf := func(v *expr.Variable) *expr.Node { return leaves[v.Index] }
	for i, c := range original.Constraints() {
		c.Name, c.Body = fmt.Sprint("c", i), c.Body.Substitute(leaf)
		p.AddConstraint(c)
	}
	for _, o := range original.Objectives() {
		o.Body = o.Body.Substitute(leaf)
		p.AddObjective(o)
	}
	for _, set := range original.OrderedSets() {
		members := make([]*expr.Variable, len(set.Members))
		for i, v := range set.Members {
			members[i] = leaf(v).Var
		}
		set.Members = members
		p.AddOrderedSet(set)
	}
	return p
}
