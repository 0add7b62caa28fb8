package simplex

import (
	"context"
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
)

// freeRange is how far a free variable may move in the first phase. It is wide so that they enter the basis.
const freeRange = 1000

// dualPhaseOne moves to a basis whose reduced costs have the right signs, if there
// is one. It is the dual method on the directions in which the variables can move
// for ever, cut to a box (Koberstein 2005, section 4.2). Shifting the costs instead
// would solve another program, whose optimum may be far from this one's.
func (lp *LP) dualPhaseOne(ctx context.Context) {
	lower, upper := lp.lower, lp.upper
	lp.lower, lp.upper = make([]float64, len(lower)), make([]float64, len(upper))
	for v := range lower {
		switch down, up := math.IsInf(lower[v], -1), math.IsInf(upper[v], 1); {
		case down && up:
			lp.lower[v], lp.upper[v] = -freeRange, freeRange
		case down:
			lp.lower[v] = -1
		case up:
			lp.upper[v] = 1
		}
	}
	lp.followBounds()
	lp.makeDualFeasible()
	lp.computePrimal()
	lp.dualSimplex(ctx, math.Inf(1))
	lp.lower, lp.upper, lp.infeasibility = lower, upper, 0
	lp.followBounds()
}

// followBounds brings all in line with new bounds.
func (lp *LP) followBounds() {
	lp.sumFixedColumns()
	lp.returnToBounds()
	lp.computeDuals()
}

// needsPhaseOne reports whether the basis is that of the logicals, and flips cannot make it dual feasible.
func (lp *LP) needsPhaseOne() bool {
	return !slices.ContainsFunc(lp.basis, func(b basicVariable) bool { return b.variable < lp.n }) &&
		slices.ContainsFunc(lp.active.list, func(j int) bool {
			return lp.dualInfeasibility(j) > tolerance.Dual && lp.upper[j]-lp.lower[j] > math.MaxFloat64
		})
}
