package heuristics

import (
	"context"
	"math"
	"slices"
	"testing"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/engine/node"
	"github.com/pareto-minlp/pareto/internal/engine/propagators"
	"github.com/pareto-minlp/pareto/internal/engine/relaxation"
	"github.com/pareto-minlp/pareto/internal/engine/schedule"
	"github.com/pareto-minlp/pareto/internal/engine/separators"
	"github.com/pareto-minlp/pareto/model"
	"github.com/pareto-minlp/pareto/reform"
)

const finePrecision = 1e-7

// newRoot returns the root of a model with its own integers, in a tree that takes every point that is not dominated.
// The direction is that of node.New. With none, the goal is the first objective.
func newRoot(t *testing.T, m *model.Model, direction []float64) *node.Node {
	t.Helper()
	form, err := reform.Extend(t.Context(), m, reform.Options{NoPerspective: true, KeepIntegers: true})
	if err != nil {
		t.Fatal(err)
	}
	n := node.New(extended.Of(form), direction, node.Plugins{
		Separators: []schedule.Plugin[relaxation.Separator]{
			{Name: "tangents", New: separators.Tangents, When: schedule.TangentRound},
			{Name: "envelopes", New: separators.Envelopes, When: schedule.TangentRound},
			{Name: "Gomory", New: separators.Gomory, When: schedule.RootRound},
		},
		Propagators: []schedule.Plugin[node.Propagator]{
			{Name: "rows", New: propagators.Rows, When: schedule.OnChange},
			{Name: "parts", New: propagators.Parts, When: schedule.OnChange},
		},
	}, nil, nil, nil)
	n.Tree, n.Cutoff, n.Precision = &plainTree{t: t, model: m, node: n}, math.Inf(1), finePrecision
	if direction == nil {
		n.Weigh([]float64{1}, nil, nil)
	}
	return n
}

// solvedRoot returns the root of a model for its first objective, as a heuristic is handed it.
func solvedRoot(t *testing.T, m *model.Model) *node.Node {
	t.Helper()
	n := newRoot(t, m, nil)
	if n.Solve(t.Context(), n.Cutoff, n.Precision) != relaxation.Solved {
		t.Fatalf("the root has the outcome %d", n.Outcome)
	}
	return n
}

// pointAt returns the point of a feasible solution.
func pointAt(t *testing.T, n *node.Node, x ...float64) *front.Point {
	t.Helper()
	if err := n.Tree.(*plainTree).model.Check(x); err != nil {
		t.Fatal(err)
	}
	return n.Form.PointOf(x)
}

// find gives a heuristic one turn with a budget. The tree checks the point that it returns, as it does those that it is offered.
func find(t *testing.T, n *node.Node, newHeuristic func(*extended.Form) node.Heuristic, budget int) *front.Point {
	t.Helper()
	h := newHeuristic(n.Form)
	if h == nil {
		t.Fatal("the heuristic does not apply")
	}
	defer n.Undo(n.Mark())
	n.Budget = budget
	point := h.Find(t.Context(), n)
	n.Tree.Offer(t.Context(), point)
	return point
}

// plainTree holds each point against the model, and keeps those that no earlier one covers.
type plainTree struct {
	node.Tree // for the methods that no heuristic calls
	t         *testing.T
	model     *model.Model
	node      *node.Node
	points    []*front.Point
}

func (p *plainTree) Improves(y []float64) bool {
	return !slices.ContainsFunc(p.points, func(q *front.Point) bool { return front.Below(q.Objectives, y) })
}

func (p *plainTree) Offer(_ context.Context, point *front.Point) bool {
	if point == nil {
		return false
	}
	if err := p.model.Check(p.node.Form.Original(point.Variables)); err != nil {
		p.t.Error(err)
	}
	taken := p.Improves(point.Objectives)
	if taken {
		p.points = append(p.points, point)
	}
	return taken
}

// Explore returns the best point in the box of a linear model, by a whole tree.
func (p *plainTree) Explore(ctx context.Context, _ float64) (*front.Point, bool) {
	return p.tree(ctx), true
}

func (p *plainTree) tree(ctx context.Context) (best *front.Point) {
	n := p.node
	if n.Solve(ctx, n.Cutoff, n.Precision) != relaxation.Solved {
		return nil
	}
	split, found := n.SplitBest(func(_ int, fraction float64) float64 { return fraction })
	if !found {
		return n.Point(ctx, math.MaxFloat64)
	}
	for _, branch := range split {
		mark := n.Mark()
		if n.Narrow(ctx, branch.Change) {
			best = n.Goal.Better(best, p.tree(ctx))
		}
		n.Undo(mark)
	}
	return best
}

// enumerate calls visit with each vector of so many whole numbers below the base.
func enumerate(length, base int, visit func(x []float64)) {
	x := make([]float64, length)
	for code := range int(math.Pow(float64(base), float64(length))) {
		for j := range x {
			x[j], code = float64(code%base), code/base
		}
		visit(x)
	}
}
