package symmetric

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// planted returns a sum of squares with the given signs, in variables of very different sizes.
func planted(r *rand.Rand, n int, signs []float64) (q Matrix, unit []float64) {
	q = make(Matrix, n)
	for range n {
		unit = append(unit, math.Pow(10, float64(r.IntN(7)-3)))
	}
	for _, sign := range signs {
		v := make([]float64, n)
		for i := range v {
			v[i] = r.NormFloat64() / unit[i]
		}
		for i := range n {
			for j := range n {
				q.Add(i, j, sign*v[i]*v[j])
			}
		}
	}
	q.Merge()
	return q, unit
}

func (q Matrix) value(x []float64) (sum float64) {
	for i, row := range q {
		sum += x[i] * row.Dot(x)
	}
	return sum
}

func TestSquaresAddUpAndShowTheSigns(t *testing.T) {
	for seed := range uint64(500) {
		r := rand.New(rand.NewPCG(seed, 0))
		n := 2 + r.IntN(8)
		signs, convex := slices.Repeat([]float64{1}, 1+r.IntN(n)), seed%2 == 0
		if !convex {
			signs[0] = -1
		}
		q, x := planted(r, n, signs)
		squares, rest, _ := q.Eliminate()
		if q.Convex() != convex || (rest.Nonzeros() == 0) != convex || convex && len(squares) != len(signs) || !convex && q.LeastEigenvalue() >= 0 {
			t.Fatalf("seed %d: convex is %t with %d squares and a rest of %d, want %t with %d", seed, q.Convex(), len(squares), rest.Nonzeros(), convex, len(signs))
		}
		more, _ := rest.Diagonalize()
		sum := 0.0
		for _, s := range append(squares, more...) {
			sum += s.Weight * math.Pow(s.Entries.Dot(x), 2)
		}
		if want := q.value(x); math.Abs(sum-want) > 1e-7*(1+math.Abs(want)) {
			t.Fatalf("seed %d: the squares give %g, want %g", seed, sum, want)
		}
	}
}

// Of a factor model, the part that the factors leave could be split off. The
// smallest eigenvalue, taken for every variable, gives far less.
func TestTheSplitDiagonalIsLarge(t *testing.T) {
	const n = 40
	r := rand.New(rand.NewPCG(1, 0))
	q, unit := planted(r, n, []float64{1, 1, 1})
	own := make([]float64, n)
	for i := range own {
		own[i] = (0.01 + r.Float64()) / (unit[i] * unit[i])
		q.Add(i, i, own[i])
	}
	q.Merge()
	wanted := slices.Repeat([]bool{true}, n)
	wanted[3] = false
	d, rest := q.SplitDiagonal(wanted)
	scaled, _ := q.scaled()
	got, possible := 0.0, 0.0
	for i := range n {
		if got += d[i] / q.At(i, i); wanted[i] {
			possible += own[i] / q.At(i, i)
		}
		if d[i] < 0 || math.Abs(rest.At(i, i)+d[i]-q.At(i, i)) > 1e-12*q.At(i, i) {
			t.Errorf("entry %d: %g and %g do not make %g", i, d[i], rest.At(i, i), q.At(i, i))
		}
	}
	if d[3] != 0 || !rest.Convex() || got < 0.9*possible || got < 5*n*scaled.LeastEigenvalue() {
		t.Errorf("the split takes %g of %g, and the smallest eigenvalue %g", got, possible, n*scaled.LeastEigenvalue())
	}
}
