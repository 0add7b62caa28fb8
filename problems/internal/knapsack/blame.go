package knapsack

import (
	"github.com/pareto-minlp/pareto"
	"github.com/pareto-minlp/pareto/internal/input"
)

// Blame traces a refused term to its formula, or returns nil if no formula has its name.
func (p *Problem) Blame(refusal *pareto.NotConvexError) *input.Error {
	for _, t := range p.totals {
		if t.name == refusal.Name && (t.kind == objectiveKind) == (refusal.Kind == "objective") {
			return t.at.Errorf("in %s %s the term %s cannot be shown to be %s, and only convex models are solved; %s",
				t.kind, input.Quote(t.name), input.Clip(refusal.Term, 300), refusal.Needs, t.requirement())
		}
	}
	return nil
}

func (t total) requirement() string {
	if t.maximize {
		return "a maximized formula must be concave in x, like a*log(1 + x) or a*x - b*x^2 with a, b >= 0"
	}
	return "a minimized or limited formula must be convex in x, like a*x + b*x^2 or b*exp(x) with b >= 0"
}
