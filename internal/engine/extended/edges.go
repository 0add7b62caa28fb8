package extended

import (
	"math"

	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
	"github.com/pareto-minlp/pareto/internal/expr"
)

// mostNudges limits the steps that bring one argument back.
const mostNudges = 8

// findEdges lists the arguments of roots that are more than a variable, whose bound would keep it within the domain.
func (b *builder) findEdges(s statement) {
	find := func(n *expr.Node) {
		if n.Op == expr.OpPow && n.Value > 0 && n.Domain() != expr.Everything() && n.Args[0].Op != expr.OpVar {
			if reach, _ := n.Args[0].Range(b.box); reach.Lower < 0 {
				b.edges = append(b.edges, n.Args[0])
			}
		}
	}
	for _, c := range s.constraints {
		c.Body.Walk(find)
	}
	for _, o := range s.objectives {
		o.Body.Walk(find)
	}
}

// stepInside moves continuous variables of x so that no root has an argument
// just below zero. A solution on such an edge would otherwise be undefined.
func (e *Form) stepInside(x []float64) {
	if len(e.edges) == 0 {
		return
	}
	original := e.Original(x)[:e.declared]
	for _, edge := range e.edges {
		for range mostNudges {
			value, moved := edge.Eval(original), false
			if !(value < 0 && value > -tolerance.RootArgument) {
				break
			}
			edge.Walk(func(n *expr.Node) {
				if n.Var == nil || moved || e.Integer[n.Var.Index] {
					return
				}
				j, slope := n.Var.Index, edge.Derivative(n.Var).Eval(original)
				to := math.Nextafter(x[j]-value/slope, slope*math.Inf(1))
				if moved = to >= e.Lower[j] && to <= e.Upper[j] && expr.Finite(to); moved {
					x[j], original[j] = to, to
				}
			})
		}
	}
}
