package separators

import (
	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/engine/relaxation"
)

// ImpliedBounds cuts with the bounds that probing has found a binary to imply.
func ImpliedBounds(*extended.Form) relaxation.Separator { return impliedBounds{} }

type impliedBounds struct{}

func (impliedBounds) Separate(lp *relaxation.LP, r relaxation.Round) (found bool) {
	for _, row := range lp.Form.Implications {
		found = r.Candidates.Offer(row) || found
	}
	return found
}
