package propagators

import (
	"context"

	"github.com/pareto-minlp/pareto/internal/engine/domain"
	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/engine/node"
	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
)

// Sets fixes at zero the members of ordered sets that their selectors rule out.
func Sets(form *extended.Form) node.Propagator {
	if len(form.Sets) == 0 {
		return nil
	}
	return sets{}
}

type sets struct{}

func (sets) Propagate(_ context.Context, n *node.Node) (feasible, again bool) {
	return ExcludeMembers(n.Form, n.Box) && n.Box.Propagate(), false
}

// ExcludeMembers is Sets without its consequences for the rows. It returns false if a member cannot be zero.
func ExcludeMembers(form *extended.Form, box *domain.Domain) bool {
	for _, set := range form.Sets {
		for place, j := range set.Members { // A member that cannot be zero decides the selector.
			if (box.Lower[j] > tolerance.SetMember || box.Upper[j] < -tolerance.SetMember) &&
				!box.Narrow(domain.Change{Variable: set.Selector, Lower: float64(place - set.Width + 1), Upper: float64(place)}) {
				return false
			}
		}
		for place, j := range set.Members {
			if !set.Allows(place, box.Lower[set.Selector], box.Upper[set.Selector]) && !box.Narrow(domain.Change{Variable: j}) {
				return false
			}
		}
	}
	return true
}
