package extended

import (
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/engine/sparse"
	"github.com/pareto-minlp/pareto/internal/expr"
)

// flat is an expression with its sums multiplied out:
// constant + linear.x + the sum of the summands.
type flat struct {
	constant float64
	linear   []sparse.Entry // not merged
	summands []summand
}

// summand is a multiple of a node that is not a constant, a variable or a sum.
type summand struct {
	coef float64
	node *expr.Node
}

func flatten(n *expr.Node) flat {
	var f flat
	f.add(1, n)
	return f
}

// multiple returns coef*x[j].
func multiple(coef float64, j int) flat { return flat{linear: []sparse.Entry{{Index: j, Value: coef}}} }

func (f *flat) add(coef float64, n *expr.Node) {
	switch n.Op {
	case expr.OpConst:
		f.constant += coef * n.Value
	case expr.OpVar:
		f.addVariable(coef, n.Var.Index)
	case expr.OpSum:
		f.constant += coef * n.Value
		for i, arg := range n.Args {
			f.add(coef*n.Coefs[i], arg)
		}
	default:
		f.summands = append(f.summands, summand{coef, n})
	}
}

func (f *flat) addVariable(coef float64, j int) {
	f.linear = append(f.linear, sparse.Entry{Index: j, Value: coef})
}

// addLinear adds coef times a g without summands.
func (f *flat) addLinear(coef float64, g flat) {
	f.constant += coef * g.constant
	for _, e := range g.linear {
		f.addVariable(coef*e.Value, e.Index)
	}
}

// merged returns f with each variable once, in its own memory.
func (f flat) merged() flat {
	f.linear = sparse.Merge(slices.Clone(f.linear))
	return f
}

// row returns lower <= f <= upper for an f without summands, whose memory it reuses.
func (f flat) row(lower, upper float64) sparse.Row {
	return sparse.Row{Entries: sparse.Merge(f.linear), Lower: lower - f.constant, Upper: upper - f.constant}
}

// affine reports whether n has no summands.
func affine(n *expr.Node) bool {
	return n.Op == expr.OpConst || n.Op == expr.OpVar ||
		n.Op == expr.OpSum && !slices.ContainsFunc(n.Args, func(arg *expr.Node) bool { return !affine(arg) })
}

// sumOf returns the summands as an expression.
func sumOf(summands []summand) *expr.Node {
	coefs, nodes := make([]float64, len(summands)), make([]*expr.Node, len(summands))
	for i, s := range summands {
		coefs[i], nodes[i] = s.coef, s.node
	}
	return expr.Sum(0, coefs, nodes)
}

func signOf(v float64) float64 { return math.Copysign(1, v) }
