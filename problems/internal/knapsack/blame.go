package knapsack

import (
	"github.com/pareto-minlp/pareto/internal/reading/input"
	"github.com/pareto-minlp/pareto/reform"
)

// Blame traces a refused term to its formula, or returns nil if no formula has
// its name. Every quantity has bounds, so what lacks one is a part of the formula.
func (p *Problem) Blame(refusal *reform.NotConvexError) *input.Error {
	for _, t := range p.totals {
		if t.name == refusal.Name && (t.kind == objectiveKind) == (refusal.Kind == "objective") {
			return t.at.Errorf("%s %s is not known to be convex, and relaxing it needs finite bounds, but %s has no %s; "+
				"set the item's min and max to leave out where it grows without limit, or use --assume-convex for a front without proof",
				t.kind, input.Quote(t.name), refusal.Variable, refusal.Bound)
		}
	}
	return nil
}
