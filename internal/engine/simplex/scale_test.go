package simplex

import (
	"testing"

	"github.com/pareto-minlp/pareto/internal/engine/sparse"
	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
)

// Most variables are tiny here, and one is not.
func TestTinyBoundsDoNotBlowUpTheOtherVariables(t *testing.T) {
	upper, row := []float64{1e-10, 1e-10, 1e-10, 50}, sparse.Row{Upper: 1}
	for j := range upper {
		row.Entries = append(row.Entries, sparse.Entry{Index: j, Value: 1})
	}
	if scaled := upper[3] / columnScales(make([]float64, 4), upper, []sparse.Row{row}, nil)[3]; scaled > 2*tolerance.LargestScaled {
		t.Errorf("a bound of 50 is scaled to %g", scaled)
	}
}
