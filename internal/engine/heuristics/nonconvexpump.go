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
	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
)

// The pump for nonconvex forms has up to mostTabuRounds, each with a MILP of up to mostPumpNodes.
const mostTabuRounds, mostPumpNodes = 15, 60

// NonconvexPump is the feasibility pump of D'Ambrosio, Frangioni, Liberti and Lodi
// (2012), and chapter 2 of D'Ambrosio's thesis. It alternates between the nearest solution of the
// linear relaxation with whole integers, a MILP, and the nearest solution of the nonlinear rows.
// That is only locally nearest, so no tangent
// can keep a rounding from coming back: a no-good cut does, or else the tabu list.
func NonconvexPump(form *extended.Form) node.Heuristic {
	if form.Convex() || !form.Mixed || !slices.Contains(form.Integer, true) {
		return nil
	}
	return nonconvexPump{}
}

type nonconvexPump struct{}

func (nonconvexPump) Find(ctx context.Context, n *node.Node) *front.Point {
	if len(n.Incumbents) > 0 || n.Assumed() {
		return nil
	}
	defer n.LP.Release()
	random, mark := rand.New(rand.NewPCG(1, 1)), n.Mark()
	var tabu [][]float64
	for rounds, noise := 0, 0.0; rounds < mostTabuRounds && ctx.Err() == nil; rounds++ {
		distanceCosts, consistent := round(ctx, n, func() float64 { return noise * (2*random.Float64() - 1) })
		whole := slices.Clone(n.Rounded())
		n.Undo(mark)
		if noise = 0; slices.ContainsFunc(tabu, func(seen []float64) bool { return n.Form.SameIntegers(seen, whole) }) {
			noise = pumpNoise
			continue
		}
		if tabu = append(tabu, whole); consistent {
			for _, start := range [2][]float64{whole, n.Local.RandomStart(random, n.Box, whole)} {
				if point := n.Local.Solve(ctx, &n.Goal, start); n.Goal.Value(point) < math.MaxFloat64 {
					return point
				}
			}
		}
		forbid(n, whole)
		nearest, value := n.Goal, n.Value
		nearest.Substitute = distanceCosts
		if x := n.Local.Relax(ctx, &nearest, n.Box.Lower, n.Box.Upper, whole); x != nil {
			value = nonconvex.Vector(x).Value
		}
		if !penalizeFractions(ctx, n, value) {
			break
		}
		// The MILP's solution is whole, so the next rounding keeps it. If there is none, that rounds the LP's.
		milp := nearestWhole{costs: distanceTo(n, n.Value), tabu: tabu, nodes: mostPumpNodes}
		if !milp.solve(ctx, n) && n.Minimize(ctx, milp.costs, n.Goal.Caps, math.MaxFloat64, 0) != relaxation.Solved {
			break
		}
	}
	return nil
}

// distanceTo returns costs that measure the distance of the integers from the given values, each between the whole numbers around its value.
func distanceTo(n *node.Node, value func(j int) float64) (costs sparse.Vector) {
	for j, integer := range n.Form.Integer {
		if !integer || n.Box.Fixed(j) {
			continue
		}
		below := min(math.Floor(value(j)+tolerance.Integrality), n.Box.Upper[j]-1)
		if fraction := value(j) - below; fraction > tolerance.Integrality || below == n.Box.Lower[j] {
			costs = append(costs, sparse.Entry{Index: j, Value: 1 - 2*fraction})
		}
	}
	return sparse.Merge(costs)
}

// nearestWhole is the pump's MILP, with the nodes that it has left.
type nearestWhole struct {
	costs sparse.Vector
	tabu  [][]float64
	nodes int
}

// solve searches depth-first, and stops at the first solution that is not tabu, with the box narrowed to it.
func (m *nearestWhole) solve(ctx context.Context, n *node.Node) (found bool) {
	if m.nodes--; m.nodes < 0 || n.Minimize(ctx, m.costs, n.Goal.Caps, math.MaxFloat64, 0) != relaxation.Solved {
		return false
	}
	splits := nextSplits(n, n.Form.Partitioning, math.MaxInt)
	if splits == nil {
		whole := n.Rounded()
		return !slices.ContainsFunc(m.tabu, func(seen []float64) bool { return n.Form.SameIntegers(seen, whole) })
	}
	mark := n.Mark()
	for _, branch := range splits[0] {
		if n.Narrow(ctx, branch.Change) && m.solve(ctx, n) {
			return true
		}
		n.Undo(mark)
	}
	return false
}

// forbid adds, for a while, the no-good cut that removes these whole numbers and no
// others. There is such a cut only if each of them is at a bound.
func forbid(n *node.Node, whole []float64) {
	row := sparse.Row{Lower: 1, Upper: math.Inf(1)}
	for j, value := range whole {
		switch {
		case !n.Form.Integer[j] || n.Box.Fixed(j):
		case value == n.Box.Lower[j]:
			row.Entries, row.Lower = append(row.Entries, sparse.Entry{Index: j, Value: 1}), row.Lower+value
		case value == n.Box.Upper[j]:
			row.Entries, row.Lower = append(row.Entries, sparse.Entry{Index: j, Value: -1}), row.Lower-value
		default:
			return
		}
	}
	n.LP.Restrict(row)
}
