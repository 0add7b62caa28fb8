package relaxation

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/pareto-minlp/pareto/internal/engine/goal"
	"github.com/pareto-minlp/pareto/internal/engine/local"
)

// localStarts is the number of random starts after which a box or a zone counts as empty. An end of the front gets endStarts.
// Once there is a solution, further starts may take startsEffort.
const localStarts, endStarts, startsEffort = 4, 20, 5_000_000

// Local is for a model that is taken to be convex: a local optimum in the box
// passes for its bound, and a box without one for infeasible. It proves nothing.
type Local struct {
	lp      *LP // which only keeps track of the variables that are not fixed
	solver  *local.Solver
	random  *rand.Rand
	x       []float64
	weights []float64
}

// NewLocal returns the local solves for the box of an LP.
func NewLocal(lp *LP, solver *local.Solver) *Local {
	return &Local{lp: lp, solver: solver, random: rand.New(rand.NewPCG(1, 1)), x: make([]float64, len(lp.Form.Lower))}
}

// Solve starts at the request's starts and the last solution, and then at random places. At the root it takes the best of
// them all, unless one reaches the target. Below it, it takes the first that gives a solution.
func (l *Local) Solve(ctx context.Context, r Request) Solution {
	l.lp.follow()
	s := Solution{Outcome: CutOff, Bound: math.Inf(1), Source: l, x: l.x, duals: l}
	box, starts, end := l.lp.Box, [][]float64{slices.Clone(l.x)}, l.solver.Effort()+startsEffort
	for _, p := range r.Starts {
		starts = append(starts, p.Variables)
	}
	if r.Root {
		slices.Reverse(starts)
	}
	random := localStarts
	if r.Root && r.Goal.Direction == nil {
		random = endStarts
	}
	var normal []float64
	for k := range len(starts) + random {
		if k == len(starts) {
			starts = append(starts, l.solver.RandomStart(l.random, box, l.x))
		}
		x, prices := l.solver.RelaxWithPrices(ctx, r.Goal, box.Lower, box.Upper, starts[k])
		if x == nil {
			continue
		}
		if height := l.support(r.Goal, x, prices); height < s.Bound {
			s.Bound, normal = height, l.weights
			setSelectors(l.lp.Form, box, append(l.x[:0], x...))
		}
		if !r.Root || r.Goal.Direction != nil && s.Bound <= r.Cutoff || r.Precision == math.MaxFloat64 || l.solver.Effort() > end {
			break
		}
	}
	if l.weights = normal; ctx.Err() != nil {
		s.Outcome, s.Bound = Unknown, math.Inf(-1)
	} else if s.Bound <= r.Cutoff && s.Bound < math.MaxFloat64 {
		s.Outcome = Solved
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
