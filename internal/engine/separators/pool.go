package separators

import (
	"math"

	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/engine/relaxation"
	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
)

// Pool brings back the stored cuts that the solution violates: those of the root, and the RLT rows.
func Pool(*extended.Form) relaxation.Separator { return pool{} }

type pool struct{}

func (pool) Separate(lp *relaxation.LP, _ relaxation.Round) (added bool) {
	for _, cut := range lp.Pool {
		if cut.InUse || cut.Discarded {
			continue
		}
		excess, size := -cut.Row.Upper, math.Abs(cut.Row.Upper)
		for _, e := range cut.Row.Entries {
			term := e.Value * lp.Value(e.Index)
			excess, size = excess+term, size+math.Abs(term)
		}
		if excess > tolerance.PoolViolation*size {
			lp.Add(relaxation.Cut{Row: cut.Row, Pooled: cut})
			added = true
		}
	}
	return added
}
