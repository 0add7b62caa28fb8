package heuristics

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/engine/node"
	"github.com/pareto-minlp/pareto/internal/engine/relaxation"
	"github.com/pareto-minlp/pareto/internal/engine/sparse"
)

const (
	// mostPumpRounds limits the feasibility pump.
	mostPumpRounds = 40
	// pumpNoise is how far a value may be pushed before it is rounded, once a pump has met a rounding again.
	pumpNoise = 0.7
)

// Pump looks for a first point by the feasibility pump (Fischetti, Glover and Lodi 2005):
// it rounds the solution, propagating as it goes, and moves to the solution nearest to that rounding.
func Pump(form *extended.Form) node.Heuristic {
	if !form.Convex() && form.Mixed {
		return nil
	}
	return pump{}
}

type pump struct{}

func (pump) Find(ctx context.Context, n *node.Node) *front.Point {
	if len(n.Incumbents) > 0 || n.Assumed() {
		return nil
	}
	random, mark := rand.New(rand.NewPCG(1, 1)), n.Mark()
	var seen []sparse.Vector
	for noise := 0.0; len(seen) < mostPumpRounds && ctx.Err() == nil; {
		distanceCosts, consistent := round(ctx, n, func() float64 { return noise * (2*random.Float64() - 1) })
		if consistent && n.Solve(ctx, math.Inf(1), n.Precision) == relaxation.Solved {
			if point := n.Point(ctx, n.Bound+n.Precision); n.Goal.Value(point) < math.MaxFloat64 {
				return point
			}
		}
		n.Undo(mark)
		if noise = 0; slices.ContainsFunc(seen, func(other sparse.Vector) bool { return slices.Equal(distanceCosts, other) }) {
			noise = pumpNoise
		}
		if seen = append(seen, distanceCosts); n.Minimize(ctx, distanceCosts, n.Goal.Caps, math.MaxFloat64, 0) != relaxation.Solved {
			break
		}
	}
	return nil
}
