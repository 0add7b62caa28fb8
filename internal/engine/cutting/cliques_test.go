package cutting

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/pareto-minlp/pareto/internal/engine/sparse"
)

// conflicts returns binaries at one half, with rows that each forbid a pair of literals or hold a few heavy items.
func conflicts(r *rand.Rand) Problem {
	const n = 8
	all := func(value float64) []float64 { return slices.Repeat([]float64{value}, n) }
	p := Problem{Lower: all(0), Upper: all(1), Scale: all(1), X: all(0.5), Integer: slices.Repeat([]bool{true}, n)}
	for range 6 + r.IntN(10) {
		row := sparse.Row{Lower: math.Inf(-1), Upper: 10}
		for _, j := range r.Perm(n)[:2+r.IntN(2)] {
			weight := float64(4 + r.IntN(5))
			if r.IntN(5) == 0 {
				weight, row.Upper = -weight, row.Upper-weight
			}
			row.Entries = append(row.Entries, sparse.Entry{Index: j, Value: weight})
		}
		if r.IntN(3) == 0 {
			row = sparse.Row{Entries: row.Entries.Times(-1), Lower: -row.Upper, Upper: math.Inf(1)}
		}
		p.Rows = append(p.Rows, row)
	}
	return p
}

func TestCliquesRemoveNoSolution(t *testing.T) {
	total := 0
	for seed := range uint64(300) {
		p := conflicts(rand.New(rand.NewPCG(seed, 0)))
		s := NewSeparator(p, nil)
		s.Cliques(NewCliqueTable(p.Rows, p.Lower, p.Upper, p.Integer))
		total += len(s.found)
		eachSolution(p, nil, func(x []float64) {
			for _, c := range s.found {
				if c.Entries.Dot(x) > c.Upper {
					t.Fatalf("seed %d: %v removes the solution %v", seed, c.Row, x)
				}
			}
		})
	}
	if total < 300 {
		t.Errorf("only %d cuts were found", total)
	}
}

// Four binaries conflict in pairs. The three at one half are violated, and the fourth joins them although it is zero.
func TestACliqueIsExtendedByLiteralsAtZero(t *testing.T) {
	ones := []float64{1, 1, 1, 1}
	p := Problem{Lower: make([]float64, 4), Upper: ones, Scale: ones, X: []float64{0.5, 0.5, 0.5, 0}, Integer: []bool{true, true, true, true}}
	for i := range p.X {
		for j := range i {
			p.Rows = append(p.Rows, sparse.Row{Entries: sparse.Vector{{Index: j, Value: 1}, {Index: i, Value: 1}}, Lower: math.Inf(-1), Upper: 1})
		}
	}
	s := NewSeparator(p, nil)
	s.Cliques(NewCliqueTable(p.Rows, p.Lower, p.Upper, p.Integer))
	if cuts := s.Best(10); len(cuts) != 1 || cuts[0].Entries.Dot(ones) != 4 || cuts[0].Upper != 1 {
		t.Errorf("got %v", cuts)
	}
}
