package relaxation

import (
	"context"
	"math"

	"github.com/pareto-minlp/pareto/internal/engine/local"
)

// Nonlinear is the nonlinear relaxation of a convex form. Its LP only proves the bound,
// from the tangents at the nonlinear solution, so an inaccurate one does no harm.
type Nonlinear struct {
	*LP
	solver *local.Solver
	x      []float64
}

// NewNonlinear returns the nonlinear relaxation for the box of an LP.
func NewNonlinear(lp *LP, solver *local.Solver) *Nonlinear {
	return &Nonlinear{lp, solver, make([]float64, len(lp.Form.Lower))}
}

// Solve asks the LP alone if that has been refined, or if the nonlinear program fails.
func (n *Nonlinear) Solve(ctx context.Context, r Request) Solution {
	if len(n.Terms) == 0 || n.refined {
		return n.LP.Solve(ctx, r)
	}
	x := n.solver.Relax(ctx, r.Goal, n.Box.Lower, n.Box.Upper, n.x)
	if x == nil {
		return n.LP.Solve(ctx, r)
	}
	n.Learn(x)
	r.Precision = math.MaxFloat64
	s := n.LP.Solve(ctx, r)
	if s.Outcome == Solved {
		s.Source, s.x = n, setSelectors(n.Form, n.Box, append(n.x[:0], x...))
	}
	return s
}
