package heuristics

import (
	"math"
	"testing"

	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/engine/node"
	"github.com/pareto-minlp/pareto/internal/engine/propagators"
	"github.com/pareto-minlp/pareto/internal/engine/relaxation"
	"github.com/pareto-minlp/pareto/internal/engine/schedule"
	"github.com/pareto-minlp/pareto/internal/engine/separators"
	"github.com/pareto-minlp/pareto/model"
	"github.com/pareto-minlp/pareto/reform"
)

const finePrecision = 1e-7

// solvedRoot returns the root of a model with one objective and its own integers, as a heuristic is handed it.
func solvedRoot(t *testing.T, m *model.Model) *node.Node {
	t.Helper()
	form, err := reform.Extend(t.Context(), m, reform.Options{NoPerspective: true, KeepIntegers: true})
	if err != nil {
		t.Fatal(err)
	}
	n := node.New(extended.Of(form), nil, node.Plugins{
		Separators: []schedule.Plugin[relaxation.Separator]{
			{Name: "tangents", New: separators.Tangents, When: schedule.TangentRound},
			{Name: "envelopes", New: separators.Envelopes, When: schedule.TangentRound},
		},
		Propagators: []schedule.Plugin[node.Propagator]{
			{Name: "rows", New: propagators.Rows, When: schedule.OnChange},
			{Name: "parts", New: propagators.Parts, When: schedule.OnChange},
		},
	}, nil, nil, nil)
	n.Cutoff, n.Precision = math.Inf(1), finePrecision
	if n.Weigh([]float64{1}, nil, nil); n.Solve(t.Context(), n.Cutoff, n.Precision) != relaxation.Solved {
		t.Fatalf("the root has the outcome %d", n.Outcome)
	}
	return n
}
