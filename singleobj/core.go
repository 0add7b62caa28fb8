package singleobj

import (
	"context"
	"math"
	"slices"
	"sync/atomic"

	"gonum.org/v1/gonum/floats"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/engine/projected"
	"github.com/pareto-minlp/pareto/internal/engine/sparse"
	"github.com/pareto-minlp/pareto/internal/running/parallel"
)

// Core is what the methods of one run share: the form, a solver for each
// worker, and the count of the work done.
type Core struct {
	Form    *extended.Form
	Workers int
	// These four must be set before the first Solver is made.
	// Projection, if set, replaces the LP wherever it can.
	Algorithm  Algorithm
	Separation Separation
	Projection *extended.Projection
	// AssumeConvex bounds nodes by local solves, which proves nothing.
	AssumeConvex bool

	// Subproblems counts the single-objective problems posed, Nodes the nodes of all trees.
	Subproblems, Nodes atomic.Int64

	// Frugal, while it is set, turns all trees depth-first, which takes little memory.
	Frugal atomic.Bool

	solvers []*Solver
	cuts    []sparse.Row // that Strengthen has found
}

// Separation limits the tangents at fractional solutions: to the root, or to one round at a node.
type Separation struct{ RootOnly, Once bool }

// NewCore returns a core for the given number of workers.
func NewCore(form *extended.Form, workers int) *Core {
	return &Core{Form: form, Workers: workers, solvers: make([]*Solver, workers)}
}

// NewSolver returns a solver of its own for the caller.
func (c *Core) NewSolver() *Solver { return &Solver{c, c.NewRelaxation(nil)} }

// Strengthen finds cuts at the root for each of the weighted sums, whose best
// known values the points give. Every relaxation made afterwards has them.
func (c *Core) Strengthen(ctx context.Context, points []*front.Point, weights ...[]float64) {
	if !slices.Contains(c.Form.Integer, true) || c.Projection != nil || c.AssumeConvex {
		return
	}
	found := make([][]sparse.Row, len(weights))
	parallel.For(len(weights), c.Workers, func(_, k int) {
		if ctx.Err() != nil {
			return
		}
		best := math.Inf(1)
		for _, p := range points {
			best = min(best, floats.Dot(weights[k], p.Objectives))
		}
		found[k] = c.NewRelaxation(nil).strengthen(ctx, weights[k], best)
	})
	c.cuts = append(c.cuts, slices.Concat(found...)...)
}

// QuickProjection reports whether a projection is solved much faster than an LP.
func QuickProjection(p *extended.Projection) bool { return projected.Quick(p) }

// Solver returns the solver that belongs to a worker.
func (c *Core) Solver(worker int) *Solver {
	if c.solvers[worker] == nil {
		c.solvers[worker] = c.NewSolver()
	}
	return c.solvers[worker]
}

// For calls do for each i in [0, n), on all workers at once.
func (c *Core) For(n int, do func(solver *Solver, i int)) {
	parallel.For(n, c.Workers, func(worker, i int) { do(c.Solver(worker), i) })
}
