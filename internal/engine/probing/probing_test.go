package probing

import (
	"testing"

	"github.com/pareto-minlp/pareto/internal/expr"
)

func TestALevelBoundsTheArgumentOnBothSides(t *testing.T) {
	quartic := expr.NewCurve(expr.Pow(expr.Var(expr.Argument), 4))
	for _, direction := range []float64{-1, 1} {
		if end := endOfLevel(quartic, 16, expr.Everything(), direction); direction*end < 2 || direction*end > 2.001 {
			t.Errorf("x^4 <= 16 ends at %g in the direction %g", end, direction)
		}
	}
}
