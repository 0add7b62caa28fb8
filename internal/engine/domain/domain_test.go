package domain

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/pareto-minlp/pareto/internal/engine/sparse"
)

func TestPropagationKeepsAKnownSolution(t *testing.T) {
	const n = 6
	tightened := 0
	for seed := range uint64(2000) {
		r := rand.New(rand.NewPCG(seed, 0))
		solution, lower, upper, integer := make([]float64, n), make([]float64, n), make([]float64, n), make([]bool, n)
		for j := range n {
			if solution[j], integer[j] = float64(r.IntN(9)-4), r.IntN(2) == 0; !integer[j] {
				solution[j] /= 3
			}
			widths := []float64{0, 1, 3, math.Inf(1)}
			lower[j], upper[j] = solution[j]-widths[r.IntN(4)], solution[j]+widths[r.IntN(4)]
		}
		rows := make([]sparse.Row, 5)
		for i := range rows {
			for _, j := range r.Perm(n)[:3] {
				rows[i].Entries = append(rows[i].Entries, sparse.Entry{Index: j, Value: float64(2*r.IntN(8)-7) / 10})
			}
			activity := rows[i].Entries.Dot(solution)
			rows[i].Lower, rows[i].Upper = activity-float64(r.IntN(2)), activity+float64(r.IntN(2))
		}
		d := New(lower, upper, integer, rows)
		for _, j := range r.Perm(n) {
			if !d.Propagate() || solution[j] < d.Lower[j]-1e-14 || solution[j] > d.Upper[j]+1e-14 {
				t.Fatalf("seed %d: the solution %v has left %v, %v", seed, solution, d.Lower, d.Upper)
			}
			if integer[j] {
				tightened--
				d.Narrow(Change{j, solution[j], solution[j]})
			}
		}
		tightened += len(d.Trail())
		if d.Undo(0); !slices.Equal(d.Lower, lower) || !slices.Equal(d.Upper, upper) {
			t.Fatalf("seed %d: Undo leaves %v, %v", seed, d.Lower, d.Upper)
		}
	}
	if tightened < 2000 {
		t.Errorf("propagation changed only %d bounds", tightened)
	}
}

func TestPropagationFixesAndRefutes(t *testing.T) {
	sum := sparse.Row{Entries: sparse.Vector{{Index: 0, Value: 0.1}, {Index: 1, Value: 1}}, Lower: 0.3, Upper: 0.3}
	d := New([]float64{0, 0}, []float64{9, 5}, []bool{true, false}, []sparse.Row{sum})
	if !d.Propagate() || d.Upper[0] != 3 {
		t.Fatalf("the integer's upper bound is %g, want 3", d.Upper[0])
	}
	mark := len(d.Trail())
	if !d.Narrow(Change{0, 3, 3}) || !d.Propagate() || d.Upper[1] != 0 {
		t.Errorf("the remainder may be %g, want exactly 0", d.Upper[1])
	}
	d.Undo(mark)
	if d.Narrow(Change{1, 0.14, 0.16}) && d.Propagate() {
		t.Error("a remainder between two multiples is not refuted")
	}
}

func TestAWidenedBoundIsNotTakenForTheValue(t *testing.T) {
	const value, widening = 0.1, 5e-14
	equal := sparse.Row{Entries: sparse.Vector{{Index: 0, Value: 1}, {Index: 1, Value: 1}}, Lower: 7 + value, Upper: 7 + value}
	for _, bounds := range [][2]float64{{-3, value + widening}, {value - widening, 3}} {
		d := New([]float64{bounds[0], 7}, []float64{bounds[1], 7}, []bool{false, true}, []sparse.Row{equal})
		if !d.Propagate() || d.Lower[0] > value || d.Upper[0] < value || d.Upper[0]-d.Lower[0] > 1e-12 {
			t.Errorf("%v became %v to %v, want a tiny range around %v", bounds, d.Lower[0], d.Upper[0], value)
		}
	}
}

// A domain that has been deep in a tree must propagate like a new one, wherever it comes back to.
func TestShortenedRowsPropagateLikeWholeOnes(t *testing.T) {
	const n = 4 * longSum
	random, integer := rand.New(rand.NewPCG(1, 1)), slices.Repeat([]bool{true}, n)
	row := sparse.Row{Lower: 12 * n, Upper: 12*n + 30}
	for j := range n {
		row.Entries = append(row.Entries, sparse.Entry{Index: j, Value: float64(1 + random.IntN(50))})
	}
	rows, marks, deepest := []sparse.Row{row}, []int{0}, 0
	d := New(make([]float64, n), slices.Repeat([]float64{1}, n), integer, rows)
	for range 3000 {
		j, value := random.IntN(n), float64(random.IntN(2))
		for d.Fixed(j) && j < n-1 {
			j++
		}
		feasible := d.Narrow(Change{j, value, value})
		fresh := New(d.Lower, d.Upper, integer, rows)
		if got := d.Propagate(); feasible && (got != fresh.Propagate() || got && (!slices.Equal(d.Lower, fresh.Lower) || !slices.Equal(d.Upper, fresh.Upper))) {
			t.Fatalf("after %d changes the two domains differ", len(d.Trail()))
		} else if marks = append(marks, len(d.Trail())); !feasible || !got {
			marks = marks[:1+random.IntN(len(marks)-1)]
			d.Undo(marks[len(marks)-1])
		}
		deepest = max(deepest, len(d.sums[0].levels))
	}
	if deepest < 3 {
		t.Errorf("the row never had more than %d levels", deepest)
	}
}

// The first two rows contradict each other, and the idle ones give them many visits.
func TestBoundsDoNotRunAway(t *testing.T) {
	inf := math.Inf(1)
	rows := append(make([]sparse.Row, 50),
		sparse.Row{Entries: sparse.Vector{{Index: 0, Value: 1}, {Index: 1, Value: -2}}, Lower: 1, Upper: inf},
		sparse.Row{Entries: sparse.Vector{{Index: 0, Value: -2}, {Index: 1, Value: 1}}, Lower: 1, Upper: inf})
	d := New([]float64{0, 0}, []float64{inf, inf}, []bool{false, false}, rows)
	if d.Propagate(); d.Lower[0] < 1 || d.Lower[0] > 1e6 {
		t.Errorf("the bound has come to %g", d.Lower[0])
	}
}
