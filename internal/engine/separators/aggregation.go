package separators

import (
	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/engine/relaxation"
)

// Aggregation finds mixed-integer rounding and cover cuts in sums of rows (Marchand and Wolsey 2001).
func Aggregation(*extended.Form) relaxation.Separator { return aggregation{} }

type aggregation struct{}

func (aggregation) Separate(lp *relaxation.LP, r relaxation.Round) bool {
	return r.Candidates.Paths(lp.FirstCut)
}
