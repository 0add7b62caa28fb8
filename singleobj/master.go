package singleobj

import (
	"context"
	"math"

	"github.com/pareto-minlp/pareto/internal/engine/core"
	"github.com/pareto-minlp/pareto/internal/engine/domain"
	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/engine/node"
	"github.com/pareto-minlp/pareto/internal/engine/propagators"
	"github.com/pareto-minlp/pareto/internal/engine/relaxation"
)

const (
	// mostMasters limits the master problems of one decomposition.
	mostMasters = 2000
	// masterShare is the share of the allowed gap to which a master is solved.
	masterShare = 0.1
)

// decompose alternates between a mixed-integer linear master, which gives a
// bound and a solution, and a step that looks for a point there and adds rows to
// the master. It returns the bound once that is beyond the cutoff, or once the
// step reports that it could not remove the master's solution.
func (t *search) decompose(ctx context.Context, master *extended.Form, problem Problem, rounds int, step func(x []float64) bool) float64 {
	bound := math.Inf(-1)
	problem.Start, problem.Floor, problem.Observe, problem.NodeLimit = nil, nil, nil, 0
	problem.Gap, problem.Allowance = masterShare*t.Gap, masterShare*t.Allowance
	for ; rounds > 0 && bound <= t.cutoff() && ctx.Err() == nil; rounds-- {
		c := core.New(master, 1)
		c.Statistics = t.core.Statistics
		s := (&Solver{link: core.NewLink(c)}).optimize(ctx, problem, t.cutoff())
		t.nodes += c.Nodes.Load()
		t.core.Nodes.Add(c.Nodes.Load())
		if s.unbounded {
			break
		}
		bound = max(bound, s.result(math.Inf(1)).Bound)
		if s.best == nil || bound > t.cutoff() || !step(s.best.Variables) {
			break
		}
		if t.Observe != nil {
			t.Observe(t.result(bound))
		}
	}
	return bound
}

// solveFixed solves the nonlinear program with the integers of x, and cuts until
// the LP proves that those integers do not beat the cutoff. It reports whether it got there.
func (t *search) solveFixed(ctx context.Context, x []float64) bool {
	n := t.node
	n.Undo(0)
	for j, integer := range n.Form.Integer {
		if integer {
			n.Box.Narrow(domain.Change{Variable: j, Lower: x[j], Upper: x[j]})
		}
	}
	propagators.ExcludeMembers(n.Form, n.Box)
	for round := range node.MostRefinements {
		// Without a cutoff, so that the duals are those of the optimum.
		switch outcome := n.Solve(ctx, math.Inf(1), math.MaxFloat64); {
		case outcome != relaxation.Solved:
			return outcome == relaxation.CutOff
		case round > 0 && n.Bound > t.cutoff():
			return true
		}
		if t.offer(n.Point(ctx, math.Inf(-1))); !n.Source.Refine() {
			return n.Bound > t.cutoff()
		}
	}
	return false
}
