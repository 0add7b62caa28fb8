package heuristics

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/engine/node"
	"github.com/pareto-minlp/pareto/internal/engine/nonconvex"
	"github.com/pareto-minlp/pareto/internal/engine/relaxation"
	"github.com/pareto-minlp/pareto/internal/engine/sparse"
)

// A descent takes up to mostPenaltySteps LPs, and the heuristic up to mostDescents.
const mostPenaltySteps, mostDescents = 8, 30

// FrankWolfe is the NLP heuristic for MILP of D'Ambrosio's thesis (2009, chapter 5). It looks for a first point as a global minimum of
// the sum of f*(1 - f) over the fractional parts f of the integers. From a local minimum it goes on at a random mixture of that
// with the relaxation's solution, and with a cut that removes the fractions.
func FrankWolfe(form *extended.Form) node.Heuristic {
	if !form.Linear() || !slices.Contains(form.Integer, true) {
		return nil
	}
	return &frankWolfe{random: rand.New(rand.NewPCG(1, 1))}
}

type frankWolfe struct{ random *rand.Rand }

func (f *frankWolfe) Find(ctx context.Context, n *node.Node) *front.Point {
	if len(n.Incumbents) > 0 || n.Nested || n.Vertex() == nil || n.Goal.Direction != nil { // cuts take no column t
		return nil
	}
	defer n.LP.Bookmark()()
	defer n.LP.Release()
	root, start := make(nonconvex.Vector, len(n.Form.Lower)), make(nonconvex.Vector, len(n.Form.Lower))
	for j := range root {
		root[j] = n.Value(j)
	}
	copy(start, root)
	for range mostDescents {
		if !penalizeFractions(ctx, n, start.Value) {
			return nil
		}
		if !n.Fractional() {
			return n.Point(ctx, math.Inf(-1))
		}
		for j := range n.Integers {
			start[j] = n.Value(j) + f.random.Float64()*(root[j]-n.Value(j))
		}
		for j, fraction := range n.Fractions {
			start[j] = n.Value(j) - fraction + f.random.Float64()
		}
		n.LP.CutFractions()
	}
	return nil
}

// penalizeFractions moves from the given values to a local minimum of the sum of f*(1 - f) over
// the fractional parts f of the integers, by the method of Frank and Wolfe. The penalty is
// concave, so each step goes all the way to a vertex. It returns false if the LP has none.
func penalizeFractions(ctx context.Context, n *node.Node, value func(j int) float64) bool {
	var previous sparse.Vector
	for step := range mostPenaltySteps {
		gradient := distanceTo(n, value)
		if step > 0 && slices.Equal(gradient, previous) {
			break
		}
		if n.Minimize(ctx, gradient, n.Goal.Caps, math.MaxFloat64, 0) != relaxation.Solved {
			return false
		}
		previous, value = gradient, n.Value
	}
	return true
}
