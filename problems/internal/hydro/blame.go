package hydro

import (
	"strings"

	"github.com/pareto-minlp/pareto"
	"github.com/pareto-minlp/pareto/internal/input"
)

// Blame traces a refused term to the curve or the price that made it, by the
// flow that the term holds. It returns nil if the term holds none.
func (p *Plant) Blame(refusal *pareto.NotConvexError) *input.Error {
	for i, period := range p.periods {
		for _, u := range p.units {
			for band := range u.bands {
				if _, flow := u.bandNames(band, i+1); strings.Contains(refusal.Term, flow) {
					return u.blame(period, input.Clip(refusal.Term, 100))
				}
			}
		}
	}
	return nil
}

func (u unit) blame(period period, term string) *input.Error {
	switch {
	case u.efficiency != nil:
		return u.curveAt.Errorf("with efficiency and head, the power of unit %q is not concave (the term %s), "+
			"and only convex models are solved; give a concave power curve instead", u.name, term)
	case period.price < 0:
		return period.at.Errorf("the negative price %s makes revenue not concave (the term %s), "+
			"and only convex models are solved; raise the price to 0, or give unit %q a linear power curve",
			input.FormatNumber(period.price), term, u.name)
	}
	return u.curveAt.Errorf("the power curve of unit %q cannot be shown to be concave from min_flow to max_flow (the term %s), "+
		"and only convex models are solved; fit power = [c0, c1, c2] with c2 at most 0", u.name, term)
}
