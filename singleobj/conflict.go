package singleobj

import (
	"context"
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/engine/core"
	"github.com/pareto-minlp/pareto/internal/engine/debug"
	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/engine/relaxation"
	"github.com/pareto-minlp/pareto/internal/expr"
	"github.com/pareto-minlp/pareto/internal/program"
	"github.com/pareto-minlp/pareto/model"
	"github.com/pareto-minlp/pareto/reform"
)

const (
	// conflictWork limits the variables and expression nodes that the search for a conflict may look at.
	conflictWork = 4_000_000
	// largestConflict is the size beyond which a conflict tells the user nothing.
	largestConflict = 200
)

// Conflict returns the names of constraints that contradict each other and
// the bounds even without branching, or nil if it finds no small set of them. It
// leaves out ever smaller runs of constraints while the rest stay contradictory,
// so unless its budget ends first, none of those that it names can be spared.
func (s *Solver) Conflict(ctx context.Context) (names []string) {
	p := core.Of(s).Form.Source.WithObjectives([]program.Objective{{Body: expr.Const(0)}})
	work := 0
	contradictory := func(constraints []program.Constraint) bool {
		work += len(p.Variables())
		for _, c := range constraints {
			work += c.Body.Size()
		}
		return rootInfeasible(ctx, p.WithConstraints(constraints))
	}
	conflict := p.Constraints()
	if !contradictory(conflict) {
		return nil
	}
	for run := len(conflict); run > 1; {
		run = (run + 1) / 2
		for at := 0; at < len(conflict) && work < conflictWork && ctx.Err() == nil; {
			if rest := slices.Concat(conflict[:at], conflict[min(at+run, len(conflict)):]); contradictory(rest) {
				conflict = rest
			} else {
				at += run
			}
		}
	}
	if len(conflict) > largestConflict {
		return nil
	}
	for _, c := range conflict {
		names = append(names, c.Name)
	}
	return names
}

// rootInfeasible reports whether the root relaxation, with all the tangents that it asks for, has no solution.
func rootInfeasible(ctx context.Context, p *program.Program) bool {
	form, err := reform.Extend(debug.With(ctx, nil), (*model.Model)(p), reform.Options{NoPerspective: true})
	if err != nil {
		return false
	}
	n := core.New(extended.Of(form), 1).NewNode(nil)
	if !n.Restore(ctx, nil) {
		return true
	}
	for refined := true; refined; {
		refined = n.Solve(ctx, math.Inf(1), math.MaxFloat64) == relaxation.Solved && n.Refine()
	}
	return math.IsInf(n.Bound, 1)
}
