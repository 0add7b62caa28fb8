package singleobj

import (
	"sync/atomic"

	"github.com/pareto-minlp/pareto/internal/parallel"
	"github.com/pareto-minlp/pareto/internal/reform"
)

// Core is what the methods of one run share: the form, a solver for each
// worker, and the count of the work done.
type Core struct {
	Form    *reform.Extended
	Workers int
	// Subproblems counts the single-objective problems posed, Nodes the nodes of all trees.
	Subproblems, Nodes atomic.Int64

	solvers []*Solver
}

// NewCore returns a core for the given number of workers.
func NewCore(form *reform.Extended, workers int) *Core {
	return &Core{Form: form, Workers: workers, solvers: make([]*Solver, workers)}
}

// NewSolver returns a solver of its own for the caller.
func (c *Core) NewSolver() *Solver { return &Solver{c, NewRelaxation(c.Form, nil)} }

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
