package memory

import (
	"context"
	"errors"
	"testing"

	"github.com/pareto-minlp/pareto/internal/expr"
	"github.com/pareto-minlp/pareto/internal/program"
)

func TestWorkersWithin(t *testing.T) {
	for budget, want := range map[float64]int{100: 0, 130: 1, 300: 1, 340: 2, 1000: 8} {
		if got := workersWithin(budget, 40, 60); got != want {
			t.Errorf("a budget of %g has room for %d workers, want %d", budget, got, want)
		}
	}
}

func TestARunWhoseLPWouldNotFitIsStoppedAtOnce(t *testing.T) {
	p := &program.Program{}
	sum := expr.Var(p.AddVariable(expr.Variable{Name: "x"}))
	for range 17 { // Its parts are shared, so it takes little memory until they are written out.
		sum = expr.Max(sum, expr.Scale(2, sum))
	}
	p.AddConstraint(program.Constraint{Body: sum})
	for limit, stops := range map[int64]bool{100 << 20: true, 100 << 30: false} {
		ctx, workers, stop := Watch(t.Context(), limit, p, func(bool) {})
		if errors.Is(context.Cause(ctx), ErrLimit) != stops || (workers == 1) != stops {
			t.Errorf("limit %d: %d workers, and the cause %v", limit, workers, context.Cause(ctx))
		}
		stop()
	}
}
