package node

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/pareto-minlp/pareto/internal/engine/domain"
	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/model"
	"github.com/pareto-minlp/pareto/reform"
)

// Without rows, the bound of the sum of all variables is the sum of their lower bounds.
func TestAsideSearchesFromTheRootAndRestoresTheBox(t *testing.T) {
	const count, most = 5, 20
	m, sum := model.New(), model.Const(0)
	for j := range count {
		sum = sum.Plus(m.Integer(fmt.Sprint("n", j), 0, most))
	}
	m.Minimize("sum", sum)
	m.Maximize("other", sum)
	form, err := reform.Extend(t.Context(), m, reform.Options{KeepIntegers: true})
	if err != nil {
		t.Fatal(err)
	}
	for seed := range uint64(20) {
		r, n := rand.New(rand.NewPCG(seed, 0)), New(extended.Of(form), nil, Plugins{}, nil, nil, nil)
		n.Weigh([]float64{1}, nil, nil)
		n.Root = false
		branch := func() {
			j := r.IntN(count)
			n.Box.Narrow(domain.Change{Variable: j, Lower: n.Box.Lower[j] + float64(r.IntN(2)), Upper: n.Box.Upper[j] - 1})
		}
		wantBox := func(when string, box []float64) {
			t.Helper()
			want := 0.0
			for _, lower := range box[:count] {
				want += lower
			}
			if n.Solve(t.Context(), math.Inf(1), 0); !slices.Equal(slices.Concat(n.Box.Lower, n.Box.Upper), box) || math.Abs(n.Bound-want) > 1e-9 {
				t.Fatalf("seed %d, %s: the box is %v to %v with the bound %g, want %v", seed, when, n.Box.Lower, n.Box.Upper, n.Bound, box)
			}
		}
		boxes := [][]float64{slices.Concat(n.Box.Lower, n.Box.Upper)}
		for range 8 {
			branch()
			n.Save()
			boxes = append(boxes, slices.Concat(n.Box.Lower, n.Box.Upper))
		}
		wantBox("before", boxes[8])
		path, searched := n.Save(), false
		n.Aside(t.Context(), func() {
			wantBox("at the root", boxes[0])
			branch()
			n.Save()
			n.Solve(t.Context(), math.Inf(1), 0)
			searched = true
		})
		if !searched || n.Save() != path {
			t.Errorf("seed %d: searched is %t, and the path must be the same", seed, searched)
		}
		for mark, box := range slices.Backward(boxes) {
			n.Undo(mark)
			wantBox(fmt.Sprint("at the mark ", mark), box)
		}
	}
}
