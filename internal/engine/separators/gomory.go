package separators

import (
	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/engine/relaxation"
)

// mostTableauRows limits the rows of the tableau in one round.
const mostTableauRows = 100

// Gomory finds the mixed-integer cuts of Gomory (1960), in the tableau rows of the most fractional variables.
func Gomory(*extended.Form) relaxation.Separator { return gomory{} }

type gomory struct{}

func (gomory) Separate(lp *relaxation.LP, r relaxation.Round) (found bool) {
	fractional := relaxation.Fractional(r.Candidates.Problem)
	for _, j := range fractional[:min(len(fractional), mostTableauRows)] {
		found = r.Candidates.Combine(lp.TableauRow(j)) || found
	}
	return found
}
