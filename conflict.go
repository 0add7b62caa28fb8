package pareto

import (
	"context"
	"slices"

	"github.com/pareto-minlp/pareto/internal/expr"
	"github.com/pareto-minlp/pareto/internal/program"
	"github.com/pareto-minlp/pareto/reform"
	"github.com/pareto-minlp/pareto/singleobj"
)

const (
	// conflictWork limits the variables and expression nodes that the search for a conflict may look at.
	conflictWork = 4_000_000
	// largestConflict is the size beyond which a conflict tells the user nothing.
	largestConflict = 200
)

// findConflict returns the names of constraints that contradict each other and
// the bounds even without branching, or nil if it finds no small set of them. It
// leaves out ever smaller runs of constraints while the rest stay contradictory,
// so unless its budget ends first, none of those that it names can be spared.
func findConflict(ctx context.Context, p *program.Program) (names []string) {
	p = p.WithObjectives([]program.Objective{{Body: expr.Const(0)}})
	work := 0
	contradictory := func(constraints []program.Constraint) bool {
		work += len(p.Variables())
		for _, c := range constraints {
			work += c.Body.Size()
		}
		return singleobj.NewCore(extend(ctx, p.WithConstraints(constraints), reform.Options{NoPerspective: true}), 1).Solver(0).RootInfeasible(ctx)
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
