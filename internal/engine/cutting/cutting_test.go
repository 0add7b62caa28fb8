package cutting

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/pareto-minlp/pareto/internal/engine/sparse"
)

// randomProblem returns rows that are tight or nearly so at a fractional point.
// Its last two variables are continuous, and the first may bound one of them.
func randomProblem(r *rand.Rand) Problem {
	const n = 7
	p := Problem{Scale: slices.Repeat([]float64{1}, n)}
	for j := range n {
		lower, width := 0.0, 1.0
		if j > 0 && r.IntN(4) == 0 {
			lower, width = float64(r.IntN(3)-1), 2
		}
		value := lower + width*[]float64{0, 1, r.Float64()}[r.IntN(3)]
		p.Lower, p.Upper, p.Integer, p.X = append(p.Lower, lower), append(p.Upper, lower+width), append(p.Integer, j < n-2), append(p.X, value)
	}
	for range 1 + r.IntN(3) {
		var entries sparse.Vector
		unit := []float64{1, 1, 0.37}[r.IntN(3)]
		for j := range n - 2*r.IntN(2) {
			entries = append(entries, sparse.Entry{Index: j, Value: unit * float64(r.IntN(13)-4)})
		}
		entries = sparse.Merge(entries)
		activity := entries.Dot(p.X)
		p.Rows = append(p.Rows, []sparse.Row{
			{Entries: entries, Lower: math.Inf(-1), Upper: activity},
			{Entries: entries, Lower: math.Inf(-1), Upper: math.Ceil(activity)},
			{Entries: entries, Lower: math.Floor(activity), Upper: activity + 3},
		}[r.IntN(3)])
	}
	if link := (sparse.Vector{{Index: 0, Value: -p.Upper[n-1]}, {Index: n - 1, Value: 1}}); link.Dot(p.X) <= 0 && p.Upper[n-1] > 0 {
		p.Rows = append(p.Rows, sparse.Row{Entries: link, Lower: math.Inf(-1)})
	}
	return p
}

// eachSolution visits the feasible points, with the continuous variables on a grid.
func eachSolution(p Problem, x []float64, visit func(x []float64)) {
	j := len(x)
	if j == len(p.X) {
		if !slices.ContainsFunc(p.Rows, func(row sparse.Row) bool { return row.Entries.Dot(x) < row.Lower || row.Entries.Dot(x) > row.Upper }) {
			visit(x)
		}
		return
	}
	step := 0.25
	if p.Integer[j] {
		step = 1
	}
	for value := p.Lower[j]; value <= p.Upper[j]; value += step {
		eachSolution(p, append(x, value), visit)
	}
}

func TestCutsRemoveThePointAndNoSolution(t *testing.T) {
	total := 0
	for seed := range uint64(3000) {
		r := rand.New(rand.NewPCG(seed, 0))
		p := randomProblem(r)
		s := NewSeparator(p, nil)
		s.Paths(len(p.Rows))
		var multipliers sparse.Vector
		for i := range p.Rows {
			multipliers = append(multipliers, sparse.Entry{Index: i, Value: r.NormFloat64()})
		}
		s.Combine(multipliers)
		total += len(s.found)
		for _, c := range s.found {
			if c.Entries.Dot(p.X) <= c.Upper {
				t.Fatalf("seed %d: %v does not remove the point", seed, c.Row)
			}
		}
		eachSolution(p, make([]float64, 0, len(p.X)), func(x []float64) {
			for _, c := range s.found {
				if c.Entries.Dot(x) > c.Upper+1e-10 {
					t.Fatalf("seed %d: %v removes the solution %v", seed, c.Row, x)
				}
			}
		})
	}
	if total < 2000 {
		t.Errorf("only %d cuts were found", total)
	}
}

// For 5a + 5b + 5c + 9d <= 12 the cover {a, b, c} lifts to a + b + c + 2d <= 2.
func TestACoverIsLifted(t *testing.T) {
	k := knapsack{capacity: 12}
	for j, weight := range []float64{5, 5, 5, 9} {
		k.items = append(k.items, item{variable: j, sign: 1, weight: weight, value: []float64{1, 1, 0.4, 0}[j], width: 1, integer: true})
	}
	covered, ok := k.cover()
	var weights []float64
	for _, it := range covered.items {
		weights = append(weights, it.weight)
	}
	if !ok || covered.capacity != 2 || !slices.Equal(weights, []float64{1, 1, 1, 2}) {
		t.Errorf("got %v <= %g", weights, covered.capacity)
	}
}
