package heuristics

import (
	"math"
	"testing"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/model"
)

// The wells are near -1 and 1, and the left one is deeper by 0.6.
func TestMultistartLeavesTheShallowWell(t *testing.T) {
	m := model.New()
	f := model.Polynomial(m.Continuous("x", -2, 2), 1, 0.3, -2, 0, 1)
	m.Minimize("f", f)
	least := math.Inf(1)
	for x := -2.0; x <= 2; x += 1e-3 {
		least = min(least, f.Value([]float64{x}))
	}
	n := solvedRoot(t, m)
	shallow := n.Form.PointOf([]float64{1})
	n.Incumbents = []*front.Point{shallow}
	if local := n.Goal.Value(n.Local.Solve(t.Context(), &n.Goal, shallow.Variables)); local < least+0.5 {
		t.Fatalf("one local solve already reaches %g", local)
	}
	if got := n.Goal.Value(multistart{}.Find(t.Context(), n)); math.Abs(got-least) > 1e-5 {
		t.Errorf("got %g, want %g", got, least)
	}
}

// Of the eleven wells of x^2/200 - cos(x) only that at 0 reaches -1.
func TestFurtherStartsReachTheDeepestWell(t *testing.T) {
	m := model.New()
	x := m.Continuous("x", -20, 45)
	m.Minimize("f", x.Pow(2).Times(0.005).Minus(model.Cos(x)))
	n := newRoot(t, m, nil)
	shallow := n.Local.Continue(t.Context(), &n.Goal, pointAt(t, n, 12*math.Pi).Variables)
	if got := n.Goal.Value(shallow); got < 0 || !n.Tree.Offer(t.Context(), shallow) {
		t.Fatalf("one local solve reaches %g", got)
	}
	n.Incumbents = []*front.Point{shallow}
	if got := n.Goal.Value(find(t, n, FurtherStarts, 200_000)); math.Abs(got+1) > 1e-6 {
		t.Errorf("got %g, want -1", got)
	}
}
