package separators

import (
	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/engine/nonconvex"
	"github.com/pareto-minlp/pareto/internal/engine/relaxation"
)

// deepCut is the depth from which the cut of a part is added whatever the duals say that it gains.
const deepCut = 0.1

// Envelopes cuts with the convex envelopes of the nonconvex parts in the box.
func Envelopes(form *extended.Form) relaxation.Separator {
	if form.Convex() {
		return nil
	}
	return &envelopes{make([]nonconvex.Cut, len(form.Parts))}
}

type envelopes struct{ found []nonconvex.Cut }

// Separate adds the deep cuts, and those that promise most if all together could raise the bound by more than the precision.
func (e *envelopes) Separate(lp *relaxation.LP, r relaxation.Round) (added bool) {
	clear(e.found)
	parts, total, violated := lp.PricedParts(), 0.0, 0
	for k, part := range parts {
		if !part.Confine(lp.Box) {
			continue
		}
		if found := part.Separate(lp.LP); lp.Cuts(found.Entries, found.Violation) {
			e.found[k], total, violated = found, total+part.Price*found.Violation, violated+1
		}
	}
	for k, found := range e.found {
		worthwhile := total > r.Precision && parts[k].Price*found.Violation >= worthwhileShare*total/float64(violated)
		if found.Violation > 0 && (worthwhile || r.All || found.Depth > deepCut) {
			lp.Add(relaxation.Cut{Row: found.Row, Part: &parts[k]})
			added = true
		}
	}
	return added
}
