package extended

import (
	"math"
	"testing"

	"github.com/pareto-minlp/pareto/internal/expr"
)

func TestBriefShortensConstants(t *testing.T) {
	x := expr.Var(&expr.Variable{Name: "x"})
	n := expr.Sum(math.Pi, []float64{-1.0 / 3}, []*expr.Node{expr.Pow(x, 1/0.54)})
	if got, want := Brief(n), "3.14159 - 0.333333*x^1.85185"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
