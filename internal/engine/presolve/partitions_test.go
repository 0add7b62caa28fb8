package presolve

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/pareto-minlp/pareto/internal/engine/draft"
	"github.com/pareto-minlp/pareto/internal/engine/sparse"
	"github.com/pareto-minlp/pareto/internal/expr"
	"github.com/pareto-minlp/pareto/internal/program"
)

// solutions lists the feasible assignments of a draft in binaries, each as the bits of a number.
func solutions(d *draft.Draft) (codes []int) {
	x := make([]float64, len(d.Lower))
	for code := range 1 << len(x) {
		within := true
		for j := range x {
			x[j] = float64(code >> j & 1)
			within = within && d.Bounds(j).Holds(expr.Point(x[j]))
		}
		if within && !slices.ContainsFunc(d.Rows, func(row sparse.Row) bool { return row.Entries.Dot(x) < row.Lower || row.Entries.Dot(x) > row.Upper }) {
			codes = append(codes, code)
		}
	}
	return codes
}

func TestPartitionsKeepExactlyTheirSolutions(t *testing.T) {
	const columns, rows = 10, 5
	fixed, dropped := 0, 0
	for seed := range uint64(300) {
		r, p := rand.New(rand.NewPCG(seed, 0)), &program.Program{}
		for j := range columns {
			p.AddVariable(expr.Variable{Name: fmt.Sprint("x", j), Upper: 1, Integer: true})
		}
		d := draft.New(p, true, nil)
		for range rows {
			var sum expr.Flat
			for _, j := range r.Perm(columns)[:2+r.IntN(4)] {
				sum.AddVariable(1, j)
			}
			d.AddRow(sum, float64(min(r.IntN(6), 1)), 1)
		}
		want := solutions(d)
		reducePartitions(d)
		if got := solutions(d); !slices.Equal(got, want) {
			t.Fatalf("seed %d: the solutions are %b, want %b", seed, got, want)
		}
		if want != nil {
			fixed += columns - len(slices.DeleteFunc(slices.Clone(d.Upper), func(upper float64) bool { return upper == 0 }))
			dropped += len(d.Rows) - len(slices.DeleteFunc(d.Rows, func(row sparse.Row) bool { return row.Entries == nil }))
		}
	}
	if fixed == 0 || dropped == 0 {
		t.Errorf("%d columns were fixed and %d rows dropped", fixed, dropped)
	}
}
