package heuristics

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/engine/domain"
	"github.com/pareto-minlp/pareto/model"
)

// Of any two periods in a row, one must be served. The optimum follows from a recursion over the periods.
func TestWindowsImproveALongPlanBelowTheRoot(t *testing.T) {
	const periods = 4 * firstWindow
	r, m := rand.New(rand.NewPCG(1, 0)), model.New()
	served, costs := integers(m, periods, 1), wholeNumbers(r, periods, 1000)
	with, without := costs[0], 0.0
	for k := 1; k < periods; k++ {
		m.Require(fmt.Sprint("pair", k), served[k-1].Plus(served[k]).AtLeast(model.Const(1)))
		with, without = costs[k]+min(with, without), with
	}
	m.Minimize("cost", model.Dot(costs, served))
	n := solvedRoot(t, m)
	best, h := pointAt(t, n, slices.Repeat([]float64{1}, periods)...), FixAndOptimize(n.Form)
	// The node has a branching that the optimum does not, which must not keep the windows from it.
	wrong := 1 - math.Round(n.Value(periods/2))
	n.Root, n.Budget = false, 5000
	n.Narrow(t.Context(), domain.Change{Variable: periods / 2, Lower: wrong, Upper: wrong})
	lower, upper := slices.Clone(n.Box.Lower), slices.Clone(n.Box.Upper)
	for turn := range 40 {
		n.Solve(t.Context(), n.Cutoff, n.Precision)
		n.Incumbents = []*front.Point{best}
		point := h.Find(t.Context(), n)
		if n.Tree.Offer(t.Context(), point); turn == 0 && n.Goal.Value(point) <= min(with, without) {
			t.Fatal("the first window is the whole plan")
		}
		if best = n.Goal.Better(best, point); !slices.Equal(n.Box.Lower, lower) || !slices.Equal(n.Box.Upper, upper) {
			t.Fatalf("turn %d has changed the box", turn)
		}
	}
	if got := n.Goal.Value(best); got != min(with, without) {
		t.Errorf("got %g, want %g", got, min(with, without))
	}
}
