package domain

import "github.com/pareto-minlp/pareto/internal/expr"

// Range returns the current bounds of j.
func (d *Domain) Range(j int) expr.Interval {
	return expr.Interval{Lower: d.Lower[j], Upper: d.Upper[j]}
}
