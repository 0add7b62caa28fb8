package relaxation

import (
	"math"

	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/engine/nonconvex"
	"github.com/pareto-minlp/pareto/internal/engine/sparse"
)

// gradients is the estimator of a dense quadratic. Its cut at v is aux >= 2(Qv).x - v'Qv.
type gradients struct {
	*extended.Quadratic
	x, product []float64 // v within the extended point, and Qv
	value      float64
}

func newGradients(form *extended.Form, q *extended.Quadratic) *gradients {
	return &gradients{Quadratic: q, x: make([]float64, len(form.Lower)), product: make([]float64, len(q.Args))}
}

func (g *gradients) Measure(x nonconvex.Solution) (violation, size float64) {
	for _, j := range g.Args {
		g.x[j] = x.Value(j)
	}
	g.value = g.Evaluate(g.x, g.product)
	for i, j := range g.Args {
		size += 2 * math.Abs(g.product[i]*g.x[j])
	}
	return g.value - x.Value(g.Aux), size + g.value
}

func (g *gradients) Cut() sparse.Row {
	entries := make(sparse.Vector, 0, len(g.Args)+1)
	for i, j := range g.Args {
		if g.product[i] != 0 {
			entries = append(entries, sparse.Entry{Index: j, Value: -2 * g.product[i]})
		}
	}
	return sparse.Row{Entries: append(entries, sparse.Entry{Index: g.Aux, Value: 1}), Lower: -g.value, Upper: math.Inf(1)}
}

func (g *gradients) touch(x nonconvex.Solution) (sparse.Row, bool) {
	g.Measure(x)
	return g.Cut(), g.value <= math.MaxFloat64
}

// farOut has nothing to add, since the variables of a dense quadratic are bounded.
func (g *gradients) farOut(float64) []sparse.Row { return nil }
