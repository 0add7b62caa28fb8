package singleobj

import (
	"context"
	"slices"

	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/engine/sparse"
)

// outerApproximation is the method of Duran and Grossmann (1986). The master
// chooses the integers, the nonlinear program for those gives a point, and its
// tangents join the master. It returns the bound after at most so many masters.
func (t *search) outerApproximation(ctx context.Context, rounds int) float64 {
	master := t.tangentMaster()
	t.node.LP.Journal = func(row sparse.Row) { master.Rows = append(master.Rows, row) }
	defer func() { t.node.LP.Journal = nil }()
	return t.decompose(ctx, master, t.Problem, rounds, func(x []float64) bool { return t.solveFixed(ctx, x) })
}

// tangentMaster returns the form with the cuts so far in place of its nonlinear parts.
func (t *search) tangentMaster() *extended.Form {
	form := t.core.Form
	return &extended.Form{
		Lower: form.Lower, Upper: form.Upper, Integer: form.Integer, Objectives: form.Objectives,
		Rows: slices.Concat(form.Rows, t.node.LP.CutRows()), Sets: form.Sets, Orderings: form.Orderings, Implications: form.Implications,
		Mixed: true,
	}
}
