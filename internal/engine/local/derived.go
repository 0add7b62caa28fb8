package local

import (
	"cmp"
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/engine/nonconvex"
	"github.com/pareto-minlp/pareto/internal/expr"
)

// derivation gives a variable that the reformulation has added its value from the earlier ones.
type derivation struct {
	variable int
	value    func(x []float64) float64
}

// derivations lists those of the terms, the parts and the equalities that define a continuous variable, in the order of the variables.
func derivations(form *extended.Form) (list []derivation) {
	for k := range form.Terms {
		list = append(list, derivation{form.Terms[k].Aux, form.Terms[k].At})
	}
	for k := range form.Parts {
		part := &form.Parts[k]
		list = append(list, derivation{part.Aux, func(x []float64) float64 { return part.Value(nonconvex.Vector(x)) }})
	}
	derived := form.Auxiliary()
	for _, row := range form.Rows {
		if len(row.Entries) == 0 {
			continue
		}
		last, limit := row.Entries[len(row.Entries)-1], row.Lower
		if math.IsInf(limit, -1) {
			limit = row.Upper
		}
		if j := last.Index; j >= form.Declared && !derived[j] && !form.Integer[j] {
			derived[j] = true
			list = append(list, derivation{j, func(x []float64) float64 { return x[j] + (limit-row.Entries.Dot(x))/last.Value }})
		}
	}
	slices.SortFunc(list, func(a, b derivation) int { return cmp.Compare(a.variable, b.variable) })
	return list
}

// derive makes the added variables of a start agree with the model's own. A local solve would otherwise begin with violations that the model does not have.
func (s *Solver) derive(x []float64) {
	if s.derived == nil {
		s.derived = derivations(s.form)
	}
	for _, d := range s.derived {
		if value := d.value(x); expr.Finite(value) {
			x[d.variable] = s.form.Bounds(d.variable).Clamp(value)
		}
	}
}
