package separators

import (
	"slices"
	"sync"

	"github.com/pareto-minlp/pareto/internal/engine/cutting"
	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/engine/relaxation"
)

// Cliques cuts with sets of binaries of which the rows and the implications allow only one (Padberg 1973).
func Cliques(form *extended.Form) relaxation.Separator {
	return cliques{sync.OnceValue(func() *cutting.CliqueTable {
		return cutting.NewCliqueTable(slices.Concat(form.Rows, form.Implications), form.Lower, form.Upper, form.Integer)
	})}
}

type cliques struct{ table func() *cutting.CliqueTable }

func (c cliques) Separate(_ *relaxation.LP, r relaxation.Round) bool {
	return r.Candidates.Cliques(c.table())
}
