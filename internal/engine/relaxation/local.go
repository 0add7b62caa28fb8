package relaxation

import (
	"context"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"

	"github.com/pareto-minlp/pareto/internal/engine/goal"
	"github.com/pareto-minlp/pareto/internal/engine/local"
)

// localStarts is the number of local solves after which a box counts as infeasible.
const localStarts = 6

// Local is for a model that is taken to be convex: a local optimum in the box
// passes for its bound, and a box without one for infeasible. It proves nothing.
type Local struct {
	lp      *LP // which only keeps track of the variables that are not fixed
	solver  *local.Solver
	x       []float64
	weights []float64
}

// NewLocal returns the local solves for the box of an LP.
func NewLocal(lp *LP, solver *local.Solver) *Local {
	return &Local{lp: lp, solver: solver, x: make([]float64, len(lp.Form.Lower))}
}

// Solve starts at the last solution, and then at random places.
func (l *Local) Solve(ctx context.Context, r Request) Solution {
	l.lp.follow()
	s := Solution{Outcome: CutOff, Bound: math.Inf(1), Source: l, x: l.x, duals: l}
	box, random, start := l.lp.Box, rand.New(rand.NewPCG(1, 1)), l.x
	for range localStarts {
		x, prices := l.solver.RelaxWithPrices(ctx, r.Goal, box.Lower, box.Upper, start)
		if x == nil {
			start = l.solver.RandomStart(random, box, start)
			continue
		}
		setSelectors(l.lp.Form, box, append(l.x[:0], x...))
		if s.Bound = l.support(r.Goal, x, prices); s.Bound <= r.Cutoff {
			s.Outcome = Solved
		}
		return s
	}
	if ctx.Err() != nil {
		s.Outcome, s.Bound = Unknown, math.Inf(-1)
	}
	return s
}

// support returns the goal at a local optimum, and sets the normal of the plane that touches the front there.
func (l *Local) support(g *goal.Goal, x, prices []float64) (height float64) {
	y := l.solver.Unchecked(x).Objectives
	if g.Direction == nil {
		return floats.Dot(g.Weights, y)
	}
	l.weights = make([]float64, len(y))
	for k, target := range g.Caps {
		if target < math.MaxFloat64 {
			l.weights[k] = max(-prices[k], 0) + local.Augmentation/g.Direction[k]
		}
	}
	floats.Scale(1/floats.Dot(l.weights, g.Direction), l.weights)
	for k, w := range l.weights {
		if w > 0 {
			height += w * (y[k] - g.Caps[k])
		}
	}
	return height
}

// Refine has nothing to remove, since the solution is feasible but for the integers.
func (l *Local) Refine() bool { return false }

// Learn does nothing, for the same reason.
func (l *Local) Learn([]float64) {}

// ReducedCost is zero, since no fixing is to rest on a local optimum.
func (l *Local) ReducedCost(int) float64 { return 0 }

func (l *Local) normal() []float64 { return l.weights }
